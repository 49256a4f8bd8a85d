// The Greeks of a lognormal trade, by the chain rule. To first order the holder's policy may be held fixed, so a price
// moves only with the law of the assets at the times of exercise. An engine gives its exposure to that law at each such
// time, and the market says how the law moves with each input.
import { type Curve, cutAtPillars, integral, meanOver, pillarsOf, shifted } from "../market/curve.js";
import { breakTimes, escrow, flatBetween, logDiscount, logDrift, type Market, riskySpot } from "../market/market.js";
import { agedMarket, type CurveName, curvesOf, shiftedMarket } from "../market/shifts.js";
import { addScaled, dot, type Matrix, sum } from "../math/vectors.js";
import { european, exerciseStyle, isAmerican } from "../products/product.js";
import { legsAlong, type LognormalSum, type Timeline } from "./lognormal-sum.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";
import type { LegSensitivities, Sensitivities } from "./sensitivities.js";

/**
 * The derivatives of a price P by the law at one time. Exercise between two such times is shared between them in
 * proportion, which is exact if they include the market's `breakTimes`.
 */
export interface Exposure {
  readonly time: number;
  /** Whether it is the instant before the dividends of that time. */
  readonly isCum?: boolean;
  /** By the logarithm of the prepaid forward of each asset's lognormal part. */
  readonly byPrepaid: readonly number[];
  /** By today's value of each asset's escrowed dividends. */
  readonly byEscrow?: readonly number[];
  /** By the logarithm of the discount factor, with those two held. */
  readonly byDiscount: number;
  /** The symmetric H with dP = Σ Hᵢⱼ dCᵢⱼ / 2, C being the covariance gathered from today. */
  readonly byCovariance: Matrix;
}

export interface Exposures {
  /** In order of time. */
  readonly byTime: readonly Exposure[];
  /** XᵢXⱼ ∂²P/∂Sᵢ∂Sⱼ, with X the spots of the law at maturity. */
  readonly second: Matrix;
}

/** A geometric basket's curvature by its assets, given that of its one leg and the slope of that. */
export function geometricCurvature(weights: readonly number[], curvature: number, slope: number): number[][] {
  return weights.map((a, i) => weights.map((b, j) => a * b * (curvature + slope) - (i === j ? a * slope : 0)));
}

/** The chain rule from a geometric basket's one leg to its assets. An arithmetic basket's legs are its assets. */
export function byAssets({ product }: ResolvedTrade, found: LegSensitivities): LegSensitivities {
  const { kind, weights } = product.underlying;
  if (kind !== "geometric") return found;
  const [first, byYield] = [found.first[0], found.byYields[0]];
  return {
    ...found,
    first: weights.map((weight) => weight * first),
    second: geometricCurvature(weights, found.second[0][0], first),
    byCovariance: geometricCurvature(weights, found.byCovariance[0][0], -byYield),
    byYields: weights.map((weight) => weight * byYield),
    byRate: found.byRate + (1 - sum(weights)) * byYield,
  };
}

/** For a European, or where the market has no break: what is weighted by time falls at maturity, and the rest today. */
export function exposuresOf({ product }: ResolvedTrade, found: LegSensitivities): Exposures {
  const { price, first, second, byYields, byRate, byCovariance } = found;
  const last = { time: product.maturity, byPrepaid: byYields.map((y) => -y), byDiscount: -byRate, byCovariance };
  if (exerciseStyle(product) === "european") return { byTime: [{ ...last, byPrepaid: first }], second };
  const today = {
    time: 0,
    byPrepaid: first.map((value, i) => value + byYields[i]),
    byDiscount: price - sum(first) + byRate,
    byCovariance: second.map((row, i) => row.map((g, j) => g - byCovariance[i][j])),
  };
  return { byTime: [today, last], second };
}

/** XᵢXⱼ ∂²P/∂Sᵢ∂Sⱼ of a geometric basket, whose leg is not linear in the spots. */
function geometricBySpots(weights: readonly number[], { periods }: Timeline, byTerms: Matrix, linear: Matrix): Matrix {
  const second = linear.map((row) => [...row]);
  periods.forEach(({ bySpots = [] }, k) => {
    const taken = byTerms[2 * k][0] + byTerms[2 * k + 1][0];
    bySpots.forEach((a, i) =>
      bySpots.forEach((b, j) => (second[i][j] += a && taken * a * (i === j ? b - b / weights[i] : b))),
    );
  });
  return second;
}

/** The derivatives must be by the assets, but for a geometric basket's `byPeriod`, which is by its one leg. */
export function exposuresOn(trade: ResolvedTrade, { timeline }: LognormalSum, found: LegSensitivities): Exposures {
  if (!timeline || !found.byPeriod) return exposuresOf(trade, found);
  const { byTerms, byCovariance, bySpots } = found.byPeriod;
  const { market, product } = trade;
  const { kind, weights } = product.underlying;
  const isGeometric = kind === "geometric";
  const legs = isGeometric ? 1 : weights.length;
  // Constant volatilities need the curvature only by today and by maturity.
  const [today, last] = exposuresOf(trade, found).byTime;
  const none = weights.map(() => weights.map(() => 0));
  const byTime = byTerms.map((terms, k): Exposure => {
    const [from, to] = timeline.periods[k >> 1].years;
    const [time, isCum] = k % 2 === 0 ? [from, false] : [to, to > from];
    const byPrepaid = isGeometric ? weights.map((weight) => weight * terms[0]) : terms.slice(0, legs);
    const byEscrow = terms
      .slice(legs + 1)
      .map((value, i) => value && value / (escrow(market, i, time, isCum) * Math.exp(logDiscount(market, time))));
    const byDiscount = sum(terms.slice(0, legs + 1)) - sum(byPrepaid);
    const own = byCovariance[k] ?? (k === 0 ? today.byCovariance : k === byTerms.length - 1 ? last.byCovariance : none);
    return {
      time,
      isCum,
      byPrepaid,
      ...(byEscrow.length > 0 && { byEscrow }),
      byDiscount,
      byCovariance: isGeometric && timeline.hasClock ? geometricCurvature(weights, own[0][0], terms[0]) : own,
    };
  });
  if (!bySpots) return { byTime, second: found.second };
  return { byTime, second: isGeometric ? geometricBySpots(weights, timeline, byTerms, bySpots) : bySpots };
}

/** The shift in a central difference. What is differenced is a polynomial of low degree in it, or all but one. */
const STEP = 1e-4;

/**
 * The price as a linear function of the forwards and the discount factors of a nearby market: a part for each asset,
 * which depends on no other, and last that of the discounting.
 */
function linearPrice(exposures: readonly Exposure[], market: Market, passed = 0): number[] {
  const parts = new Array<number>(market.spots.length + 1).fill(0);
  for (const { time: due, isCum, byPrepaid, byEscrow, byDiscount } of exposures) {
    const time = due - passed;
    const discount = logDiscount(market, time);
    market.spots.forEach((spot, i) => {
      const risky = Math.log(riskySpot(market, i, time, isCum) / spot);
      parts[i] += byPrepaid[i] * (risky + (logDrift(market, i, time) + discount));
      if (byEscrow) parts[i] += byEscrow[i] * escrow(market, i, time, isCum) * Math.exp(discount);
    });
    parts[market.spots.length] += byDiscount * discount;
  }
  return parts;
}

/** An interval of constant forward volatilities, with the derivatives of the price by them. */
interface VolPeriod {
  readonly from: number;
  readonly to: number;
  /** Through each asset's own variance, and through its covariance with the others and its quanto drift. */
  readonly byVariance: readonly number[];
  readonly byVol: readonly number[];
}

/** The periods, the cegas, and the derivative by a change in the covariance that starts today. */
function byVolatility(market: Market, exposures: readonly Exposure[]) {
  const { vols, correlation, quanto } = market;
  const laterDrift = new Float64Array(vols.length);
  const [later, cega] = [0, 1].map(() => vols.map(() => new Float64Array(vols.length)));
  const periods: VolPeriod[] = [];
  for (let k = exposures.length - 1; k >= 0; k--) {
    exposures[k].byCovariance.forEach((row, i) => addScaled(later[i], 1, row));
    addScaled(laterDrift, 1, exposures[k].byPrepaid);
    const ends = cutAtPillars(vols, exposures[k - 1]?.time ?? 0, exposures[k].time);
    ends.slice(1).forEach((to, m) => {
      const from = ends[m];
      if (to === from) return;
      const own = vols.map((curve) => meanOver(curve, from, to, 2));
      const byVol = later.map((row, i) => {
        const shared = row.map((h, j) => (i === j ? 0 : h * own[j] * (to - from)));
        addScaled(cega[i], own[i], shared);
        return dot(shared, correlation[i]) - (quanto?.[i] ?? 0) * laterDrift[i] * (to - from);
      });
      periods.push({ from, to, byVariance: later.map((row, i) => row[i] / 2), byVol });
    });
  }
  const symmetric = cega.map((row, i) => Array.from(row, (value, j) => (i < j ? value : cega[j][i])));
  return { periods, cega: symmetric, fromToday: later };
}

/** A forward volatility below this is the rounding of none. */
const STILL = 1e-6;
const POINT = 0.01;

/**
 * By one asset's volatility curve, or by one pillar of it. Variance is quadratic in the shift, so its central difference
 * is exact, and σ′ = (σ²)′ / 2σ. Where σ is 0 its slope may be infinite, and that of a rise by one point stands in.
 */
function vegaOf(periods: readonly VolPeriod[], curve: Curve, asset: number, pillar?: number): number {
  const [up, down] = [POINT, -POINT].map((step) => shifted(curve, step, pillar));
  const parts = periods.map(({ from, to, byVariance, byVol }) => {
    const variance = (moved: Curve) => integral(moved, to, 2) - integral(moved, from, 2);
    const ofVariance = (variance(up) - variance(down)) / (2 * POINT);
    const vol = meanOver(curve, from, to, 2);
    const ofVol = vol > STILL ? ofVariance / (2 * vol * (to - from)) : (meanOver(up, from, to, 2) - vol) / POINT;
    return byVariance[asset] * ofVariance + byVol[asset] * ofVol;
  });
  return sum(parts);
}

/** @param theta if the exposures do not give it */
export function lognormalGreeks(trade: ResolvedTrade, { byTime, second }: Exposures, theta?: number): Sensitivities {
  const { product, market, model } = trade;
  const { periods, cega, fromToday } = byVolatility(market, byTime);
  const by = (name: CurveName, pillar?: number): number[] => {
    if (name === "vols") return market.vols.map((curve, i) => vegaOf(periods, curve, i, pillar));
    const [up, down] = [STEP, -STEP].map((step) => linearPrice(byTime, shiftedMarket(market, name, step, { pillar })));
    return up.map((value, i) => (value - down[i]) / (2 * STEP));
  };
  const byPillars = (name: CurveName) => pillarsOf(curvesOf(market, name)).map((pillar) => sum(by(name, pillar)));

  if (theta === undefined) {
    const passed = Math.min(STEP, breakTimes(market, product.maturity || 1)[1] / 2);
    const { vols, correlation } = flatBetween(market, 0, passed);
    const diffusion = sum(fromToday.map((row, i) => vols[i] * sum(row.map((h, j) => h * correlation[i][j] * vols[j]))));
    const after = (time: number) => sum(linearPrice(byTime, agedMarket(market, time), time));
    const change = 4 * after(passed / 2) - after(passed) - 3 * after(0);
    theta = change / passed - diffusion / 2;
  }
  const { spots } = lawOf(trade);
  // A vanilla basket's price is convex in the spots, so a diagonal entry below zero is the rounding of a far tail.
  const least = product.underlying.kind === "basket" && product.payoff.kind === "vanilla" ? 0 : -Infinity;
  const dividendRho = by("yields").slice(0, -1);
  return {
    delta: spots.map((_, i) => sum(byTime.map((at) => at.byPrepaid[i] / riskySpot(market, i, at.time, at.isCum)))),
    gamma: second.map((row, i) => row.map((g, j) => (i === j ? Math.max(least, g) : g) / (spots[i] * spots[j]))),
    vega: by("vols"),
    cega,
    // Where nothing is fixed in the calendar, an American never gains from having less time.
    theta: isAmerican(product) && breakTimes(market, Infinity).length === 2 ? Math.min(0, theta) : theta,
    rho: sum(by("rate")),
    dividendRho,
    rhoByTime: byPillars("rate"),
    vegaByTime: byPillars("vols"),
    parameters: model.parameters.foreignRate ? { foreignRate: dividendRho } : {},
  };
}

/**
 * The Greeks of exercising today, which depends on the spots alone.
 * @param first Sᵢ ∂P/∂Sᵢ, if the payoff is not a basket's
 */
export function exercisedGreeks(trade: ResolvedTrade, first?: readonly number[]): Sensitivities {
  const { cashDividends, ...market } = trade.market;
  const today = { ...trade, market, product: european(trade.product, 0) };
  const legs = first ?? Array.from(legsAlong(today).amounts.subarray(0, -1));
  const [zeros, none] = [legs.map(() => 0), legs.map(() => legs.map(() => 0))];
  const found = {
    price: 0,
    first: legs,
    second: none,
    byCovariance: none,
    byYields: zeros,
    byRate: 0,
    isExercised: true,
  };
  return lognormalGreeks(today, exposuresOf(today, byAssets(today, found)), 0);
}
