// Which engine prices a trade.
import { CertainValue, type Dates } from "../engines/certain.js";
import { combinationSchemes } from "../engines/combination/schemes.js";
import { quadratureSchemes } from "../engines/quadrature/schemes.js";
import type { Scheme } from "../grid/scheme.js";
import { legsOf } from "../models/blackscholes.js";
import type { ValidTrade } from "../trade/trade.js";
import type { PriceResult } from "./result.js";

export type Engine = PriceResult["method"];

/** The engines that can price a trade. `auto` takes the first. */
export function enginesFor(trade: ValidTrade): Engine[] {
  return trade.exercise === "european" ? ["quadrature", "combination"] : ["combination"];
}

export function engineOf(trade: ValidTrade): Engine {
  return trade.method === "auto" ? enginesFor(trade)[0] : trade.method;
}

export function datesOf({ exercise, exerciseTimes, maturity }: ValidTrade): Dates {
  if (maturity === 0) return [1];
  return exercise === "american" ? "any" : exerciseTimes.map((time) => time / maturity);
}

/** The engine's schemes for a trade, most promising first. There is always one. */
export function* schemesFor(trade: ValidTrade): Generator<Scheme> {
  const legs = legsOf(trade);
  if (legs.axes.length === 0) yield new CertainValue(legs, datesOf(trade));
  else if (engineOf(trade) === "quadrature") yield* quadratureSchemes(legs);
  else yield* combinationSchemes(legs, datesOf(trade));
}
