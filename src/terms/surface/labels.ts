// What the words above a column of a surface say that it holds.
import { byText, type Cells, isWord } from "./cells.js";
import { transposed } from "../../text/grid.js";

/** In lower case, with one space between words and around each mark, so that impliedVol(%) is "implied vol %". */
export const plainWords = byText((text) =>
  text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/\b(pct|per ?cent(age)?s?)\b/g, "%")
    .replace(/[%/\\]/g, " $& ")
    .replace(/[^\p{L}\d%/\\]+/gu, " ")
    .trim(),
);

export const EXPIRY = /\b(exp|expir[a-z]*|maturit[a-z]*|mat|exdate)\b/;
export const TIME = /\b(tenors?|terms?|t|tau|ttm|tte|dte|years?|yrs|days?|weeks?|months?|times?|dates?)\b/;
export const STRIKE = /\b(strikes?|strikeprice|k|moneyness|exercise price)\b|% (of )?(spot|fwd|forward)/;
export const VOL = /\b(vols?|volatilit[a-z]*|ivs?|ivol|ivm|impl?vol|implied(vol[a-z]*)?|sigma|σ)\b/;
const OTHER_TIME = /\b(trade|quote|last|as ?of|valuation|updated?|settle[a-z]*|stamp|pricing|business|trading)\b/;
const OTHER_VOL = /\b(hist[a-z]*|reali[sz]ed|change|chg|local|atm|rank|spread|error|volume)\b/;
/** The surest first. */
const ASSETS = [
  /^(asset|underl[a-z]+)( (name|id|number|no|ticker|symbol))?$/,
  /^(ticker|root|stock)$/,
  /^(symbol|name|ric|security)$/,
];

export type Role = "asset" | "expiry" | "strike" | "delta" | "vol" | "side" | "right";

const roleOfText = byText((text): Role | undefined => {
  const words = plainWords(text);
  if (ASSETS.some((label) => label.test(words))) return "asset";
  if (/^((option|opt) )?(type|right|(call|c) ?\/? ?(put|p)( flag)?|(put|p) ?\/? ?(call|c))$/.test(words))
    return "right";
  if (STRIKE.test(words)) return "strike";
  if (VOL.test(words)) return OTHER_VOL.test(words) ? undefined : "vol";
  if (EXPIRY.test(words) || TIME.test(words)) return OTHER_TIME.test(words) ? undefined : "expiry";
  if (/delta|δ/.test(words)) return "delta";
  return /^((call|put) )?(bid|ask|offer|mid)( %)?$/.test(words) ? "side" : undefined;
});

export const roleOf = (cell: unknown) => (isWord(cell) ? roleOfText(cell) : undefined);

/** The column of a header that names the assets, or −1. */
export function assetColumn(header: readonly unknown[]): number {
  const places = ASSETS.map((label) => header.findIndex((cell) => isWord(cell) && label.test(plainWords(cell))));
  return places.find((place) => place >= 0) ?? -1;
}

export function isListHeader(row: readonly unknown[]): boolean {
  const roles = row.map(roleOf);
  const has = (...some: Role[]) => some.some((role) => roles.includes(role));
  const isLabels = row.every((cell) => cell === undefined || isWord(cell));
  return isLabels && has("expiry") && has("strike", "delta") && has("vol", "side");
}

/** Titles may take this many rows above a header. */
export const HEAD_ROWS = 12;

/** The cells with a list's quotes in rows, if its header runs down the side. */
export function upright(cells: Cells): Cells {
  const isSideways =
    cells.length <= HEAD_ROWS && !cells.some(isListHeader) && isListHeader(cells.map(([cell]) => cell));
  return isSideways ? transposed(cells) : cells;
}

export function wordsIn(cells: readonly unknown[]): string {
  return cells.filter(isWord).map(plainWords).join(" | ");
}
