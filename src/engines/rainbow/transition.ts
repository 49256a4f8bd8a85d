// One axis of one time step on a lattice in y = z/√t, where y moves to ratio·y + √(1 − ratio²)·ξ.
import type { Band } from "./loops.js";

/** The nodes of an axis are at whole numbers of spacings plus this, so their mirror images lie midway between them. */
export const SHIFT = 0.25;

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

/** Sets the chances of moving between the nodes spacing·(j + SHIFT), for j from −maxIndex to maxIndex. */
export function setTransition(band: Band, mesh: Mesh, ratio: number): void {
  const { firsts, weights } = band;
  const variance = (1 - ratio * ratio) / mesh.spacing ** 2;
  const taps = (band.taps = tapsFor(mesh, ratio));
  for (let j = 0; j < firsts.length; j++) {
    const mean = ratio * (j - (firsts.length - 1) / 2 + SHIFT) - SHIFT;
    const first = (firsts[j] = Math.round(mean - (taps - 1) / 2));
    if (variance < SAMPLED_FROM) matchMoments(mean - first - 2, variance, weights, j * taps);
    else sampleDensity(mean - first, variance, weights, j * taps, taps);
  }
}
