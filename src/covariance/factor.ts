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

export interface Factor {
  /** The columns of L, as many as the matrix has rank. */
  readonly columns: Float64Array[];
  /** The largest entry of the matrix minus L Lᵀ, in magnitude. */
  readonly residual: number;
}

/**
 * Cholesky's factor of a correlation matrix, with diagonal pivoting so that a singular one is ordinary input
 * (Higham 1990). The residual is at rounding level only if the matrix is positive semidefinite.
 */
export function pivotedCholesky(correlation: Rows): Factor {
  const d = correlation.length;
  const rest = correlation.map((row) => Float64Array.from(row));
  const open = rest.map((_, i) => i);
  const columns: Float64Array[] = [];
  while (open.length > 0) {
    const pivot = open.reduce((best, i) => (rest[i][i] > rest[best][best] ? i : best));
    if (rest[pivot][pivot] <= PIVOT_FLOOR * d) break;
    const column = new Float64Array(d);
    const root = Math.sqrt(rest[pivot][pivot]);
    for (const i of open) column[i] = rest[pivot][i] / root;
    open.splice(open.indexOf(pivot), 1);
    for (const i of open) {
      const row = rest[i];
      for (let j = 0; j < d; j++) row[j] -= column[i] * column[j];
    }
    columns.push(column);
  }
  let residual = 0;
  for (const i of open) for (const j of open) residual = Math.max(residual, Math.abs(rest[i][j]));
  return { columns, residual };
}

/** How far below zero rounding may take an eigenvalue of a d × d correlation matrix. */
export function eigenvalueSlack(d: number): number {
  return 1e-12 * d;
}

/** Whether a symmetric matrix with a unit diagonal is positive semidefinite, to rounding. */
export function isSemidefinite(correlation: Rows): boolean {
  const d = correlation.length;
  if (pivotedCholesky(correlation).residual * d <= eigenvalueSlack(d)) return true;
  return spectrum(correlation).values[d - 1] >= -eigenvalueSlack(d);
}
