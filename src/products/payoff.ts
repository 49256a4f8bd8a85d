// What a contract pays at given prices of its assets.
import { barrierOf, compoundOf, type Product, type Underlying, type Vanilla } from "./product.js";

/** A contract, and where its assets stand. */
interface AtSpots {
  readonly product: Product;
  readonly market: { readonly spots: readonly number[] };
}

export function underlyingValue({ kind, weights }: Underlying, spots: readonly number[]): number {
  const holdings = spots.map((spot, i) => weights[i] * spot);
  switch (kind) {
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

/** Σ |weight| × spot for a basket, and else the underlying. */
export function grossUnderlying({ kind, weights }: Underlying, spots: readonly number[]): number {
  return underlyingValue({ kind, weights: kind === "basket" ? weights.map(Math.abs) : weights }, spots);
}

/** The amount that tolerances are a fraction of. */
export function notional({ product, market }: AtSpots): number {
  return grossUnderlying(product.underlying, market.spots);
}

export function payoffAt({ direction, strike }: Omit<Vanilla, "kind">, underlying: number): number {
  return Math.max(0, direction * (underlying - strike));
}

/** Whether the spot is at the barrier or past it today. */
export function isPastBarrier({ product, market }: AtSpots): boolean {
  const barrier = barrierOf(product);
  return barrier !== undefined && barrier.side * (market.spots[0] - barrier.level) >= 0;
}

/** What the contract would pay if it expired today. */
export function intrinsicValue(trade: AtSpots): number {
  const { product, market } = trade;
  const [barrier, compound] = [barrierOf(product), compoundOf(product)];
  if (barrier && isPastBarrier(trade) === (barrier.kind === "knockOut")) return 0;
  const value = payoffAt(product.payoff, underlyingValue(product.underlying, market.spots));
  return compound ? payoffAt(compound, value) : value;
}
