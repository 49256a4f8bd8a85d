// Given the volatilities' paths, the log prices at maturity are jointly normal (Romano and Touzi 1997; Willard 1997). This
// gathers that law from the assets' tracks, and draws all of it but one factor.
import { basisAround, unit } from "../../math/reflection.js";
import { dot, type Matrix, norm } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { liftingFactor, loadingsOf } from "../paths/frame.js";
import { LANES } from "../paths/loops.js";
import { floatsOf, wordsOf } from "../simd/floats.js";
import { factorise, type Law, type MixingLoops } from "./loops.js";
import type { Track } from "./track.js";

/** Volatilities that wander leave about this share of each asset's variance to itself. */
const WANDERING = 0.05;

/**
 * An excess ties the asset too closely to the others' prices, which 1 would mend, and to their volatilities, which no
 * normal law can. Any weight converges. This one left the least bias on baskets and worst-ofs.
 */
const EXCESS_WEIGHT = 1.6;

/** Each volatility follows one normal as closely as it can. That suits Sobol points better than principal components do. */
const loadingsByAsset = (trade: ResolvedTrade) =>
  loadingsOf(
    trade,
    trade.market.spots.map((_, i, all) => all.map((__, j) => Number(i === j))),
  );

/** For an option that pays if any asset does, the lifts run from 1 down to this, in each asset's own deviations. */
const LAST_LIFT = -0.7;

/**
 * How the factor should lift the assets. As a rule it lifts the underlying through all of them, and smooths the strike. But
 * a put on the worst or a call on the best bends mostly where two assets tie, and only unequal lifts smooth that.
 */
function wantedLifts(trade: ResolvedTrade, own: Matrix, apart: number): number[] {
  const { underlying, payoff } = trade.product;
  if (!apart && payoff.kind === "vanilla" && underlying.kind === (payoff.direction < 0 ? "worst" : "best"))
    return own.map((row, i) => norm(row) * (1 + ((LAST_LIFT - 1) * i) / (own.length - 1)));
  const factor = liftingFactor(trade, own) ?? own[0];
  return own.map((row) => dot(row, factor));
}

/**
 * An orthonormal basis of the normals behind Cholesky's factor. On a usual path its first vector gives the wanted
 * lifts. It is chosen for one trade and kept for its bumps.
 * @param apart see `shareApart`
 */
export function basisOf(trade: ResolvedTrade, apart: number): Matrix {
  const { own } = loadingsByAsset(trade);
  const d = own.length;
  const usual = Float64Array.from(
    own.flatMap((a, i) => own.map((b, j) => dot(a, b) * (i === j ? 1 + WANDERING - apart : 1))),
  );
  factorise(d, usual, 0, 1);
  const first = new Float64Array(d);
  wantedLifts(trade, own, apart).forEach((lift, i) => {
    const left = lift - dot(usual.subarray(i * d, i * d + i), first);
    first[i] = usual[i * d + i] > 0 ? left / usual[i * d + i] : 0;
  });
  if (!first.some(Boolean)) first[0] = 1;
  return [unit(first), ...basisAround(first).slice(1)].map((vector) => [...vector]);
}

/** How independent normals, one for each asset, drive the volatilities. */
export interface Ties {
  /** See `Drivers`. */
  readonly own: Matrix;
  readonly others: Matrix;
  /** The covariance of the motions that no volatility sees. */
  readonly rest: Matrix;
}

export function tiesOf(trade: ResolvedTrade): Ties {
  const { rho = [] } = trade.model.parameters;
  const { own: rest, variance } = loadingsByAsset(trade);
  const { own = [], prices = [] } = variance ?? {};
  const others = prices.map((row, i) => row.map((entry, k) => entry - rho[i] * own[i][k]));
  return { own, others, rest: rest.map((a) => rest.map((b) => dot(a, b))) };
}

export function lawOn(
  { market, model }: ResolvedTrade,
  { others, rest }: Ties,
  tracks: readonly Track[],
  direction: readonly number[],
  apart: number,
  loops: MixingLoops,
): Law {
  const { rho = [] } = model.parameters;
  const d = tracks.length;
  const [logs, lifts, martingales] = [d, d, d].map((columns) => loops.floats(columns * LANES));
  const addresses = tracks.flatMap(({ deviations, excesses, totals }) => [deviations, excesses, totals]);
  const leads = market.correlation.flatMap((row, i) => row.map((c) => EXCESS_WEIGHT * c * rho[i] ** 2));
  return {
    ...{ tracks, apart, logs, lifts, martingales, factor: loops.floats(d * d * LANES) },
    addresses: wordsOf(loops, addresses.map(({ address }) => address)), // prettier-ignore
    assets: floatsOf(loops, rho.flatMap((own, i) => [own, dot(others[i], others[i])])), // prettier-ignore
    rest: floatsOf(loops, rest.flat()),
    leads: floatsOf(loops, leads),
    direction: floatsOf(
      loops,
      direction.map((entry) => (apart ? 0 : entry)),
    ),
  };
}
