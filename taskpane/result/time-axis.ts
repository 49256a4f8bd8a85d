// Times in years from today, written as dates where the trade has a valuation date.
import type uPlot from "uplot";
import { showDate } from "../../src/time/date.js";
import type { Outline } from "../../src/pricing/outline.js";
import { addMonths, DAY_MS, DAYS_A_YEAR } from "../../src/time/tenor.js";
import { formatNumber } from "../format.js";

type Span = Pick<Outline, "today" | "maturity">;

const MOST_TICKS = 5;
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240];
const DAY_STEPS = [1, 2, 7, 14];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export function inYears(time: number): string {
  return `${formatNumber(time, 5)} year${time === 1 ? "" : "s"}`;
}

export function when({ today }: Pick<Span, "today">, time: number): string {
  return today === undefined ? inYears(time) : showDate(Math.round(today + time * DAYS_A_YEAR));
}

/** The days to mark, and their labels: firsts of months, or for a short trade days. */
export function dateTicks(today: number, days: number): [day: number, label: string][] {
  const start = Math.floor(today);
  const dateOf = (day: number) => new Date(day * DAY_MS);
  const apart = DAY_STEPS.find((step) => days / step < MOST_TICKS);
  if (apart) {
    const marked = Array.from({ length: Math.floor(days / apart) + 1 }, (_, k) => start + k * apart);
    return marked.map((day) => [day, `${dateOf(day).getUTCDate()} ${MONTHS[dateOf(day).getUTCMonth()]}`]);
  }
  const step = MONTH_STEPS.find((months) => (12 * days) / DAYS_A_YEAR / months < MOST_TICKS) ?? 240;
  const january = Date.UTC(dateOf(start).getUTCFullYear(), 0) / DAY_MS;
  return Array.from({ length: MOST_TICKS + 13 }, (_, k) => addMonths(january, k * step))
    .filter((day) => day >= today && day <= today + days)
    .map((day) => {
      const year = String(dateOf(day).getUTCFullYear());
      return [day, step >= 12 ? year : `${MONTHS[dateOf(day).getUTCMonth()]} ’${year.slice(2)}`];
    });
}

export function timeAxis({ today, maturity }: Span): uPlot.Axis {
  if (today === undefined) return { label: "Years", values: (_, ticks) => ticks.map((x) => formatNumber(x)) };
  const ticks = dateTicks(today, maturity * DAYS_A_YEAR);
  return { splits: ticks.map(([day]) => (day - today) / DAYS_A_YEAR), values: () => ticks.map(([, label]) => label) };
}

/** From today, with room for what is drawn at maturity. */
export function scheduleRange({ maturity }: Span): [number, number] {
  return [0, 1.05 * maturity];
}

/** A range for these values that is at least so tall, so that rounding does not fill a plot. */
export function rangeOf(values: readonly number[], least: number): [number, number] {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const reach = 0.58 * Math.max(high - low, least);
  return [(low + high) / 2 - reach, (low + high) / 2 + reach];
}
