// The times at which a path is drawn: the dates that the contract and the market need, and equal steps between them.
import { cutAtPillars, pillarsOf } from "../../market/curve.js";
import { breakTimes, exTimes } from "../../market/market.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { underlyingValue } from "../../products/payoff.js";
import { barrierOf, eventsOf, type Product, watched } from "../../products/product.js";
import { SAME_TIME } from "../../time/schedule.js";
import { hasFirstPassage } from "./first-passage.js";

/** The first mesh's coarse steps are at most this share of the life, and this many years. */
const FIRST_STEP = { share: 1 / 4, years: 1 / 4 };
/** They are this many times shorter for bridges on a smile, whose bias can stand still over longer ones. */
const ON_A_SMILE = 3;
/** Short expiries have the steepest skews, and cause most of the bias. Steps before them are up to this many times shorter. */
const NEAR_EXPIRIES = 4;
/** The first mesh has at most this many coarse steps beyond its dates. */
const MOST_FIRST_STEPS = 128;

export function isWatchedAlways(product: Product): boolean {
  return !!barrierOf(product)?.isContinuous && !product.state?.isKnockedIn;
}

/** Ascending from 0. Of times that count as one the last stands, so that an observation sees a dividend's fall. */
export function datesOf({ product, market }: ResolvedTrade): number[] {
  const { events, maturity } = product;
  const needed = isWatchedAlways(product) ? breakTimes(market, maturity) : cutAtPillars(market.vols, 0, maturity);
  const falls = market.cashDividends?.model === "spot" ? exTimes(market) : [];
  const times = [...needed, ...falls, ...events.map(({ time }) => time)]
    .filter((time) => time > 0)
    .sort((a, b) => a - b);
  return [0, ...times.filter((time, k) => !(times[k + 1] - time < SAME_TIME))];
}

/** A barrier this many deviations away begins to count. */
const REACHED_AT = 2;

/** The price bends over the deviation until this time: the next observation, or the first look that could find a barrier met. */
export function firstBend(trade: ResolvedTrade): number {
  const { product, market } = trade;
  const soonest = eventsOf(product, "observation").at(0)?.time ?? product.maturity;
  const barrier = barrierOf(product);
  if (!barrier || barrier.isContinuous) return soonest;
  const distance = underlyingValue(watched(product), market.spots) / barrier.level - 1;
  const reached = (distance / REACHED_AT / Math.max(...lawOf(trade).vols)) ** 2 || 0;
  return Math.min(soonest, Math.max(barrier.time, reached) || soonest);
}

/** Whether steps from date to date have the model's own law, and so no bias. */
export function isExactOnDates(trade: ResolvedTrade): boolean {
  const { product, market, model } = trade;
  if (product.maturity === 0) return true;
  if (!isWatchedAlways(product)) return model.name === "blackscholes" || model.name === "kou";
  const isOneBridge = model.name === "blackscholes" && market.spots.length === 1;
  const isOnSpot = product.underlying.kind !== "geometric" || product.payoff.kind !== "note";
  const isPaidAtHit = barrierOf(product)?.kind === "knockOut" && !!barrierOf(product)?.rebate;
  const isTimed = !isPaidAtHit || (datesOf(trade).length === 2 && hasFirstPassage(trade));
  return isOneBridge && isOnSpot && isTimed && market.cashDividends?.model !== "escrowed";
}

/** For each gap between dates, the longest step of the first coarse mesh. */
function firstSteps(trade: ResolvedTrade, dates: readonly number[]): number[] {
  const { product, market, model } = trade;
  const { maturity } = product;
  const reversion = 1 / Math.max(0, ...(model.parameters.kappa ?? []));
  const finer = market.surfaces && isWatchedAlways(product) ? ON_A_SMILE : 1;
  const usual = Math.min(FIRST_STEP.share * maturity, FIRST_STEP.years, reversion);
  const expiries = market.surfaces ? pillarsOf(market.vols) : [];
  return dates.slice(1).map((date) => {
    const expiry = expiries.find((time) => time > date - SAME_TIME) ?? Infinity;
    const graded = Math.max(usual / NEAR_EXPIRIES, FIRST_STEP.share * expiry);
    return Math.max(Math.min(usual / finer, graded), maturity / MOST_FIRST_STEPS);
  });
}

const gapsOf = (dates: readonly number[]) => dates.slice(1).map((date, k) => date - dates[k]);
/** Calendar months and quarters differ by a few days, which should not add a step. */
const stepsIn = (gap: number, step: number) => Math.ceil((0.95 * gap) / step);

/** The steps between each date and the next. Where they have a bias they are even, so that pairs make a coarse mesh. */
export function stepCounts(trade: ResolvedTrade, refinements: number): number[] {
  const dates = datesOf(trade);
  const gaps = gapsOf(dates);
  if (isExactOnDates(trade)) return gaps.map(() => 1);
  const steps = firstSteps(trade, dates);
  // Where the dates are closer than any step, a refinement still halves the longest gaps.
  const shrink =
    Math.min(
      1,
      gaps.reduce((most, gap, k) => Math.max(most, gap / steps[k]), 0),
    ) /
    2 ** refinements;
  return gaps.map((gap, k) => 2 * stepsIn(gap, shrink * steps[k]));
}

export function meshOf(trade: ResolvedTrade, counts: readonly number[]): number[] {
  const dates = datesOf(trade);
  const between = (count: number, k: number) =>
    Array.from({ length: count }, (_, j) => dates[k + 1] - ((count - 1 - j) / count) * (dates[k + 1] - dates[k]));
  return [0, ...counts.flatMap(between)];
}

/** The place of a date in a mesh. */
export function nodeAt(times: readonly number[], time: number): number {
  let [before, after] = [-1, times.length - 1];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (times[middle] < time) before = middle;
    else after = middle;
  }
  return after;
}
