// What a call of a pricing function asks for, and what to say when it cannot be had. Nothing here needs Office.
import { blankWarnings } from "../src/cells/blanks.js";
import type { Entry } from "../src/cells/entry.js";
import { withFitMarketFirst } from "../src/cells/fit.js";
import { column, type Grid, isFilled, isSingle, toGrid, trimColumns } from "../src/text/grid.js";
import { entryOf, isOmitted, readItems } from "../src/cells/items.js";
import { isLine } from "../src/cells/list.js";
import { isTaggedVariance } from "../src/cells/matrix.js";
import { mergeTerms } from "../src/cells/merge.js";
import { isSurfaceRange } from "../src/cells/surface.js";
import { isSerial, isTimeText } from "../src/time/moment.js";
import { PricingError } from "../src/errors.js";
import { requireTerm } from "../src/terms/names.js";
import type { OptionType, Trade } from "../src/terms/trade.js";

/** The arguments of SGPUT and SGCALL before `vols`. */
const LEADING = ["spots", "weights", "strike", "maturity", "rate"];

/** Whether a range has tenors or dates along an edge. With bare years it could as well be a covariance. */
function isDatedTable(cells: Grid): boolean {
  const filled = trimColumns(cells).filter((row) => row.some(isFilled));
  if (filled.length === 0) return false;
  const edges = [...column(filled, 0), ...filled[0]];
  return (
    edges.some(isTimeText) ||
    (isLine(filled)
      ? isSerial(filled[0][0]) && filled.flat().length === 2 && !filled.flat().every(isSerial)
      : edges.some(isSerial))
  );
}

/** The labels of a matrix lie along both its edges, and may be futures months such as Dec 27. */
function isLabelledAlike(cells: Grid): boolean {
  const filled = trimColumns(cells).filter((row) => row.some(isFilled));
  const names = filled[0].slice(-(filled.length - 1));
  return (
    names.length > 1 &&
    (names.every((name, i) => name === filled[i + 1]?.[0]) ||
      (names.length === filled[0].length && names.every(isTimeText)))
  );
}

function rateOrCurve(range: unknown): Entry {
  const entry = entryOf("rate", range);
  return !isLine(entry.cells) || (!isSingle(entry.cells) && isDatedTable(entry.cells))
    ? entryOf("rateCurve", range)
    : entry;
}

function volsOrCovariance(range: unknown, spots: unknown): Entry {
  const cells = toGrid("vols", range);
  if (!isLine(cells) && isSurfaceRange(cells, toGrid("spots", spots).flat())) return entryOf("volSurface", range);
  if (!isSingle(cells) && isDatedTable(cells) && !isLabelledAlike(cells)) return entryOf("volCurve", range);
  const isVols = isLine(cells) && !isTaggedVariance(cells);
  return { term: requireTerm(isVols ? "vols" : "covariance"), cells, argument: "vols" };
}

/** An argument that is skipped may arrive as null, or as a blank cell does. */
function isSkipped(name: string, range: unknown): boolean {
  const cells = toGrid(name, range);
  return isSingle(cells) && !isFilled(cells[0][0]);
}

/** What each argument of SGPUT or SGCALL gives, and then their `terms…`. */
function readOption(args: readonly unknown[]): { leading: (Entry | undefined)[]; later: Entry[] } {
  const [vols, terms] = args.slice(LEADING.length);
  const leading = LEADING.map((name, i) => {
    if (isOmitted(args[i]) || (name === "weights" && isSkipped(name, args[i]))) return undefined;
    return name === "rate" ? rateOrCurve(args[i]) : entryOf(name, args[i]);
  });
  const later = readItems(terms);
  const hasFactor = later.some(({ term }) => term.name === "v0" || term.name === "y0");
  const lacksVols = isOmitted(vols) || (hasFactor && isSkipped("vols", vols));
  return { leading: [...leading, lacksVols ? undefined : volsOrCovariance(vols, args[0])], later };
}

/** The terms of SGPUT or SGCALL. */
function entriesOfOption(type: OptionType, args: readonly unknown[]): Entry[] {
  const { leading, later } = readOption(args);
  return withFitMarketFirst([entryOf("type", type), ...leading.filter((entry) => entry !== undefined), ...later]);
}

/** The trade of SGPUT or SGCALL. */
export function tradeOfOption(type: OptionType, args: readonly unknown[]): Trade {
  const trade = mergeTerms(entriesOfOption(type, args));
  if (trade.type === type) return trade;
  const found = `SG${type.toUpperCase()} prices a ${type}, but its terms say ${trade.type}`;
  throw new PricingError(
    "type",
    `${found}. Use ${trade.type === "note" ? "" : `SG${trade.type.toUpperCase()} or `}SGPRICE.`,
  );
}

/** The trade of a `terms…` argument. */
export function tradeOfTerms(terms: unknown): Trade {
  return mergeTerms(readItems(terms));
}

const OPTION_TYPES: Readonly<Record<string, OptionType | undefined>> = { SGPUT: "put", SGCALL: "call" };
/** Where `terms…` is among the arguments of the other functions that price one trade. */
const TERMS_AT: Readonly<Record<string, number>> = {
  SGPRICE: 0,
  SGCONVERGENCE: 0,
  SGCASHFLOWS: 0,
  SGGREEKS: 0,
  SGRISK: 1,
};

/**
 * The trade that a call describes, or undefined if the function prices none. Bad cells throw a PricingError.
 * @param args as Excel passes them, without the invocation
 */
export function tradeOfCall(id: string, args: readonly unknown[]): Trade | undefined {
  const type = OPTION_TYPES[id];
  if (type) return tradeOfOption(type, args);
  return id in TERMS_AT ? tradeOfTerms(args[TERMS_AT[id]]) : undefined;
}

/** The term that each argument before `terms…` gives. Only SGPUT and SGCALL have such. */
export function leadingTermsOfCall(id: string, args: readonly unknown[]): (string | undefined)[] {
  return OPTION_TYPES[id] ? readOption(args).leading.map((entry) => entry?.term.name) : [];
}

/** Every mention of a term in a call of a function whose last argument is `terms…`. */
export function entriesOfCall(id: string, args: readonly unknown[]): Entry[] {
  const type = OPTION_TYPES[id];
  return type ? entriesOfOption(type, args) : readItems(args.at(-1));
}

/** Warnings on the cells that gave a call its trade. */
export function blankWarningsOfCall(id: string, args: readonly unknown[], trade: Trade): string[] {
  return blankWarnings(entriesOfCall(id, args), trade);
}
