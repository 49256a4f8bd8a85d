// AssemblyScript: `turn` of ../../spectral/tensor.ts, on four rows and four outputs at once. Rows 2k and 2k + 1 of the
// matrix are side by side here, and their number is even. Past the last row or output, a block repeats it.
import { add, from, mul, pair, put, putApart, twice } from "./pairs";

// prettier-ignore
export function turn(rows: i32, outputs: i32, length: i32, values: usize, matrix: usize, out: usize): void {
  for (let p = 0; p < rows; p += 4) {
    const q = min(p + 1, rows - 1), r = min(p + 2, rows - 1), s = min(p + 3, rows - 1);
    const rowP = from(values, p * length), rowQ = from(values, q * length);
    const rowR = from(values, r * length), rowS = from(values, s * length);
    for (let k = 0; k < outputs; k += 4) {
      const l = min(k + 2, outputs - 2);
      const first = from(matrix, k * length), second = from(matrix, l * length);
      let p0 = f64x2.splat(0), q0 = p0, r0 = p0, s0 = p0, p1 = p0, q1 = p0, r1 = p0, s1 = p0;
      for (let j = 0; j < length; j++) {
        const x = pair(first, 2 * j), y = pair(second, 2 * j);
        const a = twice(rowP, j);
        p0 = add(p0, mul(x, a));
        p1 = add(p1, mul(y, a));
        const b = twice(rowQ, j);
        q0 = add(q0, mul(x, b));
        q1 = add(q1, mul(y, b));
        const c = twice(rowR, j);
        r0 = add(r0, mul(x, c));
        r1 = add(r1, mul(y, c));
        const d = twice(rowS, j);
        s0 = add(s0, mul(x, d));
        s1 = add(s1, mul(y, d));
      }
      putApart(out, k * rows + p, rows, p0);
      putApart(out, k * rows + q, rows, q0);
      putApart(out, k * rows + r, rows, r0);
      putApart(out, k * rows + s, rows, s0);
      putApart(out, l * rows + p, rows, p1);
      putApart(out, l * rows + q, rows, q1);
      putApart(out, l * rows + r, rows, r1);
      putApart(out, l * rows + s, rows, s1);
    }
  }
}

/** (a, b) becomes (a cos + way × b sin, b cos − way × a sin), for the phase at entries j and j + 1. */
function turned(x: v128, phases: usize, j: i32, way: f64): v128 {
  return add(mul(x, twice(phases, j)), mul(f64x2.shuffle(x, x, 1, 0), mul(twice(phases, j + 1), f64x2(way, -way))));
}

/** `turnSplit` of the same file, on four rows and two harmonics at once. It turns the values in place. */
// prettier-ignore
export function turnSplit(
  rows: i32, outputs: i32, length: i32, values: usize, before: usize, pairs: usize, after: usize, out: usize,
): void {
  for (let p = 0; p < rows; p += 4) {
    const q = min(p + 1, rows - 1), r = min(p + 2, rows - 1), s = min(p + 3, rows - 1);
    for (let row = p; row <= s; row++) {
      const line = from(values, row * length);
      for (let j = 0; j < length; j += 2) put(line, j, inline.always(turned(pair(line, j), before, j, 1)));
    }
    const rowP = from(values, p * length), rowQ = from(values, q * length);
    const rowR = from(values, r * length), rowS = from(values, s * length);
    for (let k = 0; k < outputs; k += 4) {
      const l = min(k + 2, outputs - 2);
      const first = from(pairs, (k >> 1) * length), second = from(pairs, (l >> 1) * length);
      let p0 = f64x2.splat(0), q0 = p0, r0 = p0, s0 = p0, p1 = p0, q1 = p0, r1 = p0, s1 = p0;
      for (let j = 0; j < length; j += 2) {
        const x = pair(first, j), y = pair(second, j);
        const a = pair(rowP, j);
        p0 = add(p0, mul(x, a));
        p1 = add(p1, mul(y, a));
        const b = pair(rowQ, j);
        q0 = add(q0, mul(x, b));
        q1 = add(q1, mul(y, b));
        const c = pair(rowR, j);
        r0 = add(r0, mul(x, c));
        r1 = add(r1, mul(y, c));
        const d = pair(rowS, j);
        s0 = add(s0, mul(x, d));
        s1 = add(s1, mul(y, d));
      }
      putApart(out, k * rows + p, rows, inline.always(turned(p0, after, k, -1)));
      putApart(out, k * rows + q, rows, inline.always(turned(q0, after, k, -1)));
      putApart(out, k * rows + r, rows, inline.always(turned(r0, after, k, -1)));
      putApart(out, k * rows + s, rows, inline.always(turned(s0, after, k, -1)));
      putApart(out, l * rows + p, rows, inline.always(turned(p1, after, l, -1)));
      putApart(out, l * rows + q, rows, inline.always(turned(q1, after, l, -1)));
      putApart(out, l * rows + r, rows, inline.always(turned(r1, after, l, -1)));
      putApart(out, l * rows + s, rows, inline.always(turned(s1, after, l, -1)));
    }
  }
}
