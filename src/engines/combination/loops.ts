// The loops in which a sweep spends its time. ../simd/assembly/combination.ts has each of them again in WebAssembly
// SIMD, with the same operations in the same order, so that both give the same bits. Change them together.
import { type Allocator, type Floats, plainFloats } from "../simd/floats.js";

/** The tridiagonal system (I − αL) w = r on one line, with L as in `Mesh`. */
export interface Line {
  readonly down: Floats;
  readonly up: Floats;
  /** Eliminating upwards leaves wⱼ = yⱼ + ahead[j] wⱼ₊₁, where yⱼ = scale[j] rⱼ + behind[j] yⱼ₋₁. */
  readonly scale: Floats;
  readonly behind: Floats;
  readonly ahead: Floats;
  readonly r: Floats;
  readonly y: Floats;
}

export interface Loops extends Allocator {
  /** w = (I + βL) w + share × force, on every line. */
  explicit(line: Line, beta: number, w: Floats, force: Floats, share: number): void;
  /**
   * Multiplies each n consecutive runs of `length` values by an n × n matrix, n being odd. A half turn leaves the
   * matrix unchanged, and only its rows up to the middle one are given.
   */
  mix(matrix: Floats, n: number, from: Floats, to: Floats, length: number): void;
  /** out = cash + Σ amounts[first + i] × rows[i], over the rows of a table that is as wide as `out`. */
  addRows(out: Floats, cash: number, rows: Floats, amounts: Floats, first: number): void;
  /** Sets r = w − share × force − paid from the line that starts at `offset`, and y from r. */
  eliminate(line: Line, w: Floats, force: Floats, offset: number, share: number, paid: Floats): void;
  /** The last node that stays above 0 with those after it held there, given half of what it pays; or −1. */
  lastFree(line: Line, paid: Floats): number;
  /**
   * Sets w from y up to node `edge`, with no force, and holds it at 0 after that, with the force −r.
   *
   * @returns whether every free value is positive, and no force is negative
   */
  substitute(line: Line, edge: number, w: Floats, force: Floats, offset: number): boolean;
}

/** Rows a and n − 1 − a of the matrix hold the same numbers, so they go together. */
function mixMany(matrix: Floats, n: number, from: Floats, to: Floats, start: number, length: number): void {
  const half = n >> 1;
  const across = (n - 1) * length;
  for (let a = 0, row = 0; a <= half; a++, row += n) {
    for (let at = start; at < start + length; at++) {
      let low = matrix[row + half] * from[at + half * length];
      let high = low;
      for (let b = 0, below = at, above = at + across; b < half; b++, below += length, above -= length) {
        const near = matrix[row + b], far = matrix[row + n - 1 - b], x = from[below], y = from[above]; // prettier-ignore
        low += near * x + far * y;
        high += far * x + near * y;
      }
      to[at + a * length] = low;
      to[at + across - a * length] = high;
    }
  }
}

/** Most axes have three nodes. */
function mixThree(matrix: Floats, from: Floats, to: Floats, start: number, length: number): void {
  const same = matrix[0], inward = matrix[1], across = matrix[2], outward = matrix[3], centre = matrix[4]; // prettier-ignore
  for (let at = start, end = start + length; at < end; at++) {
    const low = from[at];
    const middle = from[at + length];
    const high = from[at + 2 * length];
    to[at] = same * low + inward * middle + across * high;
    to[at + length] = outward * (low + high) + centre * middle;
    to[at + 2 * length] = across * low + inward * middle + same * high;
  }
}

// A recurrence waits on each value before it can start the next, so both of them here stride over two nodes at a time.
export const PLAIN_LOOPS: Loops = {
  floats: plainFloats,

  explicit({ down, up }, beta, w, force, share) {
    const last = up.length - 1;
    for (let at = 0; at < w.length; at++) {
      let here = w[at];
      let fall = 0;
      for (let j = 0; j < last; j++, at++) {
        const next = w[at + 1];
        const rise = next - here;
        w[at] = here + beta * (up[j] * rise - down[j] * fall) + share * force[at];
        fall = rise;
        here = next;
      }
      w[at] = here - beta * (down[last] * fall) + share * force[at];
    }
  },

  mix(matrix, n, from, to, length) {
    for (let start = 0; start < from.length; start += n * length) {
      if (n === 3) mixThree(matrix, from, to, start, length);
      else mixMany(matrix, n, from, to, start, length);
    }
  },

  addRows(out, cash, rows, amounts, first) {
    const n = out.length;
    out.fill(cash);
    for (let p = 0, i = first; p < rows.length; p += 2 * n, i += 2) {
      const q = Math.min(p + n, rows.length - n);
      const a = amounts[i];
      const b = q > p ? amounts[i + 1] : 0;
      if (a !== 0 || b !== 0) for (let j = 0; j < n; j++) out[j] = out[j] + a * rows[p + j] + b * rows[q + j];
    }
  },

  eliminate({ scale, behind, r, y }, w, force, offset, share, paid) {
    const n = r.length;
    for (let j = 0, at = offset, before = 0; j < n; j += 2, at += 2) {
      const first = scale[j] * (r[j] = w[at] - share * force[at] - paid[j]);
      const carried = behind[j];
      y[j] = first + carried * before;
      if (j + 1 === n) break;
      const second = scale[j + 1] * (r[j + 1] = w[at + 1] - share * force[at + 1] - paid[j + 1]);
      const passed = behind[j + 1];
      y[j + 1] = before = second + passed * first + passed * carried * before;
    }
  },

  lastFree({ scale, y }, paid) {
    let j = y.length - 1;
    while (j >= 0 && y[j] + (paid[j] > 0 ? scale[j] * paid[j] * 0.5 : 0) <= 0) j--;
    return j;
  },

  substitute({ ahead, r, y }, edge, w, force, offset) {
    let isSound = true;
    for (let j = edge + 1, at = offset + j; j < r.length; j++, at++) {
      const held = -r[j];
      w[at] = 0;
      force[at] = held;
      if (held < 0) isSound = false;
    }
    for (let j = edge, at = offset + j, after = 0; j >= 0; j -= 2, at -= 2) {
      const first = y[j];
      const carried = ahead[j];
      if ((w[at] = first + carried * after) <= 0) isSound = false;
      force[at] = 0;
      if (j === 0) break;
      const passed = ahead[j - 1];
      if ((w[at - 1] = after = y[j - 1] + passed * first + passed * carried * after) <= 0) isSound = false;
      force[at - 1] = 0;
    }
    return isSound;
  },
};
