// A time as it was written: years, a tenor or a date. A day is counted from 1970, and the time of day is dropped.
import { FIELD_ORDERS, type FieldOrder, numberAsDate, parseDate, showDate } from "./date.js";
import { parseNumber } from "../text/number.js";
import { DAY_MS, parseTenor } from "./tenor.js";

/** One that is unknown counts as 1900 does. */
export type DateSystem = "1900" | "1904" | "unknown";

/** Excel's serial number for 1 January 1970. */
const SERIAL_1970 = { 1900: 25_569, 1904: 24_107, unknown: 25_569 };
/** Excel's serial numbers for the years 1954 to 2173. */
export const DATE_SERIALS = { min: 20_000, max: 100_000 };

export function isSerial(x: unknown): x is number {
  return typeof x === "number" && x >= DATE_SERIALS.min && x <= DATE_SERIALS.max;
}

export function serialOf(day: number, system: DateSystem = "1900"): number {
  return day + SERIAL_1970[system];
}

/** The day that a number stands for: a serial, or digits as in 20270315. */
export function dayOfNumber(x: number, system: DateSystem = "1900"): number | undefined {
  if (isSerial(x)) return Math.floor(x) - SERIAL_1970[system];
  return Number.isInteger(x) && x >= 1e7 && x < 1e8 ? numberAsDate(x) : undefined;
}

/** The tag, unlike instanceof, also knows a Date from another frame. */
export function isDateObject(value: unknown): value is Date {
  return typeof value === "object" && Object.prototype.toString.call(value) === "[object Date]";
}

/**
 * The day that a Date was made for, as in 2027-03-15. `new Date("2027-03-15")` is midnight in UTC, and any other is
 * taken in local time, as `new Date(2027, 2, 15)` and `new Date()` are meant.
 */
export function textOfDate(date: Date): string {
  const ms = date.getTime();
  if (Number.isNaN(ms)) return "Invalid Date";
  return showDate(Math.floor((ms % DAY_MS === 0 ? ms : ms - 60_000 * date.getTimezoneOffset()) / DAY_MS));
}

/** The days that text may spell under these orders of its fields. */
export function daysOfText(text: string, orders: readonly FieldOrder[] = FIELD_ORDERS): number[] {
  const days = orders.flatMap((order) => parseDate(text, order) ?? []);
  return [...new Set(days.map(Math.floor))];
}

/** Whether a value is a tenor or a date in words. Such text is no label, though it is no number. */
export function isTimeText(value: unknown): value is string {
  if (typeof value !== "string" || parseNumber(value, ".") !== undefined) return false;
  return parseTenor(value) !== undefined || daysOfText(value).length > 0;
}

/** Whether a value is written as a date, and not as a length of time. */
export function isDate(value: unknown): boolean {
  if (typeof value !== "string") return isDateObject(value) || dayOfNumber(Number(value)) !== undefined;
  return dayOfNumber(Number(value)) !== undefined || (!parseTenor(value) && isTimeText(value));
}

/** Whether a date names only a month or a quarter, as Jun 2027 and Q2 2027 do. */
export function lacksDay(text: string): boolean {
  const fields = text.match(/\d+/g) ?? [];
  if (fields.length === 1) return fields[0].length < 8;
  return fields.length === 2 && fields[0].length < 8 && !/\p{L}{3}/u.test(text);
}
