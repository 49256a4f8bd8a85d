// Names the quotes of `volSurface` that its fit does not return.
import type { Market } from "../market/market.js";
import { type Miss, missesOf } from "../market/surface/misses.js";
import { percent, rounded } from "../errors.js";

const MOST_NAMED = 8;

function describe({ smile, strike, quote, fitted, isSlip }: Miss): string {
  const place = `expiry ${rounded(smile.time, 4)}, strike ${rounded(strike)}`;
  return `${place} is ${percent(quote, 4)}, fitted ${percent(fitted, 4)}${isSlip ? " (a lone spike, left out)" : ""}`;
}

/** One sentence for each asset that has any. */
export function fitWarnings(market: Market, names: readonly string[] | undefined): string[] {
  if (!market.surfaces) return [];
  return market.surfaces.flatMap((_, asset, { length: assets }) => {
    const misses = missesOf(market, asset);
    if (misses.length === 0) return [];
    const whose = assets > 1 || names ? ` of ${names?.[asset] ?? `asset ${asset + 1}`}` : "";
    const count = misses.length > 1 ? `${misses.length} quotes` : "a quote";
    const named = misses.slice(0, MOST_NAMED).map(describe);
    if (misses.length > MOST_NAMED) named.push(`and ${misses.length - MOST_NAMED} more`);
    const advice = "Look for a typing slip, or arbitrage with the quotes nearby.";
    return [`volSurface: the fit misses ${count}${whose} by over half a point: ${named.join("; ")}. ${advice}`];
  });
}
