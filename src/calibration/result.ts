// What a calibration gives, and how it is written out. No numerics are imported here, so a page may use it.
import { FIT_MARKET } from "../cells/fit.js";
import type { MarketInput, Trade } from "../terms/trade.js";

export interface FittedQuote {
  /** Counted from 1. */
  readonly asset: number;
  /** In years. */
  readonly expiry: number;
  readonly strike: number;
  readonly vol: number;
  /** The model's implied volatility there. */
  readonly fitted: number;
}

export interface Calibration {
  /** The terms that were given, with the fitted model in place of the surface. With a contract they are a trade. */
  readonly terms: MarketInput;
  /** The root mean square of the misses and the largest, in units of volatility, over all assets. */
  readonly rmse: number;
  readonly worst: number;
  /** The terms that the fit sets, `model` first. With several assets each parameter is a list. */
  readonly parameters: Partial<Trade>;
  /** The market that was fitted, without its surface, as the rows of a term sheet. */
  readonly market: readonly (readonly (string | number)[])[];
  /** By asset, expiry and strike. */
  readonly quotes: readonly FittedQuote[];
  /** The assets' names, if they have any. */
  readonly names?: readonly string[];
  /** Sentences on too few quotes, on a parameter that ended on a bound, and on terms that were probably not meant. */
  readonly warnings: readonly string[];
}

function describeFit({ parameters, quotes, rmse, worst, names }: Calibration): string {
  const points = (miss: number) => (100 * miss).toFixed(miss < 1e-3 ? 4 : 2);
  const misfit = `${points(rmse)} vol points root mean square, ${points(worst)} at worst`;
  return `${parameters.model} fitted to ${quotes.length} quotes${names?.length === 1 ? ` of ${names[0]}` : ""}: misfit ${misfit}`;
}

/** The fit as a term sheet, under its title, and over its warnings and its market. */
export function calibrationSheet(calibration: Calibration): (string | number)[][] {
  const { parameters, quotes, names = [], warnings, market } = calibration;
  const assets = quotes[quotes.length - 1].asset;
  const rows = [
    [describeFit(calibration)],
    ...(names.length > 1 ? [["", ...names]] : []),
    ...Object.entries(parameters).map(([name, value]) => [name, value as string | number | number[]].flat()),
    ...warnings.map((warning) => [`Warning on ${warning}`]),
    [],
    [FIT_MARKET.start],
    ...market,
    [FIT_MARKET.end],
  ];
  return rows.map((row) => Array.from({ length: 1 + assets }, (_, j) => row[j] ?? ""));
}
