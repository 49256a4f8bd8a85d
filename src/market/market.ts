// The market as plain data, and the questions that an engine may ask of it. Times are in years from today, and rates
// are continuously compounded.
import { type Matrix, sum, symmetricProducts } from "../math/vectors.js";
import { type Curve, cutAtPillars, integral, meanOver } from "./curve.js";
import type { Surface } from "./surface/surface.js";

/**
 * - `escrowed`: the asset is a lognormal part plus the value of the dividends still to come
 * - `proportional`: it is its forward times a lognormal, so it falls by a fixed share on each ex-time
 * - `spot`: it is lognormal between ex-times, and falls by the amount on each, not below 0
 */
export type DividendModel = "escrowed" | "proportional" | "spot";

export interface Dividend {
  readonly time: number;
  readonly amount: number;
}

export interface CashDividends {
  readonly model: DividendModel;
  /** For each asset, those after today and up to the trade's maturity, in order of time. */
  readonly schedules: readonly (readonly Dividend[])[];
}

export interface Market {
  readonly spots: readonly number[];
  /** Of the payoff's currency. Under random rates, today's short rate. */
  readonly rate: Curve;
  readonly yields: readonly Curve[];
  /** Under a random volatility, today's. With surfaces, their implied volatilities at the forward, which set scales. */
  readonly vols: readonly Curve[];
  /**
   * Instantaneous. It is exactly symmetric with a unit diagonal, and positive semidefinite to rounding. It is d × d, but
   * under `fx` 3 × 3: the exchange rate, the domestic rate and the foreign rate.
   */
  readonly correlation: Matrix;
  readonly cashDividends?: CashDividends;
  /** One for each asset. Their fits depend on the spots and the curves, so change those only through shifts.ts. */
  readonly surfaces?: readonly Surface[];
  /** Of each asset's own currency. Its forward grows at this, in place of the rate. */
  readonly assetRates?: readonly number[];
  /** For each asset, the volatility of its exchange rate times their correlation. Its drift loses this times its own. */
  readonly quanto?: readonly number[];
  /** Added to the rate for discounting only. */
  readonly fundingSpread?: number;
}

/** A market in which nothing changes with time. Each forward grows at the rate less the yield. */
export interface FlatMarket extends Pick<Market, "spots" | "correlation"> {
  readonly rate: number;
  readonly yields: readonly number[];
  readonly vols: readonly number[];
}

export function isFlat(market: Market): market is FlatMarket {
  const { rate, yields, vols, cashDividends, assetRates, quanto, fundingSpread } = market;
  const isNumber = (curve: Curve) => typeof curve === "number";
  const hasMore = cashDividends ?? assetRates ?? quanto ?? fundingSpread;
  return hasMore === undefined && isNumber(rate) && yields.every(isNumber) && vols.every(isNumber);
}

export function logDiscount({ rate, fundingSpread = 0 }: Market, time: number): number {
  return -integral(rate, time) - fundingSpread * time;
}

export function discountFactor(market: Market, time: number): number {
  return Math.exp(logDiscount(market, time));
}

/** log g(t): the asset's growth in its own currency, at its rate less its yield. */
export function logGrowth(
  { rate, yields, assetRates }: Pick<Market, "rate" | "yields" | "assetRates">,
  asset: number,
  time: number,
): number {
  return integral(assetRates?.[asset] ?? rate, time) - integral(yields[asset], time);
}

/** What the quanto adjustment adds to the mean drift between two times. */
function quantoDrift({ quanto, vols }: Market, asset: number, from: number, to: number): number {
  if (!quanto?.[asset]) return 0;
  const curve = vols[asset];
  if (typeof curve === "number" || to === from) return -quanto[asset] * meanOver(curve, from, to, 2);
  const ends = cutAtPillars([curve], from, to);
  const total = sum(ends.slice(1).map((end, k) => meanOver(curve, ends[k], end, 2) * (end - ends[k])));
  return (-quanto[asset] * total) / (to - from);
}

/** The logarithm of the growth of the asset's lognormal part in the payoff's measure, cash dividends aside. */
export function logDrift(market: Market, asset: number, time: number): number {
  return logGrowth(market, asset, time) + time * quantoDrift(market, asset, 0, time);
}

/** Σ D/g(u) over an asset's dividends with these ex-times u. */
function dividendValue(market: Market, asset: number, counts: (time: number) => boolean): number {
  let total = 0;
  for (const { time, amount } of market.cashDividends?.schedules[asset] ?? []) {
    if (counts(time)) total += amount * Math.exp(-logGrowth(market, asset, time));
  }
  return total;
}

/**
 * At a time the asset is `riskySpot` × exp(`logDrift`) × a martingale, plus its `escrow`. Under `spot` dividends that is
 * true of its mean alone, and only as far as it never falls to 0.
 *
 * @param isCum whether an ex-time's own dividend is still in the price. An observation sees the price without it.
 */
export function riskySpot(market: Market, asset: number, time: number, isCum = false): number {
  const isEscrowed = market.cashDividends?.model === "escrowed";
  return market.spots[asset] - dividendValue(market, asset, (u) => isEscrowed || u < time || (u === time && !isCum));
}

/** The value at a time of the escrowed dividends still to come. */
export function escrow(market: Market, asset: number, time: number, isCum = false): number {
  if (market.cashDividends?.model !== "escrowed") return 0;
  const value = dividendValue(market, asset, (u) => u > time || (u === time && isCum));
  return value && value * Math.exp(logGrowth(market, asset, time));
}

export function forward(market: Market, asset: number, time: number, isCum = false): number {
  const risky = riskySpot(market, asset, time, isCum) * Math.exp(logDrift(market, asset, time));
  return risky + escrow(market, asset, time, isCum);
}

/** The times at which some asset pays a cash dividend, ascending. */
export function exTimes({ cashDividends }: Market): number[] {
  return [...new Set(cashDividends?.schedules.flat().map(({ time }) => time))].sort((a, b) => a - b);
}

/** 0, the maturity, and every time between at which a forward rate, a forward volatility or a price jumps. */
export function breakTimes(market: Market, maturity: number): number[] {
  const pillars = cutAtPillars([market.rate, ...market.yields, ...market.vols], 0, maturity);
  return [...new Set([...pillars, ...exTimes(market).filter((time) => time < maturity)])].sort((a, b) => a - b);
}

/** Each asset's forward volatility between two times, piece by piece, scaled so that its squares sum to 1 or 0. */
function volShapes(vols: readonly Curve[], from: number, to: number): Float64Array[] {
  const ends = cutAtPillars(vols, from, to);
  return vols.map((curve) => {
    const shape = Float64Array.from(
      ends.slice(1),
      (end, k) => meanOver(curve, ends[k], end, 2) * Math.sqrt(end - ends[k]),
    );
    const size = Math.hypot(...shape);
    return shape.map((value) => size && value / size);
  });
}

/** The flat market with the same discounting, growth and covariance between two times. It has no cash dividends. */
export function flatBetween(market: Market, from: number, to: number): FlatMarket {
  if (isFlat(market)) return market;
  const { spots, assetRates, fundingSpread = 0 } = market;
  const rate = meanOver(market.rate, from, to);
  const yields = market.yields.map(
    (curve, i) =>
      meanOver(curve, from, to) + fundingSpread + (rate - (assetRates?.[i] ?? rate)) - quantoDrift(market, i, from, to),
  );
  const vols = market.vols.map((curve) => meanOver(curve, from, to, 2));
  let { correlation } = market;
  if (spots.length > 1 && cutAtPillars(market.vols, from, to).length > 2) {
    // Volatilities that peak at different times leave the prices less correlated than their moves are.
    const shapes = volShapes(market.vols, from, to);
    const overlaps = symmetricProducts(shapes, shapes);
    correlation = correlation.map((row, i) => row.map((rho, j) => (i === j ? 1 : rho * Math.min(1, overlaps[i][j]))));
  }
  return { spots, rate: rate + fundingSpread, yields, vols, correlation };
}

/**
 * The law at a maturity: the flat market with the same discount factor, forwards and covariance until then. But for
 * `spot` dividends, a European depends on nothing else.
 */
export function lawAt(market: Market, maturity: number): FlatMarket {
  const flat = flatBetween(market, 0, maturity);
  if (!market.cashDividends) return flat;
  return { ...flat, spots: market.spots.map((spot, i) => spot - dividendValue(market, i, (u) => u <= maturity)) };
}

/** Shapes closer than this are one, computed in two ways. */
const SAME_SHAPE = 1e-10;
/** A piece with a smaller share of the mean forward variance all but stops the clock. */
const LEAST_PACE = 1e-4;

/**
 * Whether one change of clock makes every volatility constant until a maturity: the forward volatilities are in a fixed
 * proportion, and never vanish. The covariance then keeps its principal axes.
 */
export function hasCommonClock({ vols }: Market, maturity: number): boolean {
  const ends = cutAtPillars(vols, 0, maturity);
  if (ends.length === 2) return true;
  const [first, ...others] = volShapes(vols, 0, maturity).filter((shape) => shape.some(Boolean));
  const isRunning = (value: number, k: number) => value ** 2 * maturity >= LEAST_PACE * (ends[k + 1] - ends[k]);
  const isAlike = (shape: Float64Array) => shape.every((value, k) => Math.abs(value - first[k]) <= SAME_SHAPE);
  return !first || (first.every(isRunning) && others.every(isAlike));
}
