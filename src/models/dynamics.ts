// The models by name.
import { PricingError } from "../trade/errors.js";
import type { Model, ValidTrade } from "../trade/trade.js";
import { fx } from "./fx.js";
import { heston } from "./heston.js";
import { kou } from "./kou.js";
import { lognormal } from "./lognormal.js";
import type { Dynamics } from "./model.js";
import { schobelzhu } from "./schobelzhu.js";
import { scott } from "./scott.js";
import { steinstein } from "./steinstein.js";

const MODELS: Partial<Record<Model, (trade: ValidTrade, reach: number) => Dynamics>> = {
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
  const describe = MODELS[trade.model];
  if (!describe) throw new PricingError("model", `${trade.model} is not offered.`);
  return describe(trade, reach);
}
