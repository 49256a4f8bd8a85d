// A one-dimensional operator in the wavelet basis, applied along one axis of a sparse space: whole, or as the two
// triangular parts that the unidirectional principle needs (Griebel and Hullmann 2012, §3.4.1 and §3.4.2).
import type { Form } from "./forms.js";
import type { Fibres } from "./space.js";
import type { Wavelets } from "./wavelets.js";

/** `bottomUp` takes each level to itself and to coarser ones, and `topDown` takes it to finer ones. */
export type SweepPart = "whole" | "bottomUp" | "topDown";

/** Up to this many functions a small table is quicker than the recurrences. */
export const LARGEST_TABLE = 70;
/** The diagonal of a long level is probed with combs of this spacing. Wavelets so far apart barely interact. */
const COMB = 5;

export class AxisOperator {
  /** The finest level that the table covers. */
  private readonly base: number;
  private readonly table: Float64Array;
  /** For each row of the table, where its level starts. */
  private readonly starts: Int32Array;
  private readonly forms: (readonly Form[])[] = [];
  private readonly buffers: Float64Array[];

  constructor(
    private readonly basis: Wavelets,
    private readonly formsAt: (level: number) => readonly Form[],
    private readonly isTransposed: boolean,
  ) {
    const { sizes } = basis;
    this.buffers = Array.from({ length: 4 }, () => new Float64Array(Math.max(4 * LARGEST_TABLE, sizes[basis.top])));
    this.base = sizes.filter((size) => size <= LARGEST_TABLE).length - 1;
    const n = sizes[this.base];
    this.starts = Int32Array.from({ length: n }, (_, i) => Math.max(0, ...sizes.filter((size) => size <= i)));
    this.table = new Float64Array(n * n);
    const [column] = this.buffers;
    for (let j = 0; j < n; j++) {
      column.fill(0, 0, n)[j] = 1;
      this.whole(this.base, column);
      for (let i = 0; i < n; i++) this.table[i * n + j] = column[i];
    }
  }

  /** out += part · u, along the given fibres. */
  add(part: SweepPart, fibres: readonly Fibres[], u: Float64Array, out: Float64Array): void {
    for (const { top, positions } of fibres) {
      const n = this.basis.sizes[top];
      if (top === 0 && part === "topDown") continue;
      if (n <= 3 && n === top + 1) this.addTiny(part, n, positions, u, out);
      else if (top <= this.base) this.addShort(part, n, positions, u, out);
      else for (let at = 0; at < positions.length; at += n) this.addLong(part, top, positions, at, u, out);
    }
  }

  /** block += scale · the leading n × n entries, which must lie in the table. */
  addLeading(n: number, scale: number, block: Float64Array): void {
    const stride = this.starts.length;
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) block[i * n + j] += scale * this.table[i * stride + j];
  }

  /** The diagonal: exact within the table, and close past it. */
  diagonal(): Float64Array {
    const { sizes, top } = this.basis;
    const n = sizes[this.base];
    const diagonal = Float64Array.from({ length: sizes[top] }, (_, i) => (i < n ? this.table[i * n + i] : 0));
    const [comb] = this.buffers;
    for (let level = this.base + 1; level <= top; level++) {
      for (let first = sizes[level - 1]; first < sizes[level - 1] + COMB; first++) {
        comb.fill(0);
        for (let i = first; i < sizes[level]; i += COMB) comb[i] = 1;
        this.whole(level, comb, level - 1);
        for (let i = first; i < sizes[level]; i += COMB) diagonal[i] = comb[i];
      }
    }
    return diagonal;
  }

  /** The operator on a level's orthonormal coordinates, in place. */
  private onLevel(level: number, y: Float64Array): void {
    const root = this.basis.roots[level];
    const image = this.buffers[3].fill(0, 0, root.size);
    root.divide(y);
    for (const form of (this.forms[level] ??= this.formsAt(level))) form.addProduct(y, image, this.isTransposed);
    root.divideTransposed(image);
    for (let i = 0; i < root.size; i++) y[i] = image[i];
  }

  /** The operator, in place, on the coordinates of level `from` followed by the wavelets up to `top`. */
  private whole(top: number, y: Float64Array, from = 0): void {
    this.basis.synthesise(y, top, from);
    this.onLevel(top, y);
    this.basis.analyse(y, top, from);
  }

  /** Most fibres of a space with many axes have one to three functions, each a level of its own. */
  private addTiny(part: SweepPart, n: number, positions: Int32Array, u: Float64Array, out: Float64Array): void {
    const { table, starts } = this;
    const entry = (i: number, j: number) =>
      part === "whole" || j >= i === (part === "bottomUp") ? table[i * starts.length + j] : 0;
    const a = entry(0, 0);
    if (n === 1) {
      for (let at = 0; at < positions.length; at++) out[positions[at]] += a * u[positions[at]];
      return;
    }
    const b = entry(0, 1), d = entry(1, 0), e = entry(1, 1); // prettier-ignore
    if (n === 2) {
      for (let at = 0; at < positions.length; at += 2) {
        const p = positions[at], q = positions[at + 1], x = u[p], y = u[q]; // prettier-ignore
        out[p] += a * x + b * y;
        out[q] += d * x + e * y;
      }
      return;
    }
    const c = entry(0, 2), f = entry(1, 2), g = entry(2, 0), h = entry(2, 1), k = entry(2, 2); // prettier-ignore
    for (let at = 0; at < positions.length; at += 3) {
      const p = positions[at], q = positions[at + 1], r = positions[at + 2], x = u[p], y = u[q], z = u[r]; // prettier-ignore
      out[p] += a * x + b * y + c * z;
      out[q] += d * x + e * y + f * z;
      out[r] += g * x + h * y + k * z;
    }
  }

  /** Four fibres at a time, so that an entry of the table is loaded once for four products. */
  private addShort(part: SweepPart, n: number, positions: Int32Array, u: Float64Array, out: Float64Array): void {
    const { table, starts } = this;
    const line = this.buffers[0];
    const stride = starts.length;
    const [isFromStart, isToEnd] = [part !== "bottomUp", part !== "topDown"];
    let at = 0;
    for (; at + 4 * n <= positions.length; at += 4 * n) {
      for (let j = 0; j < n; j++) {
        line[4 * j] = u[positions[at + j]];
        line[4 * j + 1] = u[positions[at + n + j]];
        line[4 * j + 2] = u[positions[at + 2 * n + j]];
        line[4 * j + 3] = u[positions[at + 3 * n + j]];
      }
      for (let i = 0; i < n; i++) {
        let a = 0, b = 0, c = 0, d = 0; // prettier-ignore
        const to = isToEnd ? n : starts[i];
        for (let j = isFromStart ? 0 : starts[i]; j < to; j++) {
          const entry = table[i * stride + j];
          a += entry * line[4 * j];
          b += entry * line[4 * j + 1];
          c += entry * line[4 * j + 2];
          d += entry * line[4 * j + 3];
        }
        out[positions[at + i]] += a;
        out[positions[at + n + i]] += b;
        out[positions[at + 2 * n + i]] += c;
        out[positions[at + 3 * n + i]] += d;
      }
    }
    for (; at < positions.length; at += n) this.addOne(part, n, positions, at, u, out);
  }

  private addOne(
    part: SweepPart,
    n: number,
    positions: Int32Array,
    at: number,
    u: Float64Array,
    out: Float64Array,
  ): void {
    const { table, starts } = this;
    const line = this.buffers[0];
    for (let j = 0; j < n; j++) line[j] = u[positions[at + j]];
    for (let i = 0; i < n; i++) {
      let total = 0;
      const to = part === "topDown" ? starts[i] : n;
      for (let j = part === "bottomUp" ? starts[i] : 0; j < to; j++) total += table[i * starts.length + j] * line[j];
      out[positions[at + i]] += total;
    }
  }

  private addLong(part: SweepPart, top: number, positions: Int32Array, at: number, u: Float64Array, out: Float64Array) {
    const { sizes } = this.basis;
    const [line, image] = this.buffers;
    if (part !== "whole") this.addOne(part, sizes[this.base], positions, at, u, out);
    for (let i = 0; i < sizes[top]; i++) line[i] = u[positions[at + i]];
    if (part === "whole") this.whole(top, line);
    else if (part === "bottomUp") this.bottomUp(top, line, image.fill(0, 0, sizes[top]));
    else this.topDown(top, line, image.fill(0, 0, sizes[top]));
    const result = part === "whole" ? line : image;
    for (let i = 0; i < sizes[top]; i++) out[positions[at + i]] += result[i];
  }

  /** Griebel and Hullmann's (29), for the levels past the table: the finer levels' image is restricted as it grows. */
  private bottomUp(top: number, line: Float64Array, image: Float64Array): void {
    const { basis, base } = this;
    const detail = this.buffers[2];
    for (let level = top; level > base; level--) {
      for (let i = 0; i < basis.sizes[level]; i++) detail[i] = i < basis.sizes[level - 1] ? 0 : line[i];
      basis.synthesise(detail, level, level - 1);
      this.onLevel(level, detail);
      for (let i = 0; i < basis.sizes[level]; i++) image[i] += detail[i];
      basis.analyse(image, level, level - 1);
    }
    basis.analyse(image, base);
  }

  /** Their (31): the sum of the coarser levels is prolonged as it grows. */
  private topDown(top: number, line: Float64Array, image: Float64Array): void {
    const { basis, base } = this;
    const coarser = this.buffers[2];
    basis.synthesise(line, base);
    for (let level = base + 1; level <= top; level++) {
      for (let i = 0; i < basis.sizes[level]; i++) coarser[i] = i < basis.sizes[level - 1] ? line[i] : 0;
      this.whole(level, coarser, level - 1);
      for (let i = basis.sizes[level - 1]; i < basis.sizes[level]; i++) image[i] = coarser[i];
      basis.synthesise(line, level, level - 1);
    }
  }
}
