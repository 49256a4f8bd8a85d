// Values that the library takes, but that in cells are far more likely a slip than meant.
import { PricingError, show } from "../errors.js";
import type { NumericTerm } from "../terms/terms.js";
import type { Matrix } from "../terms/trade.js";
import { isInside } from "../terms/values.js";

/** A diagonal this near to 1 is a correlation's, though computed in single precision or rounded. */
const NEARLY_ONE = 5e-4;
/** The terms that give today's volatility. */
const VOLATILITIES = ["vols", "v0", "y0"];

/** Whether a blank may stand for 0 in this term. */
export function takesZero({ name, range }: NumericTerm): boolean {
  return !VOLATILITIES.includes(name) && isInside(0, range);
}

function cureForZero(term: NumericTerm, [first, ...rest]: readonly number[]): string {
  if (term.shape === "perAsset" && first !== 0 && rest.every((value) => value === 0)) {
    return ` To use ${show(first)} for all, repeat it for each asset.`;
  }
  return term.required || term.name === "vols" ? "" : " For the default, leave the term out.";
}

/** @param excused the places that may be blank, from 0 */
export function refuseZeros(term: NumericTerm, values: readonly number[], excused?: readonly number[]): void {
  const i = takesZero(term) ? -1 : values.findIndex((value, k) => value === 0 && !excused?.includes(k));
  if (i < 0) return;
  const place = values.length > 1 ? `entry ${i + 1}` : "the value";
  const cure = cureForZero(term, values);
  throw new PricingError(term.name, `${place} is blank or 0, but must be filled in and not 0.${cure}`);
}

export function hasUnitDiagonal(matrix: Matrix): boolean {
  return matrix.every((row, i) => Math.abs(row[i] - 1) <= NEARLY_ONE);
}

/** @param mayBePegged whether an asset may have no variance, and so a row and a column of zeros */
export function refuseBlankVariance(name: string, matrix: Matrix, mayBePegged = false): void {
  const isPegged = (k: number) => matrix.every((row, j) => row[k] === 0 && matrix[k][j] === 0);
  const i = matrix.findIndex((row, k) => !(row[k] > 0) && !(mayBePegged && isPegged(k)));
  if (i < 0) return;
  const cure = isPegged(i) ? " If that asset is pegged, add 1E-16 to the matrix, as in SGHISTCOV(A1:C99)+1E-16." : "";
  const value = matrix[i][i] === 0 ? "blank or 0" : show(matrix[i][i]);
  throw new PricingError(name, `row ${i + 1}, column ${i + 1} is ${value}, but the diagonal must be above 0.${cure}`);
}

export function refuseCovarianceSlips(name: string, matrix: Matrix, mayBePegged = false): void {
  refuseBlankVariance(name, matrix, mayBePegged);
  if (matrix.length < 2 || !hasUnitDiagonal(matrix)) return;
  throw new PricingError(
    name,
    'the matrix has 1 all along its diagonal, so it is a correlation, but a covariance belongs here. Give the volatilities as vols, then "correlation" and this matrix.',
  );
}
