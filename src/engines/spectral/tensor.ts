// A matrix along each axis of a block of numbers. The engine spends its time here.
import { addLine, type Split } from "./series.js";
import { simdSplit, simdTransform } from "./simd.js";

/**
 * out[k][row] = Σⱼ matrix[k][j] values[row][j]: the last axis is transformed, and becomes the first. Four outputs go at
 * once, since a single running sum waits on each addition before the next. Past the last output, a block repeats it.
 */
// prettier-ignore
function turn(values: Float64Array, matrix: Float64Array, length: number): Float64Array {
  const rows = (values.length / length) | 0, outputs = (matrix.length / length) | 0;
  const out = new Float64Array(rows * outputs);
  for (let row = 0; row < rows; row++) {
    const start = row * length;
    for (let a = 0; a < outputs; a += 4) {
      const b = Math.min(a + 1, outputs - 1), c = Math.min(a + 2, outputs - 1), d = Math.min(a + 3, outputs - 1);
      const rowA = a * length, rowB = b * length, rowC = c * length, rowD = d * length;
      let p = 0, q = 0, r = 0, s = 0;
      for (let j = 0; j < length; j++) {
        const x = values[(start + j) | 0];
        p += matrix[(rowA + j) | 0] * x;
        q += matrix[(rowB + j) | 0] * x;
        r += matrix[(rowC + j) | 0] * x;
        s += matrix[(rowD + j) | 0] * x;
      }
      out[a * rows + row] = p;
      out[b * rows + row] = q;
      out[c * rows + row] = r;
      out[d * rows + row] = s;
    }
  }
  return out;
}

/** As `turn`, for a matrix that is split. */
// prettier-ignore
function turnSplit(values: Float64Array, { before, after, pairs }: Split): Float64Array {
  const length = before.length, rows = (values.length / length) | 0;
  const out = new Float64Array(rows * after.length), line = new Float64Array(length);
  for (let row = 0; row < rows; row++) {
    for (let j = 0, at = row * length; j < length; j += 2, at += 2) {
      line[j] = values[at] * before[j] + values[at + 1] * before[j + 1];
      line[j + 1] = values[at + 1] * before[j] - values[at] * before[j + 1];
    }
    for (let k = 0, at = 0; k < after.length; k += 2) {
      let cos = 0, sin = 0;
      for (let j = 0; j < length; j += 2, at += 2) {
        cos += pairs[at] * line[j];
        sin += pairs[at + 1] * line[j + 1];
      }
      out[k * rows + row] = cos * after[k] - sin * after[k + 1];
      out[(k + 1) * rows + row] = sin * after[k] + cos * after[k + 1];
    }
  }
  return out;
}

/** The same for one line, added to `out`. Two harmonics go at once. It turns the line in place. */
// prettier-ignore
function addSplitLine(out: Float64Array, line: Float64Array, { before, after, pairs }: Split): void {
  const length = before.length;
  for (let j = 0; j < length; j += 2) {
    const cos = line[j] * before[j] + line[j + 1] * before[j + 1];
    line[j + 1] = line[j + 1] * before[j] - line[j] * before[j + 1];
    line[j] = cos;
  }
  for (let k = 0; k < after.length; k += 4) {
    const l = Math.min(k + 2, after.length - 2), first = (k >> 1) * length, second = (l >> 1) * length;
    let p = 0, q = 0, r = 0, s = 0;
    for (let j = 0; j < length; j += 2) {
      const cos = line[j], sin = line[(j + 1) | 0];
      p += pairs[(first + j) | 0] * cos;
      q += pairs[(first + j + 1) | 0] * sin;
      r += pairs[(second + j) | 0] * cos;
      s += pairs[(second + j + 1) | 0] * sin;
    }
    out[k] += p * after[k] - q * after[k + 1];
    out[k + 1] += p * after[k + 1] + q * after[k];
    if (l === k) return;
    out[l] += r * after[l] - s * after[l + 1];
    out[l + 1] += r * after[l + 1] + s * after[l];
  }
}

let scratchLine = new Float64Array(0);

/** Adds to `out` the block with a split matrix along each axis. */
export function addSplit(out: Float64Array, values: Float64Array, splits: readonly Split[]): void {
  if (splits.length > 1)
    return addLine(out, 0, 1, simdSplit(values, splits) ?? splits.reduceRight(turnSplit, values), 0, out.length);
  if (scratchLine.length < values.length) scratchLine = new Float64Array(values.length);
  scratchLine.set(values);
  addSplitLine(out, scratchLine, splits[0]);
}

/** The block's sum against one row along each axis. */
export function contract(values: Float64Array, rows: readonly Float64Array[]): number {
  return rows.reduceRight((block, row) => turn(row, block, row.length), values)[0];
}

/**
 * The transformed block, which may be in the module's memory. Each matrix has an even number of rows.
 * @param lengths of the last axes of `values`, which are those of the matrices' rows
 */
function transformed(
  values: Float64Array,
  matrices: readonly Float64Array[],
  lengths: readonly number[],
): Float64Array {
  // On one line, copying the matrix to WebAssembly would take longer than applying it.
  const found = values.length === lengths[0] ? undefined : simdTransform(values, matrices, lengths);
  return found ?? matrices.reduceRight((block, matrix, i) => turn(block, matrix, lengths[i]), values);
}

export const transform: typeof transformed = (values, matrices, lengths) =>
  transformed(values, matrices, lengths).slice();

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
): void {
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
  addLine(out, 0, 1, transformed(rest, [first], [count]), 0, out.length);
}
