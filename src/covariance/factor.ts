// Factors of symmetric matrices.
import { EigenvalueDecomposition } from "ml-matrix";

type Rows = readonly ArrayLike<number>[];

/** What is left of a correlation matrix's diagonal counts as rounding below this. */
const PIVOT_FLOOR = 1e-14;

export interface Spectrum {
  /** Largest first. */
  readonly values: number[];
  /** `vectors[k]` has unit length and belongs to `values[k]`. */
  readonly vectors: number[][];
}

/** The eigenvalues and eigenvectors of a symmetric matrix. */
export function spectrum(matrix: Rows): Spectrum {
  const found = new EigenvalueDecomposition(matrix as number[][], { assumeSymmetric: true });
  const values = found.realEigenvalues;
  const order = values.map((_, k) => k).sort((a, b) => values[b] - values[a] || a - b);
  return { values: order.map((k) => values[k]), vectors: order.map((k) => found.eigenvectorMatrix.getColumn(k)) };
}

/** Smaller matrices are factored faster than they are found again. */
const WORTH_KEEPING = 16;
const MOST_KEPT = 4;

/**
 * Keeps the factors of the last few large matrices, by value, so that the trades of a ladder or a book share them. The
 * factors are shared too, and must not be written to.
 */
export function keepingFactors<Factors>(factor: (matrix: Rows) => Factors): (matrix: Rows) => Factors {
  let kept: { rows: Float64Array[]; factors: Factors }[] = [];
  return (matrix) => {
    if (matrix.length < WORTH_KEEPING) return factor(matrix);
    const entry = kept.find(
      ({ rows }) => rows.length === matrix.length && rows.every((row, i) => row.every((x, j) => x === matrix[i][j])),
    ) ?? { rows: matrix.map((row) => Float64Array.from(row)), factors: factor(matrix) };
    kept = [entry, ...kept.filter((other) => other !== entry)].slice(0, MOST_KEPT);
    return entry.factors;
  };
}

export interface Factor {
  /** The columns of L, as many as the matrix has rank. */
  readonly columns: readonly Float64Array[];
  /** The largest entry of the matrix minus L Lᵀ, in magnitude. */
  readonly residual: number;
}

/**
 * Cholesky's factor of a correlation matrix, with diagonal pivoting so that a singular one is ordinary input
 * (Higham 1990). The residual is at rounding level only if the matrix is positive semidefinite.
 */
export const pivotedCholesky = keepingFactors((correlation): Factor => {
  const d = correlation.length;
  const rest = correlation.map((row) => Float64Array.from(row));
  const open = rest.map((_, i) => i);
  const columns: Float64Array[] = [];
  let residual = 0;
  while (open.length > 0) {
    const pivot = open.reduce((best, i) => (rest[i][i] > rest[best][best] ? i : best));
    if (rest[pivot][pivot] <= PIVOT_FLOOR * d) break;
    const column = new Float64Array(d);
    const root = Math.sqrt(rest[pivot][pivot]);
    for (const i of open) {
      // Over a pivot that is itself rounding, the quotient could give an asset more variance than it has left.
      const most = Math.sqrt(Math.max(0, rest[i][i]));
      column[i] = Math.max(-most, Math.min(most, rest[pivot][i] / root));
      residual = Math.max(residual, Math.abs(rest[pivot][i] - root * column[i]));
    }
    open.splice(open.indexOf(pivot), 1);
    for (const i of open) {
      const row = rest[i];
      for (let j = 0; j < d; j++) row[j] -= column[i] * column[j];
    }
    columns.push(column);
  }
  for (const i of open) for (const j of open) residual = Math.max(residual, Math.abs(rest[i][j]));
  return { columns, residual };
});

/** How far below zero rounding may take an eigenvalue of a d × d correlation matrix. */
function eigenvalueSlack(d: number): number {
  return 1e-12 * d;
}

/** Whether a symmetric matrix with a unit diagonal is positive semidefinite, to rounding. */
export function isSemidefinite(correlation: Rows): boolean {
  const d = correlation.length;
  if (pivotedCholesky(correlation).residual * d <= eigenvalueSlack(d)) return true;
  return spectrum(correlation).values[d - 1] >= -eigenvalueSlack(d);
}
