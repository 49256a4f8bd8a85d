// Carries a value back over an ex-time: at each node it becomes the value at the state that the node falls to.
import { positivePart } from "../combination/kink.js";

/** A cubic's error is of fourth order, so where a state lands between the nodes does not disturb extrapolation. */
const POINTS = 4;

/**
 * The states after a fall. Where it takes one to 0 there is a kink, which they are corrected for like any other. So
 * one of them may be a little below 0.
 * @param isFloored false if a barrier lies in the way
 */
export function fallen(states: Float64Array, kept: number, cash: number, isFloored: boolean): Float64Array {
  const after = states.map((state) => kept * state - cash);
  if (isFloored && after[0] < 0) positivePart(after.slice(), after, 0, 1);
  return after;
}

/**
 * Along one axis of each field, replaces the values at `states` by those at `targets`. Beyond the ends a value is
 * linear in the state.
 * @param stride the distance in memory from one node of the axis to the next
 */
export function resample(
  fields: readonly Float64Array[],
  stride: number,
  states: Float64Array,
  targets: Float64Array,
): void {
  const n = states.length;
  const [firsts, weights] = [new Int32Array(n), new Float64Array(POINTS * n)];
  for (let j = 0, above = 0; j < n; j++) {
    const target = targets[j];
    while (above < n && states[above] < target) above++;
    while (above > 0 && states[above - 1] >= target) above--;
    const first = (firsts[j] = Math.max(0, Math.min(n - POINTS, above - POINTS / 2)));
    const [from, to] = [above === n ? POINTS - 2 : 0, above === 0 ? 2 : POINTS];
    for (let a = from; a < to; a++) {
      let [top, bottom] = [1, 1];
      for (let b = from; b < to; b++) {
        if (b === a) continue;
        top *= target - states[first + b];
        bottom *= states[first + a] - states[first + b];
      }
      weights[POINTS * j + a] = top / bottom;
    }
  }
  const block = new Float64Array(n * stride);
  for (const u of fields) {
    for (let start = 0; start < u.length; start += block.length) {
      block.set(u.subarray(start, start + block.length));
      for (let j = 0, i = start; j < n; j++) {
        const w = POINTS * j;
        for (let k = firsts[j] * stride, end = k + stride; k < end; k++, i++) {
          const lower = weights[w] * block[k] + weights[w + 1] * block[k + stride];
          u[i] = lower + weights[w + 2] * block[k + 2 * stride] + weights[w + 3] * block[k + 3 * stride];
        }
      }
    }
  }
}
