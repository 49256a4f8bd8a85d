// A European rainbow as a sum of orthant probabilities, one under each leg's own measure (Johnson 1987). They are also
// its deltas. Its gamma is a graph Laplacian, whose weights are the densities on the facets where two legs tie.
import { density } from "../../math/normal.js";
import { dot, norm, sum, transpose } from "../../math/vectors.js";
import { prepaidForwards } from "../../models/lognormal-sum.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import { CERTAIN_DEVIATIONS, legValues, pairsOf, type Rainbow, TIE } from "./rainbow.js";

/** The event that normalₖ·z < limitₖ for all k, where z is standard normal and the normals have unit length. */
export interface Orthant {
  readonly normals: readonly Float64Array[];
  readonly limits: readonly number[];
}

/** A European as a sum of terms. */
export interface OrthantSum {
  /** With the offset they sum to the price. */
  readonly terms: readonly Term[];
  readonly offset: number;
  /** What the terms' errors are compared with. */
  readonly scale: number;
  /** The further terms that the Greeks need, one for each pair of legs. */
  facets(): Term[];
  /** @param values those of the terms, then of the facets */
  sensitivities(values: readonly number[]): LegSensitivities;
}

/** `weight` times an orthant's probability. */
export interface Term extends Orthant {
  readonly weight: number;
}

export interface Constraint {
  readonly normal: Float64Array;
  readonly limit: number;
}

/** Scales constraints to unit length, and settles those that leave nothing to chance. A dead heat counts half. */
export function termOf(weight: number, constraints: readonly Constraint[], rounding: number): Term {
  const normals: Float64Array[] = [];
  const limits: number[] = [];
  for (const { normal, limit } of constraints) {
    const length = norm(normal);
    if (length <= rounding && Math.abs(limit) <= rounding) weight /= 2;
    else if (length <= rounding || Math.abs(limit) > CERTAIN_DEVIATIONS * length) weight *= limit > 0 ? 1 : 0;
    else {
      normals.push(normal.map((x) => x / length));
      limits.push(limit / length);
    }
  }
  return weight === 0 ? { weight, normals: [], limits: [] } : { weight, normals, limits };
}

/** The constraints, given that one of them holds with equality. That one is then met for certain. */
export function given(constraints: readonly Constraint[], tie: Constraint): Constraint[] {
  const length = norm(tie.normal);
  return constraints.map((other) => {
    const { normal, limit } = other;
    const along = dot(normal, tie.normal) / length ** 2;
    const rest = normal.map((x, k) => x - along * tie.normal[k]);
    return { normal: rest, limit: other === tie ? Infinity : limit - along * tie.limit };
  });
}

/**
 * For each leg i, as numeraire, a constraint from each other leg j: ±(Vⱼ − Vᵢ)·z < ±(log(Fᵢ/Fⱼ) + |Vⱼ − Vᵢ|²/2), with F
 * the prepaid forwards. An asset must lead the others and be in the money; the strike must lead them all.
 */
function constraintsOf({ axes, side, direction }: Rainbow, values: Float64Array): Constraint[][] {
  const loadings = transpose(axes);
  return loadings.map((own, i) =>
    loadings.flatMap((other, j) => {
      if (j === i) return [];
      const sign = j === loadings.length - 1 ? direction : side;
      const normal = other.map((x, k) => sign * (x - own[k]));
      return { normal, limit: sign * (Math.log(values[i] / values[j]) + dot(normal, normal) / 2) };
    }),
  );
}

/** A term for each leg. With `priceOffset` they sum to the price. */
function legTerms(rainbow: Rainbow): Term[] {
  const { members, side, direction } = rainbow;
  const values = legValues(rainbow, 1);
  return constraintsOf(rainbow, values).map((own, i) =>
    termOf((i < members.length ? direction : side) * values[i], own, TIE),
  );
}

/** A call on the best and a put on the worst are exercised unless the strike leads; the other two only if it does. */
function priceOffset(rainbow: Rainbow): number {
  return rainbow.side === rainbow.direction ? prepaidForwards(rainbow)[rainbow.members.length] : 0;
}

/** A term for each pair of legs: the weight of their edge. */
function facetTerms(rainbow: Rainbow): Term[] {
  const { members, side, direction } = rainbow;
  const values = legValues(rainbow, 1);
  const constraints = constraintsOf(rainbow, values);
  return pairsOf(rainbow).map(([i, j]) => {
    const tie = constraints[i][j - 1];
    const length = norm(tie.normal);
    if (length <= TIE) return termOf(0, [], TIE);
    const sign = j === members.length ? 1 : side * direction;
    return termOf((sign * values[i] * density(tie.limit / length)) / length, given(constraints[i], tie), 100 * TIE);
  });
}

/** @param values those of the legs' terms, then of the facets' */
function europeanSensitivities(rainbow: Rainbow, values: readonly number[]): LegSensitivities {
  const d = rainbow.members.length;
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
  const [price, byYields] = [sum(first) + strike, first.map((value) => -value)];
  return { price, first, second, byCovariance: second, byYields, byRate: -strike, isExercised: false };
}

export function vanillaOrthants(rainbow: Rainbow): OrthantSum {
  return {
    terms: legTerms(rainbow),
    offset: priceOffset(rainbow),
    scale: legValues(rainbow, 1)[rainbow.members.length],
    facets: () => facetTerms(rainbow),
    sensitivities: (values) => europeanSensitivities(rainbow, values),
  };
}
