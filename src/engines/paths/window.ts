// How much of the factor the Greeks may leave open under local volatility. A few paths are stepped at many values of the
// factor. They give each asset's law at a date both as it is and as the chords of a window have it, with little noise
// in the difference.
import { integral } from "../../market/curve.js";
import { cdf, density } from "../../math/normal.js";
import { largestMagnitude, sum } from "../../math/vectors.js";
import { Draws } from "./draws.js";
import { trackOf } from "./local-volatility.js";
import { PLAIN_LOOPS } from "./loops.js";
import { firstBend, meshOf, nodeAt } from "./mesh.js";
import { motionsOf } from "./motions.js";
import type { PathsProblem } from "./solve.js";

/** The factor's values are this far apart, and this many on each side of 0. */
const GRID = { spacing: 1 / 8, side: 36 };
/** The values of √δ to try, in spacings. If none will do, the miss is taken to fall in proportion, down to the least. */
const HALVES = [7, 6, 4, 3, 2];
const LEAST_HALF = 0.5;
/** The levels at which the laws are compared, in deviations from the forward. They are close, to see ripples. */
const BIN = 1 / 6;
const LEVELS = Array.from({ length: 19 }, (_, k) => k * BIN - 2);
/** The most by which a chance may be off, and a density as a share of a normal's peak. So is a digital's delta. */
const MOST_MISS = { chance: 3e-3, density: 0.02 };
/** The paths are as many as take this many steps in all, within these bounds. */
const PILOT = { steps: 4096, least: 16, most: 64 };

const FACTORS = Float64Array.from({ length: 2 * GRID.side + 1 }, (_, j) => (j - GRID.side) * GRID.spacing);

/** The chance of ending below a level by the chords, less that by all the ends. */
function missOf(ends: Float64Array, half: number, level: number): number {
  const [sign, closed] = [Math.sign(ends[ends.length - 1] - ends[0]), 1 - (half * GRID.spacing) ** 2];
  let total = 0, weights = 0; // prettier-ignore
  for (let j = half; j + half < ends.length; j++) {
    const weight = Math.exp((-0.5 * FACTORS[j] ** 2) / closed);
    total += weight * cdf((2 * level - ends[j + half] - ends[j - half]) / Math.abs(ends[j + half] - ends[j - half]));
    weights += weight;
  }
  const j = ends.findIndex((end) => sign * (end - level) > 0);
  const z =
    j > 0 ? FACTORS[j] - (GRID.spacing * (ends[j] - level)) / (ends[j] - ends[j - 1]) : j ? Infinity : -Infinity;
  return sign && total / weights - cdf(sign * z);
}

/** The frame's `open`, and the most by which a density is then off, as a share of its peak. */
export function widestWindow({ trades: [trade], frame, counts }: PathsProblem): { open: number; bias: number } {
  const { product, market } = trade;
  const [d, times] = [market.spots.length, meshOf(trade, counts)];
  const draws = new Draws(trade, frame, times, PLAIN_LOOPS);
  const motions = motionsOf(trade, frame, times, draws);
  const tracks = market.spots.map((_, i) => trackOf(market, i, times));
  const nodes = [nodeAt(times, firstBend(trade)), nodeAt(times, product.maturity)];
  const paths = Math.max(PILOT.least, Math.min(PILOT.most, 2 ** Math.floor(Math.log2(PILOT.steps / sum(counts)))));
  const misses = HALVES.map(() => new Float64Array(d * nodes.length * LEVELS.length));
  draws.forEach({ scramble: 0, first: 0, end: paths, cost: 0 }, () => {
    motions.move();
    for (const { asset, start, drift, steps } of tracks) {
      const ends = FACTORS.map(() => start);
      steps.forEach(({ enter, leave }, k) => {
        const move = motions.prices[k * d + asset] + drift * (times[k + 1] - times[k]);
        const lift = motions.lifts[k * d + asset];
        for (let j = 0; j < ends.length; j++) ends[j] = leave.at(enter.at(ends[j]) + move + lift * FACTORS[j]);
        if (!nodes.includes(k + 1)) return;
        const first = (asset * nodes.length + nodes.indexOf(k + 1)) * LEVELS.length;
        const deviation = Math.sqrt(integral(market.vols[asset], times[k + 1], 2));
        HALVES.forEach((half, n) =>
          LEVELS.forEach((level, m) => (misses[n][first + m] += missOf(ends, half, level * deviation) / paths)),
        );
      });
    }
  });
  const inBins = (own: Float64Array) => own.map((miss, at) => (at % LEVELS.length ? miss - own[at - 1] : 0));
  const excesses = misses.map((own) =>
    Math.max(
      largestMagnitude(own) / MOST_MISS.chance,
      largestMagnitude(inBins(own)) / (BIN * density(0) * MOST_MISS.density),
    ),
  );
  const fitting = excesses.findIndex((excess) => excess <= 1);
  const n = fitting < 0 ? HALVES.length - 1 : fitting;
  const half = fitting < 0 ? Math.max(LEAST_HALF, HALVES[n] / excesses[n] || 0) : HALVES[n];
  return { open: (half * GRID.spacing) ** 2, bias: (MOST_MISS.density * excesses[n] * half) / HALVES[n] || 0 };
}
