// The models by name.
import { flatBetween } from "../market/market.js";
import { blackScholes } from "./blackscholes.js";
import { fx } from "./fx.js";
import { heston } from "./heston.js";
import { kou } from "./kou.js";
import type { Dynamics, DynamicsOf, ModelName } from "./model.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";
import { schobelzhu } from "./schobelzhu.js";
import { scott } from "./scott.js";
import { steinstein } from "./steinstein.js";

const MODELS: Record<ModelName, DynamicsOf> = {
  blackscholes: blackScholes,
  // An engine multiplies its noise by the surface's leverage.
  localvol: blackScholes,
  heston,
  steinstein,
  schobelzhu,
  scott,
  kou,
  fx,
};

const USUAL_REACH = 5;

/** With the terms that hold between two times. Its axes are those that such a market would give the whole life. */
export function dynamicsBetween({ product, market, model }: ResolvedTrade, from: number, to: number): Dynamics {
  return MODELS[model.name](flatBetween(market, from, to), model.parameters, product.maturity, USUAL_REACH);
}

/** With the terms of the law at maturity. */
export function dynamicsOf(trade: ResolvedTrade, reach = USUAL_REACH): Dynamics {
  const { name, parameters } = trade.model;
  return MODELS[name](lawOf(trade), parameters, trade.product.maturity, reach);
}
