// Which family and which engine price a trade.
import type { Scheme } from "../grid/scheme.js";
import { listOr, PricingError } from "../trade/errors.js";
import { isRainbow } from "../trade/payoff.js";
import type { ValidTrade } from "../trade/trade.js";
import { BASKETS } from "./families/baskets.js";
import { FACTORS } from "./families/factors.js";
import type { Engine, Family } from "./family.js";

export function familyOf(trade: ValidTrade): Family {
  if (isRainbow(trade)) throw new PricingError("payoff", `${trade.payoff} is not offered.`);
  const isPlainLognormal = trade.model === "blackscholes" && !trade.barrierType && !trade.outerType;
  if (!isPlainLognormal && trade.model !== "kou" && trade.spots.length === 1) return FACTORS;
  if (!isPlainLognormal) throw new PricingError("model", `${trade.model} is not offered on these assets.`);
  return BASKETS;
}

export function enginesFor(trade: ValidTrade): Engine[] {
  return familyOf(trade).engines(trade);
}

export function engineOf(trade: ValidTrade): Engine {
  const engines = enginesFor(trade);
  const engine = trade.method === "auto" ? engines[0] : trade.method;
  if (!engines.includes(engine)) {
    throw new PricingError("method", `${engine} cannot price this trade. Use ${listOr(["auto", ...engines])}.`);
  }
  if (trade.timeScheme && engine !== "galerkin") {
    throw new PricingError("timeScheme", `applies only when method is galerkin, but auto takes ${engine} here.`);
  }
  return engine;
}

export function schemesFor(trade: ValidTrade): Iterator<Scheme> {
  return familyOf(trade).schemes(trade, engineOf(trade));
}
