// Which family and which engine price a trade.
import type { Scheme } from "../grid/scheme.js";
import { listOr, PricingError } from "../trade/errors.js";
import { isRainbow } from "../trade/payoff.js";
import type { ValidTrade } from "../trade/trade.js";
import { BASKETS } from "./families/baskets.js";
import type { Engine, Family } from "./family.js";

export function familyOf(trade: ValidTrade): Family {
  if (isRainbow(trade)) throw new PricingError("payoff", `${trade.payoff} is not offered.`);
  if (trade.model !== "blackscholes") throw new PricingError("model", `${trade.model} is not offered.`);
  if (trade.barrierType) throw new PricingError("barrierType", "barrier options are not offered.");
  if (trade.outerType) throw new PricingError("outerType", "compounds are not offered.");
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
