// The matrices of ./tensor.ts, applied in WebAssembly SIMD.
import { type Allocator, floatsOf } from "../simd/floats.js";
import { FURTHER_LOOPS } from "../simd/further-loops.js";
import { at, onAnyModule } from "../simd/module.js";
import type { Split } from "./series.js";

interface Loops extends Allocator {
  turn(...countsAndAddresses: number[]): unknown;
  turnSplit(...countsAndAddresses: number[]): unknown;
}

const loopsFor = onAnyModule<Loops>(FURTHER_LOOPS, ({ turn, turnSplit }, floats) => ({ turn, turnSplit, floats }));

/**
 * Nothing if this host cannot run it. Each matrix must have an even number of rows. The result
 * is in the module's memory, and lasts until that is next used.
 */
export function simdTransform(values: Float64Array, matrices: readonly Float64Array[], lengths: readonly number[]) {
  const sizes = matrices.reduceRight(
    (list, { length }, i) => [(list[0] / lengths[i]) * (length / lengths[i]), ...list],
    [values.length],
  );
  const [block, entries] = [Math.max(...sizes), Math.max(...matrices.map(({ length }) => length))];
  const loops = loopsFor(2 * block + entries + 12);
  if (!loops) return undefined;
  let [from, to] = [loops.floats(block), loops.floats(block)];
  const paired = loops.floats(entries);
  from.set(values);
  for (let i = matrices.length - 1; i >= 0; i--) {
    const [matrix, length] = [matrices[i], lengths[i]];
    for (let row = 0; row < matrix.length; row += 2 * length) {
      for (let j = 0; j < length; j++) {
        paired[row + 2 * j] = matrix[row + j];
        paired[row + 2 * j + 1] = matrix[row + length + j];
      }
    }
    loops.turn(sizes[i + 1] / length, matrix.length / length, length, at(from), at(paired), at(to));
    [from, to] = [to, from];
  }
  return from.subarray(0, sizes[0]);
}

/** Likewise, for matrices that are split. */
export function simdSplit(values: Float64Array, splits: readonly Split[]) {
  const sizes = splits.reduceRight(
    (list, { before, after }) => [(list[0] / before.length) * after.length, ...list],
    [values.length],
  );
  const block = Math.max(...sizes);
  const entries = splits.reduce(
    (total, { before, after, pairs }) => total + before.length + after.length + pairs.length + 9,
    0,
  );
  const loops = loopsFor(2 * block + entries + 9);
  if (!loops) return undefined;
  let [from, to] = [loops.floats(block), loops.floats(block)];
  from.set(values);
  for (let i = splits.length - 1; i >= 0; i--) {
    const [before, after, pairs] = [splits[i].before, splits[i].after, splits[i].pairs].map((own) =>
      floatsOf(loops, own),
    );
    const rows = sizes[i + 1] / before.length;
    loops.turnSplit(rows, after.length, before.length, at(from), at(before), at(pairs), at(after), at(to));
    [from, to] = [to, from];
  }
  return from.subarray(0, sizes[0]);
}
