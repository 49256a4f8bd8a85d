// Numbers written as text.
import { PricingError } from "../errors.js";
import { type Cell, isErrorValue, isFilled, showCell } from "./grid.js";

export type DecimalMark = "." | ",";

/** Separators that only ever group thousands: apostrophes, and spaces of every width. */
const GROUPING = "'\u2019 \u00a0\u2009\u202f";
/** Longer text is not a number, and is not searched for one. */
const LONGEST_NUMBER = 64;

function grammar(decimal: string, grouping: string): RegExp {
  // Thousands, or the lakhs and crores of India.
  const grouped = String.raw`[1-9]\d{0,2}(?:[${grouping}]\d{3})+|[1-9]\d?(?:[${grouping}]\d{2})+[${grouping}]\d{3}`;
  return new RegExp(String.raw`^([+-]?)\s?(${grouped}|\d*)(?:[${decimal}](\d*))?(?:e([+-]?\d{1,3}))?\s?(%?)$`, "i");
}

const BASIS_POINTS = /^(.*\d)\s?(?:bps?|basis points?)$/i;
const GRAMMARS = { ".": grammar(".", `,${GROUPING}`), ",": grammar(",", `.${GROUPING}`) };

/** The number that text spells with this decimal mark, if it spells one. */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  const match = text.length <= LONGEST_NUMBER && GRAMMARS[mark].exec(text.replace(/[\u2212\u2013]/g, "-"));
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0", percent] = match;
  if (!whole && !fraction) return undefined;
  // Moving the exponent, where dividing by 100 would round, makes "7%" the very number that 0.07 is.
  const value = Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent) - (percent ? 2 : 0)}`);
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** What stands before the unit in text such as "-50 bp". */
function countOfPoints(cell: Cell): string | undefined {
  const count = typeof cell === "string" && cell.length <= LONGEST_NUMBER && BASIS_POINTS.exec(cell)?.[1];
  return count && (parseNumber(count, ".") ?? parseNumber(count, ",")) !== undefined ? count : undefined;
}

export function isBasisPoints(cell: Cell): boolean {
  return countOfPoints(cell) !== undefined;
}

/** Spaces cut a line into cells, but not a number from its unit. */
export function withUnitsJoined(line: string): string {
  return line.replace(/(\d) +(?=%|bps?\b)/gi, "$1");
}

/** Whether a cell is text that spells no number in any convention: a name, a title or a note. */
export function isLabel(cell: Cell): cell is string {
  if (typeof cell !== "string" || !isFilled(cell) || isErrorValue(cell)) return false;
  if (!/\d/.test(cell)) return true;
  return parseNumber(cell, ".") === undefined && parseNumber(cell, ",") === undefined && !isBasisPoints(cell);
}

/** With nothing around it to tell, "1,000" may be one or a thousand, and "100,95" or "100 105" may be a list. */
function isAmbiguous(text: string): boolean {
  if (/\d \d/.test(text)) return true;
  if (!text.includes(",") || text.includes(".")) return false;
  return !/^\D{0,2}0,\d+\s?%?$|,\d{1,2}\s?%$/.test(text);
}

/**
 * The number in a cell. A blank is 0.
 * @param place where the cell is, as in "entry 2"; asked for only when the cell is refused
 */
export function readNumber(name: string, cell: Cell, place: () => string): number {
  if (typeof cell === "number") return cell;
  if (!isFilled(cell)) return 0;
  const value = typeof cell === "string" ? (parseNumber(cell, ".") ?? parseNumber(cell, ",")) : undefined;
  if (value !== undefined && !isAmbiguous(String(cell))) return value;
  const rule =
    value === undefined
      ? "but must be a number."
      : "text that can be read in more than one way. Enter one number to a cell, with a decimal point and no separators.";
  throw new PricingError(name, `${place()} is ${showCell(cell)}, ${rule}`);
}

/** The number in a cell that may also be in basis points. */
export function readRate(name: string, cell: Cell, place: () => string): number {
  const count = countOfPoints(cell);
  if (count === undefined) return readNumber(name, cell, place);
  // As a percentage it may have a decimal comma, and moving the exponent makes 390 bp the very number that 3.9% is.
  const [digits, exponent] = readNumber(name, `${count}%`, place).toExponential().split("e");
  return Number(`${digits}e${Number(exponent) - 2}`);
}
