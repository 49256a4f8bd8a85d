// A best-of or worst-of option under Black–Scholes. In today's money, leg i at the share t of the maturity is worth
//
//   amountᵢ · exp(−yieldᵢ t) · exp(Vᵢ·z(t) − |Vᵢ|² t / 2),   z a standard Brownian motion,
//
// and exercise swaps the leading asset's leg for the strike's.
import type { Job, Problem } from "../../methods/computation.js";
import type { Scheme } from "../../methods/scheme.js";
import { combine, dot, norm } from "../../math/vectors.js";
import { legsOf } from "../../models/lognormal-sum.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import { exerciseStyle } from "../../products/product.js";

export interface Leg {
  /** Positive. */
  readonly amount: number;
  /** Dividend yield or interest rate, times the maturity. */
  readonly yield: number;
  /** Vᵢ: an entry for each independent source of risk. */
  readonly loading: Float64Array;
}

export interface Rainbow {
  /** The assets, then the strike. */
  readonly legs: readonly Leg[];
  /** +1 if the largest asset leads, −1 if the smallest. */
  readonly side: number;
  /** +1 for a call, −1 for a put. */
  readonly direction: number;
  /** The trade's assets behind each asset's leg: several if they tie for ever. One that can never lead is in none. */
  readonly members: readonly (readonly number[])[];
}

export type RainbowSensitivities = Omit<LegSensitivities, "byYields">;

/** Jobs whose values give the derivatives by the assets' legs. */
export interface SensitivityRule {
  readonly problem: Problem;
  readonly jobs: readonly Job[];
  readonly aim: number;
  read(values: readonly (readonly number[])[]): RainbowSensitivities;
}

export interface RainbowScheme extends Scheme {
  readonly rainbow: Rainbow;
  /** Ever finer rules. */
  sensitivities(): Iterable<SensitivityRule>;
}

/** Logarithms and loadings closer than this differ by rounding only. */
export const TIE = 1e-14;
/** A bound this many standard deviations away is as good as certain to hold. */
export const CERTAIN = 8.3;

export function worthAt(leg: Leg, time: number): number {
  return leg.amount * Math.exp(-leg.yield * time);
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((x, k) => x - b[k]);
}

/** The products of the vectors with one another. Those of loadings are covariances. */
export function gram(vectors: readonly Float64Array[]): number[][] {
  return vectors.map((a) => vectors.map((b) => dot(a, b)));
}

/** The legs of these assets, then the strike's, on as few sources of risk as they need. */
function legsFor(trade: ResolvedTrade, assets: readonly number[]): Leg[] {
  const weights = trade.product.underlying.weights.map((weight, i) => (assets.includes(i) ? weight : 0));
  const { amounts, yields, axes } = legsOf({
    ...trade,
    product: { ...trade.product, underlying: { kind: "basket", weights } },
  });
  return [...assets, weights.length].map((i) => ({
    amount: Math.abs(amounts[i]),
    yield: yields[i],
    loading: Float64Array.from(axes, (axis) => axis[i]),
  }));
}

export function rainbowOf(trade: ResolvedTrade): Rainbow {
  const { product, market } = trade;
  const all = legsFor(trade, [...market.spots.keys()]);
  const side = product.underlying.kind === "best" ? 1 : -1;
  const times = [exerciseStyle(product) === "european" ? 1 : 0, 1];
  const neverTrails = (i: number, j: number): boolean => {
    const apart = norm(difference(all[i].loading, all[j].loading));
    const safeLead = apart <= TIE ? -TIE : apart * (CERTAIN + apart);
    return times.every((time) => side * Math.log(worthAt(all[i], time) / worthAt(all[j], time)) >= safeLead);
  };

  let members: number[][] = [];
  market.spots.forEach((_, i) => {
    const rival = members.find(([j]) => neverTrails(j, i));
    if (!rival) members = [...members.filter(([j]) => !neverTrails(i, j)), [i]];
    else if (neverTrails(i, rival[0])) rival.push(i);
  });
  const kept = members.map(([i]) => i);
  return { legs: legsFor(trade, kept), side, direction: product.payoff.direction, members };
}

/** The number of independent sources of risk. */
export function rankOf({ legs }: Rainbow): number {
  return legs[0].loading.length;
}

/** A call on the best and a put on the worst are convex in the assets. The other two have a ridge where two assets tie. */
export function hasRidges({ legs, side, direction }: Rainbow): boolean {
  return side !== direction && legs.length > 2;
}

/** The most that a leg is worth at any time. */
export function peak(leg: Leg): number {
  return Math.max(leg.amount, worthAt(leg, 1));
}

/** What the price cannot pass. */
export function ceiling({ legs, side, direction }: Rainbow): number {
  const assets = legs.slice(0, -1).map(peak);
  if (direction < 0) return peak(legs[assets.length]);
  return side > 0 ? assets.reduce((total, value) => total + value) : Math.min(...assets);
}

/**
 * The same option in a numeraire that keeps its value near the middle of a lattice. A put is bounded by its strike, and
 * a call is taken in units of the geometric mean of its assets.
 */
export function centred(rainbow: Rainbow): Rainbow {
  if (rainbow.direction < 0) return rainbow;
  const loadings = rainbow.legs.slice(0, -1).map((leg) => leg.loading);
  const centre = combine(
    loadings,
    loadings.map(() => 1 / loadings.length),
  );
  return { ...rainbow, legs: rainbow.legs.map((leg) => ({ ...leg, loading: difference(leg.loading, centre) })) };
}

/** The place of the asset that leads among these values of the assets. */
export function leaderOf(side: number, values: readonly number[]): number {
  return values.reduce((best, value, i) => (side * value > side * values[best] ? i : best), 0);
}

export function exerciseValue({ legs, side, direction }: Rainbow, time: number): number {
  const values = legs.map((leg) => worthAt(leg, time));
  return direction * (values[leaderOf(side, values.slice(0, -1))] - values[legs.length - 1]);
}

/** The derivatives by the trade's own assets. Those that tie share equally, which is the mean of the one-sided slopes. */
export function byAsset({ members }: Rainbow, assets: number, found: RainbowSensitivities): RainbowSensitivities {
  const owners = Array.from({ length: assets }, (_, i) => members.findIndex((group) => group.includes(i)));
  const share = (values: readonly number[]): number[] => owners.map((k) => (k < 0 ? 0 : values[k] / members[k].length));
  const shareBoth = (rows: readonly (readonly number[])[]): number[][] =>
    owners.map((k) => share(members.map((_, l) => (k < 0 ? 0 : rows[k][l] / members[k].length))));
  return {
    ...found,
    first: share(found.first),
    second: shareBoth(found.second),
    byCovariance: shareBoth(found.byCovariance),
  };
}

/** What rounding may cost a price. */
export function roundingOf({ legs }: Rainbow): number {
  return 1e-13 * legs.reduce((total, leg) => total + peak(leg), 0);
}
