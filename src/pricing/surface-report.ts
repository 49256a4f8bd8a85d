// One asset's surface as it was fitted, laid out to be drawn: the quotes beside the fit, and the local volatility.
import { PricingError } from "../errors.js";
import { fitted } from "../market/surface/fitted.js";
import { impliedVols } from "../market/surface/implied.js";
import { HALF_A_POINT, missesOf } from "../market/surface/misses.js";
import { volAt } from "../market/surface/slice.js";
import { localVolatility, type Smile, type Surface } from "../market/surface/surface.js";
import type { Market } from "../market/market.js";
import { checkMarket } from "../terms/market-only.js";
import { requireTerm } from "../terms/names.js";
import { tableWarnings } from "../terms/table-warnings.js";
import type { MarketInput } from "../terms/trade.js";

export interface ReportedQuote {
  readonly strike: number;
  readonly vol: number;
  readonly fitted: number;
  /**
   * A `miss` is over half a point from the fit. A `spike` was left out of it. A `worthless` one is as far off as a miss,
   * but its option is worth next to nothing at either volatility.
   */
  readonly mark?: "miss" | "spike" | "worthless";
}

export interface ReportedSmile {
  /** In years. */
  readonly time: number;
  /** By strike. */
  readonly quotes: readonly ReportedQuote[];
  /** The fit between the outer quotes, by strike. */
  readonly curve: readonly (readonly [strike: number, vol: number])[];
}

export interface SurfaceReport {
  /** Counted from 0. */
  readonly asset: number;
  readonly names?: readonly string[];
  /** How many quotes each asset has. One that keeps a flat volatility has one. */
  readonly counts: readonly number[];
  readonly spot: number;
  /** The valuation date, in days since 1970. */
  readonly today?: number;
  readonly smiles: readonly ReportedSmile[];
  /** A row for each smile, half way from the expiry before it, and a column for each share of the spot. */
  readonly local: { readonly shares: readonly number[]; readonly vols: readonly (readonly number[])[] };
  /** On how the terms were read. */
  readonly warnings: readonly string[];
}

const CURVE_STEPS = 40;
/** Shares of the spot: the steps between columns, and the least and the most that the columns reach. */
const COLUMNS = { most: 32, steps: [0.005, 0.01, 0.02, 0.05, 0.1], near: 0.05, far: 3 };

function smileOf(market: Market, smile: Smile, k: number): ReportedSmile {
  const { time, strikes, vols } = smile;
  const [low, high] = [strikes[0], strikes[strikes.length - 1]];
  const steps = high > low ? CURVE_STEPS : 0;
  const between = Array.from({ length: steps + 1 }, (_, j) => low + ((high - low) * j) / CURVE_STEPS);
  const found = impliedVols(market, 0, time, [...strikes, ...between]);
  const missed = new Set(missesOf(market, 0).flatMap((miss) => (miss.smile.time === time ? miss.strike : [])));
  const slips = (market.surfaces as readonly Surface[])[0].fit.slips[k];
  const quotes = strikes.map((strike, q): ReportedQuote => {
    const isFar = Math.abs(found[q] - vols[q]) > HALF_A_POINT;
    const mark = slips[q] ? "spike" : missed.has(strike) ? "miss" : isFar && "worthless";
    return { strike, vol: vols[q], fitted: found[q], ...(mark && { mark }) };
  });
  return { time, quotes, curve: between.map((strike, j) => [strike, found[strikes.length + j]]) };
}

/** Round shares of the spot that span the strikes. */
function sharesAcross(smiles: readonly Smile[], spot: number): number[] {
  const { most, steps, near, far } = COLUMNS;
  const low = Math.min(1 - near, ...smiles.map(({ strikes }) => strikes[0] / spot));
  const high = Math.min(far, Math.max(1 + near, ...smiles.map(({ strikes }) => strikes[strikes.length - 1] / spot)));
  const step = steps.find((size) => (high - low) / size <= most) ?? steps[steps.length - 1];
  const [first, last] = [Math.max(1, Math.round(low / step)), Math.round(high / step)];
  return Array.from({ length: last - first + 1 }, (_, j) => (first + j) * step);
}

/** @param asset counted from 0. Left out, or past the last, it is the first that has a smile. */
export function surfaceReport({ terms, asset: wanted }: { terms: MarketInput; asset?: number }): SurfaceReport {
  const checked = checkMarket(terms);
  const { quotes, spots, carry, names, today } = checked;
  if (!quotes) throw new PricingError("volSurface", `is required, but missing. ${requireTerm("volSurface").help}`);
  const counts = quotes.map(({ smiles }) => smiles.reduce((total, { vols }) => total + vols.length, 0));
  const withSmile = counts.findIndex((count, i) => count > quotes[i].smiles.length);
  const asset = wanted !== undefined && wanted < spots.length ? wanted : Math.max(0, withSmile);
  const [spot, { smiles }] = [spots[asset], quotes[asset]];
  // A market may have hundreds of surfaces, and only this one is fitted.
  const market = fitted({
    spots: [spot],
    rate: carry.assetRates?.[asset] ?? carry.rate,
    yields: [carry.yields[asset]],
    vols: [checked.vols[asset]],
    correlation: [[1]],
    surfaces: [quotes[asset]],
  });
  const shares = sharesAcross(smiles, spot);
  const vols = smiles.map(({ time }, k) => {
    const { slice, forward } = localVolatility(market, 0, (time + (smiles[k - 1]?.time ?? 0)) / 2);
    return shares.map((share) => volAt(slice, Math.log((share * spot) / forward)));
  });
  return {
    asset,
    names,
    counts,
    spot,
    today,
    smiles: smiles.map((smile, k) => smileOf(market, smile, k)),
    local: { shares, vols },
    warnings: [...checked.misreadings, ...tableWarnings(checked).filter((warning) => warning !== undefined)],
  };
}
