// Markets near a given one, for Greeks and scenarios.
import { agedCurve, type Curve, shifted } from "./curve.js";
import type { Market } from "./market.js";

/** Which part of a set of curves moves. What is left out moves whole. */
export interface Place {
  readonly asset?: number;
  /** The time of one pillar. */
  readonly pillar?: number;
}

export type CurveName = "rate" | "yields" | "vols";

export function curvesOf(market: Market, name: CurveName): readonly Curve[] {
  return name === "rate" ? [market.rate] : market[name];
}

export function shiftedMarket(market: Market, name: CurveName, by: number, { asset, pillar }: Place = {}): Market {
  const curves = curvesOf(market, name).map((curve, i) => ((asset ?? i) === i ? shifted(curve, by, pillar) : curve));
  return { ...market, [name]: name === "rate" ? curves[0] : curves };
}

/** The market once some time has passed, with the same spots, and every curve and ex-time fixed in the calendar. */
export function agedMarket(market: Market, passed: number): Market {
  const { rate, yields, vols, cashDividends } = market;
  const age = (curve: Curve) => agedCurve(curve, passed);
  const curves = { ...market, rate: age(rate), yields: yields.map(age), vols: vols.map(age) };
  if (!cashDividends) return curves;
  const schedules = cashDividends.schedules.map((schedule) =>
    schedule.filter(({ time }) => time > passed).map(({ time, amount }) => ({ time: time - passed, amount })),
  );
  return { ...curves, cashDividends: { ...cashDividends, schedules } };
}
