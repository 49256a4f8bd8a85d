// The error of the last of a sequence of Galerkin spaces: a Δₙ + b Δₙ₋₁, Δ being the change from one space to the next.
// The meshes are not nested and the error at a point changes sign erratically, so nothing is extrapolated. Two spaces may
// agree at one point by chance, so Δ is a root mean square over its neighbours. `npm run check:errors` measures the fit.
import { sum } from "../../math/vectors.js";

/** a, where the error falls by about 4 a stage, and where by about 2. A steady fall would need only 1/3 and 1. */
const OF_LAST = { usual: 1.1, slow: 1.7 };
/** b, for an error that is the same all around and has stood still for a stage. */
const OF_PREVIOUS = 0.4;
/** A further factor while there are only two changes, between spaces too coarse to show a trend. */
const AT_FIRST = 2;

/** @param readings for each of three stages or more, its values at the same points */
export function errorOf(readings: readonly (readonly number[])[], isSlow: boolean): number {
  const change = (stage: number) =>
    Math.sqrt(sum(readings[stage].map((value, k) => (value - readings[stage - 1][k]) ** 2)) / readings[stage].length);
  const last = readings.length - 1;
  const error = (isSlow ? OF_LAST.slow : OF_LAST.usual) * change(last) + OF_PREVIOUS * change(last - 1);
  return last > 2 ? error : AT_FIRST * error;
}
