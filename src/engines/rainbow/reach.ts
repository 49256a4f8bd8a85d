// How far a lattice reaches, in space and towards today, and bounds on what lies beyond.
import { cdf, density } from "../../math/normal.js";
import { largestMagnitude, norm, sum } from "../../math/vectors.js";
import { peakValues } from "../../models/lognormal-sum.js";
import { assetLoadings, ceiling, centred, legValues, pairsOf, type Rainbow, ratioDeviation } from "./rainbow.js";

/** By rank, the most that a ball grows to take in a volatile leg. Past that the error says what is left out. */
const MOST_GROWTH = [0, 12, 10, 4, 2, 1.2];

/** The chance that a standard normal vector is longer than `radius`. */
function beyond(rank: number, radius: number): number {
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
function beyondFrom(offset: number, rank: number, radius: number): number {
  return beyond(rank, Math.max(radius - offset, radius / Math.sqrt(1 + offset ** 2 / rank)));
}

/** The largest volatility of one leg against another. */
export function widestSpread(rainbow: Rainbow): number {
  return Math.max(...pairsOf(rainbow).map(([i, j]) => ratioDeviation(rainbow, i, j)));
}

/** The radius that leaves out about the share `tail` of the value, and the error of stopping there. */
export function reachFor(rainbow: Rainbow, rank: number, tail: number): { radius: number; error: number } {
  const peaks = peakValues(rainbow).subarray(0, -1);
  const typical = Math.max(...peaks);
  const offsets = assetLoadings(centred(rainbow)).map(norm);
  const bound = rainbow.direction < 0 ? ceiling(rainbow) : typical;
  /** What the paths that leave the ball can be worth: Σ peakᵢ × their chance under leg i's measure, or by `bound`. */
  const outside = (radius: number): number => {
    const byAssets = sum(offsets.map((offset, i) => peaks[i] * beyondFrom(offset, rank, radius)));
    if (rainbow.direction > 0 && rainbow.side > 0) return byAssets / Math.sqrt(peaks.length);
    return Math.min(byAssets, bound * beyond(rank, radius));
  };
  let radius = 3.5;
  while (beyond(rank, radius) > tail) radius += 0.02;
  const most = radius + MOST_GROWTH[rank];
  while (radius < most && outside(radius) > 2 * tail * typical) radius += 0.02;
  // A path that is held at the edge is off by a fraction of a standard deviation, taken as 0.7.
  return { radius, error: outside(radius) * Math.min(2, 0.7 * widestSpread(rainbow)) };
}

/**
 * Where one leg drifts from another much faster than they diffuse, an American is decided in a layer next to the point
 * where they meet. This is the worth of the layers that are over before the first stop.
 */
export function beforeFirstStop(rainbow: Rainbow, time: number): number {
  const today = legValues(rainbow, 0);
  const layers = pairsOf(rainbow).map(([j, i]) => {
    const drift = Math.abs(rainbow.yields[i] - rainbow.yields[j]);
    const width = ratioDeviation(rainbow, i, j) ** 2 / drift / 2;
    if (!(width > 0 && width < Infinity)) return 0;
    const unresolved = Math.min(1, (drift * time) / width) ** 2;
    const distance = Math.abs(Math.log(today[i] / today[j]));
    return unresolved * Math.min(today[i], today[j]) * width * Math.exp(-distance / width);
  });
  return sum(layers) / 2;
}

/** A generous bound on what an American gains by waiting less than `time`, next to its exercise boundary. */
export function nextToBoundary(rainbow: Rainbow, time: number): number {
  const rate = 2 * largestMagnitude(rainbow.yields) + widestSpread(rainbow) ** 2;
  return 10 * Math.max(...peakValues(rainbow).subarray(0, -1)) * rate * time;
}
