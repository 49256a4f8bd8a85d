// An option on one lognormal asset, in the few numbers that a formula needs, and its Greeks from that formula's derivatives.
import type { Market } from "../market/market.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";
import type { Sensitivities } from "./sensitivities.js";

/** It pays amount × max(direction × (S − strike), 0). The market is the law at maturity. */
export interface OneAsset {
  readonly amount: number;
  readonly direction: number;
  readonly strike: number;
  readonly maturity: number;
  readonly spot: number;
  readonly rate: number;
  /** The yield. */
  readonly dividend: number;
  readonly vol: number;
}

/** A price P, with S ∂P/∂S and S² ∂²P/∂S². */
export interface BySpot {
  readonly price: number;
  readonly first: number;
  readonly second: number;
}

export interface Derivatives extends BySpot {
  readonly byVol: number;
  readonly byRate: number;
  readonly byDividend: number;
  /** If it is not what the Black–Scholes equation gives. */
  readonly theta?: number;
}

/** The underlying must be linear in the asset. A negative weight turns a call into a put. */
export function oneAssetOf(trade: ResolvedTrade): OneAsset {
  const { underlying, payoff, maturity } = trade.product;
  const { spots, rate, yields, vols } = lawOf(trade);
  const weight = underlying.weights[0];
  return {
    amount: Math.abs(weight),
    direction: weight > 0 ? payoff.direction : -payoff.direction,
    strike: payoff.strike / weight,
    maturity,
    spot: spots[0],
    rate,
    dividend: yields[0],
    vol: vols[0],
  };
}

/** Whether the law at maturity is also the law at every time before. */
export function isConstant({ rate, yields, vols, cashDividends }: Market): boolean {
  return !cashDividends && typeof rate === "number" && typeof yields[0] === "number" && typeof vols[0] === "number";
}

/** On a constant market. The law's yield moves with the rate if the asset has its own, and with a quanto's volatility. */
export function constantGreeks(trade: ResolvedTrade, found: Derivatives): Sensitivities {
  const { spot, rate, dividend, vol } = oneAssetOf(trade);
  const { price, first, second, byVol, byRate, byDividend } = found;
  const { assetRates, quanto } = trade.market;
  const dividendRho = [byDividend + 0];
  return {
    delta: [first / spot],
    gamma: [[second / (spot * spot)]],
    vega: [byVol + (quanto?.[0] ?? 0) * byDividend],
    cega: [[0]],
    theta: found.theta ?? rate * price - (rate - dividend) * first - (vol * vol * second) / 2,
    rho: byRate + (assetRates ? byDividend : 0),
    dividendRho,
    rhoByTime: [],
    vegaByTime: [],
    parameters: trade.model.parameters.foreignRate ? { foreignRate: dividendRho } : {},
  };
}

/** Of what no longer depends on anything but the spot. */
export function settled(price: number, first = 0): Derivatives {
  return { price, first, second: 0, byVol: 0, byRate: 0, byDividend: 0, theta: 0 };
}
