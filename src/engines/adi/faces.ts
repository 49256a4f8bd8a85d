// A barrier that any one asset meets by itself: one below a worst-of, or above a best-of. It is a face of the grid on each axis.
//
// Close dates are taken as a continuous watch of a level that is further off by β σ√Δt (Broadie, Glasserman and Kou 1997).
// That leaves an error of order Δt where the value jumps at the barrier: on dates, the paths next to it are fewer by as many
// as lie within ½ σ√Δt of the shifted level. So those are taken out at maturity, and `shiftError` bounds the rest.
import { integral } from "../../market/curve.js";
import { volAt } from "../../market/surface/slice.js";
import { localVolatility } from "../../market/surface/surface.js";
import { dot, sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import {
  type Barrier,
  barrierOf,
  eventsOf,
  inOrder,
  isRainbow,
  type Product,
  type Redemption,
} from "../../products/product.js";
import { escrowAt, timelineOf } from "./timeline.js";

/** −ζ(½) / √(2π). */
const BETA = 0.5825971579390107;
/** The fewest dates that are taken as continuous, and their longest gap over the mean: a long weekend's. */
const CLOSE = { dates: 40, gap: 3.6 };

/** A continuous barrier that stands for dates. */
interface Shifted extends Barrier {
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

/** An asset's volatility at a price, in each period. */
function volsAt(trade: ResolvedTrade, asset: number, price: number): number[] {
  return timelineOf(trade).map((period) => {
    const { from, to, assets } = period;
    if (trade.market.surfaces) {
      const { slice, forward } = localVolatility(trade.market, asset, (from + to) / 2);
      return volAt(slice, Math.log(price / forward));
    }
    return (
      Math.max(0, 1 - escrowAt(period, asset, (from + to) / 2) / price) *
      Math.sqrt(assets[asset].variance / (to - from))
    );
  });
}

function meanVolAt(trade: ResolvedTrade, asset: number, price: number): number {
  const shares = timelineOf(trade).map(({ from, to }) => (to - from) / trade.product.maturity);
  return dot(shares, volsAt(trade, asset, price));
}

/** For each asset, if the barrier is continuous. */
export function facesOf(trade: ResolvedTrade): Face[] | undefined {
  const { product } = trade;
  const barrier: Shifted | undefined = barrierOf(product);
  if (!barrier?.isContinuous) return undefined;
  return product.underlying.weights.map((weight, i) => {
    const level = barrier.level / weight;
    const step = barrier.rootGap ? barrier.rootGap * meanVolAt(trade, i, level) : 0;
    return { price: level * Math.exp(barrier.side * BETA * step), step };
  });
}

/** Of the bounds in `shiftError`. They are fitted: see the "grid note" kinds of `npm run check:errors`. */
const BOUND = { thirdOrder: 0.05, layer: 0.3, fall: 0.25 };

/** What a note's price may be off by, for its shifted barrier. It has the form of a single asset's error, summed over them. */
export function shiftError(trade: ResolvedTrade): number {
  const { product, market } = trade;
  const { rootGap, unevenness = 0, level }: Partial<Shifted> = barrierOf(product) ?? {};
  if (!rootGap || !level) return 0;
  const { principal, strike, maturityCoupon } = product.payoff as Redemption;
  const [periods, { maturity }] = [timelineOf(trade), product];
  const errors = (facesOf(trade) as Face[]).map(({ step }, i) => {
    const own = level / product.underlying.weights[i];
    const deviation = Math.sqrt(sum(periods.map(({ assets }) => assets[i].variance)));
    const distance = Math.log(market.spots[i] / own);
    if (!(distance > 0 && step > 0)) return 1;
    const sizes = periods.map(({ assets }) => 1 - assets[i].kept + assets[i].cash / own);
    const drift = sum(periods.map(({ from, to, assets }) => assets[i].drift * (to - from) - assets[i].variance / 2));
    const nearest = Math.max(0, distance + Math.min(0, drift - sum(sizes))) / deviation;
    // How the chance of a hit changes with the level, over one step.
    const chance = (step / deviation) * (0.8 + (2 * Math.abs(drift)) / deviation) * Math.exp(-(nearest ** 2) / 2);
    const strays = volsAt(trade, i, own).map((vol) => Math.abs((vol * rootGap) / step - 1));
    const falls = periods.map(
      ({ to }, k) => sizes[k] && Math.min(1, sizes[k] / (deviation * Math.sqrt(1 - to / maturity))),
    );
    const steps = distance / step;
    const shares = [
      BETA * (unevenness + Math.max(...strays)),
      BOUND.layer * Math.exp(-(steps ** 2) / 2) + (BOUND.layer / 10) * Math.exp(-steps),
      BOUND.thirdOrder * (step / deviation) ** 2 * (1 + nearest ** 2),
      BOUND.fall * (step / deviation) * (1 + nearest) * sum(falls),
    ];
    return Math.min(1, chance * sum(shares));
  });
  // What a knock-in costs, where the underlying ends half a deviation below the barrier.
  const widest = Math.max(...market.vols.slice(0, errors.length).map((vol) => integral(vol, maturity, 2)));
  const cost = maturityCoupon + Math.max(0, 1 - (level / strike) * Math.exp(-Math.sqrt(widest) / 2));
  return principal * cost * Math.min(1, sum(errors));
}
