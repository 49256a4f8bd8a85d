// What a trade pays.
import type { ValidTrade } from "./trade.js";

/** +1 for a call, −1 for a put. */
export function direction(trade: ValidTrade): 1 | -1 {
  return trade.type === "call" ? 1 : -1;
}

/** The amount that tolerances are a fraction of: Σ |weight| × spot. */
export function notional({ spots, weights }: ValidTrade): number {
  return spots.reduce((sum, spot, i) => sum + Math.abs(weights[i]) * spot, 0);
}

/** What exercising today pays. */
export function intrinsicValue(trade: ValidTrade): number {
  const underlying = trade.spots.reduce((sum, spot, i) => sum + trade.weights[i] * spot, 0);
  return Math.max(0, direction(trade) * (underlying - trade.strike));
}
