// The Black–Scholes model as a heat equation (Reisinger and Wittum 2007, (21) and (22)). In today's money, exercise
// at the share t of the maturity pays
//
//   Σ amountᵢ · exp(−yieldᵢ t) · exp(Vᵢ·z(t) − |Vᵢ|² t / 2),   z a standard Brownian motion,
//
// if that is positive. The strike is one more leg of the sum, with no risk and the interest rate as its yield. A
// geometric basket is lognormal, and so is a single leg. Curves and dividends change only amountᵢ · exp(−yieldᵢ t), to
// a function that is exponential within each of some periods.
import { pivotedCholesky } from "../covariance/factor.js";
import type { FlatMarket } from "../market/market.js";
import { difference, dot, largestMagnitude, sum } from "../math/vectors.js";
import { underlyingValue } from "../products/payoff.js";
import { principalAxes } from "./principal-axes.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";

/**
 * A stretch of constant yields. Its terms are the legs and then, if dividends are escrowed, each asset's dividends still
 * to come. Those have no risk, and count towards the strike's leg.
 */
export interface Period {
  readonly from: number;
  readonly to: number;
  /** Today's value of each term delivered at `from`, after any dividends of that time. */
  readonly amounts: Float64Array;
  readonly yields: Float64Array;
  /** What each leg loses at `from`, if that is an ex-time. */
  readonly fall?: Float64Array;
  /** Under proportional dividends, the derivative of the logarithm of its leg by each spot, times the law's spot. */
  readonly bySpots?: Float64Array;
}

export interface Timeline {
  /** From 0 to 1. The last has no length if the legs fall at maturity. */
  readonly periods: readonly (Period & { readonly years: readonly [from: number, to: number] })[];
  /** Whether times are shares of the variance until maturity, as under a volatility curve, and not of the years. */
  readonly hasClock: boolean;
}

/** A time, or the instant before the dividends of that time. */
export interface Moment {
  readonly time: number;
  readonly isCum?: boolean;
}

export interface LognormalSum {
  /** Today's value of what the holder receives (positive) or gives (negative). The strike comes last. */
  readonly amounts: Float64Array;
  /** Dividend yield or interest rate, times the maturity. A timeline overrides it. */
  readonly yields: Float64Array;
  /** Present if the yields change or the legs fall while the holder may exercise. */
  readonly timeline?: Timeline;
  /** The columns of V, one for each independent source of risk. V Vᵀ is the covariance times the maturity. */
  readonly axes: readonly Float64Array[];
  /**
   * Present if some axes are dropped, and return only as corrections, at most `order` of them at a time. The yields
   * then hold the drift that those axes leave behind, and `legsOn` takes it out again for the axes that return.
   */
  readonly corrections?: {
    readonly order: number;
    /** For each axis, which principal axis of the covariance it is if it is dropped, and −1 if it is kept. */
    readonly origins: readonly number[];
  };
  /** Present for a digital: today's value of what it pays, in place of the sum, if that is positive. */
  readonly payout?: number;
  /** Present if the legs are those of one fixing after another. */
  readonly average?: {
    /** The legs at each fixing. */
    readonly width: number;
    /** For each asset, the derivative of the logarithm of every leg but the strike's by its spot. */
    readonly bySpots: readonly Float64Array[];
  };
}

/** Any factor of the covariance of the assets that matter, times the maturity. */
function choleskyAxes(trade: ResolvedTrade): Float64Array[] {
  const [{ vols, correlation }, { underlying, maturity }] = [lawOf(trade), trade.product];
  const risky = vols.map((_, i) => i).filter((i) => underlying.weights[i] !== 0 && vols[i] * maturity > 0);
  const { columns } = pivotedCholesky(risky.map((i) => risky.map((j) => correlation[i][j])));
  return columns.map((column) => {
    const axis = new Float64Array(vols.length);
    risky.forEach((i, k) => (axis[i] = vols[i] * Math.sqrt(maturity) * column[k]));
    return axis;
  });
}

/** The variance a year of the logarithm of Π Sᵢ^wᵢ. */
export function geometricVariance({ vols, correlation }: FlatMarket, weights: readonly number[]): number {
  const loads = weights.map((weight, i) => weight * vols[i]);
  return sum(loads.map((load, i) => load * dot(correlation[i], loads)));
}

/** How much slower the forward of Π Sᵢ^wᵢ grows than the same product of the assets' forwards, a year. */
export function geometricDrag(market: FlatMarket, weights: readonly number[]): number {
  return (sum(weights.map((weight, i) => weight * market.vols[i] ** 2)) - geometricVariance(market, weights)) / 2;
}

export function geometricYield(market: FlatMarket, weights: readonly number[]): number {
  const { rate, yields } = market;
  return rate - sum(weights.map((weight, i) => weight * (rate - yields[i]))) + geometricDrag(market, weights);
}

/** The legs, given axes over the assets. A rainbow has those of the basket with its weights. */
export function legsAlong(trade: ResolvedTrade, axes: readonly Float64Array[] = []): LognormalSum {
  const { underlying, payoff, maturity } = trade.product;
  const { weights } = underlying;
  const law = lawOf(trade);
  const { spots, rate } = law;
  const legs = (amounts: number[], yields: readonly number[], loadings: (axis: Float64Array) => Iterable<number>) => ({
    amounts: Float64Array.from([...amounts, -payoff.strike].map((amount) => payoff.direction * amount)),
    yields: Float64Array.from([...yields, rate].map((annual) => annual * maturity)),
    axes: axes.map((axis) => Float64Array.from([...loadings(axis), 0])),
  });
  if (underlying.kind !== "geometric") {
    const holdings = spots.map((spot, i) => weights[i] * spot);
    return legs(holdings, law.yields, (axis) => axis.map((loading, i) => (weights[i] ? loading : 0)));
  }
  return legs([underlyingValue(underlying, spots)], [geometricYield(law, weights)], (axis) => [dot(axis, weights)]);
}

/** Smaller loadings than this are what rounding leaves of none. */
const NO_LOADING = 1e-15;
export const moves = (axis: Float64Array): boolean => axis.some((loading) => Math.abs(loading) > NO_LOADING);

/** One leg needs only one axis. */
function fewest(axes: readonly Float64Array[]): Float64Array[] {
  const moving = axes.filter(moves);
  return moving.length > 1 && moving[0].length === 2
    ? [Float64Array.of(Math.hypot(...moving.map((axis) => axis[0])), 0)]
    : moving;
}

/** Whether the trade asks for an approximation that drops principal axes. */
export function dropsAxes({ settings: { rank }, market, product }: ResolvedTrade): boolean {
  return rank !== undefined && rank < market.spots.length && product.maturity > 0;
}

/**
 * With a rank, the other principal axes lose their variance but the log of each asset keeps its whole drift
 * (Reisinger and Wittum 2007, §3.2). To the legs that is a higher yield.
 */
export function legsOf(trade: ResolvedTrade): LognormalSum {
  if (!dropsAxes(trade)) {
    const legs = legsAlong(trade, choleskyAxes(trade));
    return { ...legs, axes: fewest(legs.axes) };
  }
  const { rank = 0, order = 0 } = trade.settings;
  const { values, vectors } = principalAxes(trade);
  const { amounts, yields, axes } = legsAlong(
    trade,
    vectors.map((vector, k) => Float64Array.from(vector, (x) => x * Math.sqrt(values[k]))),
  );
  const dropped = axes.map((_, k) => k).filter((k) => k >= rank && moves(axes[k]));
  for (const k of dropped) axes[k].forEach((loading, i) => (yields[i] += loading ** 2 / 2));
  const kept = fewest(axes.slice(0, rank));
  if (order === 0 || dropped.length === 0) return { amounts, yields, axes: kept };
  if (kept.length === 0) kept.push(new Float64Array(amounts.length));
  const corrections = { order, origins: [...kept.map(() => -1), ...dropped] };
  return { amounts, yields, axes: [...kept, ...dropped.map((k) => axes[k])], corrections };
}

/** The legs on a grid that has more than one node on these outer axes, counted from 0. */
export function legsOn(legs: LognormalSum, outerAxes: readonly number[]): LognormalSum {
  const { corrections } = legs;
  if (!corrections) return legs;
  const yields = legs.yields.slice();
  for (const j of outerAxes) {
    if (corrections.origins[j + 1] >= 0) legs.axes[j + 1].forEach((loading, i) => (yields[i] -= loading ** 2 / 2));
  }
  return { ...legs, yields };
}

/** The sum of these legs alone. The strike's must be the last of them, and only they may have escrowed dividends. */
export function selectLegs({ amounts, yields, axes, timeline }: LognormalSum, places: readonly number[]): LognormalSum {
  const terms = [...places, ...places.slice(0, -1).map((i) => amounts.length + i)];
  const select = (values: Float64Array) =>
    Float64Array.from(
      terms.filter((i) => i < values.length),
      (i) => values[i],
    );
  const legs = { amounts: select(amounts), yields: select(yields), axes: axes.map(select) };
  if (!timeline) return legs;
  const periods = timeline.periods.map(({ amounts, yields, fall, bySpots, ...times }) => ({
    ...times,
    amounts: select(amounts),
    yields: select(yields),
    ...(fall && { fall: select(fall) }),
    ...(bySpots && { bySpots: select(bySpots) }),
  }));
  return { ...legs, timeline: { ...timeline, periods } };
}

export function periodsOf({ amounts, yields, timeline }: LognormalSum): readonly Period[] {
  return timeline?.periods ?? [{ from: 0, to: 1, amounts, yields }];
}

/** The place of the period that holds a moment. */
export function placeOf(periods: readonly Period[], time: number, isCum = false): number {
  let [before, after] = [0, periods.length];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (isCum ? periods[middle].from < time : periods[middle].from <= time) before = middle;
    else after = middle;
  }
  return before;
}

export function periodAt(legs: LognormalSum, time: number, isCum = false): Period {
  const periods = periodsOf(legs);
  return periods[placeOf(periods, time, isCum)];
}

/** Both ends of every period, the last first. */
export function endsOf(legs: LognormalSum): Moment[] {
  const ends = periodsOf(legs).flatMap(({ from, to }) => [{ time: from }, { time: to, isCum: true }]);
  return ends.reverse();
}

/** Today's value of each of a period's terms delivered at a time. */
export function termValues({ from, amounts, yields }: Period, time: number): Float64Array {
  return amounts.map((amount, i) => amount * Math.exp(-yields[i] * (time - from)));
}

/** Adds the escrowed dividends among some terms to the strike's leg. */
export function byLegs({ amounts: { length } }: LognormalSum, terms: Float64Array): Float64Array {
  if (terms.length === length) return terms;
  const legs = terms.slice(0, length);
  for (let i = length; i < terms.length; i++) legs[length - 1] += terms[i];
  return legs;
}

/** Today's value of each leg delivered at the share `time` of the maturity. */
export function prepaidForwards(legs: LognormalSum, time = 1, isCum = false): Float64Array {
  return byLegs(legs, termValues(periodAt(legs, time, isCum), time));
}

/** What each leg loses between two times, in today's money: its yield, and its dividends after the first time. */
export function carry(legs: LognormalSum, from: number, to: number, isCum = false): Float64Array {
  const period = periodAt(legs, from);
  if (legs.timeline && to > from && period !== periodAt(legs, to, isCum))
    return difference(prepaidForwards(legs, from), prepaidForwards(legs, to, isCum));
  const { amounts, yields } = period;
  const [since, length] = [from - period.from, to - from];
  return byLegs(
    legs,
    amounts.map((amount, i) => -amount * Math.exp(-yields[i] * since) * Math.expm1(-yields[i] * length)),
  );
}

/** How fast each leg loses value at a time within a period. */
export function carryRates(legs: LognormalSum, period: Period, time: number): Float64Array {
  return byLegs(
    legs,
    termValues(period, time).map((value, i) => value * period.yields[i]),
  );
}

/** Whether a term received loses value during the period, or one given gains some. If none does, waiting is free. */
export function losesValue({ amounts, yields }: Pick<Period, "amounts" | "yields">): boolean {
  return amounts.some((amount, i) => amount * yields[i] > 0);
}

/** The most that each leg is worth at any time, without its sign. Escrowed dividends add to the strike's. */
export function peakValues(legs: LognormalSum): Float64Array {
  return periodsOf(legs)
    .map(({ from, to, amounts, yields }) =>
      byLegs(
        legs,
        amounts.map((amount, i) => Math.abs(amount) * Math.exp(Math.max(0, -yields[i] * (to - from)))),
      ),
    )
    .reduce((most, peaks) => most.map((value, i) => Math.max(value, peaks[i])));
}

/** What rounding may cost a price that is summed over many points. */
export function roundingError(legs: LognormalSum): number {
  if (legs.payout === undefined) return 1e-13 * sum(peakValues(legs));
  // The distance to the strike is counted in deviations, which magnifies its rounding.
  const deviation = Math.max(0, ...legs.axes.map(largestMagnitude));
  return legs.payout * Math.min(1, 1e-13 + (deviation && (8 * Number.EPSILON) / deviation));
}
