// A calibration's sheet ends with the market that was fitted, so that it prices alone. That part yields to every other
// term, or a pasted copy would override live spots with old ones.
import { PricingError, show } from "../errors.js";
import { AssetNames } from "../terms/assets.js";
import type { Grid } from "../text/grid.js";
import { type Entry, lastOf } from "./entry.js";

/** The titles above and below it. */
export const FIT_MARKET = {
  start: "Market of the fit",
  end: "A market given before this sheet takes the place of that one.",
};

/** The rows of a sheet's fitted market, and the sheet with those rows blank. Undefined if it holds none. */
export function splitFit(range: Grid): { market: Grid; rest: Grid } | undefined {
  const start = range.findIndex((row) => row.includes(FIT_MARKET.start));
  if (start < 0) return undefined;
  const found = range.findIndex((row, i) => i > start && row.includes(FIT_MARKET.end));
  const end = found < 0 ? range.length : found;
  return {
    market: range.slice(start + 1, end),
    rest: range.map((row, i) => (i < start || i > end ? row : row.map(() => 0))),
  };
}

/** The terms of a market with a surface that a fit replaces or sets. */
const YIELD_TO_FIT = ["volSurface", "vols", "volCurve", "covariance", "sticky", "volShift", "dividendModel"];

/**
 * A fit's market comes first, where any other term overrides it. After a term sheet with spots it is left out whole.
 * A fit replaces a term sheet's surface whichever of the two comes first, unless a later model replaces the fit.
 */
export function withFitMarketFirst(entries: Entry[]): Entry[] {
  const model = lastOf(entries, "model");
  if (!model?.fittedTo && !entries.some(({ isOfFit }) => isOfFit)) return entries;
  const others = entries.filter(({ isOfFit }) => !isOfFit);
  const at = model?.fittedTo ? others.indexOf(model) : others.length;
  const later = others.slice(at);
  const smiles = later.filter(({ term, sheet }) => term.name === "volSurface" && sheet && sheet !== model?.sheet);
  const yields = ({ term, sheet }: Entry) =>
    YIELD_TO_FIT.includes(term.name) && smiles.some((smile) => smile.sheet === sheet);
  const market = entries.findIndex(({ term, sheet, isOfFit }) => term.name === "spots" && sheet && !isOfFit);
  return [
    ...entries.filter(({ isOfFit }, k) => isOfFit && (market < 0 || (k < market && smiles.length === 0))),
    ...others.slice(0, at),
    ...later.filter(yields),
    ...later.filter((entry) => !yields(entry)),
  ];
}

/** Refuses a model that was fitted to other assets than the trade's. */
export function checkFittedTo(fittedTo: readonly string[], names: readonly string[] = []): void {
  const fitted = new AssetNames(fittedTo);
  const other = names.find((name) => fitted.find(name) === undefined);
  if (other === undefined) return;
  const found = `was fitted to ${show(fittedTo.join(", "))}, but the trade holds ${show(other)}`;
  throw new PricingError("model", `${found}. Calibrate to that, or give only the rows of the model's parameters.`);
}
