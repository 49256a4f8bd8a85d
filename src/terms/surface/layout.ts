// What a grid and a list have in common: quotes as they were typed, and the choice of a column for the expiries.
import { show } from "../../errors.js";
import { isDate } from "../../time/moment.js";
import type { Calendar } from "../calendar.js";
import { refuse, SURFACE } from "./cells.js";
import { EXPIRY, TIME } from "./labels.js";

export interface TypedQuote {
  readonly expiry: unknown;
  readonly strike: unknown;
  /** Or the bid, if there is an ask. */
  readonly vol: unknown;
  readonly ask?: unknown;
  readonly right?: "call" | "put";
}

export interface Typed {
  readonly quotes: readonly TypedQuote[];
  /** The titles and labels that speak of each, as `plainWords` gives them. */
  readonly words: Readonly<Record<"expiry" | "strike" | "vol", string>>;
}

/** What one asset's quotes are read against. */
export interface Setting {
  readonly spot: number;
  readonly calendar: Calendar;
  readonly warn: (sentence: string) => void;
}

export interface Column {
  readonly index: number;
  readonly words: string;
  /** The filled ones. */
  readonly cells: readonly unknown[];
}

/** The tenor's letter for bare numbers under words such as "days to expiry". */
export function unitOf(words: string): string | undefined {
  if (/\b(business|trading) days\b/.test(words))
    refuse("its expiries are in business days. Give dates, or calendar days.");
  return /\b(?:(d)ays?|(d)te|(w)eeks?|(m)onths?)\b/.exec(words)?.slice(1).join("");
}

/** In years from today. */
export function timeOf(cell: unknown, unit: string | undefined, calendar: Calendar): number {
  const time = unit && typeof cell === "number" && !isDate(cell) ? `${cell.toFixed(6)}${unit}` : cell;
  return calendar.entry(SURFACE, time, "an expiry");
}

/** A listed expiry lies this near to the tenor that stands for it: a share of the time, and ten days. */
const NEAR_TENOR = { share: 0.15, years: 10 / 365 };

/**
 * Of several columns of times, dates are the most exact. But they need a valuation date, and under a label that does
 * not say expiry they may be the day of the quotes, so there they must agree with the tenors.
 */
export function expiryColumn(columns: readonly Column[], calendar: Calendar): Column {
  if (columns.length === 1) return columns[0];
  const rank = ({ words }: Column) =>
    EXPIRY.test(words) ? 0 : TIME.test(words) && !/^(date|time)$/.test(words) ? 1 : 2;
  const filled = columns.filter(({ cells }) => cells.length > 0).sort((a, b) => rank(a) - rank(b));
  const [dates, lengths] = [true, false].map((isDated) => filled.filter(({ cells }) => isDate(cells[0]) === isDated));
  const [[date, otherDate], [length]] = [dates, lengths];
  if (!length && otherDate && rank(date) === rank(otherDate) && String(date.cells) !== String(otherDate.cells)) {
    refuse(
      `has two columns of dates, from ${show(date.cells[0])} and ${show(otherDate.cells[0])}. Head one of them expiry.`,
    );
  }
  if (!date || !length) return filled[0] ?? columns[0];
  if (calendar.today === undefined || date.cells.length < length.cells.length) return length;
  const agrees = (k: number) => {
    const [a, b] = [date, length].map(({ cells, words }) => timeOf(cells.at(k), unitOf(words), calendar));
    return Math.abs(a - b) <= NEAR_TENOR.share * b + NEAR_TENOR.years;
  };
  return rank(date) === 0 || (agrees(0) && agrees(-1)) ? date : length;
}
