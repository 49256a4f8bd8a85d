// A European rainbow as a sum of orthant probabilities, one under each leg's own measure (Johnson 1987). They are also
// its deltas. Its gamma is a graph Laplacian, whose weights are the densities on the facets where two legs tie.
import { density } from "../../math/normal.js";
import { dot, norm, sum } from "../../math/vectors.js";
import { CERTAIN, difference, type Rainbow, type RainbowSensitivities, TIE, worthAt } from "./rainbow.js";

/** The event that normalₖ·z < limitₖ for all k, where z is standard normal and the normals have unit length. */
export interface Orthant {
  readonly normals: readonly Float64Array[];
  readonly limits: readonly number[];
}

/** `weight` times an orthant's probability. */
export interface Term extends Orthant {
  readonly weight: number;
}

interface Constraint {
  readonly normal: Float64Array;
  readonly limit: number;
}

/** Scales constraints to unit length, and settles those that leave nothing to chance. A dead heat counts half. */
function termOf(weight: number, constraints: readonly Constraint[], rounding: number): Term {
  const normals: Float64Array[] = [];
  const limits: number[] = [];
  for (const { normal, limit } of constraints) {
    const length = norm(normal);
    if (length <= rounding && Math.abs(limit) <= rounding) weight /= 2;
    else if (length <= rounding || Math.abs(limit) > CERTAIN * length) weight *= limit > 0 ? 1 : 0;
    else {
      normals.push(normal.map((x) => x / length));
      limits.push(limit / length);
    }
  }
  return weight === 0 ? { weight, normals: [], limits: [] } : { weight, normals, limits };
}

/**
 * What leg i needs of leg j, with leg i as numeraire. An asset must lead the others and be in the money; the strike
 * must lead them all.
 */
function constraintOf({ legs, side, direction }: Rainbow, i: number, j: number): Constraint {
  const sign = j === legs.length - 1 ? direction : side;
  const normal = difference(legs[j].loading, legs[i].loading).map((x) => sign * x);
  return { normal, limit: sign * (Math.log(worthAt(legs[i], 1) / worthAt(legs[j], 1)) + dot(normal, normal) / 2) };
}

function constraintsOf(rainbow: Rainbow, i: number, except = i): Constraint[] {
  return rainbow.legs.flatMap((_, j) => (j === i || j === except ? [] : [constraintOf(rainbow, i, j)]));
}

/** A term for each leg. With `priceOffset` they sum to the price. */
export function legTerms(rainbow: Rainbow): Term[] {
  const { legs, side, direction } = rainbow;
  return legs.map((leg, i) =>
    termOf((i < legs.length - 1 ? direction : side) * worthAt(leg, 1), constraintsOf(rainbow, i), TIE),
  );
}

/** A call on the best and a put on the worst are exercised unless the strike leads; the other two only if it does. */
export function priceOffset({ legs, side, direction }: Rainbow): number {
  return side === direction ? -direction * worthAt(legs[legs.length - 1], 1) : 0;
}

function pairsOf({ legs }: Rainbow): [number, number][] {
  return legs.flatMap((_, j) => legs.slice(0, j).map((_, i): [number, number] => [i, j]));
}

/** A term for each pair of legs: the weight of their edge. */
export function facetTerms(rainbow: Rainbow): Term[] {
  const { legs, side, direction } = rainbow;
  return pairsOf(rainbow).map(([i, j]) => {
    const tie = constraintOf(rainbow, i, j);
    const length = norm(tie.normal);
    if (length <= TIE) return termOf(0, [], TIE);
    const onFacet = constraintsOf(rainbow, i, j).map(({ normal, limit }) => {
      const along = dot(normal, tie.normal) / length ** 2;
      return { normal: normal.map((x, k) => x - along * tie.normal[k]), limit: limit - along * tie.limit };
    });
    const sign = j === legs.length - 1 ? 1 : side * direction;
    return termOf((sign * worthAt(legs[i], 1) * density(tie.limit / length)) / length, onFacet, 100 * TIE);
  });
}

/** @param values those of the legs' terms, then of the facets' */
export function europeanSensitivities(rainbow: Rainbow, values: readonly number[]): RainbowSensitivities {
  const d = rainbow.legs.length - 1;
  const first = values.slice(0, d);
  const second = first.map(() => first.map(() => 0));
  pairsOf(rainbow).forEach(([i, j], k) => {
    const edge = values[d + 1 + k];
    second[i][i] += edge;
    if (j === d) return;
    second[j][j] += edge;
    second[i][j] = second[j][i] = -edge;
  });
  const strike = values[d] + priceOffset(rainbow);
  return { price: sum(first) + strike, first, second, byCovariance: second, byRate: -strike, isExercised: false };
}
