// What a column of dates says about a history: which way it runs, and how many rows make a year.
import { PricingError } from "../trade/errors.js";
import { FIELD_ORDERS, type FieldOrder, numberAsDate, parseDate } from "./date.js";
import { type Cell, showCell } from "./grid.js";

const DAYS_A_YEAR = 365.25;
export const TRADING_DAYS = 252;
export const CALENDAR_DAYS = 365;

/** Each usual frequency: the range of its median step in days, and the longest step that holidays explain. */
const FREQUENCIES = [
  { perYear: TRADING_DAYS, shortest: 0.9, longest: 4.1, pause: 11 },
  { perYear: 52, shortest: 6, longest: 8, pause: 15 },
  { perYear: 26, shortest: 13, longest: 15, pause: 29 },
  { perYear: 12, shortest: 27, longest: 33, pause: 63 },
  { perYear: 4, shortest: 88, longest: 94, pause: 185 },
  { perYear: 2, shortest: 180, longest: 186, pause: 367 },
  { perYear: 1, shortest: 362, longest: 369, pause: 733 },
];
/** Over fewer days than this, a count of rows says little about a year. */
const LONG_SPAN = 90;
/** With a smaller share of its rows than this, a history no longer has its nominal frequency. */
const MOSTLY_COMPLETE = 0.85;

function steps(days: readonly number[]): number[] {
  return days.slice(1).map((day, i) => Math.abs(day - days[i]));
}

function medianStep(days: readonly number[]): number {
  const sorted = steps(days).sort((a, b) => a - b);
  return sorted[(sorted.length - 1) >> 1];
}

function frequency(days: readonly number[]) {
  const median = medianStep(days);
  return FREQUENCIES.find(({ shortest, longest }) => median >= shortest && median <= longest);
}

function isRegular(days: readonly number[]): boolean {
  const pause = frequency(days)?.pause;
  return pause !== undefined && steps(days).every((step) => step <= pause);
}

/** The index of the first date that runs against most of the others, or −1. */
function firstReversal(days: readonly number[]): number {
  const signs = days.map((day, i) => (i === 0 ? 0 : Math.sign(day - days[i - 1])));
  const direction = signs.reduce((sum, sign) => sum + sign, 0) < 0 ? -1 : 1;
  return signs.indexOf(-direction);
}

/** The rows in a year, or undefined for dates within a day of each other, which say nothing of trading hours. */
export function periodsPerYear(days: readonly number[]): number | undefined {
  if (medianStep(days) < FREQUENCIES[0].shortest) return undefined;
  const span = Math.abs(days[days.length - 1] - days[0]);
  const observed = ((days.length - 1) * DAYS_A_YEAR) / span;
  const nominal = frequency(days)?.perYear;
  if (nominal === undefined || (span > LONG_SPAN && days.length > 20 && observed < MOSTLY_COMPLETE * nominal)) {
    return Number(observed.toPrecision(3));
  }
  return nominal === TRADING_DAYS && span >= 14 && observed > 340 ? CALENDAR_DAYS : nominal;
}

function dateOf(cell: Cell, order: FieldOrder): number | undefined {
  if (typeof cell === "boolean") return undefined;
  return typeof cell === "number" || /^\d+(\.\d+)?$/.test(cell) ? numberAsDate(Number(cell)) : parseDate(cell, order);
}

/** Whether plain numbers step as dates do and prices do not: one way, by whole days, at a usual frequency. */
export function stepsLikeDates(cells: readonly Cell[]): boolean {
  // Every column of prices comes here, and nearly all fail on their first cell.
  if (cells.length < 3 || cells.some((cell) => dateOf(cell, "ymd") === undefined)) return false;
  const days = cells.map((cell) => dateOf(cell, "ymd") ?? NaN);
  // A mistyped date or two must not turn the column into an asset.
  const rises = days.filter((day, i) => day > days[i - 1]).length;
  const falls = days.filter((day, i) => day < days[i - 1]).length;
  if (Math.min(rises, falls) > (days.length - 1) / 5) return false;
  return steps(days).every((step) => Math.abs(step - Math.round(step)) < 0.05) && frequency(days) !== undefined;
}

/** In 13-Jan, 14-Jan, 15-Jan the numbers were read as years, but may be days. This is that reading, if there is one. */
function asDaysOfOneMonth(cells: readonly Cell[]): number[][] {
  const [month, ...others] = cells.map((cell) => String(cell).replace(/(?<!\d)\d\d(?!\d)/, ""));
  if (/\d/.test(month) || others.some((other) => other !== month)) return [];
  const days = cells.map((cell) => dateOf(`${cell} 2000`, "dmy") ?? NaN);
  return days.some(Number.isNaN) ? [] : [days];
}

/**
 * The ways to read a column of dates that leave it in order: one, unless it is ambiguous throughout, as 01/02/2024,
 * 01/03/2024 is. All run in the same direction.
 * @param rows each cell's row number, for messages
 */
export function readDates(name: string, cells: readonly Cell[], rows: readonly number[]): number[][] {
  const tries = FIELD_ORDERS.map((order) => cells.map((cell) => dateOf(cell, order) ?? NaN));
  const complete = tries.filter((days) => !days.some(Number.isNaN));
  if (complete.length === 0) {
    const i = Math.max(...tries.map((days) => days.findIndex(Number.isNaN)));
    throw new PricingError(
      name,
      `the date in row ${rows[i]} is ${showCell(cells[i])}, but must be a date, spelt like those above it.`,
    );
  }
  const ordered = [...complete, ...asDaysOfOneMonth(cells)].filter((days) => firstReversal(days) < 0);
  if (ordered.length === 0) {
    const i = Math.max(...complete.map(firstReversal));
    const found = `row ${rows[i - 1]} has ${showCell(cells[i - 1])} and row ${rows[i]} has ${showCell(cells[i])}`;
    throw new PricingError(name, `the dates must run one way, but ${found}. Correct the date, or sort the rows.`);
  }
  const regular = ordered.filter(isRegular);
  const readings = regular.length > 0 ? regular : ordered;
  if (new Set(readings.map((days) => days[0] > days[days.length - 1])).size === 1) return readings;
  const found = `${showCell(cells[0])} in row ${rows[0]} can be read in more than one way, which changes the order`;
  throw new PricingError(name, `the date ${found}. Write dates as 2024-01-31.`);
}
