// What a contract pays at given prices of its assets.
import { barrierOf, compoundOf, type Product, type Struck, type Underlying, watched } from "./product.js";

/** A contract, and where its assets stand. */
interface AtSpots {
  readonly product: Product;
  readonly market: { readonly spots: readonly number[] };
}

export function underlyingValue({ kind, weights, scale = 1 }: Underlying, spots: readonly number[]): number {
  if (kind === "geometric")
    return scale * Math.exp(spots.reduce((sum, spot, i) => sum + weights[i] * Math.log(spot), 0));
  let value = weights[0] * spots[0];
  for (let i = 1; i < spots.length; i++) {
    const holding = weights[i] * spots[i];
    value = kind === "basket" ? value + holding : kind === "best" ? Math.max(value, holding) : Math.min(value, holding);
  }
  return value;
}

/** Σ |weight| × spot for a basket, and else the underlying. */
export function grossUnderlying(underlying: Underlying, spots: readonly number[]): number {
  const { kind, weights } = underlying;
  if (kind !== "basket") return underlyingValue(underlying, spots);
  return spots.reduce((sum, spot, i) => sum + Math.abs(weights[i]) * spot, 0);
}

/** The amount that tolerances are a fraction of. */
export function notional({ product, market }: AtSpots): number {
  return product.notional ?? grossUnderlying(product.underlying, market.spots);
}

export function payoffAt({ direction, strike }: Struck, underlying: number): number {
  return Math.max(0, direction * (underlying - strike));
}

/** What the payoff gives for a value of the underlying, or of its average. */
export function paid({ payoff }: Product, underlying: number, isKnockedIn = false): number {
  const gain = payoffAt(payoff, underlying);
  if (payoff.kind === "note")
    return payoff.principal * (isKnockedIn ? 1 - gain / payoff.strike : 1 + payoff.maturityCoupon);
  return payoff.kind === "digital" && gain > 0 ? payoff.payout : gain;
}

/** Whether a value is at a level or past it on one side. A spot at its initial spot must not miss 100% by rounding. */
export function reaches(value: number, level: number, side: 1 | -1 = 1): boolean {
  return side * (value - level) >= -4 * Number.EPSILON * level;
}

/** Whether a barrier that is watched today is met today. */
export function isPastBarrier({ product, market }: AtSpots): boolean {
  const barrier = barrierOf(product);
  if (!barrier || !(barrier.isContinuous || barrier.time === 0)) return false;
  return barrier.side * (underlyingValue(watched(product), market.spots) - barrier.level) >= 0;
}

/** What an option would pay if it expired today. */
export function intrinsicValue(trade: AtSpots): number {
  const { product, market } = trade;
  const barrier = barrierOf(product);
  const compound = compoundOf(product);
  if (barrier && isPastBarrier(trade) === (barrier.kind === "knockOut")) return barrier.rebate ?? 0;
  const value = paid(product, underlyingValue(product.underlying, market.spots));
  return compound ? payoffAt(compound, value) : value;
}
