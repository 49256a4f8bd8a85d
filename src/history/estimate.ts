// From a price history to its annual covariance, as a worker's task.
import { splitCovariance, type VolsAndCorrelation } from "../covariance/check.js";
import { sampleCovariance, weightedCovariance } from "../covariance/estimate.js";
import { counted, PricingError, show } from "../errors.js";
import { TRADING_DAYS } from "./calendar.js";
import type { HistoryOptions } from "./options.js";
import { type History, type HistoryInput, readHistory } from "./read.js";
import { share } from "./statistics.js";

export interface Estimate extends Omit<History, "returns">, VolsAndCorrelation {
  readonly covariance: number[][];
  /** The figure that was used. */
  readonly periodsPerYear: number;
}

/** Seconds in a year, rounded up. */
const MAX_PERIODS = 32_000_000;
/** Below this nearly all the weight is on the last return, and the number is far more likely 1 − decay. */
const MIN_DECAY = 0.5;
/** Few assets are this volatile, and many columns that are no prices. */
const DOUBTFUL_VOL = 1.5;
/** The given periods a year may differ from the dates' by this factor without remark, as 260 does from 252. */
const SAME_PERIODS = 1.15;
/** From this many returns, one that holds half the variance is no accident. */
const MANY_RETURNS = 20;

function checkOptions({ periodsPerYear = TRADING_DAYS, decay = 1 }: HistoryOptions): void {
  if (!(periodsPerYear >= 1 && periodsPerYear <= MAX_PERIODS)) {
    const rule = `must be from 1 to ${counted(MAX_PERIODS)}, such as 252 for daily prices or 12 for monthly`;
    throw new PricingError("periodsPerYear", `the value is ${show(periodsPerYear)}, but ${rule}.`);
  }
  if (decay >= MIN_DECAY && decay <= 1) return;
  const meant = [decay / 100, 1 - decay].find((x) => x >= MIN_DECAY && x < 1);
  const cure = meant === undefined ? "0.94 is usual for daily prices." : `Did you mean ${show(meant)}?`;
  throw new PricingError("decay", `the value is ${show(decay)}, but must be from ${MIN_DECAY} to 1. ${cure}`);
}

function defaultPeriods({ order, suggestedPeriodsPerYear: suggested }: History): number {
  if (order === "undated") return TRADING_DAYS;
  if (suggested !== undefined) return suggested;
  throw new PricingError(
    "periodsPerYear",
    "is needed, because the dates are less than a day apart, or can be read in more than one way. Enter the number of rows in a year.",
  );
}

function doubtsOfAsset(name: string, returns: readonly number[], vol: number): string[] {
  if (vol === 0) return [`${show(name)} never moves. Its variance is 0, and its correlations are shown as 0.`];
  const largest = returns.reduce((most, x) => (Math.abs(x) > Math.abs(most) ? x : most));
  if (returns.length >= MANY_RETURNS && 2 * largest ** 2 > returns.reduce((sum, x) => sum + x * x, 0)) {
    return [`One move of ${Math.round(100 * Math.expm1(largest))}% makes most of the variance of ${show(name)}.`];
  }
  if (share(returns, (x) => x === 0) > 0.5) {
    return [`${show(name)} is unchanged in most rows. If it seldom trades, its correlations are too low.`];
  }
  if (vol < DOUBTFUL_VOL) return [];
  return [`${show(name)} has a volatility of ${Math.round(100 * vol)}%. Check that it holds prices, and no volume.`];
}

function doubtsOfPeriods(given: number, suggested = given): string[] {
  if (Math.max(given / suggested, suggested / given) <= SAME_PERIODS) return [];
  return [`The dates show ${suggested} periods a year, but ${given} were given.`];
}

/** With `mostCells`, a history whose covariance would have more entries is refused before its prices are checked. */
export function estimateCovariance(input: HistoryInput & { readonly mostCells?: number }): Estimate {
  checkOptions(input);
  const history = readHistory(input, input.mostCells);
  const { returns, ...report } = history;
  const { periodsPerYear = defaultPeriods(history), decay = 1 } = input;
  const covariance =
    decay === 1 ? sampleCovariance(returns, periodsPerYear) : weightedCovariance(returns, periodsPerYear, decay);
  const { vols, correlation } = splitCovariance(covariance);
  const twins = new Set(report.names.filter((name, j) => report.names.indexOf(name) < j));
  const warnings = [
    ...report.warnings,
    ...[...twins].map((name) => `More than one asset is called ${show(name)}. Each column was taken for an asset.`),
    ...doubtsOfPeriods(periodsPerYear, report.suggestedPeriodsPerYear),
    ...report.names.flatMap((name, j) => doubtsOfAsset(name, returns[j], vols[j])),
  ];
  return { ...report, vols, correlation, covariance, periodsPerYear, warnings };
}
