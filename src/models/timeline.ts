// A lognormal sum through time, for early exercise on curves and dividends. Between two of the market's break times
// each leg is exponential. Volatility curves of one shape become constant once time is counted in variance.
import { cutAtPillars, integral } from "../market/curve.js";
import { breakTimes, escrow, exTimes, flatBetween, logDiscount, logDrift, riskySpot } from "../market/market.js";
import { difference } from "../math/vectors.js";
import { underlyingValue } from "../products/payoff.js";
import { exerciseStyle, exerciseTimes, isAmerican } from "../products/product.js";
import { SAME_TIME } from "../time/schedule.js";
import { byLegs, geometricDrag, geometricYield, legsOf, type LognormalSum, type Timeline } from "./lognormal-sum.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";

/** When a trade may be exercised, on its legs' clock: at any time, or at these, which ascend from after today to 1. */
export type ExerciseSchedule = "any" | readonly number[];

/** The share of the variance until maturity that has gathered by each time. */
function clockOf({ market, product: { maturity } }: ResolvedTrade): (years: number) => number {
  const curve = market.vols.find((one) => integral(one, maturity, 2) > 0) ?? 1;
  if (typeof curve === "number") return (years) => years / maturity;
  return (years) => integral(curve, years, 2) / integral(curve, maturity, 2);
}

export function scheduleOf(trade: ResolvedTrade): ExerciseSchedule {
  const { product } = trade;
  if (product.maturity === 0 || exerciseStyle(product) === "european") return [1];
  return isAmerican(product) ? "any" : exerciseTimes(product).map(clockOf(trade));
}

/** The first and the last of each run of break times that are one. The gap is relative, so that none is one with today. */
function breaksOf({ market, product }: ResolvedTrade): [first: number, last: number][] {
  const runs: [number, number][] = [];
  for (const time of breakTimes(market, product.maturity)) {
    const run = runs.at(-1);
    if (run && time - run[1] < SAME_TIME * time) run[1] = time;
    else runs.push([time, time]);
  }
  return runs;
}

/**
 * Today's value of the terms delivered at a time, but for a geometric basket's drag.
 * @param cumFrom if given, the dividends from this time on, which is all but the same, are still in the prices
 */
function termsAt({ market, product: { underlying, payoff } }: ResolvedTrade, years: number, cumFrom?: number) {
  const { weights, kind } = underlying;
  const [paidUntil, isCum] = [cumFrom ?? years, cumFrom !== undefined];
  const parts = weights.map((_, i) => riskySpot(market, i, paidUntil, isCum) * Math.exp(logDrift(market, i, years)));
  const assets =
    kind === "geometric" ? [underlyingValue(underlying, parts)] : parts.map((part, i) => weights[i] * part);
  const isEscrowed = market.cashDividends?.model === "escrowed";
  const escrows = isEscrowed ? weights.map((weight, i) => weight * escrow(market, i, paidUntil, isCum)) : [];
  const scale = payoff.direction * Math.exp(logDiscount(market, years));
  return Float64Array.from([...assets, -payoff.strike, ...escrows], (value) => scale * value);
}

/** The terms' yields a year between two break times. */
function yieldsBetween({ market, product }: ResolvedTrade, from: number, to: number): number[] {
  const { weights, kind } = product.underlying;
  const flat = flatBetween(market, from, to);
  if (kind === "geometric") return [geometricYield(flat, weights), flat.rate];
  if (market.cashDividends?.model !== "escrowed") return [...flat.yields, flat.rate];
  // Escrowed dividends have no risk, and so no quanto drift.
  return [...flat.yields, flat.rate, ...flatBetween({ ...market, quanto: undefined }, from, to).yields];
}

function timelineOf(trade: ResolvedTrade, legs: LognormalSum): Timeline {
  const { market, product } = trade;
  const { weights, kind } = product.underlying;
  const [clock, breaks, paying, law] = [clockOf(trade), breaksOf(trade), exTimes(market), lawOf(trade)];
  const isGeometric = kind === "geometric";
  const drag = isGeometric ? geometricDrag(law, weights) * product.maturity : 0;
  const at = (years: number, cumFrom?: number): Float64Array => {
    const terms = termsAt(trade, years, cumFrom);
    terms[0] *= Math.exp(-drag * clock(years));
    return terms;
  };
  const times = breaks.map(([first], k) => (k === breaks.length - 1 ? 1 : clock(first)));
  const periods = breaks.map(([first, start], k) => {
    const [from, to, end] = [times[k], times[k + 1] ?? 1, breaks[k + 1]?.[0] ?? start];
    const amounts = at(start);
    const yields =
      to > from
        ? Float64Array.from(yieldsBetween(trade, start, end), (y) => (y * (end - start)) / (to - from))
        : amounts.map(() => 0);
    const isExTime = paying.some((time) => time >= first && time <= start);
    const bySpot = (spot: number, i: number) => ((isGeometric ? weights[i] : 1) * spot) / riskySpot(market, i, start);
    return {
      from,
      to,
      years: [start, end] as const,
      amounts,
      yields,
      ...(isExTime && { fall: byLegs(legs, difference(at(start, first), amounts)) }),
      ...(market.cashDividends?.model === "proportional" && { bySpots: Float64Array.from(law.spots, bySpot) }),
    };
  });
  // An American whose legs only lose by the dividends at maturity is exercised before them.
  const { fall } = periods[periods.length - 1];
  if (!fall || (isAmerican(product) && fall.every((value) => value >= 0))) periods.pop();
  return { periods, hasClock: cutAtPillars(market.vols, 0, product.maturity).length > 2 };
}

/** The legs at all the times of exercise. Volatility curves must have a common clock. */
export function legsThroughTime(trade: ResolvedTrade): LognormalSum {
  const { market, product } = trade;
  const legs = legsOf(trade);
  const isSteady = !market.cashDividends && breakTimes(market, product.maturity).length === 2;
  if (isSteady || product.maturity === 0 || exerciseStyle(product) === "european") return legs;
  const timeline = timelineOf(trade, legs);
  return { ...legs, amounts: byLegs(legs, timeline.periods[0].amounts), timeline };
}
