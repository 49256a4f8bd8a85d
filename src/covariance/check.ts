// What makes a square matrix of numbers a correlation or a covariance. Nothing is repaired beyond rounding.
import { PricingError, show } from "../errors.js";
import type { Matrix } from "../math/vectors.js";
import { isSemidefinite, spectrum } from "./factor.js";

/** Two mirrored correlations that differ by no more than this were rounded differently, and are averaged. */
const ASYMMETRY = 5e-4;
/** How far from 1 a computed diagonal may land. */
const DIAGONAL_ROUNDING = 1e-9;

export interface VolsAndCorrelation {
  readonly vols: number[];
  readonly correlation: number[][];
}

export function isUnit(entry: number): boolean {
  return Math.abs(entry - 1) <= DIAGONAL_ROUNDING;
}

/** Entry (i, j) over scales[i] × scales[j], made exactly symmetric, with a unit diagonal. */
function normalise(term: string, matrix: Matrix, scales: readonly number[]): number[][] {
  return matrix.map((row, i) =>
    row.map((entry, j) => {
      if (i === j) return 1;
      const [scale, mirror] = [scales[i] * scales[j], matrix[j][i]];
      if (scale > 0 && Math.abs(entry - mirror) <= ASYMMETRY * scale) return (entry + mirror) / (2 * scale);
      if (entry === 0 && mirror === 0) return 0;
      if (entry === mirror) refuseIndefinite(term, matrix);
      const places = `row ${i + 1}, column ${j + 1} is ${show(entry)} and row ${j + 1}, column ${i + 1} is ${show(mirror)}`;
      throw new PricingError(term, `must be symmetric, but ${places}.`);
    }),
  );
}

function refuseIndefinite(term: string, matrix: Matrix): never {
  const smallest = Number(spectrum(matrix).values[matrix.length - 1].toPrecision(3));
  throw new PricingError(
    term,
    `must be positive semidefinite, but its smallest eigenvalue is ${smallest}. SGNEARESTCORR gives the nearest valid correlation matrix.`,
  );
}

/** Checks the diagonal and the symmetry of a correlation matrix, but not its eigenvalues. */
export function symmetricCorrelation(matrix: Matrix, term = "correlation"): number[][] {
  const i = matrix.findIndex((row, k) => !isUnit(row[k]));
  if (i >= 0) {
    const entry = `row ${i + 1}, column ${i + 1} is ${show(matrix[i][i])}`;
    throw new PricingError(
      term,
      `must have 1 on its diagonal, but ${entry}. If this is a covariance, give it as covariance, without vols.`,
    );
  }
  return normalise(term, matrix, new Array<number>(matrix.length).fill(1));
}

/** Checks the diagonal and the symmetry of a covariance, but not its eigenvalues. A riskless asset is uncorrelated. */
export function splitCovariance(matrix: Matrix, term = "covariance"): VolsAndCorrelation {
  const vols = matrix.map((row, i) => {
    if (row[i] >= 0) return Math.sqrt(row[i]);
    throw new PricingError(
      term,
      `a variance cannot be negative, but row ${i + 1}, column ${i + 1} is ${show(row[i])}.`,
    );
  });
  return { vols, correlation: normalise(term, matrix, vols) };
}

export function checkCorrelation(matrix: Matrix, term = "correlation"): number[][] {
  const correlation = symmetricCorrelation(matrix, term);
  return isSemidefinite(correlation) ? correlation : refuseIndefinite(term, correlation);
}

export function checkCovariance(matrix: Matrix, term = "covariance"): VolsAndCorrelation {
  const split = splitCovariance(matrix, term);
  return isSemidefinite(split.correlation) ? split : refuseIndefinite(term, matrix);
}
