// A note's continuous knock-in that no faces can hold: on a basket or a best-of, or where a drift outweighs the noise. It is
// watched on dates instead, at a level that is nearer by β σ√Δt: the shift of faces.ts, taken the other way. That leaves an
// error of order Δt, which two sets of dates extrapolate away, and `samplingError` bounds the rest.
import { exTimes, forward } from "../../market/market.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { underlyingValue } from "../../products/payoff.js";
import { type Barrier, barrierOf, inOrder, isRainbow, type Product, without } from "../../products/product.js";
import { BETA, isAligned, type Shifted, volAtPrice } from "./faces.js";
import { Levels, sharesPositive } from "./levels.js";
import { type Prices, setExercised } from "./payoff.js";
import { deviationTowards, knockInCost } from "./shift-error.js";
import type { Period } from "./timeline.js";

/** Of the coarser set over the life, by the number of assets. The grids must resolve the noise between two of them. */
const DATES = [64, 24, 8];

/**
 * What turns the contract, or the same one at another age, into one that is watched on dates.
 * @param fineness 1 for the coarser set of dates, and 2 for the finer
 */
export function sampling({ product, market }: ResolvedTrade, fineness: number): (aged: Product) => Product {
  const ends = [...new Set([0, ...product.events.map(({ time }) => time), ...exTimes(market)])].sort((a, b) => a - b);
  const dates = ends.slice(1).flatMap((end, k) => {
    const share = (end - ends[k]) / product.maturity;
    const count = fineness * Math.max(1, Math.round(share * DATES[market.spots.length - 1]));
    const gap = (end - ends[k]) / count;
    return Array.from({ length: count }, (_, back) => ({ time: end - back * gap, rootGap: Math.sqrt(gap) }));
  });
  return (aged) => {
    const [barrier, passed] = [barrierOf(aged) as Barrier, product.maturity - aged.maturity];
    const looks = dates.map(({ time, rootGap }): Shifted => {
      const onEvent = product.events.findIndex((event) => event.time === time);
      return { ...barrier, isContinuous: false, time: aged.events[onEvent]?.time ?? time - passed, rootGap };
    });
    return { ...aged, events: inOrder([...without(aged, barrier).events, ...looks]) };
  };
}

/** The share of each node that the look on a period's last date finds clear of the barrier. */
export function sharesClear(trade: ResolvedTrade, period: Period, prices: Prices, look: Shifted): Float64Array {
  const [{ product, market }, { level, rootGap = 0 }] = [trade, look];
  const { kind, weights } = product.underlying;
  const shifts = prices.map((axis, i) =>
    axis.map((price) => BETA * rootGap * volAtPrice(trade, period, i, price, period.to)),
  );
  if (isRainbow(kind) || isAligned(product)) {
    const shifted = prices.map((axis, i) => axis.map((price, j) => price * Math.exp(-shifts[i][j])));
    return new Levels(product, shifted).above(level);
  }
  const counts = prices.map(({ length }) => length);
  const room = new Float64Array(counts.reduce((size, count) => size * count));
  setExercised({ ...product, payoff: { kind: "vanilla", direction: 1, strike: level } }, prices, room);
  const [place, moves] = [counts.map(() => 0), counts.map(() => 0)];
  for (let node = 0; node < room.length; node++) {
    let variance = 0;
    for (let i = 0; i < counts.length; i++) {
      moves[i] = weights[i] * shifts[i][place[i]] * (kind === "basket" ? prices[i][place[i]] : room[node] + level);
      for (let j = 0; j <= i; j++) variance += (i === j ? 1 : 2 * market.correlation[i][j]) * moves[i] * moves[j];
    }
    // The shift is in the logarithm of the underlying, which is taken to second order.
    const shift = Math.sqrt(Math.max(0, variance));
    room[node] -= shift / (1 + shift / (2 * Math.max(level, room[node] + level)));
    for (let k = 0; k < counts.length && ++place[k] === counts[k]; k++) place[k] = 0;
  }
  return sharesPositive(room, counts, level);
}

/** They are fitted: see "grid note, sampled" in `npm run check:errors`. */
const BOUND = { thirdOrder: 0.04, layer: 0.06, corner: 0.004, drift: 0.1, smile: 0.03 };

/** Of the extrapolated price. @param trade with the finer set of dates */
export function samplingError(trade: ResolvedTrade): number {
  const { product, market } = trade;
  const looks: Shifted[] = product.events.filter((event): event is Barrier => event.kind === "knockIn");
  if (!looks[0]?.rootGap || looks[0].isContinuous) return 0;
  const [{ underlying, maturity }, { level }] = [product, looks[0]];
  const today = underlyingValue(underlying, market.spots);
  const parts = market.spots.map((spot, i) => {
    const power = {
      basket: (underlying.weights[i] * spot) / today,
      geometric: underlying.weights[i],
      best: 1,
      worst: 1,
    };
    return Math.abs(power[underlying.kind]) * deviationTowards(trade, i, (spot * level) / today);
  });
  // No correlation could make the underlying's deviation larger.
  const deviation = isRainbow(underlying.kind) ? Math.max(...parts) : sum(parts);
  if (deviation === 0) return 0;
  const forwards = looks.map(({ time }) => underlyingValue(underlying, market.spots.map((_, i) => forward(market, i, time)))); // prettier-ignore
  const drift = Math.log(Math.max(Number.MIN_VALUE, Math.min(today, ...forwards)) / today) / deviation - deviation / 2;
  const distance = Math.log(today / level) / deviation;
  const step = Math.max(...looks.map(({ rootGap = 0 }) => rootGap)) / Math.sqrt(maturity);
  const nearest = Math.max(0, Math.abs(distance + drift) - deviation / 2);
  const chance = step * Math.exp(-(nearest ** 2) / 2);
  // In steps of the coarser set.
  const steps = distance / (Math.SQRT2 * step);
  const shares = [
    BOUND.thirdOrder * step ** 2,
    BOUND.layer * Math.exp(-(steps ** 2) / 2) + (BOUND.layer / 10) * Math.exp(-steps),
    underlying.kind === "best" ? BOUND.corner * Math.sqrt(step) : 0,
    Math.min(1, BOUND.drift * (drift * step) ** 2),
    market.surfaces ? BOUND.smile * step : 0,
  ];
  return knockInCost(trade, level, deviation) * Math.min(1, chance * sum(shares));
}
