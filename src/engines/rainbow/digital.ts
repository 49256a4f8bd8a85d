// A digital on the best or the worst asset is one orthant: that every asset trails the strike, Xᵢ < hᵢ. Its derivatives
// are orthants too, given that one asset or two are at the strike (Plackett 1954):
//
//   Pᵢ = φ(hᵢ) P(the others | Xᵢ = hᵢ),   Pᵢⱼ likewise,   Pᵢᵢ = −hᵢ Pᵢ − Σⱼ ρᵢⱼ Pᵢⱼ.
import { density } from "../../math/normal.js";
import { dot, norm, sum } from "../../math/vectors.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import { type Constraint, given, type OrthantSum, type Term, termOf } from "./orthants.js";
import { legValues, pairsOf, type Rainbow, TIE } from "./rainbow.js";

/** For each asset, that it trails the strike. */
function trailing(rainbow: Rainbow): Constraint[] {
  const { axes, side, members } = rainbow;
  const values = legValues(rainbow, 1);
  return members.map((_, i) => {
    const normal = Float64Array.from(axes, (axis) => side * axis[i]);
    return { normal, limit: side * (Math.log(values[members.length] / values[i]) + dot(normal, normal) / 2) };
  });
}

/** A call on the best and a put on the worst pay unless all trail, and the other two only if they do. */
const paysUnless = ({ side, direction }: Rainbow): boolean => side === direction;

/** A riskless asset that ends exactly at the strike does not put the digital in the money. */
function settled(rainbow: Rainbow): Constraint[] {
  const isLevel = ({ normal, limit }: Constraint) => norm(normal) <= TIE && Math.abs(limit) <= TIE;
  return trailing(rainbow).map((one) => (isLevel(one) ? { ...one, limit: paysUnless(rainbow) ? 1 : -1 } : one));
}

/** The orthant's derivative by the limits of some of its constraints. */
function derivativeTerm(weight: number, constraints: readonly Constraint[], places: readonly number[]): Term {
  let rest = constraints;
  for (const place of places) {
    const tie = rest[place];
    const length = norm(tie.normal);
    if (length <= 100 * TIE) return termOf(0, [], TIE);
    weight *= density(tie.limit / length) / length;
    rest = given(rest, tie);
  }
  return termOf(weight, rest, places.length > 0 ? 100 * TIE : TIE);
}

/** @param facets Pᵢⱼ for two assets, and Pᵢ for an asset and the strike, by limits that are not scaled to unit variance */
function digitalSensitivities(rainbow: Rainbow, price: number, facets: readonly number[]): LegSensitivities {
  const constraints = trailing(rainbow);
  const d = constraints.length;
  const byLimits = facets.slice(-d);
  const first = byLimits.map((value) => -rainbow.side * value);
  const second = first.map(() => first.map(() => 0));
  pairsOf(rainbow).forEach(([i, j], k) => {
    if (j < d) second[i][j] = second[j][i] = facets[k];
  });
  constraints.forEach(({ normal, limit }, i) => {
    const shared = sum(constraints.map((other, j) => dot(normal, other.normal) * second[i][j]));
    const pull = limit * byLimits[i] + shared;
    second[i][i] = byLimits[i] && -pull / dot(normal, normal) - first[i];
  });
  const byYields = first.map((value) => -value);
  return { price, first, second, byCovariance: second, byYields, byRate: sum(first) - price, isExercised: false };
}

export function digitalOrthants(rainbow: Rainbow, payout: number): OrthantSum {
  const constraints = settled(rainbow);
  const [weight, offset] = paysUnless(rainbow) ? [-payout, payout] : [payout, 0];
  return {
    terms: [derivativeTerm(weight, constraints, [])],
    offset,
    scale: payout,
    facets: () =>
      pairsOf(rainbow).map(([i, j]) => derivativeTerm(weight, constraints, j < constraints.length ? [j, i] : [i])),
    sensitivities: ([value, ...facets]) => digitalSensitivities(rainbow, offset + value, facets),
  };
}
