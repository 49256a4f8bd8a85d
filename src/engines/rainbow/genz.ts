// Orthant probabilities in many dimensions, by Genz's (1992) separation of variables on scrambled Sobol points. Each
// variable is drawn within the bounds that those before it leave, and a point's value is the product of their chances.
import { cdf, density, wordQuantiles } from "../../math/normal.js";
import { SobolPoints } from "../../math/sobol.js";
import { addScaled, dot, norm } from "../../math/vectors.js";
import type { Orthant } from "./orthants.js";

/** A normal with less than this left outside the variables so far brings no new one. */
const DEPENDENT = 1e-9;

/** The bound limit − slopes·(the variables before) on one variable. */
interface Bound {
  readonly variable: number;
  readonly isUpper: boolean;
  readonly limit: number;
  readonly slopes: Float64Array;
}

/**
 * Orthogonalises the normals, taking next the one least likely to hold at the means of the variables so far (Gibson,
 * Glasbey and Elston 1994). A dependent constraint becomes a further bound on its last variable (Genz and Kwong 2000).
 */
function separate({ normals, limits }: Orthant): Bound[] {
  let open = normals.map((normal, k) => ({
    rest: normal.slice(),
    limit: limits[k],
    slack: limits[k],
    loads: [] as number[],
  }));
  const bounds: Bound[] = [];
  for (let variable = 0; open.length > 0; variable++) {
    const tightest = open.reduce((best, row) =>
      row.slack / norm(row.rest) < best.slack / norm(best.rest) ? row : best,
    );
    const length = norm(tightest.rest);
    const axis = tightest.rest.map((x) => x / length);
    const bound = tightest.slack / length;
    const mean = bound < -8 ? bound : -density(bound) / cdf(bound);
    open = open.filter((row) => {
      const load = dot(row.rest, axis);
      addScaled(row.rest, -load, axis);
      row.slack -= load * mean;
      if (row !== tightest && norm(row.rest) > DEPENDENT) return row.loads.push(load);
      const slopes = Float64Array.from(row.loads, (x) => x / load);
      bounds.push({ variable, isUpper: load > 0, limit: row.limit / load, slopes });
      return false;
    });
  }
  return bounds;
}

export function genzCost(dimensions: number, points: number): number {
  return 1000 + 200 * dimensions ** 2 + points * dimensions * (30 + 0.8 * dimensions);
}

export const BLOCK = 64;

/** A bound at each of a block's points, four at once. */
// prettier-ignore
function setLimits(limits: Float64Array, { limit, slopes }: Bound, drawn: Float64Array): void {
  for (let n = 0; n < BLOCK; n += 4) {
    let a = limit, b = limit, c = limit, d = limit;
    for (let j = 0, at = n; j < slopes.length; j++, at = (at + BLOCK) | 0) {
      const slope = slopes[j];
      a -= slope * drawn[at];
      b -= slope * drawn[(at + 1) | 0];
      c -= slope * drawn[(at + 2) | 0];
      d -= slope * drawn[(at + 3) | 0];
    }
    limits[n] = a;
    limits[n + 1] = b;
    limits[n + 2] = c;
    limits[n + 3] = d;
  }
}

/** Narrows each point's interval of chances to a bound. */
function narrow(lows: Float64Array, highs: Float64Array, limits: Float64Array, isUpper: boolean): void {
  for (let n = 0; n < BLOCK; n++) {
    const chance = limits[n] < -8 ? 0 : cdf(limits[n]);
    if (isUpper && chance < highs[n]) highs[n] = chance;
    if (!isUpper && chance > lows[n]) lows[n] = chance;
  }
}

/**
 * Turns uniforms, from `start` on, into normals within those intervals. Many are far in a tail, where `wordQuantiles` is
 * as quick as anywhere, and no branch depends on their side.
 */
// prettier-ignore
function draw(drawn: Float64Array, start: number, lows: Float64Array, highs: Float64Array, table: Float64Array): void {
  for (let n = 0; n < BLOCK; n++) {
    const p = lows[n] + drawn[start + n] * (highs[n] - lows[n]);
    const word = ((0.5 - Math.abs(p - 0.5)) * (2 ** 33 - 4) + 1) | 0, octave = Math.clz32(word);
    const at = 4 * (32 * octave + (((word << octave) >>> 26) & 31)), x = (word << octave) & 0x3ffffff;
    const lower = table[at] + x * (table[at + 1] + x * (table[at + 2] + x * table[at + 3]));
    drawn[start + n] = (1 - 2 * ((p * (2 - Number.EPSILON)) | 0)) * lower;
  }
}

/** The sum of the values of points `first` to `end` − 1 of one scramble. They must make whole blocks. */
export function genz(orthant: Orthant, seed: number, first: number, end: number): number {
  const bounds = separate(orthant);
  if (bounds.length === 0) return end - first;
  const last = bounds[bounds.length - 1].variable;
  const [points, table] = [new SobolPoints(last, seed, first, end), wordQuantiles()];
  const point = new Float64Array(last);
  // Points go in blocks, since each variable of one point must wait for the one before.
  const [values, lows, highs, limits] = [0, 1, 2, 3].map(() => new Float64Array(BLOCK));
  /** By variable: its uniforms, and then its draws. */
  const drawn = new Float64Array(last * BLOCK);
  let total = 0;
  for (let start = first; start < end; start += BLOCK) {
    for (let n = 0; n < BLOCK; n++) {
      points.next(point);
      for (let variable = 0; variable < last; variable++) drawn[variable * BLOCK + n] = point[variable];
    }
    values.fill(1);
    for (let variable = 0, k = 0; variable <= last; variable++) {
      lows.fill(0);
      highs.fill(1);
      for (; k < bounds.length && bounds[k].variable === variable; k++) {
        setLimits(limits, bounds[k], drawn);
        narrow(lows, highs, limits, bounds[k].isUpper);
      }
      for (let n = 0; n < BLOCK; n++) values[n] *= highs[n] > lows[n] ? highs[n] - lows[n] : 0;
      if (variable < last) draw(drawn, variable * BLOCK, lows, highs, table);
    }
    for (let n = 0; n < BLOCK; n++) total += values[n];
  }
  return total;
}
