// What a piece of text means in a cell: a number, a date or a time, or else nothing but itself.
import { type FieldOrder, parseDate } from "../../src/time/date.js";
import { type DecimalMark, parseNumber } from "../../src/text/number.js";
import type { Conventions } from "./conventions.js";

export interface Entry {
  /** A date is its Excel serial. */
  readonly value: number;
  /** The number format that the spelling asks for. */
  readonly format?: string;
}

/** The month is a word, so that a day taken for a month can be seen. */
export const DATE_FORMAT = "d mmm yyyy";
export const DATE_TIME_FORMAT = `${DATE_FORMAT} hh:mm:ss`;

/** Excel's serial for 1 January 1970. Below 61 its serials count a 29 February 1900. */
const [SERIAL_1970, FIRST_TRUE_SERIAL] = [25_569, 61];
/** More digits than a number holds: an identifier. */
const LONG_INTEGER = /^\d{16,}$/;
const CURRENCY = /^(-?)([$€£¥])\s?|\s?([$€£¥])$/;
const TIME = /^(\d{1,4}):([0-5]\d)(?::([0-5]\d))?(?:\s?([ap])m)?$/i;

/** The number that text spells with this decimal mark, under a currency sign or an accountant's brackets. */
export function numberWith(text: string, mark: DecimalMark): Entry | undefined {
  const signed = text.replace(/^\((.*)\)$/, "-$1");
  const [, , before, after] = CURRENCY.exec(signed) ?? [];
  const bare = signed.replace(CURRENCY, "$1");
  const value = LONG_INTEGER.test(bare) ? undefined : parseNumber(bare, mark);
  if (value === undefined) return undefined;
  if (before ?? after) return { value, format: before ? `"${before}"#,##0.00` : `#,##0.00" ${after}"` };
  if (!bare.endsWith("%")) return { value };
  const decimals = /^\d*/.exec(bare.split(mark)[1] ?? "")![0].length;
  return { value, format: `0.${"0".repeat(Math.max(decimals, 2))}%` };
}

function readNumber(text: string, { decimal, group }: Conventions): Entry | undefined {
  // "100 105" is a list, unless spaces are what groups thousands.
  if (/\d \d/.test(text) && !/\s/.test(group)) return undefined;
  if (decimal === ".") return numberWith(text, ".");
  // Formulas have points everywhere, so a point that groups no thousands is a decimal point too.
  if (group !== "." && !text.includes(",")) return numberWith(text, ".") ?? numberWith(text, ",");
  return numberWith(text, ",") ?? numberWith(text, ".");
}

/** A day, a month and a year. With less, as in "1/2" or "Mar 27", there is no telling what is meant. */
export function dateWith(text: string, order: FieldOrder): Entry | undefined {
  const date = text.replace(/(?:t|,?\s+)\d\d?:\d\d.*$/i, "");
  const isNumeric = /^\d+(?:([/-])\d+\1\d+|\. ?\d+\. ?\d+\.?|年\d+月\d+日)$/.test(date);
  if (!isNumeric && !(date.match(/\d+/g)?.length === 2 && /\p{L}{3}/u.test(date))) return undefined;
  // Where the year comes first, 3/6/2027 follows no convention.
  if (isNumeric && order === "ymd" && /^\d\d?[/-]\d\d?[/-]\d{4}$/.test(date)) return undefined;
  // Nor is 1.2.10 a date to those who do not put the day first.
  if (isNumeric && order !== "dmy" && date.includes(".") && !/\d{4}/.test(date)) return undefined;
  const day = parseDate(text.replace(/(\d)\.$/, "$1"), order);
  if (day === undefined || day + SERIAL_1970 < FIRST_TRUE_SERIAL) return undefined;
  return { value: day + SERIAL_1970, format: Number.isInteger(day) ? DATE_FORMAT : DATE_TIME_FORMAT };
}

function readTime(text: string): Entry | undefined {
  const [, hour, minute, second, half] = TIME.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const value = (3600 * hours + 60 * Number(minute) + Number(second ?? 0)) / 86_400;
  return { value, format: `${hours < 24 ? "h" : "[h]"}:mm${second ? ":ss" : ""}` };
}

/** Undefined for text that stays text. */
export function readEntry(typed: string, conventions: Conventions): Entry | undefined {
  // East Asian keyboards type digits and signs at full width.
  const text = typed.trim().replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  if (!/\d/.test(text)) return undefined;
  return readNumber(text, conventions) ?? readTime(text) ?? dateWith(text, conventions.order);
}
