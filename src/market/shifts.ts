// Markets near a given one, for Greeks and scenarios.
import { agedCurve, type Curve, shifted } from "./curve.js";
import type { Market } from "./market.js";
import { fitted, fittedAlong, type Unfitted } from "./surface/fitted.js";
import type { Quotes } from "./surface/surface.js";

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

/** Quotes once the spot has grown by a factor. */
export function quotesAtSpot<Own extends Quotes>(quotes: Own, factor: number): Own {
  if (quotes.sticky === "strike") return quotes;
  const smiles = quotes.smiles.map((smile) => ({ ...smile, strikes: smile.strikes.map((strike) => factor * strike) }));
  return { ...quotes, smiles };
}

/** @param pillar the one expiry to move */
export function shiftedQuotes<Own extends Quotes>(quotes: Own, by: number, pillar?: number): Own {
  const smiles = quotes.smiles.map((smile) =>
    (pillar ?? smile.time) === smile.time ? { ...smile, vols: smile.vols.map((vol) => vol + by) } : smile,
  );
  return { ...quotes, smiles };
}

function moveCurves(market: Market, name: CurveName, by: number, { asset, pillar }: Place): Unfitted {
  const moves = (i: number) => (asset ?? i) === i;
  if (name === "vols" && market.surfaces) {
    return { ...market, surfaces: market.surfaces.map((own, i) => (moves(i) ? shiftedQuotes(own, by, pillar) : own)) };
  }
  const curves = curvesOf(market, name).map((curve, i) => (moves(i) ? shifted(curve, by, pillar) : curve));
  return { ...market, [name]: name === "rate" ? curves[0] : curves };
}

function moveSpot(market: Market, asset: number, by: number): Unfitted {
  const spots = market.spots.map((spot, i) => (i === asset ? spot + by : spot));
  const surfaces = market.surfaces?.map((own, i) =>
    i === asset ? quotesAtSpot(own, spots[i] / market.spots[i]) : own,
  );
  return { ...market, spots, ...(surfaces && { surfaces }) };
}

export function shiftedMarket(market: Market, name: CurveName, by: number, place: Place = {}): Market {
  return fitted(moveCurves(market, name, by, place));
}

/** How far either way surfaces are fitted again for a Greek: far above the fit's noise, and well within its scales. */
const REFIT = { curve: 5e-4, spot: 4e-3 };

/** The markets at small shifts of a curve, for a Greek of a trade that ends at `until`. */
export function nearByCurve(market: Market, name: CurveName, place: Place, until: number): (by: number) => Market {
  return fittedAlong(market, (by) => moveCurves(market, name, by, place), REFIT.curve, until);
}

/** The markets at small additions to a spot, likewise. */
export function nearBySpot(market: Market, asset: number, until: number): (by: number) => Market {
  return fittedAlong(market, (by) => moveSpot(market, asset, by), REFIT.spot * market.spots[asset], until);
}

/** The market once some time has passed, with the same spots, and every curve and ex-time fixed in the calendar. */
export function agedMarket(market: Market, passed: number): Market {
  const { rate, yields, vols, cashDividends } = market;
  const age = (curve: Curve) => agedCurve(curve, passed);
  const surfaces = market.surfaces?.map((surface) => ({ ...surface, elapsed: surface.elapsed + passed }));
  const curves = {
    ...market,
    rate: age(rate),
    yields: yields.map(age),
    vols: vols.map(age),
    ...(surfaces && { surfaces }),
  };
  if (!cashDividends) return curves;
  const schedules = cashDividends.schedules.map((schedule) =>
    schedule.filter(({ time }) => time > passed).map(({ time, amount }) => ({ time: time - passed, amount })),
  );
  return { ...curves, cashDividends: { ...cashDividends, schedules } };
}
