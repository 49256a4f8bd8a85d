// A table of text from elsewhere, pasted or opened. It may not follow the user's locale, and read cell by cell its
// 3/6/2027 could be March beside a 17/6/2027 left as text. So the whole table settles how it is read.
import type { FieldOrder } from "../../src/time/date.js";
import type { DecimalMark } from "../../src/text/number.js";
import { show } from "../../src/errors.js";
import type { Conventions } from "./conventions.js";
import { dateWith, type Entry, numberWith, readEntry } from "./entry.js";

export interface BlockReader {
  read(text: string): Entry | undefined;
  /** Where the table overruled the conventions given. */
  readonly departures: readonly string[];
  /** Where nothing in the table could confirm them. */
  readonly assumptions: readonly string[];
}

/** An example for each of two readings that only it can read, and the texts that they read differently. */
interface Poll<Reading> {
  readonly only: Map<Reading, string>;
  readonly open: string[];
}

const SLASHED = /^(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)(?!\d)/;
/** As in the ticker 0700. */
const LEADING_ZERO = /^0\d+$/;
const WORDS = { dmy: "day first", mdy: "month first", ymd: "year first", ".": "decimal point", ",": "decimal comma" };

function poll<R>(texts: string[], [a, b]: R[], read: (text: string, reading: R) => Entry | undefined): Poll<R> {
  const result: Poll<R> = { only: new Map(), open: [] };
  for (const text of texts) {
    const [x, y] = [read(text, a), read(text, b)];
    if (x?.value === y?.value) continue;
    if (x && y) result.open.push(text);
    else if (!result.only.has(x ? a : b)) result.only.set(x ? a : b, text);
  }
  return result;
}

/** The first of each month, over several years, is not the first twelve days of each January. */
function orderOfMonthly(dates: string[]): FieldOrder | undefined {
  const fields = dates.map((text) => SLASHED.exec(text)!.slice(1).map(Number));
  const [first, second, years] = [0, 1, 2].map((k) => new Set(fields.map((each) => each[k])).size);
  if (years < 2 || Math.min(first, second) > 1 || Math.max(first, second) < 3) return undefined;
  return first === 1 ? "dmy" : "mdy";
}

export function blockReader(cells: readonly string[], given: Conventions): BlockReader {
  const texts = cells.map((text) => text.trim());
  const [departures, assumptions]: string[][] = [[], []];

  /** The reading that the table shows, or else `usual`. Undefined if it shows both. */
  function settle<R extends keyof typeof WORDS>({ only, open }: Poll<R>, usual: R, how: string): R | undefined {
    const [[reading, example] = []] = only;
    if (only.size > 1) {
      const both = [...only.values()].map(show).join(" and ");
      if (open.length > 0) departures.push(`${both} disagree, so the likes of ${show(open[0])} were left as text.`);
      return undefined;
    }
    if (reading && reading !== usual) departures.push(`${how} ${WORDS[reading]}, because of ${show(example)}.`);
    if (!reading && open.length > 0) assumptions.push(`${how} ${WORDS[usual]}. Check ${show(open[0])}.`);
    return reading ?? usual;
  }

  const slashed = texts.filter((text) => SLASHED.test(text));
  const dates = poll<FieldOrder>(
    given.order === "ymd" ? slashed.filter(hasFullYear) : slashed,
    ["dmy", "mdy"],
    dateWith,
  );
  const monthly = dates.only.size === 0 && orderOfMonthly(dates.open);
  if (monthly) departures.push(`Dates such as ${show(dates.open[0])} were read ${WORDS[monthly]}, as a month apart.`);
  const order = monthly || settle(dates, given.order, "Dates were read");

  const marked = texts.filter((text) => /[.,]/.test(text));
  const numbers = poll<DecimalMark>(marked, [".", ","], numberWith);
  const decimal = settle(numbers, given.decimal, "Numbers were read with a");
  const group = !decimal || decimal === given.decimal ? given.group : decimal === "," ? "." : ",";
  const conventions = { decimal: decimal ?? given.decimal, group, order: order ?? given.order };
  const undecided = new Set([...(order ? [] : dates.open), ...(decimal ? [] : numbers.open)]);

  function read(cell: string): Entry | undefined {
    const text = cell.trim();
    if (LEADING_ZERO.test(text) || undecided.has(text)) return undefined;
    const entry = readEntry(text, conventions);
    if (entry) return entry;
    return (
      (order ? undefined : (dateWith(text, "dmy") ?? dateWith(text, "mdy"))) ??
      (decimal ? undefined : numberWith(text, ","))
    );
  }
  return { read, departures, assumptions };
}

function hasFullYear(text: string): boolean {
  return SLASHED.exec(text)![3].length === 4;
}
