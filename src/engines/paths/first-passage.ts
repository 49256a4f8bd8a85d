// The value of 1 paid when one lognormal asset first meets a level (Reiner and Rubinstein 1991). With it, a rebate at
// the hit needs no time steps.
import { breakTimes } from "../../market/market.js";
import { cdf } from "../../math/normal.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import type { Barrier } from "../../products/product.js";

/** Past this many deviations of drift, the formula is a huge power times a tail that underflows. */
const MOST_DRIFT = 5;

/** In deviations over the life: the logarithm's drift, and the square of the drift that takes in the discounting. */
function driftsOf(trade: ResolvedTrade) {
  const { rate, yields, vols } = lawOf(trade);
  const { maturity } = trade.product;
  const deviation = vols[0] * Math.sqrt(maturity);
  const drift = ((rate - yields[0]) * maturity) / deviation - deviation / 2;
  return { deviation, drift, square: drift ** 2 + 2 * rate * maturity };
}

/** For one asset under Black–Scholes. It leaves room for a Greek's bump. */
export function hasFirstPassage(trade: ResolvedTrade): boolean {
  const { drift, square } = driftsOf(trade);
  const isSteady = !trade.market.cashDividends && breakTimes(trade.market, trade.product.maturity).length === 2;
  return isSteady && square > 0.01 && Math.max(square, drift ** 2) < MOST_DRIFT ** 2;
}

export function firstPassage(trade: ResolvedTrade, { side, level }: Barrier): number {
  const { deviation, drift, square } = driftsOf(trade);
  const distance = (side * Math.log(level / trade.market.spots[0])) / deviation;
  if (distance <= 0) return 1;
  const term = (pull: number) => Math.exp(distance * (side * drift - pull) + Math.log(cdf(pull - distance)));
  return term(Math.sqrt(square)) + term(-Math.sqrt(square));
}
