// One asset's market, cut into periods in which nothing jumps, as the lattice sees it. The asset is a level × eʸ, plus any
// escrow, where y is a Brownian motion from 0 on the clock of the variance. Every amount is discounted to today, so a
// value obeys the heat equation in y, and exercise pays direction × (asset × eʸ + escrow − strike).
import { integral } from "../../market/curve.js";
import { breakTimes, escrow, logDiscount, logDrift, type Market, riskySpot } from "../../market/market.js";
import type { OneAsset } from "../../models/one-asset.js";

export interface Amounts {
  readonly asset: number;
  readonly escrow: number;
  readonly strike: number;
}

/** Within it each amount changes geometrically. */
export interface Period {
  readonly years: number;
  /** The time of its end. */
  readonly until: number;
  readonly variance: number;
  readonly start: Amounts;
  /** Before any dividend. */
  readonly end: Amounts;
  /** Whether a dividend ends it. */
  readonly isEx: boolean;
  /** What a `spot` dividend takes from eʸ at its end. Other dividends change the amounts instead. */
  readonly fall: number;
}

export interface Timeline {
  readonly periods: readonly Period[];
  /** At maturity, after any dividend. */
  readonly last: Amounts;
}

/** @param scale multiplies the asset's lognormal part */
export function timelineOf(market: Market, { strike, maturity }: OneAsset, scale = 1): Timeline {
  const { cashDividends, spots, vols } = market;
  const isSpot = cashDividends?.model === "spot";
  const dividends = new Map(cashDividends?.schedules[0].map(({ time, amount }) => [time, amount]));
  const amountsAt = (time: number, isCum: boolean): Amounts => {
    const discount = Math.exp(logDiscount(market, time));
    const risky = isSpot ? spots[0] : riskySpot(market, 0, time, isCum);
    return {
      asset: scale * discount * risky * Math.exp(logDrift(market, 0, time) - integral(vols[0], time, 2) / 2),
      escrow: discount * escrow(market, 0, time, isCum),
      strike: discount * strike,
    };
  };
  const times = breakTimes(market, maturity);
  const periods = times.slice(1).map((to, k): Period => {
    const end = amountsAt(to, true);
    return {
      years: to - times[k],
      until: to,
      variance: integral(vols[0], to, 2) - integral(vols[0], times[k], 2),
      start: amountsAt(times[k], false),
      end,
      isEx: dividends.has(to),
      fall: isSpot ? ((dividends.get(to) ?? 0) * end.strike) / (strike * end.asset) : 0,
    };
  });
  return { periods, last: amountsAt(maturity, false) };
}

/** A smaller share of an amount is rounding. */
const ROUNDING = 1e-13;

/** Whether some part of what exercise pays loses value within the period. If none does, waiting for its end is as good. */
export function canExercisePay({ start, end, variance }: Period, direction: number): boolean {
  const asset = end.asset * Math.exp(variance / 2) - start.asset;
  const cash = end.escrow - end.strike - (start.escrow - start.strike);
  return direction * asset < -ROUNDING * start.asset || direction * cash < -ROUNDING * start.strike;
}
