// Barriers and compounds, in terms of the plain options that they are built on.
import type { ValidTrade } from "./trade.js";

/** Whether the spot is at the barrier or past it today. */
export function isPastBarrier({ barrierType, barrier = 0, spots }: ValidTrade): boolean {
  return barrierType !== undefined && (barrierType.startsWith("down") ? spots[0] <= barrier : spots[0] >= barrier);
}

export function isKnockIn({ barrierType }: Pick<ValidTrade, "barrierType">): boolean {
  return barrierType === "down-in" || barrierType === "up-in";
}

export function isKnockedOut(trade: ValidTrade): boolean {
  return !isKnockIn(trade) && isPastBarrier(trade);
}

export function withoutBarrier({ barrierType, barrier, ...vanilla }: ValidTrade): ValidTrade {
  return vanilla;
}

/** The option that a compound is the right to buy or sell. Any other trade is its own. */
export function innerOption({ outerType, outerStrike, outerMaturity, ...inner }: ValidTrade): ValidTrade {
  return inner;
}

/** What a compound pays on its outer maturity, given its inner option's value then. */
export function outerValue({ outerType, outerStrike = 0 }: ValidTrade, inner: number): number {
  return Math.max(0, outerType === "put" ? outerStrike - inner : inner - outerStrike);
}
