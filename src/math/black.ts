// Black's formula and its inverse, in the normalised form of Jäckel (2015): an option's time value, undiscounted and
// over √(forward × strike), by log(strike / forward) and the deviation σ√T. Calls and puts have the same time value.
import { cdf, density } from "./normal.js";

export function timeValue(logMoneyness: number, deviation: number): number {
  if (deviation <= 0) return 0;
  const half = Math.abs(logMoneyness) / 2;
  const d = (-2 * half) / deviation;
  return Math.max(0, Math.exp(-half) * cdf(d + deviation / 2) - Math.exp(half) * cdf(d - deviation / 2));
}

/** The derivative of `timeValue` by the deviation. */
export function timeValueSlope(logMoneyness: number, deviation: number): number {
  return density(logMoneyness / deviation) * Math.exp((-deviation * deviation) / 8);
}

/** Halley's step cubes the error, so one this small, relative to the deviation, ends at rounding. */
const LAST_STEP = 1e-6;
const MOST_STEPS = 200;

/** The deviation that gives a time value: 0 if there is none, and Infinity if no deviation gives as much. */
export function impliedDeviation(logMoneyness: number, value: number): number {
  if (value <= 0) return 0;
  if (value >= Math.exp(-Math.abs(logMoneyness) / 2)) return Infinity;
  const target = Math.log(value);
  // Both are lower bounds. The logarithm of the value is concave, so from below Newton's steps never overshoot.
  let deviation = Math.max(Math.abs(logMoneyness) / Math.sqrt(-2 * target), value / density(0));
  for (let k = 0; k < MOST_STEPS; k++) {
    const found = timeValue(logMoneyness, deviation);
    if (found === 0) {
      deviation *= 1.01;
      continue;
    }
    const slope = timeValueSlope(logMoneyness, deviation) / found;
    const newton = (target - Math.log(found)) / slope;
    const bend = (logMoneyness * logMoneyness) / deviation ** 3 - deviation / 4 - slope;
    const step = newton / Math.max(0.5, 1 + (newton * bend) / 2);
    deviation += step;
    if (!(Math.abs(step) > LAST_STEP * deviation)) break;
  }
  return deviation;
}
