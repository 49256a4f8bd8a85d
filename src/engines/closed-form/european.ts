// Europeans on one lognormal asset: the vanilla of Black and Scholes (1973), and the cash-or-nothing digital.
import { cdf, density } from "../../math/normal.js";
import type { BySpot, Derivatives, OneAsset } from "../../models/one-asset.js";

/** Of the sizes of a formula's terms. It allows for exponents of up to a hundred, and for Φ in its tail. */
export const ROUNDING = 1e-13;

/** The discounted forward and strike, and d₂. With no deviation left that is infinite, or 0 exactly at the money. */
function legsOf({ spot, strike, rate, dividend, vol, maturity }: OneAsset) {
  const asset = spot * Math.exp(-dividend * maturity);
  const discount = Math.exp(-rate * maturity);
  const deviation = vol * Math.sqrt(maturity);
  const moneyness = strike > 0 ? Math.log(asset / (strike * discount)) : Infinity;
  const isTied = deviation === 0 && Math.abs(moneyness) <= 8 * Number.EPSILON;
  return { asset, discount, deviation, d: isTied ? 0 : moneyness / deviation - deviation / 2 };
}

export function vanilla(option: OneAsset): BySpot {
  const { amount, direction, strike } = option;
  const { asset, discount, deviation, d } = legsOf(option);
  const first = amount * direction * asset * cdf(direction * (d + deviation));
  return {
    price: Math.max(0, first - amount * direction * strike * discount * cdf(direction * d)),
    first,
    second: deviation > 0 ? (amount * asset * density(d + deviation)) / deviation : 0,
  };
}

/** What a vanilla receives, and so the most that either of its legs is worth: the asset for a call, the strike for a put. */
export function legSize({ amount, direction, strike, spot, rate, dividend, maturity }: OneAsset): number {
  const cash = Math.max(0, -direction * strike) * Math.exp(-rate * maturity);
  return amount * (cash + (direction > 0 ? spot * Math.exp(-dividend * maturity) : 0));
}

export function vanillaRounding(option: OneAsset, price: number): number {
  return ROUNDING * (legSize(option) + price);
}

/** It needs a deviation and a strike above 0. */
export function digital(option: OneAsset, payout: number): BySpot {
  const { discount, deviation, d } = legsOf(option);
  const first = (payout * discount * option.direction * density(d)) / deviation;
  return {
    price: payout * discount * cdf(option.direction * d),
    first,
    second: (-first * (d + deviation)) / deviation,
  };
}

/** The distance to the strike is counted in deviations, which magnifies its rounding. */
export function digitalRounding({ rate, vol, maturity }: OneAsset, payout: number): number {
  return payout * Math.exp(-rate * maturity) * (ROUNDING + (8 * Number.EPSILON) / (vol * Math.sqrt(maturity)));
}

/** Whatever is paid at maturity alone depends on the market only through the forward, the discount and the variance. */
export function europeanDerivatives({ vol, maturity }: OneAsset, { price, first, second }: BySpot): Derivatives {
  const byDividend = -maturity * first;
  return { price, first, second, byVol: vol * maturity * second, byRate: -maturity * price - byDividend, byDividend };
}
