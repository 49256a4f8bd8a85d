// A matrix along each axis of a block of numbers. The engine spends its time here.
import { addScaled } from "../../math/vectors.js";
import { simdTransform } from "./simd.js";

/**
 * out[k][row] = Σⱼ matrix[k][j] values[row][j]: the last axis is transformed, and becomes the first. Two rows and four
 * outputs go at once, so that each number read is used more than once. Past the last of either, a block repeats it.
 */
// prettier-ignore
function turn(values: Float64Array, matrix: Float64Array, length: number): Float64Array {
  const rows = (values.length / length) | 0, outputs = (matrix.length / length) | 0;
  const out = new Float64Array(rows * outputs);
  for (let p = 0; p < rows; p += 2) {
    const q = Math.min(p + 1, rows - 1), rowP = p * length, rowQ = q * length;
    for (let a = 0; a < outputs; a += 4) {
      const b = Math.min(a + 1, outputs - 1), c = Math.min(a + 2, outputs - 1), d = Math.min(a + 3, outputs - 1);
      const rowA = a * length, rowB = b * length, rowC = c * length, rowD = d * length;
      let pa = 0, pb = 0, pc = 0, pd = 0, qa = 0, qb = 0, qc = 0, qd = 0;
      for (let j = 0; j < length; j++) {
        const x = values[(rowP + j) | 0], y = values[(rowQ + j) | 0];
        const s = matrix[(rowA + j) | 0], t = matrix[(rowB + j) | 0], u = matrix[(rowC + j) | 0], v = matrix[(rowD + j) | 0];
        pa += s * x; pb += t * x; pc += u * x; pd += v * x;
        qa += s * y; qb += t * y; qc += u * y; qd += v * y;
      }
      out[a * rows + p] = pa; out[b * rows + p] = pb; out[c * rows + p] = pc; out[d * rows + p] = pd;
      out[a * rows + q] = qa; out[b * rows + q] = qb; out[c * rows + q] = qc; out[d * rows + q] = qd;
    }
  }
  return out;
}

const inJavaScript = (values: Float64Array, matrices: readonly Float64Array[], lengths: readonly number[]) =>
  matrices.reduceRight((block, matrix, i) => turn(block, matrix, lengths[i]), values);

/** The block's sum against one row along each axis. */
export function contract(values: Float64Array, rows: readonly Float64Array[]): number {
  return inJavaScript(
    values,
    rows,
    rows.map(({ length }) => length),
  )[0];
}

/**
 * Adds the transformed block to `out`. Each matrix has an even number of rows.
 * @param lengths of the last axes of `values`, which are those of the matrices' rows
 */
export function addTransformed(
  out: Float64Array,
  values: Float64Array,
  matrices: readonly Float64Array[],
  lengths: readonly number[],
): Float64Array {
  // On one line, copying the matrix to WebAssembly would take longer than applying it.
  const isLine = values.length === lengths[0];
  addScaled(
    out,
    1,
    (isLine ? undefined : simdTransform(values, matrices, lengths)) ?? inJavaScript(values, matrices, lengths),
  );
  return out;
}

export function transform(
  values: Float64Array,
  matrices: readonly Float64Array[],
  lengths: readonly number[],
): Float64Array {
  const size = matrices.reduce((total, { length }, i) => (total * length) / lengths[i], 1);
  return addTransformed(new Float64Array(size), values, matrices, lengths);
}

/** The multiplications that `transform` takes. */
export function transformCost(from: readonly number[], to: readonly number[]): number {
  let size = from.reduce((total, length) => total * length, 1);
  return from.reduceRight((cost, length, i) => {
    size *= to[i] / length;
    return cost + size * length;
  }, 0);
}

/** Rows of one length as a matrix, or as its transpose. */
export function packed(rows: readonly Float64Array[], isTransposed = false): Float64Array {
  const { length } = rows[0];
  const matrix = new Float64Array(rows.length * length);
  rows.forEach((row, k) => {
    if (!isTransposed) matrix.set(row, k * length);
    else for (let j = 0; j < length; j++) matrix[j * rows.length + k] = row[j];
  });
  return matrix;
}

/** Adds Σₙ weights[n] × the outer product over the axes i of factors[i][n]. */
export function addOuterProducts(
  out: Float64Array,
  factors: readonly (readonly Float64Array[])[],
  weights: readonly number[],
): Float64Array {
  const count = weights.length;
  const [first, ...others] = factors.map((rows) => packed(rows, true));
  const rest = others.reduce((block, matrix) => {
    const next = new Float64Array((block.length * matrix.length) / count);
    for (let row = 0, at = 0; row < block.length; row += count) {
      for (let slot = 0; slot < matrix.length; slot += count) {
        for (let n = 0; n < count; n++) next[at++] = block[row + n] * matrix[slot + n];
      }
    }
    return next;
  }, Float64Array.from(weights));
  return addTransformed(out, rest, [first], [count]);
}
