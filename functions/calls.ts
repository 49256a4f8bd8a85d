// What a call of a pricing function asks for, and what to say when it cannot be had. Nothing here needs Office.
import type { Entry } from "../src/cells/entry.js";
import { toGrid } from "../src/cells/grid.js";
import { entryOf, isOmitted, readItems } from "../src/cells/items.js";
import { isLine } from "../src/cells/list.js";
import { isTaggedVariance } from "../src/cells/matrix.js";
import { mergeTerms } from "../src/cells/merge.js";
import { PricingError } from "../src/trade/errors.js";
import { requireTerm } from "../src/trade/names.js";
import type { OptionType, Trade } from "../src/trade/trade.js";

export { unconvergedMessage } from "../src/risk/outcome.js";
export type { Ladder, Scale, WhatIfGrid } from "../src/risk/what-if.js";
export { gridOfCall, ladderOfCall } from "./risk-calls.js";

/** The arguments of SGPUT and SGCALL before `vols`. */
const LEADING = ["spots", "weights", "strike", "maturity", "rate"];

function volsOrCovariance(range: unknown): Entry {
  const cells = toGrid("vols", range);
  const isVols = isLine(cells) && !isTaggedVariance(cells);
  return { term: requireTerm(isVols ? "vols" : "covariance"), cells, argument: "vols" };
}

/** The trade of SGPUT or SGCALL. */
export function tradeOfOption(type: OptionType, args: readonly unknown[]): Trade {
  const [vols, terms] = args.slice(LEADING.length);
  const trade = mergeTerms([
    entryOf("type", type),
    ...LEADING.flatMap((name, i) => (isOmitted(args[i]) ? [] : [entryOf(name, args[i])])),
    ...(isOmitted(vols) ? [] : [volsOrCovariance(vols)]),
    ...readItems(terms),
  ]);
  if (trade.type === type) return trade;
  const found = `SG${type.toUpperCase()} prices a ${type}, but its terms say ${trade.type}`;
  throw new PricingError("type", `${found}. Use SG${trade.type.toUpperCase()} or SGPRICE.`);
}

/** The trade of a `terms…` argument. */
export function tradeOfTerms(terms: unknown): Trade {
  return mergeTerms(readItems(terms));
}

/**
 * The trade that a call describes, or undefined if the function prices none. Bad cells throw a PricingError.
 * @param args as Excel passes them, without the invocation
 */
export function tradeOfCall(id: string, args: readonly unknown[]): Trade | undefined {
  switch (id.toUpperCase()) {
    case "SGPUT":
      return tradeOfOption("put", args);
    case "SGCALL":
      return tradeOfOption("call", args);
    case "SGPRICE":
    case "SGCONVERGENCE":
    case "SGGREEKS":
      return tradeOfTerms(args[0]);
    case "SGRISK":
      return tradeOfTerms(args[1]);
    default:
      return undefined;
  }
}
