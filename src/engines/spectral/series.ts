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
  private readonly spare: ArrayBufferLike[] = [];

  zeros(axes: readonly Axis[]): Series {
    const [size, buffer] = [sizeOf(axes), this.spare.pop()];
    if (!buffer || buffer.byteLength < size * Float64Array.BYTES_PER_ELEMENT) return zeros(axes);
    return { axes, values: new Float64Array(buffer, 0, size).fill(0) };
  }

  /** They must not be used again. */
  takeBack(...series: readonly Series[]): void {
    for (const { values } of series) this.spare.push(values.buffer);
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

/** A series' derivative along one axis, written into `out`. */
export function derivative({ axes, values }: Series, along: number, out: Float64Array): Float64Array {
  const stride = sizeOf(axes.slice(along + 1));
  const [unit, { modes }] = [frequency(axes[along], 1), axes[along]];
  for (let at = 0, harmonic = 0; at < values.length; at += stride, harmonic = harmonic < modes ? harmonic + 1 : 0) {
    const omega = unit * harmonic;
    for (const end = at + stride; at < end; at++) {
      out[at] = omega * values[at + stride];
      out[at + stride] = -omega * values[at];
    }
  }
  return out;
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

/** Below this difference in phase over the interval, sin(x) / x is taken from x itself, as the ends would cancel. */
const NEAR = 0.5;

/**
 * The integrals over an interval of each basis function of `target` (rows) times each of `source`. They come from those
 * of the waves at the difference and the sum of the two frequencies. On one box the matrix is Toeplitz plus Hankel.
 */
export function overlaps(source: Axis, target: Axis, [from, to]: Interval): Float64Array {
  const [columns, length] = [slotsOf(source), to - from];
  const matrix = new Float64Array(slotsOf(target) * columns);
  const [s0, s1, sm] = [from, to, from + length / 2].map((x) => basisAt(source, x));
  const [t0, t1, tm] = [from, to, from + length / 2].map((x) => basisAt(target, x));
  const unit = frequency(source, 1);
  for (let k = 0; k < t0.length; k += 2) {
    const omega = frequency(target, k / 2);
    const c0 = t0[k], n0 = t0[k + 1], c1 = t1[k], n1 = t1[k + 1]; // prettier-ignore
    for (let j = 0; j < columns; j += 2) {
      const gap = omega - (unit * j) / 2;
      const total = omega + (unit * j) / 2;
      const cc = c1 * s1[j] - c0 * s0[j];
      const cs = c1 * s1[j + 1] - c0 * s0[j + 1];
      const sc = n1 * s1[j] - n0 * s0[j];
      const ss = n1 * s1[j + 1] - n0 * s0[j + 1];
      let cosGap = (sc - cs) / gap;
      let sinGap = -(cc + ss) / gap;
      if (Math.abs(gap) * length < NEAR) {
        const span = gap === 0 ? length : (2 * Math.sin((gap * length) / 2)) / gap;
        cosGap = span * (tm[k] * sm[j] + tm[k + 1] * sm[j + 1]);
        sinGap = span * (tm[k + 1] * sm[j] - tm[k] * sm[j + 1]);
      }
      const cosTotal = total === 0 ? cosGap : (sc + cs) / total;
      const sinTotal = total === 0 ? 0 : (ss - cc) / total;
      const at = k * columns + j;
      matrix[at] = (cosGap + cosTotal) / 2;
      matrix[at + 1] = (sinTotal - sinGap) / 2;
      matrix[at + columns] = (sinTotal + sinGap) / 2;
      matrix[at + columns + 1] = (cosGap - cosTotal) / 2;
    }
  }
  return matrix;
}

/**
 * The same matrix in half the multiplications. About the middle of the interval no cosine overlaps a sine, so a series is
 * turned to that point, multiplied, and turned back.
 */
export interface Split {
  /** For each harmonic of the source, and of the target, the cosine and the sine of its phase at the middle. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** A row for each harmonic of the target. It has the cosines' overlap at each cosine's slot, and the sines' at each sine's. */
  readonly pairs: Float64Array;
}

export function splitOverlaps(source: Axis, target: Axis, interval: Interval): Split {
  const middle = (interval[0] + interval[1]) / 2;
  const whole = overlaps({ ...source, low: middle }, { ...target, low: middle }, interval);
  const [before, after] = [source, target].map((axis) =>
    basisAt(axis, middle, Math.sqrt(axis.width / 2)).fill(1, 0, 1),
  );
  const [columns, pairs] = [before.length, new Float64Array(whole.length / 2)];
  for (let row = 0; row < pairs.length; row += columns) {
    for (let j = 0; j < columns; j++) pairs[row + j] = whole[2 * row + (j & 1) * columns + j];
  }
  return { before, after, pairs };
}

const paddedSlots = (axes: readonly Axis[]) =>
  [-3, -2, -1].map((k) => (axes.length + k < 0 ? 1 : slotsOf(axes[axes.length + k])));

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
  const [to, from] = [target.axes, source.axes].map(paddedSlots);
  const planes = Math.min(to[0], from[0]), rows = Math.min(to[1], from[1]), length = Math.min(to[2], from[2]); // prettier-ignore
  const out = target.values, values = source.values; // prettier-ignore
  for (let a = 0; a < planes; a++) {
    for (let b = 0; b < rows; b++) {
      addLine(out, (a * to[1] + b) * to[2], scale, values, (a * from[1] + b) * from[2], length);
    }
  }
}

export function addConstant({ axes, values }: Series, constant: number): void {
  values[0] += constant * Math.sqrt(axes.reduce((volume, { width }) => volume * width, 1));
}
