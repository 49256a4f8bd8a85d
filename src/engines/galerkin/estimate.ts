// The error of the last of a sequence of stages. Their meshes are not nested, and the error at a point changes sign
// erratically as it falls, so nothing is extrapolated. Two stages may agree at one point by chance, but hardly at all its
// neighbours too, so a change is measured over them all.
import { sum } from "../../math/vectors.js";

/** The calibrated multiples of the last change: where the error falls by about 4 a stage, and where by about 2. */
const OF_LAST = { usual: 1.1, slow: 1.7 };
/** Of the change before, for an error that is the same all around and has stood still for a stage. */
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
