// Whether the right to exercise before maturity is worth anything.
import { barrierOf } from "../products/product.js";
import { legsOf, legsOn } from "./lognormal-sum.js";
import type { ResolvedTrade } from "./resolved-trade.js";

/**
 * A payoff that is convex in legs that are martingales never gains from early exercise (Merton 1973). So exercise can
 * pay only if a leg received loses value with time, a leg given gains some, or the payoff is not of that kind.
 */
export function earlyExerciseCanPay(trade: ResolvedTrade): boolean {
  const { product, model } = trade;
  const { kind, weights } = product.underlying;
  const isConcave = weights.length > 1 && kind === (product.payoff.direction > 0 ? "worst" : "best");
  const hasRandomYield =
    model.name === "fx" || (model.name !== "blackscholes" && kind === "geometric" && weights[0] !== 1);
  if (isConcave || hasRandomYield || barrierOf(product)) return true;
  const legs = legsOf(trade);
  const allAxes = legs.axes.slice(1).map((_, j) => j);
  return [legs, legsOn(legs, allAxes)].some(({ amounts, yields }) => amounts.some((a, i) => a * yields[i] > 0));
}
