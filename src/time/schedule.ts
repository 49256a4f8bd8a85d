// The times that one word stands for. They count back from maturity, and stop short of today.
import { addMonths, DAY_MS, DAYS_A_YEAR } from "./tenor.js";

const TIMES_A_YEAR = { daily: 252, weekly: 52, monthly: 12, quarterly: 4, semiannual: 2, annual: 1, maturity: 0 };
export type Frequency = keyof typeof TIMES_A_YEAR;
export const FREQUENCIES = Object.keys(TIMES_A_YEAR) as Frequency[];

const OTHER_NAMES: Readonly<Record<string, Frequency>> = {
  semiannually: "semiannual",
  halfyearly: "semiannual",
  annually: "annual",
  yearly: "annual",
  atmaturity: "maturity",
  expiry: "maturity",
  atexpiry: "maturity",
  european: "maturity",
  final: "maturity",
  dailyclose: "daily",
};

/** Times closer than this many years are one time, computed in two ways. */
export const SAME_TIME = 1e-9;

/** Whether text says that a barrier is watched at every moment. */
export function isContinuous(text: string): boolean {
  return /^(continuous(ly)?|american|intraday)$/i.test(text);
}

export function parseFrequency(text: string): Frequency | undefined {
  const word = text.toLowerCase().replace(/[\s_-]/g, "");
  return FREQUENCIES.find((name) => name === word || name === OTHER_NAMES[word]);
}

/** The day that is this many steps before the last. */
function dayBefore(frequency: Frequency, last: number, steps: number): number {
  if (frequency === "daily") return last - steps;
  if (frequency === "weekly") return last - 7 * steps;
  // Each is counted from the last, so that a short month does not pull in those before it.
  return addMonths(last, (-12 / TIMES_A_YEAR[frequency]) * steps);
}

/**
 * In years, ascending, and ending with maturity.
 * @param today if it is known, the steps are weekdays, weeks or calendar months
 */
export function scheduleOf(frequency: Frequency, maturity: number, today?: number): number[] {
  const times = [maturity];
  for (let steps = 1; frequency !== "maturity"; steps++) {
    let time = maturity - steps / TIMES_A_YEAR[frequency];
    let isOpen = true;
    if (today !== undefined) {
      const day = dayBefore(frequency, today + Math.round(maturity * DAYS_A_YEAR), steps);
      time = (day - today) / DAYS_A_YEAR;
      isOpen = frequency !== "daily" || new Date(day * DAY_MS).getUTCDay() % 6 !== 0;
    }
    if (time <= SAME_TIME) break;
    if (isOpen) times.push(time);
  }
  return times.reverse();
}
