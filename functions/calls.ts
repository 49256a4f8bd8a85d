// What a call of a pricing function asks for, and what to say when it cannot be had. Nothing here needs Office.
import type { Entry } from "../src/cells/entry.js";
import { toGrid } from "../src/cells/grid.js";
import { entryOf, isOmitted, readItems } from "../src/cells/items.js";
import { isLine } from "../src/cells/list.js";
import { isTaggedVariance } from "../src/cells/matrix.js";
import { mergeTerms } from "../src/cells/merge.js";
import type { PriceResult } from "../src/pricing/result.js";
import { PricingError } from "../src/trade/errors.js";
import { requireTerm } from "../src/trade/names.js";
import type { OptionType, Trade } from "../src/trade/trade.js";

/** The arguments of SGPUT and SGCALL before `vols`. */
const LEADING = ["spots", "weights", "strike", "maturity", "rate"];

function itemsOf(terms: unknown): readonly unknown[] {
  return Array.isArray(terms) ? terms : [terms];
}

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
    ...readItems(itemsOf(terms)),
  ]);
  if (trade.type === type) return trade;
  const found = `SG${type.toUpperCase()} prices a ${type}, but its terms say ${trade.type}`;
  throw new PricingError("type", `${found}. Use SG${trade.type.toUpperCase()} or SGPRICE.`);
}

/** The trade of a `terms…` argument. */
export function tradeOfTerms(terms: unknown): Trade {
  return mergeTerms(readItems(itemsOf(terms)));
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
      return tradeOfTerms(args[0]);
    default:
      return undefined;
  }
}

/** The next number of one significant digit above x. */
function roundUp(x: number): number {
  const exponent = Math.floor(Math.log10(x));
  return Number(`${Math.floor((x / 10 ** exponent) * (1 + 1e-9)) + 1}e${exponent}`);
}

/** What a cell says in place of a price that missed its tolerance. */
export function unconvergedMessage({ price, error, notional }: PriceResult): string {
  const best = `tolerance: not met within the work limit. The best price is ${Number(price.toPrecision(8))}`;
  const tolerance = roundUp(error / notional);
  const bound = Number.isFinite(error) ? `${best} ± ${error.toExponential(1)}.` : `${best}, with an unknown error.`;
  if (!(tolerance < 1)) return `${bound} SGCONVERGENCE shows each level.`;
  return `${bound} To accept that, add "tolerance", ${tolerance.toExponential()}.`;
}
