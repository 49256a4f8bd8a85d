// What one cell of a price history can be.
import { FIELD_ORDERS, parseDate } from "../time/date.js";
import { type Cell, isFilled } from "../text/grid.js";
import { type DecimalMark, parseNumber } from "../text/number.js";

/** The argument that messages about a history name. */
export const PRICES = "prices";

/** #N/A in several languages and as data vendors write it, and other marks for a missing price. */
const GAP =
  /^(#(n\/?[adv]|n\/b|н\/д).*|<?n\/?a>?|n\.\s?[ad]\.?|n\/d|k\.\s?a\.|nan|null|none|nd|\\n|\$\$er:.*|[-\u2013\u2014.]+)$/i;
const CODES = "USD|EUR|GB[PX]|CHF|JPY|CAD|AUD|NZD|HKD|SGD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|TRY";
const SIGN = String.raw`(?:[A-Z]{0,2}\p{Sc}|${CODES}|zł|kr\.?|Kč|Fr\.)`;
const CURRENCY = new RegExp(String.raw`^${SIGN}\s?|\s?(?:${SIGN}|p)$`, "giu");

export function isGap(cell: Cell): boolean {
  return !isFilled(cell) || (typeof cell === "string" && GAP.test(cell));
}

export function priceOf(cell: Cell, mark: DecimalMark): number | undefined {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : undefined;
  return parseNumber(cell, mark) ?? parseNumber(cell.normalize("NFKC").replace(CURRENCY, ""), mark);
}

export function isNumeric(cell: Cell): boolean {
  return isFilled(cell) && (priceOf(cell, ".") ?? priceOf(cell, ",")) !== undefined;
}

export function isPercent(cell: Cell): boolean {
  return typeof cell === "string" && cell.endsWith("%");
}

export function isDateText(cell: Cell): boolean {
  return (
    typeof cell === "string" && !isNumeric(cell) && FIELD_ORDERS.some((order) => parseDate(cell, order) !== undefined)
  );
}

/** Text that is no number, date, gap or error. */
export function isWord(cell: Cell): cell is string {
  return typeof cell === "string" && !isGap(cell) && !cell.startsWith("#") && !isNumeric(cell) && !isDateText(cell);
}

/** The decimal mark of the first cell that can be read with only one. */
export function findDecimalMark(cells: readonly Cell[]): DecimalMark | undefined {
  for (const cell of cells) {
    if (typeof cell !== "string" || !/[.,]/.test(cell)) continue;
    const [point, comma] = [priceOf(cell, "."), priceOf(cell, ",")];
    if ((point === undefined) !== (comma === undefined)) return point === undefined ? "," : ".";
  }
  return undefined;
}
