// What a note's price may be off by, where a shifted barrier stands for its own: see faces.ts.
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, type Redemption } from "../../products/product.js";
import { BETA, type Face, facesOf, type Shifted, volAtPrice } from "./faces.js";
import { timelineOf } from "./timeline.js";

/** They are fitted: see the "grid note" and "local volatility" kinds of `npm run check:errors`. */
const BOUND = { thirdOrder: 0.05, layer: 0.3, fall: 0.25, move: 0.15, change: 0.04, bend: 0.02 };

/** Of an asset's log price until maturity: at the money, or at a price if that is more. */
export function deviationTowards(trade: ResolvedTrade, asset: number, price: number): number {
  const periods = timelineOf(trade);
  const there = periods.map(
    (period) => volAtPrice(trade, period, asset, price, period.to) ** 2 * (period.to - period.from),
  );
  return Math.sqrt(Math.max(sum(there), sum(periods.map(({ assets }) => assets[asset].variance))));
}

/** What a knock-in costs, where the underlying ends half a deviation below the barrier. */
export function knockInCost({ product }: ResolvedTrade, level: number, deviation: number): number {
  const { principal, strike, maturityCoupon } = product.payoff as Redemption;
  return principal * (maturityCoupon + Math.max(0, 1 - (level / strike) * Math.exp(-deviation / 2)));
}

/** It has the form of a single asset's error, summed over them. */
export function shiftError(trade: ResolvedTrade): number {
  const { product, market } = trade;
  const { rootGap, unevenness = 0, level, isContinuous }: Partial<Shifted> = barrierOf(product) ?? {};
  if (!rootGap || !level || !isContinuous) return 0;
  const [periods, { maturity, underlying }] = [timelineOf(trade), product];
  const faces = periods.map((period) => facesOf(trade, period) as Face[]);
  const overLife = (values: readonly number[]) =>
    sum(periods.map(({ from, to }, k) => (values[k] * (to - from)) / maturity));
  const deviations = underlying.weights.map((weight, i) => deviationTowards(trade, i, level / weight));
  const errors = deviations.map((deviation, i) => {
    const own = level / underlying.weights[i];
    const byPeriod = faces.map((face) => face[i].step);
    const step = overLife(byPeriod);
    const distance = Math.log(market.spots[i] / own);
    if (!(distance > 0)) return 1;
    if (step === 0) return 0;
    const sizes = periods.map(({ assets }) => 1 - assets[i].kept + assets[i].cash / own);
    const drift = sum(periods.map(({ from, to, assets }) => assets[i].drift * (to - from) - assets[i].variance / 2));
    const nearest = Math.max(0, distance + Math.min(0, drift - sum(sizes))) / deviation;
    // How the chance of a hit changes with the level, over one step.
    const chance = (step / deviation) * (0.8 + (2 * Math.abs(drift)) / deviation) * Math.exp(-(nearest ** 2) / 2);
    // The volatility at the barrier changes within a period, and bends within a step.
    const strays = periods.map((period, k) => {
      const stepAt = (steps: number, time: number) =>
        rootGap * volAtPrice(trade, period, i, own * Math.exp(steps * byPeriod[k]), time);
      const [below, at, above] = [-1, 0, 1].map((steps) => stepAt(steps, period.to));
      const bend = Math.abs(below - 2 * at + above) + ((above - below) / 2) ** 2 / (at || step);
      return (BOUND.change * Math.abs(stepAt(0, period.from) - at) + BOUND.bend * bend) / step;
    });
    const falls = periods.map(({ to }, k) => {
      const size = sizes[k] + BOUND.move * BETA * Math.abs((byPeriod[k + 1] ?? byPeriod[k]) - byPeriod[k]);
      return size && Math.min(1, size / (deviation * Math.sqrt(1 - to / maturity)));
    });
    const steps = distance / Math.max(step, byPeriod[0]);
    const shares = [
      BETA * (unevenness + overLife(strays)),
      BOUND.layer * Math.exp(-(steps ** 2) / 2) + (BOUND.layer / 10) * Math.exp(-steps),
      BOUND.thirdOrder * (step / deviation) ** 2 * (1 + nearest ** 2),
      BOUND.fall * (step / deviation) * (1 + nearest) * sum(falls),
    ];
    return Math.min(1, chance * sum(shares));
  });
  return knockInCost(trade, level, Math.max(...deviations)) * Math.min(1, sum(errors));
}
