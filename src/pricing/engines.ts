// Which family and which engine price a trade.
import type { Scheme } from "../grid/scheme.js";
import { listOr, PricingError } from "../trade/errors.js";
import { isRainbow } from "../trade/payoff.js";
import type { ValidTrade } from "../trade/trade.js";
import { BASKETS } from "./families/baskets.js";
import type { Engine, Family } from "./family.js";

export function familyOf(trade: ValidTrade): Family {
  if (isRainbow(trade)) throw new PricingError("payoff", `${trade.payoff} is not offered.`);
  return BASKETS;
}

export function enginesFor(trade: ValidTrade): Engine[] {
  return familyOf(trade).engines(trade);
}

export function engineOf(trade: ValidTrade): Engine {
  const engines = enginesFor(trade);
  if (trade.method === "auto") return engines[0];
  if (engines.includes(trade.method)) return trade.method;
  throw new PricingError("method", `${trade.method} cannot price this trade. Use ${listOr(["auto", ...engines])}.`);
}

export function schemesFor(trade: ValidTrade): Iterator<Scheme> {
  return familyOf(trade).schemes(trade, engineOf(trade));
}
