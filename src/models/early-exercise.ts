// Whether the right to exercise before maturity is worth anything.
import { breakTimes, flatBetween, isFlat } from "../market/market.js";
import { barrierOf, isConcave } from "../products/product.js";
import { dropsAxes, legsAlong, legsOf, legsOn, losesValue } from "./lognormal-sum.js";
import type { ResolvedTrade } from "./resolved-trade.js";

/**
 * A payoff that is convex in legs that are martingales never gains from early exercise (Merton 1973). So exercise can
 * pay only if a leg received loses value with time, a leg given gains some, or the payoff is not of that kind.
 */
export function earlyExerciseCanPay(trade: ResolvedTrade): boolean {
  const { product, market, model } = trade;
  const { kind, weights } = product.underlying;
  const isPower = kind === "geometric" && (weights.length > 1 || weights[0] !== 1);
  const hasRandomYield = model.name === "fx" || (model.name !== "blackscholes" && (isPower || !!market.quanto));
  if (isConcave(product) || hasRandomYield || barrierOf(product)) return true;
  if (isFlat(market) && kind !== "geometric" && !dropsAxes(trade)) {
    const { direction, strike } = product.payoff;
    const loses = (amount: number, annual: number) => direction * amount * (annual * product.maturity) > 0;
    return loses(-strike, market.rate) || weights.some((weight, i) => loses(weight, market.yields[i]));
  }
  if (isFlat(market)) {
    const legs = legsOf(trade);
    const allAxes = legs.axes.slice(1).map((_, j) => j);
    return losesValue(legs) || losesValue(legsOn(legs, allAxes));
  }
  // The variance that a rank drops is a yield to the legs.
  if (dropsAxes(trade)) return true;
  // A dividend only adds to the worth of waiting if its asset is given up, as long as the asset's parts drift alike.
  const isOneLeg = kind !== "geometric" && !market.quanto;
  const isDividendLost = (schedule: readonly unknown[], i: number) =>
    schedule.length > 0 && (!isOneLeg || product.payoff.direction * weights[i] > 0);
  if (market.cashDividends?.schedules.some(isDividendLost)) return true;
  const ends = breakTimes(market, product.maturity);
  return ends.slice(1).some((to, k) => losesValue(legsAlong({ ...trade, market: flatBetween(market, ends[k], to) })));
}
