// An average of a lognormal basket is a larger lognormal sum (Choi 2018, §2), with a leg for each asset at each fixing.
// Two legs share the covariance that gathers until the earlier of their times, and all are paid at maturity. A contract
// without fixings is an average of one, at maturity.
import { pivotedCholesky } from "../covariance/factor.js";
import { discountFactor, escrow, flatBetween, logDrift, riskySpot } from "../market/market.js";
import { dot, sum } from "../math/vectors.js";
import { underlyingValue } from "../products/payoff.js";
import { eventsOf, type Fixing, type Product } from "../products/product.js";
import { geometricDrag, geometricVariance, type LognormalSum, moves } from "./lognormal-sum.js";
import type { ResolvedTrade } from "./resolved-trade.js";

export type AverageSum = LognormalSum & Required<Pick<LognormalSum, "average">>;

export function fixingsOf(product: Product): readonly Pick<Fixing, "time" | "share">[] {
  const fixings = eventsOf(product, "fixing");
  return fixings.length > 0 ? fixings : [{ time: product.maturity, share: 1 }];
}

/** The legs at each fixing. A geometric basket is one. */
export function widthOf({ underlying }: Product): number {
  return underlying.kind === "geometric" ? 1 : underlying.weights.length;
}

/** The forwards of the underlying's lognormal legs. */
function forwardsAt({ market, product: { underlying } }: ResolvedTrade, time: number): number[] {
  const { kind, weights } = underlying;
  const parts = weights.map((_, i) => riskySpot(market, i, time) * Math.exp(logDrift(market, i, time)));
  if (kind !== "geometric") return parts.map((part, i) => weights[i] * part);
  return [underlyingValue(underlying, parts) * Math.exp(-geometricDrag(flatBetween(market, 0, time), weights) * time)];
}

/** A factor of the covariance that one fixing's legs gather between two times. */
function movesBetween({ market, product: { underlying } }: ResolvedTrade, from: number, to: number): Float64Array[] {
  const [{ kind, weights }, flat] = [underlying, flatBetween(market, from, to)];
  if (kind === "geometric") {
    return [Float64Array.of(Math.sqrt(Math.max(0, geometricVariance(flat, weights)) * (to - from)))];
  }
  const risky = [...weights.keys()].filter((i) => weights[i] !== 0 && flat.vols[i] > 0);
  return pivotedCholesky(risky.map((i) => risky.map((j) => flat.correlation[i][j]))).columns.map((column) => {
    const axis = new Float64Array(weights.length);
    risky.forEach((i, k) => (axis[i] = flat.vols[i] * Math.sqrt(to - from) * column[k]));
    return axis;
  });
}

/** Escrowed dividends have no risk, and count towards the strike's leg. A geometric basket may have none at a fixing. */
export function averageSum(trade: ResolvedTrade): AverageSum {
  const { market, product } = trade;
  const { payoff, underlying } = product;
  const { weights } = underlying;
  const [fixings, width, discount] = [fixingsOf(product), widthOf(product), discountFactor(market, product.maturity)];
  const risky = fixings.flatMap(({ time, share }) => forwardsAt(trade, time).map((forward) => share * forward));
  const escrowed = fixings.map(({ time, share }) => share * sum(weights.map((w, i) => w * escrow(market, i, time))));
  const amounts = Float64Array.from([...risky, sum(escrowed) - payoff.strike], (x) => payoff.direction * discount * x);

  const axes = fixings.flatMap(({ time }, k) =>
    movesBetween(trade, fixings[k - 1]?.time ?? 0, time)
      .filter(moves)
      .map((move) => amounts.map((_, leg) => (leg >= k * width && leg < risky.length ? move[leg % width] : 0))),
  );
  const bySpots = weights.map((weight, i) =>
    Float64Array.from(risky, (_, leg) => {
      const power = underlying.kind === "geometric" ? weight : Number(leg % width === i);
      return power && power / riskySpot(market, i, fixings[Math.floor(leg / width)].time);
    }),
  );
  return {
    amounts,
    yields: amounts.map(() => 0),
    axes,
    average: { width, bySpots },
    ...(payoff.kind === "digital" && { payout: payoff.payout * discount }),
  };
}

/** Loadings closer than this, and amounts closer than this share of their size, differ by rounding only. */
const TIE = 1e-14;

/**
 * The chance of exercise, if nothing random can change it: once the legs that move as one are netted, all have one
 * sign. Exactly at the money a digital does not pay, and a vanilla gets the mean of its two slopes.
 */
export function decidedChance({ amounts, axes, payout }: LognormalSum): number | undefined {
  const groups: number[][] = [];
  const variances = amounts.map((_, leg) => axes.reduce((total, axis) => total + axis[leg] ** 2, 0));
  const movesWith = (i: number, j: number): boolean =>
    Math.abs(variances[i] - variances[j]) <= 100 * TIE && axes.every((axis) => Math.abs(axis[i] - axis[j]) <= TIE);
  amounts.forEach((_, leg) => {
    const group = groups.find(([other]) => movesWith(leg, other));
    if (group) group.push(leg);
    else groups.push([leg]);
  });
  const signs = groups.map((group) => {
    const own = group.map((leg) => amounts[leg]);
    return Math.abs(sum(own)) > TIE * dot(own, own.map(Math.sign)) ? Math.sign(sum(own)) : 0;
  });
  const [gains, loses] = [signs.includes(1), signs.includes(-1)];
  if (gains) return loses ? undefined : 1;
  return loses || payout !== undefined ? 0 : 0.5;
}
