// The principal components of a covariance.
import type { Matrix } from "../math/vectors.js";
import { spectrum } from "./factor.js";

export interface Components {
  /** The eigenvalues, largest first. Those of an invalid matrix include negative ones. */
  readonly variances: number[];
  /** Each as a share of the total. */
  readonly shares: number[];
  readonly cumulativeShares: number[];
  /** `loadings[k][i]` is asset i's part in component k. Each has unit length, and its largest entry is positive. */
  readonly loadings: number[][];
}

/** An eigenvalue smaller than this share of the total is rounding, and is reported as 0. */
const ROUNDING = 1e-14;

function withLargestPositive(vector: number[]): number[] {
  const largest = Math.max(...vector.map(Math.abs));
  // The first of those that tie to rounding, so that noise does not choose the sign.
  const leader = vector.find((x) => Math.abs(x) >= largest * (1 - 1e-9)) ?? 1;
  return vector.map((x) => Math.sign(leader) * x + 0);
}

/** @param covariance symmetric */
export function components(covariance: Matrix): Components {
  const { values, vectors } = spectrum(covariance);
  const trace = covariance.reduce((sum, row, i) => sum + row[i], 0);
  const variances = values.map((value) => (Math.abs(value) <= ROUNDING * trace ? 0 : value));
  let sum = 0;
  const running = variances.map((variance) => (sum += variance));
  const share = (x: number) => (sum > 0 ? x / sum : 0);
  return {
    variances,
    shares: variances.map(share),
    cumulativeShares: running.map(share),
    loadings: vectors.map(withLargestPositive),
  };
}
