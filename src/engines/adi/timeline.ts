// A trade's life, cut at every date on which the holder decides, an asset pays or a curve has a pillar. Within a period
// the market is flat.
//
// An asset's axis is the logarithm of its state. That is its price, except that escrowed dividends are left out of it
// where no barrier or ridge needs the price itself to stand on a node.
import { cutAtPillars } from "../../market/curve.js";
import { escrow, exTimes, flatBetween, logGrowth, type Market, riskySpot } from "../../market/market.js";
import { attached } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import { dynamicsBetween } from "../../models/dynamics.js";
import type { Dynamics } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, isAmerican, type Product, type ProductEvent } from "../../products/product.js";
import { hasRidge } from "./ridge.js";

/** What one asset does in a period, and on the date that ends it. */
export interface AssetPeriod {
  /** A year's drift of its lognormal part, and how much of that is the quanto adjustment. */
  readonly drift: number;
  readonly quantoDrift: number;
  /** What its log price gathers, at the market's volatility. */
  readonly variance: number;
  /** On the date the price falls to `kept` × price − `cash`, and not below 0. */
  readonly kept: number;
  readonly cash: number;
  /** Just before the date. */
  readonly escrow: number;
}

export interface Period {
  readonly from: number;
  readonly to: number;
  /** Periods with no pillar between them share it. */
  readonly dynamics: Dynamics;
  readonly assets: readonly AssetPeriod[];
  /** Those of the contract, on the date that ends it. */
  readonly events: readonly ProductEvent[];
  /** Whether that date leaves a kink or a jump in the value. */
  readonly isRough: boolean;
}

/** Times closer than this are one date, computed in two ways. */
const SAME_DATE = 1e-10;

export const pays = ({ kept, cash }: AssetPeriod): boolean => kept < 1 || cash > 0;

const isSureCoupon = (event: ProductEvent) =>
  event.kind === "observation" && event.couponBarrier <= 0 && event.autocallBarrier === undefined;

/** +1 if the option gains as an asset rises, and −1 if it loses. */
export function moneySide({ payoff, underlying }: Product, asset = 0): 1 | -1 {
  return payoff.direction * underlying.weights[asset] > 0 ? 1 : -1;
}

/** Whether the states leave out the escrow. */
export function isNetOfEscrow(trade: ResolvedTrade): boolean {
  return trade.market.cashDividends?.model === "escrowed" && !barrierOf(trade.product) && !hasRidge(trade);
}

export function statesToday(trade: ResolvedTrade): number[] {
  return trade.market.spots.map((spot, i) => (isNetOfEscrow(trade) ? riskySpot(trade.market, i, 0) : spot));
}

export function escrowAt({ to, assets }: Period, asset: number, time: number): number {
  const { escrow, drift, quantoDrift } = assets[asset];
  return escrow && escrow * Math.exp((drift - quantoDrift) * (time - to));
}

/** @param first and `last` are the times that count as the date */
function fallOf(market: Market, asset: number, first: number, last: number) {
  const { model, schedules } = market.cashDividends ?? {};
  let cash = 0;
  for (const { time, amount } of schedules?.[asset] ?? []) if (time >= first && time <= last) cash += amount;
  if (model !== "proportional") return { kept: 1, cash, escrow: escrow(market, asset, first, true) };
  const kept = cash > 0 ? riskySpot(market, asset, last) / riskySpot(market, asset, first, true) : 1;
  return { kept, cash: 0, escrow: 0 };
}

export const timelineOf = attached((trade: ResolvedTrade): readonly Period[] => {
  const { product, market } = trade;
  const pillars = cutAtPillars([market.rate, ...market.yields, ...market.vols], 0, product.maturity);
  const times = [...pillars, ...exTimes(market), ...product.events.map(({ time }) => time)];
  const dates: { first: number; last: number }[] = [];
  for (const time of times.filter((time) => time > 0).sort((a, b) => a - b)) {
    const date = dates.at(-1);
    if (date && time - date.last < SAME_DATE) date.last = time;
    else dates.push({ first: time, last: time });
  }
  const pieces = pillars.slice(1).map((to, k) => {
    const from = pillars[k];
    const { rate, yields, vols } = flatBetween(market, from, to);
    const own = (i: number) => (logGrowth(market, i, to) - logGrowth(market, i, from)) / (to - from);
    const dynamics = dynamicsBetween(trade, from, to);
    const rates = vols.slice(0, market.spots.length).map((vol, i) => ({
      drift: (dynamics.axes[i].growth ?? 0) / product.maturity,
      quantoDrift: market.quanto ? rate - yields[i] - own(i) : 0,
      vol,
    }));
    return { to, dynamics, rates };
  });
  const [american, barrier] = [isAmerican(product), barrierOf(product)?.isContinuous];
  let piece = 0;
  return dates.map(({ first, last: to }, k) => {
    const from = dates[k - 1]?.last ?? 0;
    while (pieces[piece].to < (from + first) / 2) piece++;
    const { dynamics, rates } = pieces[piece];
    const assets = rates.map(({ drift, quantoDrift, vol }, i) => {
      const { kept, cash, escrow } = fallOf(market, i, first, to);
      return { drift, quantoDrift, variance: vol ** 2 * (to - from), kept, cash, escrow };
    });
    const events = product.events.filter(({ time }) => time >= first && time <= to);
    const isCut = assets.some((asset, i) => pays(asset) && (barrier || (american && moneySide(product, i) > 0)));
    return { from, to, dynamics, assets, events, isRough: !events.every(isSureCoupon) || isCut };
  });
});

/** Below this share of its mean pace, the variance all but stands still. */
const LEAST_PACE = 0.02;

const pacesOf = attached((trade: ResolvedTrade) =>
  trade.market.spots.map(
    (_, i) => sum(timelineOf(trade).map(({ assets }) => assets[i].variance)) / trade.product.maturity,
  ),
);

/** Whether some asset gathers next to no variance in a period. */
export function standsStill(trade: ResolvedTrade, { from, to, assets }: Period, pace = LEAST_PACE): boolean {
  return assets.some(({ variance }, i) => variance < pace * pacesOf(trade)[i] * (to - from));
}

/** The logarithm of a state over today's, at the start of a period and just before its end, and after the fall. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly fallen: number;
}

/** A price that a dividend would wipe out is followed down to this share of that dividend. Below, a value is linear. */
const WIPED_OUT = 0.02;

/**
 * The path of an asset whose lognormal part takes one shock today, and none later. A shock of 0 gives its forward.
 * Since cash weighs most on a low price, a shock taken later leaves it nearer to that forward.
 */
export function pathAfter(trade: ResolvedTrade, asset: number, shock: number): Stretch[] {
  const periods = timelineOf(trade);
  const { market } = trade;
  const isSpot = market.cashDividends?.model === "spot";
  const [today, share] = [statesToday(trade)[asset], isNetOfEscrow(trade) ? 0 : 1];
  let risky = Math.log((market.spots[asset] - escrowAt(periods[0], asset, 0)) / today) + shock;
  const state = (escrow: number) => (share * escrow > 0 ? Math.log(Math.exp(risky) + escrow / today) : risky);
  return periods.map((period) => {
    const { drift, kept, cash, escrow } = period.assets[asset];
    const start = state(escrowAt(period, asset, period.from));
    risky += drift * (period.to - period.from);
    const end = state(escrow);
    risky += Math.log(kept);
    if (isSpot && cash > 0) {
      const [before, paid] = [Math.exp(risky), cash / today];
      risky = Math.log(Math.max(before - paid, Math.min(before, WIPED_OUT * paid)));
    }
    return { start, end, fallen: state(escrow - cash) };
  });
}
