// Dates as people write them, as days since 1970. What 01/02/03 means is for a whole column to settle, so a date is
// read under a stated order. Month names come from Intl: a date library with locales would outweigh the whole worker.
export type FieldOrder = "ymd" | "dmy" | "mdy";
export const FIELD_ORDERS: readonly FieldOrder[] = ["ymd", "dmy", "mdy"];

const DAY_MS = 86_400_000;
/** Excel's serial number for 1 January 1970. */
const SERIAL_1970 = 25_569;
const LONGEST_DATE = 64;
const LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pt"];

const TIME = /(?:t|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s?([ap]m)?\s?(?:z|utc|gmt|[+-]\d\d:?\d\d)?$/;
/** Words around a date that say nothing more: weekdays, and the filling of "2nd of May" or "2 de mayo". */
const FILLER = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of|de|er)$/;

function plain(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
}

let months: Map<string, number> | undefined;

function monthNumber(word: string): number | undefined {
  if (!months) {
    months = new Map([
      ["sept", 9],
      ["mrz", 3],
    ]);
    for (const language of LANGUAGES) {
      for (const month of ["long", "short"] as const) {
        const format = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
        for (let m = 0; m < 12; m++) months.set(plain(format.format(Date.UTC(2001, m))).replace(".", ""), m + 1);
      }
    }
  }
  return months.get(word);
}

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

function timeOfDay([, hour, minute, second = "0", half]: RegExpExecArray): number {
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  return (hours + Number(minute) / 60 + Number(second) / 3600) / 24;
}

/** The date that text spells. `order` matters only where the text leaves it open. */
export function parseDate(cell: string, order: FieldOrder): number | undefined {
  if (cell.length > LONGEST_DATE || !/\d/.test(cell)) return undefined;
  const whole = plain(cell).replace(/[年月日]/g, " ");
  const time = TIME.exec(whole);
  const text = whole.slice(0, time?.index).trim();
  const fields = text.match(/\d+/g) ?? [];
  const words = (text.match(/\p{L}+/gu) ?? []).filter((word) => !FILLER.test(word));
  const month = words.length === 1 ? monthNumber(words[0]) : undefined;
  if (words.length > 0 && !month) return undefined;
  const day = month ? withMonthName(month, fields) : allNumeric(text, fields, order);
  return day === undefined || !time ? day : day + timeOfDay(time);
}

/** The date that a number stands for: a year, an Excel serial, yyyymm, yyyymmdd, or Unix seconds or milliseconds. */
export function numberAsDate(x: number): number | undefined {
  const digits = String(x);
  if (/^(19|20)\d\d$/.test(digits)) return dayNumber(digits, 1, 1);
  if (x >= 10_000 && x < 100_000) return x - SERIAL_1970;
  if (/^(19|20)\d{4}$/.test(digits)) return dayNumber(digits.slice(0, 4), Number(digits.slice(4)), 1);
  if (/^\d{8}$/.test(digits)) return dayNumber(digits.slice(0, 4), Number(digits.slice(4, 6)), Number(digits.slice(6)));
  if (x >= 1e8 && x < 5e9) return (1000 * x) / DAY_MS;
  return x >= 1e11 && x < 5e12 ? x / DAY_MS : undefined;
}

/** As in 2024-01-31. */
export function showDate(day: number): string {
  return new Date(Math.round(day * DAY_MS)).toISOString().slice(0, 10);
}
