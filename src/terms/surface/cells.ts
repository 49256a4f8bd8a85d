// The cells of a surface, from whatever holds them, and what kind of thing each one is.
import { PricingError, show } from "../../errors.js";
import { isErrorValue } from "../../text/data-types.js";
import { isLabel } from "../../text/number.js";
import { isTimeText } from "../../time/moment.js";
import { asCell } from "../calendar.js";

export const SURFACE = "volSurface";

/** A rectangle with no empty row or column. A hole is undefined, and a 0 was typed as text. */
export type Cells = readonly (readonly unknown[])[];

/** As many as a range may have. */
const MOST_CELLS = 1_000_000;
/** What people and data feeds put where there is no quote. */
const HOLE = /^([-\u2010-\u2015.]*|n[/.]?a\.?|#n\/a.*|nan|null|none)$/i;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;
/** With its offset, if any, as in ATM+10%. */
export const AT_THE_MONEY = /^(?:atm ?(?:s|spot|f|fwd|forward)?|at.the.money)(?: vol)?(?: ?([-+−–] ?[\d.,]+ ?%))?$/i;
/** Before a strike, as in K=100 or $100. */
export const STRIKE_MARK = /^(?:(?:k|strike) ?[=:]? ?|[$€£¥] ?)(?=\d)/i;

export function refuse(problem: string): never {
  throw new PricingError(SURFACE, problem);
}

/** Keeps the answers for the few texts that fill a long list, and that every row of a book brings again. */
export function byText<Answer>(answer: (text: string) => Answer): (text: string) => Answer {
  const known = new Map<string, Answer>();
  return (text) => {
    if (text.length > 100) return answer(text.slice(0, 200));
    if (known.size > 20_000) known.clear();
    if (!known.has(text)) known.set(text, answer(text));
    return known.get(text) as Answer;
  };
}

const kindOfText = byText((text) => {
  if (!isLabel(text.replace(STRIKE_MARK, "")) || AT_THE_MONEY.test(text)) return "number";
  return isTimeText(text) ? "time" : "word";
});

/** A tenor, or a date in text. */
export const isTime = (cell: unknown): cell is string => typeof cell === "string" && kindOfText(cell) === "time";
export const isWord = (cell: unknown): cell is string => typeof cell === "string" && kindOfText(cell) === "word";
/** A number, a time or a strike. */
export const isDatum = (cell: unknown) => cell !== undefined && !isWord(cell);

const cleanText = byText((given) => {
  const text = given.replace(/\s+/g, " ").trim();
  return HOLE.test(text) || isErrorValue(text) ? undefined : PLAIN_NUMBER.test(text) ? Number(text) : text;
});

export function clean(given: unknown): unknown {
  // Excel on the desktop sends a blank as 0.
  if (typeof given === "number") return given || undefined;
  const cell = typeof given === "string" ? given : (asCell(given) ?? undefined);
  return typeof cell === "string" ? cleanText(cell) : cell;
}

/** A surface in one piece of text, as in "expiry 90 100; 6M 22% 20%", or the lines of a file. */
function rowsOfText(text: string): string[][] {
  const lines = text.split(/\n/.test(text.trim()) ? /;?\r?\n/ : ";").filter((line) => line.trim());
  const [first = ""] = lines;
  const hasCommas = /(^|\D),|,\D/.test(first) || !/\s/.test(first.trim());
  const separator = ["\t", "|", ";"].find((mark) => text.includes(mark) && lines.some((line) => line.includes(mark)));
  if (separator ?? hasCommas) return lines.map((line) => line.split(separator ?? ","));
  const rows = lines.map((line) => line.trim().split(/:?\s+/));
  const longest = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const short = rows.findIndex(({ length }, i) => length < longest - (i === 0 ? 1 : 0));
  if (short < 0) return rows;
  return refuse(`the row ${show(lines[short].trim())} is shorter than others. Put a dash where there is no quote.`);
}

export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  Object.prototype.toString.call(value) === "[object Object]";

function rowsOf(value: unknown): readonly (readonly unknown[])[] {
  if (typeof value === "string") return rowsOfText(value);
  if (Array.isArray(value) && value.length > 0 && !value.includes(undefined) && value.every(isRecord)) {
    const keys = [...new Set(value.flatMap((record) => Object.keys(record)))];
    checkSize(value.length, keys.length);
    return [keys, ...value.map((record) => keys.map((key) => record[key]))];
  }
  if (Array.isArray(value) && value.every((row) => Array.isArray(row) || !row)) {
    return (value as unknown[][]).filter(Boolean);
  }
  return refuse(`must be a grid of expiries by strikes, or a list headed expiry, strike, vol, but is ${show(value)}.`);
}

function checkSize(height: number, width: number): void {
  if (height * width > MOST_CELLS) refuse(`has ${height} × ${width} cells, but the limit is 1,000,000.`);
}

export function cellsOf(value: unknown): Cells {
  const given = rowsOf(value);
  const width = given.reduce((most, { length }) => Math.max(most, length), 0);
  checkSize(given.length, width);
  const isUsed = new Array<boolean>(width).fill(false);
  const rows: unknown[][] = [];
  for (const row of given) {
    // A header may be written without its corner.
    const indent = row === given[0] && row.length === width - 1 && isDatum(clean(row[0])) ? 1 : 0;
    const cells = new Array<unknown>(width).fill(undefined);
    let isEmpty = true;
    for (let j = 0; j < row.length; j++) {
      const cell = clean(row[j]);
      if (cell === undefined) continue;
      cells[j + indent] = cell;
      isUsed[j + indent] = true;
      isEmpty = false;
    }
    if (!isEmpty) rows.push(cells);
  }
  return isUsed.includes(false) ? rows.map((row) => row.filter((_, j) => isUsed[j])) : rows;
}
