// A best-of or worst-of option under Black–Scholes. It has the legs of the basket with the same weights, but exercise
// pays only the leading asset's leg and the strike's.
import { discountFactor } from "../../market/market.js";
import { norm, sum, transpose } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { Scheme } from "../../methods/scheme.js";
import {
  endsOf,
  type LognormalSum,
  type Moment,
  peakValues,
  periodAt,
  selectLegs,
  termValues,
} from "../../models/lognormal-sum.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import { legsThroughTime } from "../../models/timeline.js";
import { exerciseStyle } from "../../products/product.js";

export interface Rainbow extends LognormalSum {
  /** +1 if the largest asset leads, −1 if the smallest. */
  readonly side: number;
  /** +1 for a call, −1 for a put. */
  readonly direction: number;
  /** The trade's assets behind each asset's leg: several if they tie for ever. One that can never lead is in none. */
  readonly members: readonly (readonly number[])[];
}

/** Jobs whose values give the derivatives by the assets' legs. */
export interface SensitivityRule {
  readonly problem: Problem;
  readonly jobs: readonly Job[];
  readonly aim: number;
  readonly mostWork?: number;
  read(values: readonly (readonly number[])[]): LegSensitivities;
}

export interface RainbowScheme extends Scheme {
  readonly rainbow: Rainbow;
  /** Ever finer rules. */
  sensitivities(): Iterable<SensitivityRule>;
}

/** Logarithms and loadings closer than this differ by rounding only. */
export const TIE = 1e-14;
/** A bound this many standard deviations away holds to rounding: Φ(−8.3) = 5e-17. */
export const CERTAIN_DEVIATIONS = 8.3;

/** Today's value of each term delivered at a moment, without its sign: the legs, and then any escrowed dividends. */
export function termsAt(legs: LognormalSum, { time, isCum }: Moment): Float64Array {
  return termValues(periodAt(legs, time, isCum), time).map(Math.abs);
}

/** The same for each whole asset, with its escrowed dividends. The strike comes last. */
export function legValues(legs: LognormalSum, time: number, isCum = false): Float64Array {
  const [terms, count] = [termsAt(legs, { time, isCum }), legs.amounts.length];
  return terms.subarray(0, count).map((value, i) => value + (terms.at(count + i) ?? 0));
}

/** The rows Vᵢ of the assets. */
export function assetLoadings({ axes }: Rainbow): Float64Array[] {
  return transpose(axes).slice(0, -1);
}

/** |Vᵢ − Vⱼ|: the standard deviation of log(leg i / leg j) at maturity. */
export function ratioDeviation({ axes }: LognormalSum, i: number, j: number): number {
  return norm(axes.map((axis) => axis[i] - axis[j]));
}

/** The pairs of legs i < j, by rising j. */
export function pairsOf({ amounts }: Rainbow): [number, number][] {
  return [...amounts].flatMap((_, j) => Array.from({ length: j }, (_, i): [number, number] => [i, j]));
}

/** The legs of these assets, then the strike's, on as few sources of risk as they need. */
function legsFor(trade: ResolvedTrade, assets: readonly number[]): LognormalSum {
  const weights = trade.product.underlying.weights.map((weight, i) => (assets.includes(i) ? weight : 0));
  const basket = legsThroughTime({ ...trade, product: { ...trade.product, underlying: { kind: "basket", weights } } });
  return selectLegs(basket, [...assets, weights.length]);
}

export function rainbowOf(trade: ResolvedTrade): Rainbow {
  const { product, market } = trade;
  const all = legsFor(trade, [...market.spots.keys()]);
  const side = product.underlying.kind === "best" ? 1 : -1;
  // Within a period the log ratio of two terms is linear in time, so a lead at both ends holds between them.
  const moments = exerciseStyle(product) === "european" ? [{ time: 1 }] : endsOf(all);
  const ends = moments.map((moment) => termsAt(all, moment));
  const escrowOf = (terms: Float64Array, i: number): number => terms.at(all.amounts.length + i) ?? 0;
  const neverTrails = (i: number, j: number): boolean => {
    const apart = ratioDeviation(all, i, j);
    const safeLead = apart <= TIE ? -TIE : apart * (CERTAIN_DEVIATIONS + apart);
    return ends.every(
      (terms) =>
        side * Math.log(terms[i] / terms[j]) >= safeLead && side * (escrowOf(terms, i) - escrowOf(terms, j)) >= 0,
    );
  };

  let members: number[][] = [];
  market.spots.forEach((_, i) => {
    const rival = members.find(([j]) => neverTrails(j, i));
    if (!rival) members = [...members.filter(([j]) => !neverTrails(i, j)), [i]];
    else if (neverTrails(i, rival[0])) rival.push(i);
  });
  const kept = members.map(([i]) => i);
  const { payoff, maturity } = product;
  const digital = payoff.kind === "digital" && { payout: payoff.payout * discountFactor(market, maturity) };
  return { ...legsFor(trade, kept), side, direction: payoff.direction, members, ...digital };
}

/** The number of independent sources of risk. */
export function rankOf({ axes }: Rainbow): number {
  return axes.length;
}

/**
 * A call on the best and a put on the worst are convex in the assets. The other two have a concave kink where two assets
 * tie. Waiting on such a kink loses value like √t, so an American is exercised there even without dividends.
 */
export function hasConcaveKinks({ members, side, direction }: Rainbow): boolean {
  return side !== direction && members.length > 1;
}

/** A put is worth at most its strike, a call on the best all its assets, and a call on the worst any one. */
export function upperBound(rainbow: Rainbow): number {
  if (rainbow.payout !== undefined) return rainbow.payout;
  const peaks = peakValues(rainbow);
  const assets = peaks.subarray(0, -1);
  if (rainbow.direction < 0) return peaks[assets.length];
  return rainbow.side > 0 ? sum(assets) : Math.min(...assets);
}

/**
 * The same option in a numeraire that keeps its value near the middle of a lattice. A put is bounded by its strike, and
 * a call is taken in units of the geometric mean of its assets.
 */
export function inLatticeNumeraire(rainbow: Rainbow): Rainbow {
  if (rainbow.direction < 0) return rainbow;
  const mean = (axis: Float64Array): number => sum(axis.subarray(0, -1).map((x) => x * (1 / rainbow.members.length)));
  const centre = rainbow.axes.map(mean);
  return { ...rainbow, axes: rainbow.axes.map((axis, k) => axis.map((x) => x - centre[k])) };
}

/** The place of the asset that leads among these values of the assets. */
export function leaderOf(side: number, values: Float64Array): number {
  return values.reduce((best, value, i) => (side * value > side * values[best] ? i : best), 0);
}

export function exerciseValue(rainbow: Rainbow, time: number, isCum = false): number {
  const values = legValues(rainbow, time, isCum);
  return rainbow.direction * (values[leaderOf(rainbow.side, values.subarray(0, -1))] - values[values.length - 1]);
}

/** The derivatives by the trade's own assets. Those that tie share equally, which is the mean of the one-sided slopes. */
export function byAsset({ members }: Rainbow, assets: number, found: LegSensitivities): LegSensitivities {
  const owners = Array.from({ length: assets }, (_, i) => members.findIndex((group) => group.includes(i)));
  const share = (values: readonly number[]): number[] => owners.map((k) => (k < 0 ? 0 : values[k] / members[k].length));
  const shareBoth = (rows: readonly (readonly number[])[]): number[][] =>
    owners.map((k) => share(members.map((_, l) => (k < 0 ? 0 : rows[k][l] / members[k].length))));
  const d = members.length;
  const shareTerms = (terms: readonly number[]): number[] => [
    ...share(terms),
    terms[d],
    ...(terms.length > d + 1 ? share(terms.slice(d + 1)) : []),
  ];
  const { byPeriod } = found;
  return {
    ...found,
    byPeriod: byPeriod && {
      byTerms: byPeriod.byTerms.map(shareTerms),
      byCovariance: byPeriod.byCovariance.map(shareBoth),
      bySpots: byPeriod.bySpots && shareBoth(byPeriod.bySpots),
    },
    first: share(found.first),
    byYields: share(found.byYields),
    second: shareBoth(found.second),
    byCovariance: shareBoth(found.byCovariance),
  };
}
