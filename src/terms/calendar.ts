// Turns a trade's times into years from today, however each is written.
import { FIELD_ORDERS, type FieldOrder, parseDate, showDate } from "../time/date.js";
import { type Cell, showCell } from "../text/grid.js";
import { isLabel, readNumber } from "../text/number.js";
import {
  type DateSystem,
  dayOfNumber,
  daysOfText,
  isDateObject,
  isTimeText,
  lacksDay,
  textOfDate,
} from "../time/moment.js";
import { FREQUENCIES, parseFrequency, scheduleOf } from "../time/schedule.js";
import { DAYS_A_YEAR, parseTenor, tenorInYears } from "../time/tenor.js";
import { listOr, PricingError, rounded, show } from "../errors.js";
import type { Given } from "./given.js";
import { holdsTimes, MAX_ROWS, type NumericTerm, type TermName, TERMS, YEARS } from "./terms.js";
import { checkLength, checkNumber } from "./values.js";

/** The terms whose values may hold dates. */
const DATED = new Set(TERMS.filter(holdsTimes).map(({ name }) => name));
/** Only a date with three short fields can be read in more than one order. */
const OPEN_ORDER = /(?:^|\D)\d\d?[^\p{L}\d.]+\d\d?[^\p{L}\d.]+\d\d/u;

/** The dates in a value whose meaning may depend on the order of their fields. Past the limits they are not looked for. */
function openDates(value: unknown, depth = 0): string[] {
  if (typeof value === "string") {
    return value.split(/[;\n]/, MAX_ROWS).flatMap((part) => {
      const text = /[\d/ -]{6,}/.exec(part)?.[0].trim() ?? "";
      const date = [part, text.split(" ")[0]].find((one) => OPEN_ORDER.test(one) && daysOfText(one).length > 0);
      return date ?? [];
    });
  }
  if (!Array.isArray(value) || depth > 1 || value.length > 10 * MAX_ROWS) return [];
  return value.flatMap((entry) => (typeof entry === "number" ? [] : openDates(entry, depth + 1)));
}

/** The distinct texts in a surface, however it is given. A long list repeats a few dates. */
function textsIn(value: unknown, texts = new Set<string>(), depth = 0): Set<string> {
  if (typeof value === "string") {
    if (OPEN_ORDER.test(value)) texts.add(value);
  } else if (typeof value === "object" && value !== null && depth < 5) {
    for (const inner of Array.isArray(value) ? (value as unknown[]) : Object.values(value)) {
      if (typeof inner !== "number") textsIn(inner, texts, depth + 1);
    }
  }
  return texts;
}

/** Those of the orders under which every date in a value exists. */
export function ordersFitting(value: unknown, orders: readonly FieldOrder[]): readonly FieldOrder[] {
  const texts = openDates(value);
  return orders.filter((order) => texts.every((text) => parseDate(text, order) !== undefined));
}

const yearOf = (day: number) => Number(showDate(day).slice(0, 4));

/** The orders that fit every date of the trade. */
export function ordersOf(given: Given, system?: DateSystem): readonly FieldOrder[] {
  const stated = given.get("dateOrder") as FieldOrder | undefined;
  if (stated) return [stated];
  let fitting: readonly FieldOrder[] = FIELD_ORDERS;
  for (const [name, value] of given) {
    if (typeof value === "number" || !DATED.has(name)) continue;
    fitting = ordersFitting(name === "volSurface" ? [...textsIn(value)] : value, fitting);
  }
  if (!given.has("valuationDate")) return fitting.length > 0 ? fitting : FIELD_ORDERS;
  const yearIn = (name: TermName, order: FieldOrder) => {
    const value = given.get(name);
    const day = typeof value === "string" ? parseDate(value, order) : dayOfNumber(Number(value), system);
    return day === undefined ? NaN : yearOf(day);
  };
  // Trades do expire, so that only speaks against the rare order with the year first: 31/12/26 is not in 2031.
  const live = fitting.filter(
    (order) => order !== "ymd" || !(yearIn("maturity", order) < yearIn("valuationDate", order)),
  );
  return [live, fitting].find(({ length }) => length > 0) ?? FIELD_ORDERS;
}

/** A value that is given for a time, as a cell would hold it. */
export function asCell(value: unknown): unknown {
  return isDateObject(value) ? textOfDate(value) : typeof value === "string" ? value.trim() : value;
}

/** A time as a label: its date if it falls on a whole day from a known today, and otherwise years, as in 0.5Y. */
export function showTime(time: number, today?: number): string {
  const days = time * DAYS_A_YEAR;
  const isDay = today !== undefined && Math.abs(days - Math.round(days)) < 1e-6;
  return isDay ? showDate(today + Math.round(days)) : `${rounded(time, 4)}Y`;
}

export class Calendar {
  /** The valuation date, in days since 1970. */
  readonly today?: number;
  /** At most one for each term. */
  readonly warnings: string[] = [];
  readonly system?: DateSystem;
  /** Found when the first date in text is met. */
  private fitting?: readonly FieldOrder[];
  /** Where the date system is unknown, the calendar as it would be from 1904. */
  private readonly from1904?: Calendar;

  constructor(private readonly given: Given) {
    this.system = given.get("dateSystem") as DateSystem | undefined;
    if (!given.has("valuationDate")) return;
    const value = asCell(given.get("valuationDate"));
    this.today = this.dayOf("valuationDate", value, "the value");
    if (this.system === "unknown") this.from1904 = new Calendar(new Map(given).set("dateSystem", "1904"));
    if (this.today !== undefined) return;
    const rule = "must be a date, such as TODAY() or 2027-03-15";
    throw new PricingError("valuationDate", `the value is ${show(value)}, but ${rule}.`);
  }

  private get orders(): readonly FieldOrder[] {
    return (this.fitting ??= ordersOf(this.given, this.system));
  }

  private warnsOf(name: string): boolean {
    return this.warnings.some((warning) => warning.startsWith(`${name}:`));
  }

  private dayOf(name: string, value: unknown, place: string): number | undefined {
    if (typeof value !== "string" && typeof value !== "number") return undefined;
    if (typeof value === "number" || !isLabel(value)) return dayOfNumber(Number(value), this.system);
    const [day, other] = daysOfText(value, this.orders);
    if (other !== undefined) {
      const found = `${place} is ${show(value)}, which may be ${showDate(day)} or ${showDate(other)}`;
      throw new PricingError(name, `${found}. Write it in that form, or give dateOrder as dmy, mdy or ymd.`);
    }
    if (day !== undefined && lacksDay(value) && !this.warnsOf(name)) {
      this.warnings.push(`${name}: ${place} is ${show(value)}, which has no day, and is read as ${showDate(day)}.`);
    }
    return day;
  }

  /** A time as a message quotes it: as a date, if it is one. */
  show(time: number): string {
    const label = showTime(time, this.today);
    return label.endsWith("Y") ? show(time) : label;
  }

  /** Warns if the date system is unknown, and matters to these times. */
  private inEitherSystem<Times>(name: string, timesBy: (calendar: Calendar) => Times): Times {
    const times = timesBy(this);
    if (this.from1904 && !this.warnsOf("dateSystem") && String(timesBy(this.from1904)) !== String(times)) {
      const found = `the workbook did not say how it counts dates, so 1900 is assumed. From 1904, ${name} would differ`;
      this.warnings.push(`dateSystem: ${found}. Add "dateSystem", 1900 or 1904.`);
    }
    return times;
  }

  private read(name: string, given: unknown, place: string): number {
    if (!this.from1904) return this.yearsTo(name, given, place);
    return this.inEitherSystem(name, (calendar) => calendar.yearsTo(name, given, place));
  }

  /** Negative in the past. A number that is no date comes back as it is, for its range to be checked. */
  private yearsTo(name: string, given: unknown, place: string): number {
    const value = asCell(given);
    const tenor = typeof value === "string" && parseTenor(value);
    if (tenor) return tenorInYears(tenor, this.today);
    const day = this.dayOf(name, value, place);
    if (day !== undefined && this.today !== undefined) return (day - this.today) / DAYS_A_YEAR;
    if (day !== undefined) {
      const found = `${place} is ${show(value)}, which looks like a date, but there is no valuationDate`;
      throw new PricingError(name, `${found}. Add "valuationDate", TODAY(), or enter years or a tenor.`);
    }
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (typeof value === "string" && value && !isLabel(value)) return readNumber(name, value, () => place);
    const rule = isTimeText(value)
      ? `is no date in the order ${listOr(this.orders)}`
      : "must be a finite number of years, a tenor such as 6M, or a date";
    const shown = typeof value === "string" ? showCell(value as Cell) : show(value);
    throw new PricingError(name, `${place} is ${shown}, but ${rule}.`);
  }

  /** One entry of a list or a table, in years from today, and negative if it is past. */
  entry(name: string, value: unknown, place: string): number {
    const time = this.read(name, value, place);
    if (Math.abs(time) <= YEARS.max) return time;
    const rule = `must be a date, a tenor or years, within ${YEARS.max} years of today`;
    throw new PricingError(name, `${place} is ${show(asCell(value))}, but ${rule}.`);
  }

  /** The time at which something ends, which must not have passed. */
  end(term: NumericTerm, value: unknown): number {
    const time = this.read(term.name, value, "the value");
    if (time >= 0 || time === value || this.today === undefined) return checkNumber(term, time);
    const found = `the value is ${this.show(time)}, which is before the valuationDate, ${this.show(0)}`;
    throw new PricingError(term.name, `${found}, so the option has expired.`);
  }

  /** A list of times, or the word for one. It keeps the user's order, and past entries, whose times are negative. */
  list(term: NumericTerm, value: unknown, maturity: number): number[] {
    const { name, maxLength = MAX_ROWS } = term;
    const isList = Array.isArray(value) || value instanceof Float64Array;
    const entries = isList ? (value as ArrayLike<unknown>) : typeof value === "string" ? value.split(";") : [value];
    if (entries.length === 0) throw new PricingError(name, "the list is empty, but needs at least one time.");
    checkLength(name, entries.length, maxLength);
    const word = entries.length === 1 && asCell(entries[0]);
    if (typeof word !== "string" || !isLabel(word) || isTimeText(word) || /\d/.test(word)) {
      return Array.from(entries, (one, i) => this.entry(name, one, isList || i > 0 ? `entry ${i + 1}` : "the value"));
    }
    const frequency = parseFrequency(word);
    const words = name === "barrierTimes" ? ["continuous", ...FREQUENCIES] : FREQUENCIES;
    if (!frequency) throw new PricingError(name, `must be times, or ${listOr(words)}, but is ${show(word)}.`);
    const times = this.inEitherSystem(name, ({ today }) => scheduleOf(frequency, maturity, today));
    if (times.length <= maxLength) return times;
    throw new PricingError(name, `${frequency} makes ${times.length} times, but the limit is ${maxLength}.`);
  }
}
