// The step between two dates. The log prices move by a normal vector, which multiplies the wave e^{iω·x} by
// exp(iω·mean − ωᵀ covariance ω / 2), for any correlation and any curves.
import type { Matrix } from "../../math/vectors.js";
import { type Axis, frequency, type Series, slotsOf } from "./series.js";

export interface Move {
  readonly mean: readonly number[];
  readonly covariance: Matrix;
}

/** A wave that is damped by more than e to this is dropped. */
const GONE = 40;

/** out[c] = exp(−(level + slope × c + bend × c²)) / 4, by a recurrence from the first that is not dropped. */
function fillDamping(out: Float64Array, level: number, slope: number, bend: number): void {
  const step = Math.exp(-2 * bend);
  for (let c = 0, value = 0, ratio = 0; c < out.length; c++) {
    const exponent = level + c * (slope + bend * c);
    if (exponent > GONE) value = 0;
    else if (value === 0) {
      value = Math.exp(-exponent) / 4;
      ratio = Math.exp(-slope - bend * (2 * c + 1));
    } else {
      value *= ratio;
      ratio *= step;
    }
    out[c] = value;
  }
}

/** Each harmonic's frequency, and the phase that it turns through over a shift. */
function wavesOf(axis: Axis, shift: number) {
  const count = axis.modes + 1;
  const omega = new Float64Array(count), cos = new Float64Array(count), sin = new Float64Array(count); // prettier-ignore
  const unit = frequency(axis, 1), turnCos = Math.cos(unit * shift), turnSin = Math.sin(unit * shift); // prettier-ignore
  cos[0] = 1;
  for (let k = 1; k < count; k++) {
    omega[k] = k * unit;
    cos[k] = cos[k - 1] * turnCos - sin[k - 1] * turnSin;
    sin[k] = sin[k - 1] * turnCos + cos[k - 1] * turnSin;
  }
  return { omega, cos, sin, slots: slotsOf(axis) };
}

const ABSENT = { ...wavesOf({ low: 0, width: 1, modes: 0 }, 0), slots: 1 };

/** On one asset. */
// prettier-ignore
function diffuseLine({ axes: [axis], values }: Series, shift: number, variance: number): void {
  const unit = frequency(axis, 1), bend = (variance * unit * unit) / 2, fall = Math.exp(-2 * bend);
  const turnCos = Math.cos(unit * shift), turnSin = Math.sin(unit * shift);
  for (let at = 0, real = 1, imaginary = 0, ratio = Math.exp(-bend); at < values.length; at += 2, ratio *= fall) {
    const cos = values[at], sin = values[at + 1], next = ratio * (real * turnCos - imaginary * turnSin);
    values[at] = cos * real + sin * imaginary;
    values[at + 1] = sin * real - cos * imaginary;
    imaginary = ratio * (imaginary * turnCos + real * turnSin);
    real = next;
  }
}

/**
 * Takes values back over a move (direction 1), or densities forward (−1), in place. All must have the same axes.
 *
 * The eight products of sines and cosines of one harmonic on each axis make four waves, with frequencies (ω₀, ±ω₁, ±ω₂).
 * Two assets take the last axes, and the first has one slot, which stands for the cosine.
 */
export function diffuse(fields: readonly Series[], { mean, covariance }: Move, direction: 1 | -1): void {
  if (mean.length === 1) return fields.forEach((field) => diffuseLine(field, direction * mean[0], covariance[0][0]));
  if (fields.length === 0) return;
  const { axes } = fields[0];
  const absent = 3 - axes.length;
  const [x, y, z] = [0, 1, 2].map((place) =>
    place < absent ? ABSENT : wavesOf(axes[place - absent], direction * mean[place - absent]),
  );
  const entry = (i: number, j: number) => (i < absent ? 0 : covariance[i - absent][j - absent]);
  const [xx, xy, xz, yy, yz, zz] = [entry(0, 0), entry(0, 1), entry(0, 2), entry(1, 1), entry(1, 2), entry(2, 2)];
  const [dx, dy] = [absent ? 0 : y.slots * z.slots, z.slots];
  const [count, unit] = [z.omega.length, z.omega[1]];
  const [pluses, minuses] = [new Float64Array(count), new Float64Array(count)];
  // The real and imaginary parts of the four multipliers along one line: signs ++, +−, −+ and −−.
  const line = new Float64Array(8 * count);
  for (let a = 0; a < x.omega.length; a++) {
    for (let b = 0; b < y.omega.length; b++) {
      for (let half = 0; half < 2; half++) {
        const sign = 1 - 2 * half, u = x.omega[a], v = sign * y.omega[b]; // prettier-ignore
        const cos = x.cos[a] * y.cos[b] - sign * x.sin[a] * y.sin[b];
        const sin = x.sin[a] * y.cos[b] + sign * x.cos[a] * y.sin[b];
        const level = (xx * u * u + yy * v * v) / 2 + xy * u * v;
        fillDamping(pluses, level, (xz * u + yz * v) * unit, (zz * unit * unit) / 2);
        fillDamping(minuses, level, -(xz * u + yz * v) * unit, (zz * unit * unit) / 2);
        for (let c = 0, at = 4 * half; c < count; c++, at += 8) {
          const plus = pluses[c], minus = minuses[c]; // prettier-ignore
          line[at] = plus * (cos * z.cos[c] - sin * z.sin[c]);
          line[at + 1] = plus * (sin * z.cos[c] + cos * z.sin[c]);
          line[at + 2] = minus * (cos * z.cos[c] + sin * z.sin[c]);
          line[at + 3] = minus * (sin * z.cos[c] - cos * z.sin[c]);
        }
      }
      for (const { values } of fields) multiplyLine(values, line, 2 * (a * dx + b * dy), dx, dy);
    }
  }
}

/** @param dx from a cosine's slot to its sine's on the first axis, or 0 if that is absent. Likewise `dy`, on the second. */
function multiplyLine(f: Float64Array, line: Float64Array, start: number, dx: number, dy: number): void {
  const hasX = Math.sign(dx);
  // prettier-ignore
  for (let m = 0, at = start; m < line.length; m += 8, at += 2) {
    const ccc = f[at], ccs = f[at + 1], csc = f[at + dy], css = f[at + dy + 1];
    const scc = hasX * f[at + dx], scs = hasX * f[at + dx + 1], ssc = hasX * f[at + dx + dy], sss = hasX * f[at + dx + dy + 1];
    // Each wave's amplitude is p − iq before the move, and r − is after it.
    const p0 = ccc - ssc - scs - css, q0 = scc + csc + ccs - sss;
    const p1 = ccc - ssc + scs + css, q1 = scc + csc - ccs + sss;
    const p2 = ccc + ssc - scs + css, q2 = scc - csc + ccs + sss;
    const p3 = ccc + ssc + scs - css, q3 = scc - csc - ccs - sss;
    const r0 = p0 * line[m] + q0 * line[m + 1], s0 = q0 * line[m] - p0 * line[m + 1];
    const r1 = p1 * line[m + 2] + q1 * line[m + 3], s1 = q1 * line[m + 2] - p1 * line[m + 3];
    const r2 = p2 * line[m + 4] + q2 * line[m + 5], s2 = q2 * line[m + 4] - p2 * line[m + 5];
    const r3 = p3 * line[m + 6] + q3 * line[m + 7], s3 = q3 * line[m + 6] - p3 * line[m + 7];
    // Cosines go last, so that on an absent axis they are what stays.
    f[at + dx + dy + 1] = s1 + s2 - s0 - s3;
    f[at + dx + dy] = r2 + r3 - r0 - r1;
    f[at + dx + 1] = r1 + r3 - r0 - r2;
    f[at + dx] = s0 + s1 + s2 + s3;
    f[at + dy + 1] = r1 + r2 - r0 - r3;
    f[at + dy] = s0 + s1 - s2 - s3;
    f[at + 1] = s0 + s2 - s1 - s3;
    f[at] = r0 + r1 + r2 + r3;
  }
}
