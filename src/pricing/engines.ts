// Which family and which engine price a trade.
import type { Scheme } from "../methods/scheme.js";
import { listOr, PricingError } from "../trade/errors.js";
import { isRainbow } from "../trade/payoff.js";
import type { ValidTrade } from "../trade/trade.js";
import { BASKETS } from "./families/baskets.js";
import { FACTORS } from "./families/factors.js";
import { GALERKIN, needsGalerkin, prefersGalerkin, suitsGalerkin } from "./families/galerkin.js";
import { RAINBOWS } from "./families/rainbows.js";
import type { Engine, Family } from "./family.js";

/** The family whose products the trade belongs to. The Galerkin engine may price it too. */
function usualFamily(trade: ValidTrade): Family {
  if (isRainbow(trade)) return RAINBOWS;
  if (needsGalerkin(trade)) return GALERKIN;
  return trade.model === "blackscholes" && !trade.barrierType && !trade.outerType ? BASKETS : FACTORS;
}

export function familyOf(trade: ValidTrade): Family {
  return engineOf(trade) === "galerkin" ? GALERKIN : usualFamily(trade);
}

export function enginesFor(trade: ValidTrade): Engine[] {
  const engines = usualFamily(trade).engines(trade);
  if (!suitsGalerkin(trade) || engines.includes("galerkin")) return engines;
  return prefersGalerkin(trade) ? ["galerkin", ...engines] : [...engines, "galerkin"];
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
