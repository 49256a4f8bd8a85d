// The correlation matrix nearest to a symmetric A in the Frobenius norm: Higham (2002), alternating projections with
// Dykstra's correction. The projection onto unit diagonals touches only the diagonal, so the whole iteration is
//     y ← y + 1 − diag((A + Diag y)₊),
// where ₊ drops the negative eigenvalues. Anderson acceleration (Higham and Strabić 2016) shortens it several-fold.
import { Matrix as DenseMatrix, solve } from "ml-matrix";
import { dot, norm } from "../math/vectors.js";
import { PricingError } from "../errors.js";
import type { Matrix } from "../math/vectors.js";
import { isSemidefinite, spectrum } from "./factor.js";

/** How far from 1 the diagonal may be before the last rescaling. */
const TOLERANCE = 1e-11;
const MAX_ITERATIONS = 1000;
/** How many earlier iterates the acceleration combines. */
const MEMORY = 6;

interface Iterate {
  readonly shift: number[];
  /** The rows of B, where B Bᵀ = (A + Diag shift)₊. */
  readonly factor: number[][];
  /** 1 − diag(B Bᵀ). */
  readonly residual: number[];
  readonly norm: number;
}

function project(matrix: Matrix, shift: number[]): Iterate {
  const { values, vectors } = spectrum(matrix.map((row, i) => row.map((x, j) => (i === j ? x + shift[i] : x))));
  const roots = values.filter((value) => value > 0).map(Math.sqrt);
  const factor = matrix.map((_, i) => roots.map((root, k) => root * vectors[k][i]));
  const residual = factor.map((row) => 1 - dot(row, row));
  return { shift, factor, residual, norm: norm(residual) };
}

function plainStep({ shift, residual }: Iterate): number[] {
  return shift.map((y, i) => y + residual[i]);
}

/** The mix of the plain steps from these iterates whose residuals cancel best. */
function acceleratedStep(last: Iterate, earlier: readonly Iterate[]): number[] {
  const differences = last.residual.map((r, i) => earlier.map(({ residual }) => r - residual[i]));
  const mix = solve(differences, DenseMatrix.columnVector(last.residual), true).to1DArray();
  const steps = earlier.map(plainStep);
  return plainStep(last).map((y, i) => steps.reduce((sum, step, k) => sum - mix[k] * (y - step[i]), y));
}

/** B Bᵀ with B's rows scaled to unit length: a valid correlation matrix to rounding, however B was found. */
function correlationOf(factor: readonly number[][]): number[][] {
  const lengths = factor.map((row) => norm(row));
  const entry = (i: number, j: number) =>
    Math.max(-1, Math.min(1, dot(factor[i], factor[j]) / (lengths[i] * lengths[j])));
  return factor.map((_, i) => factor.map((_, j) => (i === j ? 1 : entry(i, j))));
}

/**
 * A valid correlation matrix comes back as it is.
 * @param matrix symmetric, with a unit diagonal
 */
export function nearestCorrelation(matrix: Matrix): number[][] {
  if (isSemidefinite(matrix) && matrix.every((row) => row.every((x) => Math.abs(x) <= 1))) {
    return matrix.map((row) => [...row]);
  }
  let last = project(matrix, new Array<number>(matrix.length).fill(0));
  let earlier: Iterate[] = [];
  for (let k = 0; k < MAX_ITERATIONS; k++) {
    if (last.residual.every((r) => Math.abs(r) <= TOLERANCE)) return correlationOf(last.factor);
    const next = project(matrix, earlier.length > 0 ? acceleratedStep(last, earlier) : plainStep(last));
    // A plain step never lengthens the residual, so falling back on it keeps the iteration convergent.
    if (earlier.length > 0 && !(next.norm < last.norm)) earlier = [];
    else [earlier, last] = [[...earlier, last].slice(-Math.min(MEMORY, matrix.length)), next];
  }
  throw new PricingError("matrix", `the nearest correlation matrix was not found in ${MAX_ITERATIONS} iterations.`);
}
