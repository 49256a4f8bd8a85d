// Kou's model on several assets (Griebel and Hullmann 2012, §2.2): Black–Scholes, with double-exponential jumps of each
// asset's own and market jumps that hit all at once. The drift compensates them, so the forwards do not change.
import { sum } from "../math/vectors.js";
import type { ValidTrade } from "../trade/trade.js";
import { blurred, jumpReach, moderateMoment, momentParts, perYear } from "./jumps.js";
import { lognormal } from "./blackscholes.js";
import { type Dynamics, type Jump, slope, term } from "./model.js";

function jumpsOf(trade: ValidTrade): Jump[] {
  const sizes = (chances: readonly number[] = [], up: readonly number[] = [], down: readonly number[] = []) =>
    chances.map((upProbability, axis) => ({ axis, upProbability, upRate: up[axis], downRate: down[axis] }));
  const own = sizes(trade.jumpUpProbability, trade.jumpUpRate, trade.jumpDownRate);
  const market = sizes(trade.marketJumpUpProbability, trade.marketJumpUpRate, trade.marketJumpDownRate);
  return [
    ...(trade.jumpIntensity ?? []).map((intensity, i) => ({ intensity, sizes: [own[i]] })),
    ...(trade.marketJumpIntensity === undefined ? [] : [{ intensity: trade.marketJumpIntensity, sizes: market }]),
  ];
}

export function kou(trade: ValidTrade, reach: number): Dynamics {
  const { maturity } = trade;
  const diffusion = lognormal(trade, reach);
  const jumps = jumpsOf(trade);
  const drifts = trade.spots.map((_, i) => -perYear(jumps, i, (size) => sum(momentParts(size, 1)) - 1));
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
}
