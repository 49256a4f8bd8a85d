// Reads columns of dates: which field is the day, and which way they run.
import { dateOf, FIELD_ORDERS, type FieldOrder } from "../time/date.js";
import { type Cell, showCell } from "../text/grid.js";
import { PricingError } from "../errors.js";
import { frequencyOf, isIntraday, isRegular, steps } from "./calendar.js";
import { PRICES } from "./cell.js";

export interface DateCells {
  readonly cells: readonly Cell[];
  /** Each cell's row number, for messages. */
  readonly rows: readonly number[];
}

/** For each list of cells, its dates as days since 1970. */
type Reading = number[][];

/** Unix time since 2001. No price is this large. */
const UNIX_TIME = 1e9;
/** How far from midnight summer time and a neighbouring time zone can put a day's stamp, in days. */
const NEAR_MIDNIGHT = 2.5 / 24;

const runsBack = (days: readonly number[]) => days[0] > days[days.length - 1];

/** The index of the first date that runs against most of the others, or −1. */
function firstReversal(days: readonly number[]): number {
  const signs = days.map((day, i) => (i === 0 ? 0 : Math.sign(day - days[i - 1])));
  const direction = signs.reduce((sum, sign) => sum + sign, 0) < 0 ? -1 : 1;
  return signs.indexOf(-direction);
}

/** Whether plain numbers step as dates do and prices do not: one way, by whole days, at a usual frequency. */
export function stepsLikeDates(cells: readonly Cell[]): boolean {
  // Every column of prices comes here, and nearly all fail on their first cell.
  if (cells.length < 3 || cells.some((cell) => dateOf(cell, "ymd") === undefined)) return false;
  // A long table has each date once for every asset.
  const days = cells.filter((cell, i) => cell !== cells[i - 1]).map((cell) => dateOf(cell, "ymd") ?? NaN);
  // A mistyped date or two must not turn the column into an asset.
  const rises = days.filter((day, i) => day > days[i - 1]).length;
  const falls = days.filter((day, i) => day < days[i - 1]).length;
  if (days.length < 3 || Math.min(rises, falls) > (days.length - 1) / 5) return false;
  const seconds = steps(days).map((step) => Math.round(step * 86_400));
  if (Number(cells[0]) >= UNIX_TIME && seconds.every((step) => step > 0 && step % 60 === 0)) return true;
  return steps(days).every((step) => Math.abs(step - Math.round(step)) < 0.05) && frequencyOf(days) !== undefined;
}

/** In 13-Jan, 14-Jan, 15-Jan the numbers were read as years, but may be days. This is that reading, if there is one. */
function asDaysOfOneMonth(lists: readonly DateCells[]): Reading[] {
  const rest = (cell: Cell) => String(cell).replace(/(^|\D)\d\d(?!\d)/, "$1");
  const month = rest(lists[0].cells[0]);
  if (/\d/.test(month) || lists.some(({ cells }) => cells.some((cell) => rest(cell) !== month))) return [];
  const reading = lists.map(({ cells }) => cells.map((cell) => dateOf(`${cell} 2000`, "dmy") ?? NaN));
  return reading.flat().some(Number.isNaN) ? [] : [reading];
}

function readIn(order: FieldOrder, lists: readonly DateCells[]): Reading {
  const known = new Map<Cell, number>();
  const read = (cell: Cell) => known.get(cell) ?? known.set(cell, dateOf(cell, order) ?? NaN).get(cell) ?? NaN;
  return lists.map(({ cells }) => cells.map(read));
}

/** The list and the index of the fault in the reading that got furthest. */
function furthest(readings: readonly Reading[], findFault: (days: number[]) => number): [number, number] {
  const faults = readings.map((reading): [number, number] => {
    const k = reading.findIndex((days) => findFault(days) >= 0);
    return [k, findFault(reading[k])];
  });
  return faults.sort((a, b) => b[0] - a[0] || b[1] - a[1])[0];
}

/** Dates a day or more apart lose their time of day, so that markets which close at different hours share them. */
function wholeDays(days: number[]): number[] {
  if (isIntraday(days)) return days;
  const times = days.map((day) => day - Math.floor(day));
  const straddles = times.some((time) => time < NEAR_MIDNIGHT) && times.some((time) => time > 1 - NEAR_MIDNIGHT);
  const isMidnight = straddles && times.every((time) => Math.min(time, 1 - time) < NEAR_MIDNIGHT);
  return days.map(isMidnight ? Math.round : Math.floor);
}

/**
 * The ways to read a table's dates that leave each list in order: one, unless they are ambiguous throughout, as
 * 01/02/2024, 01/03/2024 are. All run in the same direction.
 * @param isAnyOrder whether the rows may be unsorted, as a database gives them
 */
export function readDates(lists: readonly DateCells[], isAnyOrder: boolean): Reading[] {
  const tries = FIELD_ORDERS.map((order) => readIn(order, lists));
  const complete = tries.filter((reading) => !reading.some((days) => days.some(Number.isNaN)));
  if (complete.length === 0) {
    const [k, i] = furthest(tries, (days) => days.findIndex(Number.isNaN));
    const found = `the date in row ${lists[k].rows[i]} is ${showCell(lists[k].cells[i])}`;
    throw new PricingError(PRICES, `${found}, but must be a date, spelt like those above it.`);
  }
  const isSame = (a: Reading, b: Reading) => a.every((days, k) => days.every((day, i) => day === b[k][i]));
  const distinct = [...complete, ...asDaysOfOneMonth(lists)].filter(
    (reading, n, all) => !all.slice(0, n).some((other) => isSame(reading, other)),
  );
  const ordered = distinct.filter((reading) => reading.every((days) => firstReversal(days) < 0));
  if (ordered.length === 0) {
    if (isAnyOrder && distinct.length === 1) return [distinct[0].map(wholeDays)];
    const [k, i] = furthest(distinct, firstReversal);
    const { cells, rows } = lists[k];
    const found = `row ${rows[i - 1]} has ${showCell(cells[i - 1])} and row ${rows[i]} has ${showCell(cells[i])}`;
    throw new PricingError(PRICES, `the dates must run one way, but ${found}. Correct the date, or sort the rows.`);
  }
  const regular = ordered.filter((reading) => reading.every(isRegular));
  const readings = regular.length > 0 ? regular : ordered;
  if (new Set(readings.map(([days]) => runsBack(days))).size === 1) return readings.map((all) => all.map(wholeDays));
  const found = `${showCell(lists[0].cells[0])} in row ${lists[0].rows[0]} can be read in more than one way`;
  throw new PricingError(PRICES, `the date ${found}, which changes the order. Write dates as 2024-01-31.`);
}
