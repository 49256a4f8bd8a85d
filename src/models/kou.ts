// Kou's model on several assets (Griebel and Hullmann 2012, §2.2): Black–Scholes, with double-exponential jumps of each
// asset's own and market jumps that hit all at once. The drift compensates them, so the forwards do not change.
import { sum } from "../math/vectors.js";
import { blackScholes } from "./blackscholes.js";
import { blurred, jumpReach, moderateMoment, momentParts, perYear } from "./jumps.js";
import { type DynamicsOf, type Jump, type ModelParameters, slope, term } from "./model.js";

/** Each asset's own jumps, and then the market's. */
export function jumpsOf(given: ModelParameters): Jump[] {
  const sizes = (chances: readonly number[] = [], up: readonly number[] = [], down: readonly number[] = []) =>
    chances.map((upProbability, axis) => ({ axis, upProbability, upRate: up[axis], downRate: down[axis] }));
  const own = sizes(given.jumpUpProbability, given.jumpUpRate, given.jumpDownRate);
  const market = sizes(given.marketJumpUpProbability, given.marketJumpUpRate, given.marketJumpDownRate);
  return [
    ...(given.jumpIntensity ?? []).map((intensity, i) => ({ intensity, sizes: [own[i]] })),
    ...(given.marketJumpIntensity ?? []).map((intensity) => ({ intensity, sizes: market })),
  ];
}

export const kou: DynamicsOf = (market, parameters, maturity, reach) => {
  const diffusion = blackScholes(market, parameters, maturity, reach);
  const jumps = jumpsOf(parameters);
  const drifts = market.spots.map((_, i) => -perYear(jumps, i, (size) => sum(momentParts(size, 1)) - 1));
  const axes = diffusion.axes.map((axis, i) => {
    const far = (side: number) =>
      Math.max(0, jumpReach(jumps, i, maturity, 0, side, reach) + side * drifts[i] * maturity);
    const spread = blurred(jumps, i, maturity) * maturity * perYear(jumps, i, (size) => moderateMoment(size, 2));
    return {
      ...axis,
      lower: axis.lower - far(-1),
      upper: axis.upper + far(1),
      width: Math.sqrt(axis.width ** 2 + spread),
    };
  });
  return { axes, terms: [...diffusion.terms, ...drifts.map((drift, i) => term(drift, slope(i)))], jumps };
};
