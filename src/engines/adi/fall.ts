// Carries a value back over an ex-time: at each node it becomes the value at the state that the node falls to. That is
// read off a cubic, whose error is of fourth order, so where a state lands between the nodes does not disturb extrapolation.
import { positivePart } from "../combination/kink.js";

/**
 * Sets `out` to the prices after a fall. Where it takes one to 0 there is a kink, which they are corrected for like any
 * other. So one of them may be a little below 0.
 * @param isFloored false if a barrier lies in the way
 */
export function setFallen(
  prices: Float64Array,
  kept: number,
  cash: number,
  isFloored: boolean,
  out: Float64Array,
): void {
  for (let j = 0; j < out.length; j++) out[j] = kept * prices[j] - cash;
  if (isFloored && out[0] < 0) positivePart(out.slice(), out, 0, 1);
}

/** Interpolation along one axis of a grid. Beyond the ends a value is linear in the state. */
export class Resampler {
  /** For each node, the first of the four that it is read from, and their weights. */
  private readonly firsts: Int32Array;
  private readonly weights: Float64Array;
  private readonly block: Float64Array;

  /** @param stride the distance in memory from one node of the axis to the next */
  constructor(
    private readonly states: Float64Array,
    private readonly stride: number,
  ) {
    this.firsts = new Int32Array(states.length);
    this.weights = new Float64Array(4 * states.length);
    this.block = new Float64Array(stride * states.length);
  }

  /** Each node is to take the value at `scale` times its target. */
  aim(targets: Float64Array, scale: number): void {
    const { states, firsts, weights } = this;
    const n = states.length;
    for (let j = 0, above = 0, w = 0; j < n; j++, w += 4) {
      const target = scale * targets[j];
      while (above < n && states[above] < target) above++;
      while (above > 0 && states[above - 1] >= target) above--;
      const first = (firsts[j] = Math.max(0, Math.min(n - 4, above - 2)));
      const a = states[first] - target, b = states[first + 1] - target; // prettier-ignore
      const c = states[first + 2] - target, d = states[first + 3] - target; // prettier-ignore
      if (above === 0 || above === n) {
        weights[w] = above === 0 ? b / (b - a) : 0;
        weights[w + 1] = above === 0 ? a / (a - b) : 0;
        weights[w + 2] = above === n ? d / (d - c) : 0;
        weights[w + 3] = above === n ? c / (c - d) : 0;
      } else {
        weights[w] = (b * c * d) / ((b - a) * (c - a) * (d - a));
        weights[w + 1] = (a * c * d) / ((a - b) * (c - b) * (d - b));
        weights[w + 2] = (a * b * d) / ((a - c) * (b - c) * (d - c));
        weights[w + 3] = (a * b * c) / ((a - d) * (b - d) * (c - d));
      }
    }
  }

  apply(u: Float64Array): void {
    const { firsts, weights, block, stride } = this;
    for (let start = 0; start < u.length; start += block.length) {
      for (let k = 0; k < block.length; k++) block[k] = u[start + k];
      for (let j = 0, w = 0, i = start; j < firsts.length; j++, w += 4) {
        for (let k = firsts[j] * stride, end = k + stride; k < end; k++, i++) {
          const lower = weights[w] * block[k] + weights[w + 1] * block[k + stride];
          u[i] = lower + weights[w + 2] * block[k + 2 * stride] + weights[w + 3] * block[k + 3 * stride];
        }
      }
    }
  }
}
