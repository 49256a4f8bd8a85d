// What a trade pays.
import { isKnockedOut, isKnockIn, outerValue } from "./exotics.js";
import type { ValidTrade } from "./trade.js";

/** +1 for a call, −1 for a put. */
export function direction(trade: ValidTrade): 1 | -1 {
  return trade.type === "call" ? 1 : -1;
}

/** Whether the payoff picks one asset: the best or the worst. */
export function isRainbow({ payoff }: Pick<ValidTrade, "payoff">): boolean {
  return payoff === "best" || payoff === "worst";
}

/** Today's value of the underlying. */
export function underlying({ payoff, spots, weights }: ValidTrade): number {
  const holdings = spots.map((spot, i) => weights[i] * spot);
  switch (payoff) {
    case "basket":
      return holdings.reduce((sum, holding) => sum + holding);
    case "geometric":
      return Math.exp(spots.reduce((sum, spot, i) => sum + weights[i] * Math.log(spot), 0));
    case "best":
      return Math.max(...holdings);
    case "worst":
      return Math.min(...holdings);
  }
}

/** The amount that tolerances are a fraction of: Σ |weight| × spot for a basket, and else the underlying. */
export function notional(trade: ValidTrade): number {
  return underlying(trade.payoff === "basket" ? { ...trade, weights: trade.weights.map(Math.abs) } : trade);
}

/** What the trade would pay if it expired today. A valid knock-in has not met its barrier yet. */
export function intrinsicValue(trade: ValidTrade): number {
  if (isKnockIn(trade) || isKnockedOut(trade)) return 0;
  const value = Math.max(0, direction(trade) * (underlying(trade) - trade.strike));
  return trade.outerType ? outerValue(trade, value) : value;
}
