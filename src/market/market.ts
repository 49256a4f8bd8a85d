// The market as plain data, and the questions that an engine may ask of it. Times are in years from today, and rates
// are continuously compounded.
import type { Matrix } from "../math/vectors.js";

/** A market in which nothing changes with time. */
export interface FlatMarket {
  readonly spots: readonly number[];
  /** For discounting. Under random rates, today's short rate. */
  readonly rate: number;
  /** Each asset's forward grows at the rate less its yield. */
  readonly yields: readonly number[];
  /** Under a random volatility, today's. */
  readonly vols: readonly number[];
  /**
   * Exactly symmetric with a unit diagonal, and positive semidefinite to rounding. It is d × d, but under `fx` 3 × 3:
   * the exchange rate, the domestic rate and the foreign rate.
   */
  readonly correlation: Matrix;
}

export type Market = FlatMarket;

export function discountFactor({ rate }: Market, time: number): number {
  return Math.exp(-rate * time);
}

export function forward({ spots, rate, yields }: Market, asset: number, time: number): number {
  return spots[asset] * Math.exp((rate - yields[asset]) * time);
}

/** Of the log prices, gathered between two times. */
export function covariance({ vols, correlation }: Market, from: number, to: number): number[][] {
  return vols.map((own, i) => vols.map((other, j) => correlation[i][j] * (own * other) * (to - from)));
}

/**
 * The law at a maturity: the flat market with the same discount factor, forwards and covariance until then. A European
 * depends on nothing else.
 */
export function lawAt(market: Market, _maturity: number): FlatMarket {
  return market;
}
