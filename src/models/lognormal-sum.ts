// The Black–Scholes model as a heat equation (Reisinger and Wittum 2007, (21) and (22)). In today's money, exercise
// at the share t of the maturity pays
//
//   Σ amountᵢ · exp(−yieldᵢ t) · exp(Vᵢ·z(t) − |Vᵢ|² t / 2),   z a standard Brownian motion,
//
// if that is positive. The strike is one more leg of the sum, with no risk and the interest rate as its yield. A
// geometric basket is lognormal, and so is a single leg.
import { pivotedCholesky } from "../covariance/factor.js";
import type { FlatMarket } from "../market/market.js";
import { dot, sum } from "../math/vectors.js";
import { underlyingValue } from "../products/payoff.js";
import { principalAxes } from "./principal-axes.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";

export interface LognormalSum {
  /** Today's value of what the holder receives (positive) or gives (negative). The strike comes last. */
  readonly amounts: Float64Array;
  /** Dividend yield or interest rate, times the maturity. */
  readonly yields: Float64Array;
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

/** The legs, given axes over the assets. A rainbow has those of the basket with its weights. */
export function legsAlong(trade: ResolvedTrade, axes: readonly Float64Array[] = []): LognormalSum {
  const { underlying, payoff, maturity } = trade.product;
  const { weights } = underlying;
  const law = lawOf(trade);
  const { spots, vols, rate } = law;
  const legs = (amounts: number[], yields: readonly number[], loadings: (axis: Float64Array) => Iterable<number>) => ({
    amounts: Float64Array.from([...amounts, -payoff.strike].map((amount) => payoff.direction * amount)),
    yields: Float64Array.from([...yields, rate].map((annual) => annual * maturity)),
    axes: axes.map((axis) => Float64Array.from([...loadings(axis), 0])),
  });
  if (underlying.kind !== "geometric") {
    const holdings = spots.map((spot, i) => weights[i] * spot);
    return legs(holdings, law.yields, (axis) => axis.map((loading, i) => (weights[i] ? loading : 0)));
  }
  const drift = sum(weights.map((weight, i) => weight * (rate - law.yields[i] - vols[i] ** 2 / 2)));
  const lost = rate - drift - geometricVariance(law, weights) / 2;
  return legs([underlyingValue(underlying, spots)], [lost], (axis) => [dot(axis, weights)]);
}

/** Smaller loadings than this are what rounding leaves of none. */
const NO_LOADING = 1e-15;
const moves = (axis: Float64Array): boolean => axis.some((loading) => Math.abs(loading) > NO_LOADING);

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

/** The sum of these legs alone. */
export function selectLegs({ amounts, yields, axes }: LognormalSum, places: readonly number[]): LognormalSum {
  const select = (values: Float64Array): Float64Array => Float64Array.from(places, (i) => values[i]);
  return { amounts: select(amounts), yields: select(yields), axes: axes.map(select) };
}

/** Today's value of each leg delivered at the share `time` of the maturity. */
export function prepaidForwards({ amounts, yields }: LognormalSum, time = 1): Float64Array {
  return amounts.map((amount, i) => amount * Math.exp(-yields[i] * time));
}

/** What the holder who lets the option lapse at maturity saves on each leg, if the yields stop at `paidUntil`. */
export function owedAtMaturity(legs: LognormalSum, paidUntil = 1): Float64Array {
  return prepaidForwards(legs, paidUntil).map((value) => -value);
}

/** The yield that each leg pays between two times, in today's money. */
export function carry({ amounts, yields }: LognormalSum, from: number, to: number): Float64Array {
  return amounts.map((amount, i) => -amount * Math.exp(-yields[i] * from) * Math.expm1(-yields[i] * (to - from)));
}

/** The most that each leg is worth at any time, without its sign. */
export function peakValues({ amounts, yields }: LognormalSum): Float64Array {
  return amounts.map((amount, i) => Math.abs(amount) * Math.exp(Math.max(0, -yields[i])));
}

/** What rounding may cost a price that is summed over many points. */
export function roundingError(legs: LognormalSum): number {
  return 1e-13 * sum(peakValues(legs));
}
