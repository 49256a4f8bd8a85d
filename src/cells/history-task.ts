// From a price history to its annual covariance, as a worker's task.
import { splitCovariance, type VolsAndCorrelation } from "../covariance/check.js";
import { sampleCovariance, weightedCovariance } from "../covariance/estimate.js";
import { PricingError, show } from "../trade/errors.js";
import { type HistoryReport, type HistorySource, readHistory } from "./history.js";
import { CALENDAR_DAYS, TRADING_DAYS } from "./timeline.js";

export interface EstimateOptions {
  /** Without it, 252 for daily or undated rows, and otherwise what the dates suggest. */
  readonly periodsPerYear?: number;
  /** The weight of each return relative to the next. Without it, or at 1, the estimate is the sample covariance. */
  readonly decay?: number;
}

export interface Estimate extends HistoryReport, VolsAndCorrelation {
  readonly covariance: number[][];
  /** The figure that was used. */
  readonly periodsPerYear: number;
  /** The prices of the newest row that was used. */
  readonly latest: number[];
  /** Present if the default of `periodsPerYear` was used, and the dates speak against it. */
  readonly warning?: string;
}

/** Seconds in a year, rounded up. */
const MAX_PERIODS = 32_000_000;
/** Below this nearly all the weight is on the last return, and the number is far more likely 1 − decay. */
const MIN_DECAY = 0.5;

function checkOptions({ periodsPerYear = TRADING_DAYS, decay = 1 }: EstimateOptions): void {
  if (!(periodsPerYear >= 1 && periodsPerYear <= MAX_PERIODS)) {
    const rule = `must be from 1 to ${MAX_PERIODS.toLocaleString("en-US")}, such as 252 for daily prices or 12 for monthly`;
    throw new PricingError("periodsPerYear", `the value is ${show(periodsPerYear)}, but ${rule}.`);
  }
  if (decay >= MIN_DECAY && decay <= 1) return;
  const meant = [decay / 100, 1 - decay].find((x) => x >= MIN_DECAY && x < 1);
  const cure = meant === undefined ? "0.94 is usual for daily prices." : `Did you mean ${show(meant)}?`;
  throw new PricingError("decay", `the value is ${show(decay)}, but must be from ${MIN_DECAY} to 1. ${cure}`);
}

function defaultPeriods({ order, suggestedPeriodsPerYear: suggested }: HistoryReport): number {
  if (order === "undated" || suggested === CALENDAR_DAYS) return TRADING_DAYS;
  if (suggested !== undefined) return suggested;
  throw new PricingError(
    "periodsPerYear",
    "is needed, because the dates are less than a day apart, or can be read in more than one way. Enter the number of rows in a year.",
  );
}

const EVERY_DAY = `The dates run seven days a week, so at ${TRADING_DAYS} rows a year the volatilities are too low. Give ${CALENDAR_DAYS}.`;

/** With `mostCells`, a history whose covariance would have more entries is refused before its prices are read. */
export function estimateCovariance(input: HistorySource & EstimateOptions & { readonly mostCells?: number }): Estimate {
  checkOptions(input);
  const { prices, ...report } = readHistory(input, input.mostCells);
  const { periodsPerYear = defaultPeriods(report), decay = 1 } = input;
  const covariance =
    decay === 1 ? sampleCovariance(prices, periodsPerYear) : weightedCovariance(prices, periodsPerYear, decay);
  const isDoubtful = input.periodsPerYear === undefined && report.suggestedPeriodsPerYear === CALENDAR_DAYS;
  return {
    ...report,
    ...splitCovariance(covariance),
    covariance,
    periodsPerYear,
    latest: prices[prices.length - 1],
    warning: isDoubtful ? EVERY_DAY : undefined,
  };
}
