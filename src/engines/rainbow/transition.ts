// One axis of one time step on a lattice in y = z/√t, where y moves to ratio·y + √(1 − ratio²)·ξ. What would leave the
// ball stays at its edge.
import type { Ball } from "./ball.js";

/** From this variance on, in squared spacings, samples of the normal density have its moments to about 1e-5. */
const SAMPLED_FROM = 0.75;
const FURTHEST = 16;
/** Weights come in blocks of this many, which the inner loop takes at once. */
const BLOCK = 5;

export interface Mesh {
  readonly spacing: number;
  /** Of the ball, in standard deviations. A step's density is cut off at as many of its own. */
  readonly radius: number;
}

export function tapsFor({ spacing, radius }: Mesh, ratio: number): number {
  const variance = (1 - ratio * ratio) / spacing ** 2;
  if (variance < SAMPLED_FROM) return BLOCK;
  return BLOCK * Math.ceil((2 * Math.min(FURTHEST, radius) * Math.sqrt(variance) + 1) / BLOCK);
}

/** The weights on −2 … 2 that have the first four moments of a normal. */
function matchMoments(mean: number, variance: number, weights: Float64Array, at: number): void {
  const second = mean * mean + variance;
  const third = mean * (second + 2 * variance);
  const fourth = mean * third + 3 * variance * second;
  weights[at] = (fourth - second - 2 * (third - mean)) / 24;
  weights[at + 1] = (4 * (second - mean) - fourth + third) / 6;
  weights[at + 2] = 1 + (fourth - 5 * second) / 4;
  weights[at + 3] = (4 * (second + mean) - fourth - third) / 6;
  weights[at + 4] = (fourth - second + 2 * (third - mean)) / 24;
}

/** The normal density on 0 … taps − 1, scaled to sum to 1. */
function sampleDensity(mean: number, variance: number, weights: Float64Array, at: number, taps: number): void {
  const bend = Math.exp(-1 / variance);
  let factor = Math.exp((mean - 0.5) / variance);
  let total = 0;
  for (let k = 0, weight = 1; k < taps; k++, weight *= factor, factor *= bend) total += weights[at + k] = weight;
  for (let k = 0; k < taps; k++) weights[at + k] /= total;
}

/** A banded matrix of the chances of moving between the nodes spacing·(j + shift), for j from −maxIndex to maxIndex. */
export class Transition {
  private readonly taps: number;
  /** The node that each node's first weight belongs to. */
  private readonly firsts: Int32Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly ball: Ball,
    mesh: Mesh,
    shift: number,
    ratio: number,
  ) {
    const { maxIndex } = ball;
    const nodes = 2 * maxIndex + 1;
    const variance = (1 - ratio * ratio) / mesh.spacing ** 2;
    const taps = (this.taps = tapsFor(mesh, ratio));
    this.firsts = new Int32Array(nodes);
    this.weights = new Float64Array(nodes * taps);
    for (let j = 0; j < nodes; j++) {
      const mean = ratio * (j - maxIndex + shift) - shift;
      const first = (this.firsts[j] = Math.round(mean - (taps - 1) / 2));
      if (variance < SAMPLED_FROM) matchMoments(mean - first - 2, variance, this.weights, j * taps);
      else sampleDensity(mean - first, variance, this.weights, j * taps, taps);
    }
  }

  /** Takes means along the rows, and leaves the axes permuted by `Ball.permutation`. */
  back(values: Float64Array, means: Float64Array): void {
    const { taps, firsts, weights } = this;
    const { halves, permutation, maxIndex } = this.ball;
    const padded = new Float64Array(2 * (maxIndex + taps) + 1);
    const centre = maxIndex + taps;
    for (let row = 0, start = 0; row < halves.length; row++) {
      const half = halves[row];
      const middle = start + half;
      for (let j = firsts[maxIndex - half]; j < -half; j++) padded[centre + j] = values[start];
      for (let j = -half; j <= half; j++) padded[centre + j] = values[middle + j];
      for (let j = firsts[maxIndex + half] + taps - 1; j > half; j--) padded[centre + j] = values[middle + half];
      for (let j = maxIndex - half; j <= maxIndex + half; j++) {
        let mean = 0;
        for (let from = centre + firsts[j], at = j * taps, end = at + taps; at < end; at += BLOCK, from += BLOCK) {
          mean +=
            weights[at] * padded[from] +
            weights[at + 1] * padded[from + 1] +
            weights[at + 2] * padded[from + 2] +
            weights[at + 3] * padded[from + 3] +
            weights[at + 4] * padded[from + 4];
        }
        means[permutation[start++]] = mean;
      }
    }
  }

  /** The transpose of `back`: carries chances forward in time, and undoes the permutation. */
  forward(chances: Float64Array, moved: Float64Array): void {
    const { taps, firsts, weights } = this;
    const { halves, permutation, maxIndex } = this.ball;
    const padded = new Float64Array(2 * (maxIndex + taps) + 1);
    const centre = maxIndex + taps;
    for (let row = 0, start = 0; row < halves.length; row++) {
      const half = halves[row];
      const middle = start + half;
      for (let j = maxIndex - half; j <= maxIndex + half; j++) {
        const from = centre + firsts[j];
        const chance = chances[permutation[start++]];
        moved[start - 1] = 0;
        for (let k = 0, at = j * taps; k < taps; k++) padded[from + k] += weights[at + k] * chance;
      }
      for (let j = firsts[maxIndex - half], end = firsts[maxIndex + half] + taps; j < end; j++) {
        moved[middle + (j < -half ? -half : j > half ? half : j)] += padded[centre + j];
        padded[centre + j] = 0;
      }
    }
  }
}
