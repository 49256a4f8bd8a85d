// An asset's volatility surface as plain data, and the questions that an engine may ask of it. The asset is its forward
// times a martingale, whose volatility depends on the time and on the price.
import { type Curve, integral } from "../curve.js";
import type { Dividend, Market } from "../market.js";
import type { Fit } from "./fit.js";
import type { Slice } from "./slice.js";

/** Black volatilities on the forward, for one expiry. */
export interface Smile {
  readonly time: number;
  /** Ascending, distinct and above 0. */
  readonly strikes: readonly number[];
  /** Above 0. */
  readonly vols: readonly number[];
}

export type Sticky = "strike" | "moneyness";

/** Times count from the day of the quotes. */
export interface Quotes {
  /** By time. There is at least one. */
  readonly smiles: readonly Smile[];
  /** All that the quotes' forwards need, also those after the trade's maturity. */
  readonly dividends: readonly Dividend[];
  /** What a quote keeps when the spot moves. */
  readonly sticky: Sticky;
}

export interface Surface extends Quotes {
  readonly fit: Fit;
  /** How long before today the quotes were made. Local volatility stays fixed in the calendar and by price. */
  readonly elapsed: number;
}

export type QuotedMarket = Pick<Market, "spots" | "rate" | "yields" | "assetRates"> & {
  readonly surfaces?: readonly Quotes[];
};

const fromItsStart = (curve: Curve): Curve =>
  typeof curve === "number" || !curve.elapsed ? curve : { ...curve, elapsed: 0 };

/** In the asset's own currency, so with no quanto drift. @param time from the day of the quotes */
export function forwardOfQuotes(market: QuotedMarket, asset: number, time: number): number {
  const [rate, yields] = [market.assetRates?.[asset] ?? market.rate, market.yields[asset]].map(fromItsStart);
  const growth = (until: number) => Math.exp(integral(rate, until) - integral(yields, until));
  let spot = market.spots[asset];
  for (const dividend of market.surfaces?.[asset].dividends ?? []) {
    if (dividend.time <= time) spot -= dividend.amount / growth(dividend.time);
  }
  return spot * growth(time);
}

/**
 * An asset's local volatility at a time is `volAt(slice, log(price / forward))`. It jumps at the pillars of the market's
 * `vols` and the forward jumps at ex-times, so ask for a time inside a step that crosses neither.
 */
export function localVolatility(market: Market, asset: number, time: number): { slice: Slice; forward: number } {
  const { fit, elapsed } = (market.surfaces as readonly Surface[])[asset];
  const slice = fit.slices.find(({ until = Infinity }) => until > time + elapsed) as Slice;
  return { slice, forward: forwardOfQuotes(market, asset, time + elapsed) };
}
