// How much of the factor the Greeks may leave open under local volatility. A few paths are stepped at many values of the
// factor. They give each asset's law at a date both as it is and as the chords of a window have it, with little noise
// in the difference.
import { integral } from "../../market/curve.js";
import { cdf } from "../../math/normal.js";
import { largestMagnitude, sum } from "../../math/vectors.js";
import { Draws } from "./draws.js";
import { trackOf } from "./local-volatility.js";
import { PLAIN_LOOPS } from "./loops.js";
import { firstBend, meshOf, nodeAt } from "./mesh.js";
import { motionsOf } from "./motions.js";
import type { PathsProblem } from "./solve.js";

/** The factor's values are this far apart, and this many on each side of 0. */
const GRID = { spacing: 1 / 8, side: 36 };
/** The values of √δ to choose from, in spacings. The last is taken if no other will do. */
const HALVES = [7, 6, 4, 3, 2, 1];
/** The levels at which the laws are compared, in deviations from the forward. */
const LEVELS = [-2, -1.5, -1, -0.5, 0, 0.5, 1];
/** The most by which a chance may be off. That moves a digital's Greeks by about 2% of their largest. */
const MOST_MISS = 3e-3;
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

/** The frame's `open`. */
export function openShare({ trades: [trade], frame, counts }: PathsProblem): number {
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
        HALVES.slice(0, -1).forEach((half, n) =>
          LEVELS.forEach((level, m) => (misses[n][first + m] += missOf(ends, half, level * deviation) / paths)),
        );
      });
    }
  });
  return (HALVES[misses.findIndex((own) => largestMagnitude(own) <= MOST_MISS)] * GRID.spacing) ** 2;
}
