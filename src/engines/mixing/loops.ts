// The loops over a block's steps. They exist twice, here and in ../simd/assembly/mixing.ts, with the same operations in the
// same order.
import { LANES, type Loops, PLAIN_LOOPS } from "../paths/loops.js";
import { shockAt, shockPlace } from "../paths/variance-step.js";
import type { Floats, Words } from "../simd/floats.js";
import { type Drivers, TOTALS, type Track } from "./track.js";

export const TIE_CELLS = 24;

/** The normal law of the log prices over their forwards, for a block of the volatilities' paths. */
export interface Law {
  readonly tracks: readonly Track[];
  /** Of each track's three arrays, for WebAssembly. */
  readonly addresses: Words;
  /** For each asset: ρ, and the variance of the regression of its U. */
  readonly assets: Floats;
  /** The covariances of the motions that no volatility sees, and of each ρZ with each W. */
  readonly rest: Floats;
  readonly leads: Floats;
  /** Of the open factor z, among the normals behind Cholesky's factor. */
  readonly direction: Floats;
  /** Or the share of each variance that is left to a z of the asset's own. The direction is then 0. */
  readonly apart: number;
  /** The results. Asset i ends at logs + lifts × z. The martingales are the part of that which the volatilities' normals move. */
  readonly factor: Floats;
  readonly logs: Floats;
  readonly lifts: Floats;
  readonly martingales: Floats;
}

/** A pivot below this share of its variance is rounding. */
const LEAST_PIVOT = 1e-12;

/**
 * Cholesky's factor, in place of a matrix's lower triangle. Each asset keeps its variance. If the others ask for more than
 * that, as corrections to a singular matrix can, their share is cut.
 */
export function factorise(d: number, matrix: Float64Array, lane: number, lanes: number): void {
  const at = (i: number, j: number) => (i * d + j) * lanes + lane;
  for (let i = 0; i < d; i++) {
    const variance = matrix[at(i, i)];
    let left = variance;
    for (let j = 0; j < i; j++) {
      let entry = matrix[at(i, j)];
      for (let k = 0; k < j; k++) entry -= matrix[at(i, k)] * matrix[at(j, k)];
      const most = Math.sqrt(left);
      entry = matrix[at(j, j)] > 0 ? Math.min(most, Math.max(-most, entry / matrix[at(j, j)])) : 0;
      matrix[at(i, j)] = entry;
      left = Math.max(0, left - entry * entry);
    }
    matrix[at(i, i)] = left > LEAST_PIVOT * variance ? Math.sqrt(left) : 0;
  }
}

export interface MixingLoops extends Loops {
  /** A `Stepper`, on the numbers of ./heston.ts and the table of shocks. */
  hestonSteps(
    numbers: Floats,
    shocks: Floats,
    drivers: Drivers,
    d: number,
    asset: number,
    swap: number,
    track: Track,
  ): void;
  /** Follows the tracks. `normals` is a block of one row that has no part along the law's direction. */
  drawLaw(law: Law, normals: Floats): void;
}

export const PLAIN_MIXING: MixingLoops = {
  ...PLAIN_LOOPS,

  hestonSteps(numbers, shocks, { own, others }, d, asset, swap, { deviations, excesses, totals }) {
    const [today, kept, pulled, noise, least, decay, gain, offset, scale] = numbers;
    totals.fill(0);
    const states = totals.subarray(TOTALS.unseen * LANES).fill(today);
    for (let k = 0, out = 0; out < deviations.length; k++) {
      for (let lane = 0, at = ((k ^ swap) * d + asset) * LANES; lane < LANES; lane++, at++, out++) {
        const v = states[lane], held = v * kept, mean = held + pulled; // prettier-ignore
        const deviation = Math.sqrt(noise * (held + 0.5 * pulled));
        const shock = shockAt(shocks, shockPlace(mean, deviation), own[at]);
        const expected = least + v * decay, root = Math.sqrt(expected), move = deviation * shock; // prettier-ignore
        const gathered = Math.max(0, expected + gain * move);
        const along = scale / (offset + root), row = 9 + 4 * (along | 0), w = along - (along | 0); // prettier-ignore
        const size = (deviations[out] = Math.sqrt(gathered) * (numbers[row] + w * numbers[row + 2]));
        excesses[out] = root * (numbers[row + 1] + w * numbers[row + 3]);
        totals[TOTALS.variance * LANES + lane] += gathered;
        totals[TOTALS.own * LANES + lane] += root * shock;
        totals[TOTALS.others * LANES + lane] += size * others[at];
        totals[TOTALS.squares * LANES + lane] += size * size;
        states[lane] = Math.max(0, mean + move);
      }
    }
    states.fill(0);
  },

  drawLaw({ tracks, assets, rest, leads, direction, apart, factor, logs, lifts, martingales }, normals) {
    const d = tracks.length;
    for (let lane = 0; lane < LANES; lane++) {
      for (let i = 0; i < d; i++) {
        const { deviations, excesses, totals } = tracks[i];
        for (let j = 0; j < i; j++) {
          let total = 0;
          for (let at = lane; at < deviations.length; at += LANES) {
            const ahead =
              (rest[i * d + j] * deviations[at] - leads[i * d + j] * excesses[at]) * tracks[j].deviations[at];
            total += ahead - leads[j * d + i] * deviations[at] * tracks[j].excesses[at];
          }
          factor[(i * d + j) * LANES + lane] = total;
        }
        const rho = assets[2 * i], variance = totals[TOTALS.variance * LANES + lane], at = i * LANES + lane; // prettier-ignore
        const known = assets[2 * i + 1] * totals[TOTALS.squares * LANES + lane];
        const open = (1 - rho * rho) * variance + rho * rho * totals[TOTALS.unseen * LANES + lane];
        factor[(i * d + i) * LANES + lane] = (1 - apart) * Math.max(0, open - known);
        lifts[at] = Math.sqrt(apart * Math.max(0, open - known));
        martingales[at] = rho * totals[TOTALS.own * LANES + lane] + totals[TOTALS.others * LANES + lane];
        logs[at] = martingales[at] - 0.5 * variance;
      }
      factorise(d, factor, lane, LANES);
      for (let i = 0, at = lane; i < d; i++, at += LANES) {
        for (let j = 0; j <= i; j++) {
          logs[at] += factor[(i * d + j) * LANES + lane] * normals[j * LANES + lane];
          lifts[at] += factor[(i * d + j) * LANES + lane] * direction[j];
        }
      }
    }
  },
};
