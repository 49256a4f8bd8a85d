// The models by name.
import type { Model, ValidTrade } from "../trade/trade.js";
import { fx } from "./fx.js";
import { heston } from "./heston.js";
import { kou } from "./kou.js";
import { lognormal } from "./blackscholes.js";
import type { Dynamics } from "./model.js";
import { schobelzhu } from "./schobelzhu.js";
import { scott } from "./scott.js";
import { steinstein } from "./steinstein.js";

const MODELS: Record<Model, (trade: ValidTrade, reach: number) => Dynamics> = {
  blackscholes: lognormal,
  heston,
  steinstein,
  schobelzhu,
  scott,
  kou,
  fx,
};

/** @param reach how far the axes' domains go, in standard deviations of a normal variable. The operator ignores it. */
export function dynamicsOf(trade: ValidTrade, reach = 5): Dynamics {
  return MODELS[trade.model](trade, reach);
}
