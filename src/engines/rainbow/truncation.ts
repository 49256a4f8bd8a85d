// Where a lattice is cut off, in space and towards today, and the errors of that, which no comparison of lattices shows.
// Their forms are derived. The factors in front are empirical, and `npm run check:errors` checks them.
import { cdf, density } from "../../math/normal.js";
import { largestMagnitude, norm, sum } from "../../math/vectors.js";
import { peakValues, periodAt } from "../../models/lognormal-sum.js";
import {
  assetLoadings,
  inLatticeNumeraire,
  legValues,
  pairsOf,
  type Rainbow,
  ratioDeviation,
  upperBound,
} from "./rainbow.js";

/** By rank, the most that a ball grows to take in a volatile leg. Past that the error says what is left out. */
const MOST_GROWTH = [0, 12, 10, 4, 2, 1.2];

/** P(|Z| > radius) for a standard normal Z in `rank` dimensions: the tail of the χ distribution. */
function chiTail(rank: number, radius: number): number {
  if (radius <= 0) return 1;
  let chance = rank % 2 ? 2 * cdf(-radius) : 0;
  let term = rank % 2 ? 2 * radius * density(radius) : Math.exp(-(radius ** 2) / 2);
  for (let k = 2 + (rank % 2); k <= rank; k += 2) {
    chance += term;
    term *= radius ** 2 / k;
  }
  return chance;
}

/** The same or more, for a vector whose mean has the length `offset`. */
function noncentralChiTail(offset: number, rank: number, radius: number): number {
  return chiTail(rank, Math.max(radius - offset, radius / Math.sqrt(1 + offset ** 2 / rank)));
}

/** Over all pairs of legs, the strike included. */
export function largestRatioDeviation(rainbow: Rainbow): number {
  return Math.max(...pairsOf(rainbow).map(([i, j]) => ratioDeviation(rainbow, i, j)));
}

/** The radius that leaves out about the share `tail` of the value, and the error of stopping there. */
export function truncationOf(rainbow: Rainbow, rank: number, tail: number): { radius: number; error: number } {
  const peaks = peakValues(rainbow).subarray(0, -1);
  const typical = Math.max(...peaks);
  const offsets = assetLoadings(inLatticeNumeraire(rainbow)).map(norm);
  const bound = rainbow.direction < 0 ? upperBound(rainbow) : typical;
  /** What the paths that leave the ball can be worth: Σ peakᵢ × their chance under leg i's measure, or by `bound`. */
  const outside = (radius: number): number => {
    const byAssets = sum(offsets.map((offset, i) => peaks[i] * noncentralChiTail(offset, rank, radius)));
    if (rainbow.direction > 0 && rainbow.side > 0) return byAssets / Math.sqrt(peaks.length);
    return Math.min(byAssets, bound * chiTail(rank, radius));
  };
  let radius = 3.5;
  while (chiTail(rank, radius) > tail) radius += 0.02;
  const most = radius + MOST_GROWTH[rank];
  while (radius < most && outside(radius) > 2 * tail * typical) radius += 0.02;
  // A path that is held at the edge is off by a fraction of a standard deviation, taken as 0.7.
  return { radius, error: outside(radius) * Math.min(2, 0.7 * largestRatioDeviation(rainbow)) };
}

/**
 * Where the log ratio x of two legs has a drift μ that is large against its variance σ², an American's value has a
 * boundary layer at x = 0, of width w = σ²/2μ and worth about leg × w × exp(−|x|/w). A lattice whose first exercise is at
 * `time` misses the share min(1, μ · time/w)² of it.
 */
export function boundaryLayerError(rainbow: Rainbow, time: number): number {
  const today = legValues(rainbow, 0);
  const { yields } = periodAt(rainbow, 0);
  const layers = pairsOf(rainbow).map(([j, i]) => {
    const drift = Math.abs(yields[i] - yields[j]);
    const width = ratioDeviation(rainbow, i, j) ** 2 / drift / 2;
    if (!(width > 0 && width < Infinity)) return 0;
    const unresolved = Math.min(1, (drift * time) / width) ** 2;
    const distance = Math.abs(Math.log(today[i] / today[j]));
    return unresolved * Math.min(today[i], today[j]) * width * Math.exp(-distance / width);
  });
  return sum(layers) / 2;
}

/** A generous bound on what an American gains by waiting less than `time`: 10 × leg × (2 |yield| + σ²) × time. */
export function waitingGainBound(rainbow: Rainbow, time: number): number {
  const rate = 2 * largestMagnitude(periodAt(rainbow, 0).yields) + largestRatioDeviation(rainbow) ** 2;
  return 10 * Math.max(...peakValues(rainbow).subarray(0, -1)) * rate * time;
}
