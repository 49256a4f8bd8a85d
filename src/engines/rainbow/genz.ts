// Orthant probabilities in many dimensions, by Genz's (1992) separation of variables on scrambled Sobol points. Each
// variable is drawn within the bounds that those before it leave, and a point's value is the product of their chances.
import { cdf, density, quantile } from "../../math/normal.js";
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

/** The sum of the values of points `first` to `end` − 1 of one scramble. */
export function genz(orthant: Orthant, seed: number, first: number, end: number): number {
  const bounds = separate(orthant);
  if (bounds.length === 0) return end - first;
  const last = bounds[bounds.length - 1].variable;
  const points = new SobolPoints(last, seed, first, end);
  const [point, drawn] = [new Float64Array(last), new Float64Array(last)];
  let total = 0;
  for (let n = first; n < end; n++) {
    points.next(point);
    let value = 1;
    for (let variable = 0, k = 0; variable <= last && value > 0; variable++) {
      let low = 0;
      let high = 1;
      for (; k < bounds.length && bounds[k].variable === variable; k++) {
        const { isUpper, limit, slopes } = bounds[k];
        const bound = limit - dot(slopes, drawn);
        const chance = bound < -8 ? 0 : cdf(bound);
        if (isUpper) high = Math.min(high, chance);
        else low = Math.max(low, chance);
      }
      value *= Math.max(0, high - low);
      if (variable < last && value > 0)
        drawn[variable] = quantile(Math.min(1 - 1e-16, low + point[variable] * (high - low)));
    }
    total += value;
  }
  return total;
}
