// Dates as people write them, as days since 1970. What 01/02/03 means is for a whole column to settle, so a date is
// read under a stated order.
import { monthIn, plain } from "./month-names.js";
import { DAY_MS } from "./tenor.js";

export type FieldOrder = "ymd" | "dmy" | "mdy";
export const FIELD_ORDERS: readonly FieldOrder[] = ["ymd", "dmy", "mdy"];

/** Excel's serial number for 1 January 1970. */
const SERIAL_1970 = 25_569;
const LONGEST_DATE = 64;
const TIME =
  /(?:t|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s?([ap]m)?\s?(?:z|utc|gmt|[a-z]{1,3}t)?\s?(?:[+-]\d\d?(?::?\d\d)?)?$/;
/** As in 20240131 170000. */
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[ t]?(\d\d)(\d\d)(\d\d)?z?)?$/;
/** As in 2024-Q1, Q1 2024 and 2024M01. */
const PERIOD = /^(?:(\d{4})[ -]?([qm])(\d\d?)|q([1-4])[ /-]?(\d{4}))$/;

function dayNumber(yearText: string, month: number, day: number): number | undefined {
  if (yearText.length !== 2 && yearText.length !== 4) return undefined;
  // POSIX's rule for a year of two digits.
  const year = Number(yearText) + (yearText.length === 4 ? 0 : Number(yearText) < 69 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 1800 && year <= 2200 ? date.getTime() / DAY_MS : undefined;
}

function withMonthName(month: number, [a, b, extra]: string[]): number | undefined {
  if (a === undefined || extra !== undefined) return undefined;
  if (b === undefined) return dayNumber(a, month, 1);
  return a.length === 4 ? dayNumber(a, month, Number(b)) : dayNumber(b, month, Number(a));
}

function allNumeric(text: string, fields: string[], order: FieldOrder): number | undefined {
  const [a, b, c] = fields;
  if (/^(\d{4}[-/]\d\d?|\d\d?[-/]\d{4})$/.test(text)) {
    return a.length === 4 ? dayNumber(a, Number(b), 1) : dayNumber(b, Number(a), 1);
  }
  if (fields.length !== 3 || text.includes(",") || b.length > 2) return undefined;
  if (a.length === 4) return dayNumber(a, Number(b), Number(c));
  // Only those who put the day first write dates with dots.
  if (order === "dmy" || text.includes(".")) return dayNumber(c, Number(b), Number(a));
  return order === "mdy" ? dayNumber(c, Number(a), Number(b)) : dayNumber(a, Number(b), Number(c));
}

function timeOfDay(hour = "0", minute = "0", second = "0", half?: string): number {
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  return (hours + Number(minute) / 60 + Number(second) / 3600) / 24;
}

function compactDate(text: string): number | undefined {
  const [, year = "", month, day, hour, minute, second] = COMPACT.exec(text) ?? [];
  const date = dayNumber(year, Number(month), Number(day));
  return date === undefined || Number(hour) > 24 ? undefined : date + timeOfDay(hour, minute, second);
}

/** The first day of a numbered quarter or month. */
function periodStart([, year, unit, count, quarter, yearAfter]: RegExpExecArray): number | undefined {
  return dayNumber(year ?? yearAfter, unit === "m" ? Number(count) : 3 * Number(count ?? quarter) - 2, 1);
}

function dayOf(text: string, order: FieldOrder): number | undefined {
  if (COMPACT.test(text)) return compactDate(text);
  const period = PERIOD.exec(text);
  if (period) return periodStart(period);
  const fields = text.match(/\d+/g) ?? [];
  if (fields.length > 3 || !fields.some(({ length }) => length === 2 || length === 4)) return undefined;
  const month = monthIn(text.match(/\p{L}+/gu) ?? [], fields.length < 3);
  if (month === undefined) return undefined;
  return month ? withMonthName(month, fields) : allNumeric(text.replace(/^\D+/, ""), fields, order);
}

/**
 * The date that text spells, with its time of day as a fraction. A time zone is passed over, so the date is the local one.
 * @param order matters only where the text leaves it open
 */
export function parseDate(cell: string, order: FieldOrder): number | undefined {
  if (cell.length > LONGEST_DATE || !/\d/.test(cell)) return undefined;
  const whole = plain(cell.replace(/[年月日년월일]/g, " "));
  const time = TIME.exec(whole);
  const day = dayOf(whole.slice(0, time?.index).trim(), order);
  return day === undefined || !time ? day : day + timeOfDay(...time.slice(1));
}

/**
 * The date that a number stands for: a year, an Excel serial, yyyymm, yyyymmdd with or without a time, or Unix time in
 * seconds down to nanoseconds.
 */
export function numberAsDate(x: number): number | undefined {
  const digits = String(x);
  if (/^(19|20)\d\d$/.test(digits)) return dayNumber(digits, 1, 1);
  if (x >= 10_000 && x < 100_000) return x - SERIAL_1970;
  if (/^(19|20)\d{4}$/.test(digits)) return dayNumber(digits.slice(0, 4), Number(digits.slice(4)), 1);
  const compact = compactDate(digits);
  if (compact !== undefined) return compact;
  const perSecond = [1, 1e3, 1e6, 1e9].find((unit) => x >= 1e8 * unit && x < 5e9 * unit);
  return perSecond && x / ((perSecond * DAY_MS) / 1000);
}

/** The date in a cell, whether it holds a number, a number as text, or a date as text. */
export function dateOf(cell: number | string | boolean, order: FieldOrder): number | undefined {
  if (typeof cell === "boolean") return undefined;
  return typeof cell === "number" || /^\d+(\.\d+)?$/.test(cell) ? numberAsDate(Number(cell)) : parseDate(cell, order);
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(day: number): number {
  return (((Math.floor(day) + 4) % 7) + 7) % 7;
}

/** As in 2024-01-31. */
export function showDate(day: number): string {
  return new Date(Math.round(day * DAY_MS)).toISOString().slice(0, 10);
}
