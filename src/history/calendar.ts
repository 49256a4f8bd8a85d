// What a history's dates say: how many rows make a year, and which steps are gaps.
import { weekdayOf } from "../time/date.js";
import { median } from "./statistics.js";

const DAYS_A_YEAR = 365.25;
export const TRADING_DAYS = 252;
/** The rows in a year of a market that is open on so many days a week. */
const DAILY_ROWS = [0, 52, 104, 157, 209, TRADING_DAYS, 313, 365];
const MONDAY_TO_FRIDAY = [false, true, true, true, true, true, false];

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
const [DAILY] = FREQUENCIES;
/** It takes two weeks to see on which days a market is open. */
const FORTNIGHT = 14;
/** The step over Easter is three times the usual one. A longer one is a gap. */
const LONG_WEEKEND = 3;
/** A longer holiday is no gap either, if it is at most this share of the history. */
const NEGLIGIBLE = 0.03;
/** With a smaller share of its rows than this, beyond a few holidays, a history no longer has its nominal frequency. */
const MOSTLY_COMPLETE = 0.92;
const FEW_HOLIDAYS = 3;

export function steps(days: readonly number[]): number[] {
  return days.slice(1).map((day, i) => Math.abs(day - days[i]));
}

const usualStep = (days: readonly number[]) => median(steps(days).filter((step) => step > 0));
const sum = (list: readonly number[]) => list.reduce((total, x) => total + x, 0);

export function frequencyOf(days: readonly number[]) {
  const step = usualStep(days);
  return FREQUENCIES.find(({ shortest, longest }) => step >= shortest && step <= longest);
}

export function isIntraday(days: readonly number[]): boolean {
  return usualStep([...days].sort((a, b) => a - b)) < DAILY.shortest;
}

export function isRegular(days: readonly number[]): boolean {
  const pause = frequencyOf(days)?.pause;
  return days.length < 2 || (pause !== undefined && steps(days).every((step) => step <= pause));
}

/** For each day of the week, whether it has a row at least half as often as the commonest. */
function openDays(days: readonly number[]): boolean[] {
  if (sum(steps(days).filter((step) => step <= DAILY.pause)) < FORTNIGHT) return MONDAY_TO_FRIDAY;
  const counts = MONDAY_TO_FRIDAY.map(() => 0);
  for (const day of days) counts[weekdayOf(day)]++;
  const most = Math.max(...counts);
  // In a few weeks, holidays can take most of the Mondays.
  return counts.map((count, k) => 2 * count >= most || (MONDAY_TO_FRIDAY[k] && count > 0 && most - count <= 2));
}

/** The open days after one date, up to and with another. */
function openDaysBetween(open: readonly boolean[], from: number, to: number): number {
  const weeks = Math.floor((to - from) / 7);
  let count = weeks * open.filter(Boolean).length;
  for (let day = from + 7 * weeks + 1; day < to; day++) count += Number(open[weekdayOf(day)]);
  return Math.max(1, count + Number((to - from) % 7 > 0));
}

export interface Pace {
  /** For each step from one row to the next, whether it is too long to count as one period. */
  readonly isGap: boolean[];
  /** The rows in a year if none were missing. */
  readonly nominal?: number;
  /** The same, or fewer if many are missing. */
  readonly perYear?: number;
}

/** @param places where rows stand in a list that says nothing of time */
export function paceOfRows(places: readonly number[]): Pace {
  const longest = LONG_WEEKEND * usualStep(places);
  return { isGap: steps(places).map((step) => step > longest) };
}

function dailyPace(days: readonly number[]): Pace {
  const open = openDays(days);
  const perWeek = open.filter(Boolean).length;
  const lengths = days.slice(1).map((day, i) => openDaysBetween(open, days[i], day));
  const longest = LONG_WEEKEND * median(lengths);
  const isHoliday = (i: number) => days[i + 1] - days[i] <= DAILY.pause && lengths[i] <= NEGLIGIBLE * days.length;
  const isGap = lengths.map((length, i) => length > longest && !isHoliday(i));
  const kept = lengths.filter((_, i) => !isGap[i]);
  const nominal = DAILY_ROWS[perWeek];
  const observed = (kept.length * DAYS_A_YEAR * perWeek) / (7 * sum(kept));
  const slack = sum(kept) / Math.max(1, sum(kept) - FEW_HOLIDAYS);
  return { isGap, nominal, perYear: observed * slack < MOSTLY_COMPLETE * nominal ? Math.round(observed) : nominal };
}

/** @param days whole days, oldest first, each once */
export function paceOfDates(days: readonly number[]): Pace {
  const frequency = frequencyOf(days);
  if (frequency === DAILY) return dailyPace(days);
  const lengths = steps(days);
  const longest = frequency ? (1.5 * DAYS_A_YEAR) / frequency.perYear : LONG_WEEKEND * usualStep(days);
  const isGap = lengths.map((step) => step > longest);
  const kept = lengths.filter((_, i) => !isGap[i]);
  const perYear = frequency?.perYear ?? Number(((kept.length * DAYS_A_YEAR) / sum(kept)).toPrecision(3));
  return { isGap, nominal: perYear, perYear };
}
