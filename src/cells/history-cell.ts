// What one cell of a price history can be.
import { FIELD_ORDERS, parseDate } from "./date.js";
import { type Cell, isFilled } from "./grid.js";
import { type DecimalMark, parseNumber } from "./number.js";

/** #N/A in several languages and as data vendors write it, and other marks for a missing price. */
const GAP = /^(#(n\/?[adv]|n\/b).*|n\/?a|n\.a\.|nan|null|none|nd|[-\u2013\u2014.]+)$/i;
const CURRENCY = /^\p{Sc}\s?|\s?\p{Sc}$/gu;

export function isGap(cell: Cell): boolean {
  return !isFilled(cell) || (typeof cell === "string" && GAP.test(cell));
}

export function priceOf(cell: Cell, mark: DecimalMark): number | undefined {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : undefined;
  return parseNumber(cell.replace(CURRENCY, ""), mark);
}

export function isNumeric(cell: Cell): boolean {
  return isFilled(cell) && (priceOf(cell, ".") ?? priceOf(cell, ",")) !== undefined;
}

export function isDateText(cell: Cell): boolean {
  return (
    typeof cell === "string" && !isNumeric(cell) && FIELD_ORDERS.some((order) => parseDate(cell, order) !== undefined)
  );
}

/** The decimal mark of the first cell that can be read with only one. */
export function findDecimalMark(cells: readonly Cell[]): DecimalMark | undefined {
  for (const cell of cells) {
    const [point, comma] = [priceOf(cell, "."), priceOf(cell, ",")];
    if ((point === undefined) !== (comma === undefined)) return point === undefined ? "," : ".";
  }
  return undefined;
}
