// Real Fourier series on a box of one to three log prices. The basis is orthonormal, so a series can be a value or a
// density, their dot product is an expectation, and a projection's transpose is the projection the other way.

/** One period, and the highest harmonic kept. Slot 2k is the cosine of harmonic k, and slot 2k + 1 its sine. */
export interface Axis {
  readonly low: number;
  readonly width: number;
  readonly modes: number;
}

export interface Series {
  readonly axes: readonly Axis[];
  /** The last axis runs fastest. */
  readonly values: Float64Array;
}

export type Interval = readonly [from: number, to: number];

export const slotsOf = ({ modes }: Axis) => 2 * modes + 2;
export const sizeOf = (axes: readonly Axis[]) => axes.reduce((size, axis) => size * slotsOf(axis), 1);
export const frequency = ({ width }: Axis, harmonic: number) => (2 * Math.PI * harmonic) / width;
export const zeros = (axes: readonly Axis[]): Series => ({ axes, values: new Float64Array(sizeOf(axes)) });

/** Series whose memory is used again, since fresh pages cost more than the sums that fill them. */
export class Stock {
  private readonly spare: Float64Array[] = [];

  private take(axes: readonly Axis[]): Float64Array {
    const [size, old] = [sizeOf(axes), this.spare.pop()];
    if (old?.length === size) return old;
    const hasRoom = old && old.buffer.byteLength >= size * Float64Array.BYTES_PER_ELEMENT;
    return hasRoom ? new Float64Array(old.buffer, 0, size) : new Float64Array(size);
  }

  zeros(axes: readonly Axis[]): Series {
    return { axes, values: this.take(axes).fill(0) };
  }

  copy(series: Series): Series {
    const values = this.take(series.axes);
    values.set(series.values);
    return { axes: series.axes, values };
  }

  /** They must not be used again. */
  takeBack(...series: readonly Series[]): void {
    for (const { values } of series) this.spare.push(values);
  }
}

export function isSameBox(one: readonly Axis[], other: readonly Axis[]): boolean {
  return one.every(({ low, width }, i) => low === other[i].low && width === other[i].width);
}

/** Each basis function at a point, times a weight. */
export function basisAt(axis: Axis, x: number, weight = 1): Float64Array {
  const row = new Float64Array(slotsOf(axis));
  const angle = frequency(axis, 1) * (x - axis.low);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  row[0] = weight * Math.sqrt(2 / axis.width);
  for (let at = 2; at < row.length; at += 2) {
    row[at] = row[at - 2] * cos - row[at - 1] * sin;
    row[at + 1] = row[at - 1] * cos + row[at - 2] * sin;
  }
  row[0] *= Math.SQRT1_2;
  return row;
}

/** From the basis functions at a point, their derivatives there. */
export function differentiated(axis: Axis, row: Float64Array): Float64Array {
  return row.map((_, slot) => frequency(axis, slot >> 1) * (slot & 1 ? row[slot - 1] : -row[slot + 1]));
}

/** Each basis function's integral over an interval. */
export function integrals(axis: Axis, [from, to]: Interval): Float64Array {
  const [start, row] = [basisAt(axis, from), basisAt(axis, to)];
  row[0] *= to - from;
  for (let at = 2; at < row.length; at += 2) {
    const [omega, cos] = [frequency(axis, at / 2), row[at]];
    row[at] = (row[at + 1] - start[at + 1]) / omega;
    row[at + 1] = (start[at] - cos) / omega;
  }
  return row;
}

/** Below this phase over half the interval, sin(x) / x is taken from x itself, as the sum formula would cancel. */
const NEAR = 0.25;

/**
 * The integrals over an interval of each basis function of a target times each of a source. About the middle of the interval
 * no cosine overlaps a sine, so a series is turned to that point, multiplied, and turned back, in half the multiplications.
 */
export interface Split {
  /** For each harmonic of the source, and of the target, the cosine and the sine of its phase at the middle. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** A row for each harmonic of the target. It has the cosines' overlap at each cosine's slot, and the sines' at each sine's. */
  readonly pairs: Float64Array;
}

/** They come from the integrals of the waves at the difference and the sum of the two frequencies. */
export function splitOverlaps(source: Axis, target: Axis, [from, to]: Interval): Split {
  const half = (to - from) / 2;
  const [before, after] = [source, target].map((axis) =>
    basisAt(axis, from + half, Math.sqrt(axis.width / 2)).fill(1, 0, 1),
  );
  const [s, t] = [source, target].map((axis) => basisAt({ ...axis, low: 0 }, half));
  const [unit, pairs] = [frequency(source, 1) / 2, new Float64Array((s.length * t.length) / 2)];
  for (let k = 0, at = 0; k < t.length; k += 2) {
    const omega = frequency(target, k / 2);
    for (let j = 0; j < s.length; j += 2, at += 2) {
      const gap = omega - unit * j, total = omega + unit * j, sc = t[k + 1] * s[j], cs = t[k] * s[j + 1]; // prettier-ignore
      let slow = (sc - cs) / gap;
      if (Math.abs(gap) * half < NEAR) {
        const sizes = Math.hypot(t[k], t[k + 1]) * Math.hypot(s[j], s[j + 1]);
        slow = sizes * (gap === 0 ? half : Math.sin(gap * half) / gap);
      }
      const fast = total === 0 ? slow : (sc + cs) / total;
      pairs[at] = slow + fast;
      pairs[at + 1] = j === 0 || k === 0 ? 0 : slow - fast;
    }
  }
  return { before, after, pairs };
}

/** The slots of the axis so many from the last. One that is absent has 1. */
const slotsBack = (axes: readonly Axis[], back: number) =>
  back < axes.length ? slotsOf(axes[axes.length - 1 - back]) : 1;

/** Four go at once, since V8 checks its arrays again on each turn of a loop. */
// prettier-ignore
export function addLine(out: Float64Array, at: number, scale: number, values: Float64Array, start: number, length: number) {
  let c = 0;
  for (; c + 3 < length; c += 4) {
    const to = (at + c) | 0, from = (start + c) | 0;
    out[to] += scale * values[from];
    out[(to + 1) | 0] += scale * values[(from + 1) | 0];
    out[(to + 2) | 0] += scale * values[(from + 2) | 0];
    out[(to + 3) | 0] += scale * values[(from + 3) | 0];
  }
  for (; c < length; c++) out[(at + c) | 0] += scale * values[(start + c) | 0];
}

/** target += scale × source, on one box. Harmonics that the target lacks are dropped. */
export function addResized(target: Series, scale: number, source: Series): void {
  const { axes: to, values: out } = target, { axes: from, values } = source; // prettier-ignore
  const toRows = slotsBack(to, 1), fromRows = slotsBack(from, 1), toLength = slotsBack(to, 0), fromLength = slotsBack(from, 0); // prettier-ignore
  if (toRows === fromRows && toLength === fromLength)
    return addLine(out, 0, scale, values, 0, Math.min(out.length, values.length));
  for (let a = Math.min(slotsBack(to, 2), slotsBack(from, 2)) - 1; a >= 0; a--) {
    for (let b = 0; b < Math.min(toRows, fromRows); b++) {
      addLine(
        out,
        (a * toRows + b) * toLength,
        scale,
        values,
        (a * fromRows + b) * fromLength,
        Math.min(toLength, fromLength),
      );
    }
  }
}

export function addConstant({ axes, values }: Series, constant: number): void {
  values[0] += constant * Math.sqrt(axes.reduce((volume, { width }) => volume * width, 1));
}
