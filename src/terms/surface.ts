// Reads `volSurface` into each asset's smiles.
import type { Smile } from "../market/surface/surface.js";
import { SAME_TIME } from "../time/schedule.js";
import { PricingError } from "../errors.js";
import type { Calendar } from "./calendar.js";
import type { NumericTerm } from "./terms.js";
import { checkNumber } from "./values.js";

export function readSurface(term: NumericTerm, value: unknown, assets: number, calendar: Calendar): Smile[][] {
  const [head, ...rows] = value as unknown[][];
  const quotes = rows.flatMap((row) =>
    head[0] === "asset"
      ? [row]
      : row.slice(1).flatMap((vol, j) => Array.from({ length: assets }, (_, i) => [i + 1, row[0], head[j + 1], vol])),
  );
  return Array.from({ length: assets }, (_, i) => {
    const own = quotes
      .filter(([asset, , , vol]) => asset === i + 1 && vol !== null)
      .map(([, time, strike, vol]) => [
        calendar.entry(term.name, time, "an expiry"),
        Number(strike),
        checkNumber(term, vol),
      ])
      .filter(([time]) => time > SAME_TIME)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    if (own.length === 0) throw new PricingError(term.name, `has no quote for asset ${i + 1}, but needs one.`);
    return [...new Set(own.map(([time]) => time))].map((time) => {
      const smile = own.filter((quote) => quote[0] === time);
      return { time, strikes: smile.map((quote) => quote[1]), vols: smile.map((quote) => quote[2]) };
    });
  });
}

/** The middle quote of the last expiry. */
export function usualVol(smiles: readonly Smile[]): number {
  const { vols } = smiles[smiles.length - 1];
  return vols[vols.length >> 1];
}
