// What the paths that were not drawn may be worth. The scatter between scrambles cannot show an event that none has met.
import { cdf, quantile } from "../../math/normal.js";
import { dot, sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { grossUnderlying, notional } from "../../products/payoff.js";
import { barrierOf, eventsOf, hasJumps, isRainbow } from "../../products/product.js";
import { TRANSFORMS } from "../fourier/models.js";
import { type Frame, loadingsOf } from "./frame.js";
import { tailDeviation } from "./local-volatility.js";
import { datesOf, isWatchedAlways } from "./mesh.js";

/** How many paths' worth of a jump in the payoff is allowed for. The factor spreads such a jump over many more. */
const PATHS_WORTH = { smoothed: 1, plain: 4 };
/** A tail's part beyond the furthest path is counted this often. */
const TAILS = 3;
/** However well a control fits, it leaves this share of a heavy tail. */
const LEAST_OPEN = 1 / 4;

/** E (X − x)⁺ for a lognormal X of mean 1, where x is passed once in so many paths. */
function lognormalExcess(deviation: number, paths: number): number {
  const reach = -quantile(1 / paths);
  return cdf(deviation - reach) - Math.exp(deviation * reach - deviation ** 2 / 2) / paths;
}

/** The same for the exponential of jumps of this mean number, whose sizes fall off at this rate. */
function jumpExcess(count: number, rate: number, paths: number): number {
  return rate > 1 ? (count * paths) ** (1 / rate) / (paths * (rate - 1)) : 0;
}

/** The moments that are tried, from 1.02 to 42. */
const ORDERS = Array.from({ length: 23 }, (_, k) => 1 + 0.02 * 2 ** (k / 2));

/**
 * The same for a power of an asset whose volatility is random, where its tail may be a power's. Hölder's inequality bounds
 * the mean beyond x by any moment of an order p that it has, and about 1/p of that is the excess.
 */
function heavyExcess({ model, product }: ResolvedTrade, asset: number, power: number): (paths: number) => number {
  const { v0, y0, kappa, theta, xi, rho } = model.parameters;
  if (!rho || model.name === "scott" || power === 0) return () => 0;
  const own = [v0 ?? y0, kappa, theta, xi, rho].map((values) => values?.[asset] ?? 0);
  const transform = new TRANSFORMS[v0 ? "heston" : "schobelzhu"](own, product.maturity);
  const orders = ORDERS.filter((order) => transform.hasMoment(order * power, true));
  const norms = orders.map((order) => Math.exp(transform.cumulant(order * power, 0).re / order));
  return (paths) => Math.min(1, ...orders.map((order, k) => (norms[k] * paths ** (1 / order - 1)) / order || 1));
}

/**
 * The allowance, by the number of paths.
 * @param hedges for each asset, how many calls on its price over its forward are taken off as a control
 */
export function unseenOf(
  trade: ResolvedTrade,
  frame: Frame,
  hedges: readonly number[] = [],
): (paths: number) => number {
  const { product, market, model } = trade;
  const { payoff, underlying, maturity } = product;
  const { axes, jumps } = dynamicsOf(trade);
  const law = lawOf(trade);
  const d = law.spots.length;
  const deviations = axes.slice(0, d).map(({ variance }) => Math.sqrt(variance?.usual ?? 0));
  const isOneNormal = !!frame.factor && d === 1 && datesOf(trade).length === 2 && !isWatchedAlways(product);
  if (maturity === 0 || (model.name === "blackscholes" && (isOneNormal || !deviations.some(Boolean)))) return () => 0;

  const worth = frame.factor ? PATHS_WORTH.smoothed : PATHS_WORTH.plain;
  const discount = Math.exp(-law.rate * maturity);
  const barrier = barrierOf(product);
  if (payoff.kind !== "vanilla") {
    const coupons = sum(eventsOf(product, "observation").map(({ coupon }) => Math.abs(coupon)));
    const stake = notional(trade) * (1 + coupons) + (barrier?.rebate ?? 0);
    return (paths) => (worth * Math.max(1, discount) * stake) / paths;
  }
  const forwards = law.spots.map((spot, i) => spot * Math.exp((law.rate - law.yields[i]) * maturity));
  const size = discount * grossUnderlying(underlying, forwards);
  const isGeometric = underlying.kind === "geometric";
  const powers = underlying.weights.map((weight) => (isGeometric ? weight : 1));
  const isBounded = payoff.direction < 0 && (isGeometric || underlying.weights.every((weight) => weight >= 0));
  // Over several dates the factor explains about 3/4 of a motion's variance, at the least.
  const explained = loadingsOf(trade, frame.axes).own.map((row) =>
    frame.factor ? 0.75 * dot(row, frame.factor) ** 2 : 0,
  );
  // Under local volatility the tail in which the option pays may be the longer.
  const left = deviations.map((deviation, i) => {
    const side = payoff.direction * Math.sign(underlying.weights[i]);
    const unsmoothed = market.surfaces
      ? tailDeviation(market, i, side, maturity)
      : deviation * Math.sqrt(1 - explained[i]);
    return Math.abs(powers[i]) * unsmoothed;
  });
  const deviation = Math.min(isBounded ? 0.5 : Infinity, isGeometric ? sum(left) : Math.max(...left));
  const stake = barrier ? worth * (size * Math.min(1, Math.max(...deviations)) + (barrier.rebate ?? 0)) : 0;
  const ofJumps = (paths: number) =>
    jumps.flatMap(({ intensity, sizes }) =>
      sizes.map(({ axis, upProbability, upRate, downRate }) => {
        const [share, rate] = powers[axis] > 0 ? [upProbability, upRate] : [1 - upProbability, downRate];
        const tail = isBounded ? 0 : jumpExcess(share * intensity * maturity, rate / Math.abs(powers[axis]), paths);
        return tail + Math.min(intensity * maturity, 1 / paths);
      }),
    );
  // An asset counts if the payoff grows without bound with it. A product of powers is below a mean of higher ones.
  const gross = sum(powers.map(Math.abs));
  const heavy = underlying.weights.map((weight, i) => {
    const power = isGeometric ? Math.sign(weight) * gross : Number(payoff.direction * weight > 0);
    const isCapped = barrier?.kind === "knockOut" && barrier.side > 0 && power > 0;
    const slope = isGeometric ? (size * Math.abs(weight)) / gross : discount * Math.abs(weight) * forwards[i];
    const open = Math.max(LEAST_OPEN * slope, Math.abs(slope - (hedges[i] ?? 0)));
    const excess = heavyExcess(trade, i, isBounded || isCapped ? 0 : power);
    return (paths: number) => open * excess(paths);
  });
  const ofHeavy = (paths: number) => {
    const each = heavy.map((one) => one(paths));
    return underlying.kind === "worst" ? Math.min(...each) : sum(each);
  };
  const ofUsual = (paths: number) =>
    TAILS * size * (lognormalExcess(deviation, paths) + Math.max(0, ...ofJumps(paths)));
  return (paths) => stake / paths + Math.max(ofUsual(paths), ofHeavy(paths));
}

/** The least share of the allowance that is kept, and the scatter, as a share of the price, from which all of it is. */
const SEEN = { least: 1 / 4, scatter: 0.1 };

/**
 * The allowance once some paths are seen. A lognormal basket's option is smooth along every axis, so its tail shows in
 * the scatter, unless that is so large beside the price that a few paths carry it.
 */
export function unseenBeside(
  trade: ResolvedTrade,
  { factor }: Frame,
  allowance: number,
  scatter: number,
  price: number,
): number {
  const { product, model } = trade;
  const isSmooth =
    model.name === "blackscholes" && !!factor && !hasJumps(product) && !isRainbow(product.underlying.kind);
  const share = Math.max(SEEN.least, scatter / Math.abs(price) / SEEN.scatter);
  return isSmooth && share < 1 ? Math.min(allowance, scatter + share * allowance) : allowance;
}
