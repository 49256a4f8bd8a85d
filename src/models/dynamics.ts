// The models by name.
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
  heston,
  steinstein,
  schobelzhu,
  scott,
  kou,
  fx,
};

export function dynamicsOf(trade: ResolvedTrade, reach = 5): Dynamics {
  const { name, parameters } = trade.model;
  return MODELS[name](lawOf(trade), parameters, trade.product.maturity, reach);
}
