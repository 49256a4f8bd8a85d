// The standard normal distribution. The engines spend most of their time here, so both functions expand about a
// table of exact values and call the library only in the tails.
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { remembered } from "./remembered.js";

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function density(x: number): number {
  return Math.exp((-x * x) / 2) / ROOT_TWO_PI;
}

const exactCdf = (x: number): number => erfc(-x / Math.SQRT2) / 2;
const exactQuantile = (p: number): number => -Math.SQRT2 * erfcinv(2 * p);

const CDF_REACH = 9;
const CDF_CELLS_PER_UNIT = 32;
const CDF_TERMS = 8;

/** Taylor coefficients of Φ at each table point, from Φ⁽ᵏ⁺¹⁾(x) = Heₖ(−x) φ(x). */
function cdfTable(): Float64Array {
  const table = new Float64Array((2 * CDF_REACH * CDF_CELLS_PER_UNIT + 1) * CDF_TERMS);
  for (let at = 0; at < table.length; at += CDF_TERMS) {
    const x = at / CDF_TERMS / CDF_CELLS_PER_UNIT - CDF_REACH;
    table[at] = exactCdf(x);
    for (let k = 1, hermite = 1, before = 0, scale = density(x); k < CDF_TERMS; k++) {
      scale /= k;
      table[at + k] = scale * hermite;
      [hermite, before] = [-x * hermite - (k - 1) * before, hermite];
    }
  }
  return table;
}

const CDF = cdfTable();

/** Φ(x), to 2e-16, and to a relative 1e-11 in the lower tail. */
export function cdf(x: number): number {
  // Returning a call's own result would have V8 box this function's, wherever it is inlined.
  if (!(Math.abs(x) < CDF_REACH)) return x > 0 ? 1 : x === -Infinity ? 0 : erfc(-x / Math.SQRT2) / 2;
  const cell = ((x + CDF_REACH) * CDF_CELLS_PER_UNIT + 0.5) | 0;
  const h = x - (cell / CDF_CELLS_PER_UNIT - CDF_REACH);
  const at = cell * CDF_TERMS;
  const high = CDF[at + 4] + h * (CDF[at + 5] + h * (CDF[at + 6] + h * CDF[at + 7]));
  return CDF[at] + h * (CDF[at + 1] + h * (CDF[at + 2] + h * (CDF[at + 3] + h * high)));
}

/** Above the first, `cdf` has all its digits. Below the second, eight terms of the asymptotic series do. */
const TAIL = { near: -3, far: -30 };

/** eᵃ Φ(x), to rounding even where the first factor would overflow and the second vanish. */
export function scaledCdf(a: number, x: number): number {
  if (x > TAIL.far) return Math.exp(a) * (x > TAIL.near ? cdf(x) : exactCdf(x));
  let series = 1;
  for (let odd = 15; odd > 0; odd -= 2) series = 1 - (odd * series) / (x * x);
  return (Math.exp(a - (x * x) / 2) * series) / (-x * ROOT_TWO_PI);
}

const QUANTILE_CELLS = 2048;
const QUANTILE_TAIL = 1 / 64;
let quantiles: Float64Array | undefined;

/** The quantile and its slope per cell, in pairs. */
function quantileTable(): Float64Array {
  const table = new Float64Array(2 * QUANTILE_CELLS);
  for (let cell = 1; cell < QUANTILE_CELLS; cell++) {
    table[2 * cell] = exactQuantile(cell / QUANTILE_CELLS);
    table[2 * cell + 1] = 1 / (QUANTILE_CELLS * density(table[2 * cell]));
  }
  return table;
}

/** Φ⁻¹(p) to 1e-8, by cubic Hermite interpolation. That is ample for placing sample points, and for nothing else. */
export function quantile(p: number): number {
  if (p < QUANTILE_TAIL || p > 1 - QUANTILE_TAIL) return exactQuantile(p);
  const table = (quantiles ??= quantileTable());
  const cell = (p * QUANTILE_CELLS) | 0;
  const u = p * QUANTILE_CELLS - cell;
  const at = 2 * cell;
  const rise = table[at + 2] - table[at];
  const bend = (1 - u) * (table[at + 1] - rise) - u * (table[at + 3] - rise);
  return table[at] + u * (rise + (1 - u) * bend);
}

/**
 * Φ⁻¹(v/2³³) to 1e-8 for any 32-bit v, with no tail to treat apart. There are Hermite's cubics for each count of v's leading
 * zeros and each value of the 5 bits after its first 1. Their variable is the next 26 bits, as a whole number.
 */
export const wordQuantiles = remembered((): Float64Array => {
  const [table, unit] = [new Float64Array(4 * 32 * 32), 2 ** -26];
  for (let octave = 0; octave < 32; octave++) {
    const width = 2 ** (-7 - octave);
    const ends = Array.from({ length: 33 }, (_, k) => exactQuantile((32 + k) * width));
    for (let k = 0; k < 32; k++) {
      const [rise, from, to] = [ends[k + 1] - ends[k], width / density(ends[k]), width / density(ends[k + 1])];
      const cubic = [ends[k], from * unit, (3 * rise - 2 * from - to) * unit ** 2, (from + to - 2 * rise) * unit ** 3];
      table.set(cubic, 4 * (32 * octave + k));
    }
  }
  return table;
});
