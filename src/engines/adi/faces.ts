// A barrier that any one asset meets by itself: one below a worst-of, or above a best-of. It is a face of the grid on each axis.
//
// Close dates are taken as a continuous watch of a level that is further off by β σ√Δt (Broadie, Glasserman and Kou 1997).
// That leaves an error of order Δt where the value jumps at the barrier: on dates, the paths next to it are fewer by as many
// as lie within ½ σ√Δt of the shifted level. So those are taken out at maturity, and `shiftError` bounds the rest.
import { volAt } from "../../market/surface/slice.js";
import { localVolatility } from "../../market/surface/surface.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { type Barrier, barrierOf, eventsOf, inOrder, isRainbow, type Product } from "../../products/product.js";
import { escrowAt, type Period, type Stretch, timelineOf } from "./timeline.js";

/** −ζ(½) / √(2π). */
export const BETA = 0.5825971579390107;
/** The fewest dates that are taken as continuous, and their longest gap over the mean: a long weekend's. */
const CLOSE = { dates: 40, gap: 3.6 };

/** A continuous barrier that stands for dates, or a date that stands for a continuous one. */
export interface Shifted extends Barrier {
  /** √Δt, averaged over time. */
  readonly rootGap?: number;
  /** The share of that by which it exceeds the root of the mean gap. It is 0 for even dates. */
  readonly unevenness?: number;
}

/** Whether the underlying is above a level just if every asset, or else any asset, is above one of its own. */
export function isAligned({ underlying: { kind, weights } }: Product): boolean {
  return (isRainbow(kind) || (kind === "basket" && weights.length === 1)) && weights.every((weight) => weight > 0);
}

export function canBeFaces(product: Product, { side }: Barrier): boolean {
  const { kind, weights } = product.underlying;
  return isAligned(product) && (weights.length === 1 || kind === (side < 0 ? "worst" : "best"));
}

/** The contract with a continuous barrier in place of one on close dates, if it has such. One asset can afford its dates. */
export function withShiftedBarrier(product: Product): Product {
  const dates = eventsOf(product, "knockIn");
  const last = dates.at(-1);
  if (dates.length < CLOSE.dates || last?.time !== product.maturity) return product;
  if (product.underlying.weights.length === 1 || !canBeFaces(product, last)) return product;
  const gaps = dates.slice(1).map(({ time }, k) => time - dates[k].time);
  const mean = sum(gaps) / gaps.length;
  if (Math.max(dates[0].time, ...gaps) > CLOSE.gap * mean) return product;
  const rootGap = sum(gaps.map((gap) => gap ** 1.5)) / sum(gaps);
  const shifted: Shifted = { ...last, isContinuous: true, rootGap, unevenness: 1 - Math.sqrt(mean) / rootGap };
  return { ...product, events: inOrder([...product.events.filter(({ kind }) => kind !== "knockIn"), shifted]) };
}

export interface Face {
  readonly price: number;
  /** σ√Δt there, or 0 if the watch is continuous. */
  readonly step: number;
}

/** An asset's volatility at a price, at a time within a period. */
export function volAtPrice(trade: ResolvedTrade, period: Period, asset: number, price: number, time: number): number {
  const { from, to, assets } = period;
  const { variance, drift, quantoDrift } = assets[asset];
  if (!trade.market.surfaces)
    return Math.max(0, 1 - escrowAt(period, asset, time) / price) * Math.sqrt(variance / (to - from));
  const { slice, forward } = localVolatility(trade.market, asset, (from + to) / 2);
  return volAt(slice, Math.log(price / forward) - (drift - quantoDrift) * (time - (from + to) / 2));
}

/** For each asset, if the barrier is continuous. A shifted one moves with the volatility, from period to period. */
export function facesOf(trade: ResolvedTrade, period = timelineOf(trade)[0]): Face[] | undefined {
  const barrier: Shifted | undefined = barrierOf(trade.product);
  if (!barrier?.isContinuous) return undefined;
  const { level, side, rootGap } = barrier;
  return trade.product.underlying.weights.map((weight, i) => {
    const priceAt = (step: number) => (level / weight) * Math.exp(side * BETA * step);
    const stepAt = (price: number) =>
      rootGap ? rootGap * volAtPrice(trade, period, i, price, (period.from + period.to) / 2) : 0;
    // The volatility that counts is that halfway to the shifted level.
    const step = stepAt(priceAt(stepAt(priceAt(0)) / 2));
    return { price: priceAt(step), step };
  });
}

/** The travel of nodes that keep to an asset's face. */
export function faceTravel(trade: ResolvedTrade, asset: number): Stretch[] {
  const prices = timelineOf(trade).map((period) => (facesOf(trade, period) as Face[])[asset].price);
  const logs = prices.map((price) => Math.log(price / prices[0]));
  return logs.map((log, k) => ({ start: log, end: log, fallen: logs[k + 1] ?? log }));
}
