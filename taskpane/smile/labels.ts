// A surface's numbers as a trader writes them.
import type { ReportedQuote } from "../../src/pricing/surface-report.js";
import { DAYS_A_YEAR } from "../../src/time/tenor.js";
import { formatDecimals, formatNumber, withSign } from "../format.js";
import { when } from "../result/time-axis.js";

const TENORS = [
  ["Y", 1],
  ["M", 12],
  ["W", DAYS_A_YEAR / 7],
  ["D", DAYS_A_YEAR],
] as const;

/** A date if the market has one, and else a tenor. */
export function expiryLabel(time: number, today?: number): string {
  if (today !== undefined) return when({ today }, time);
  const whole = TENORS.find(([, count]) => Math.abs(time * count - Math.round(time * count)) < 1e-9);
  return whole ? `${Math.round(time * whole[1])}${whole[0]}` : `${formatNumber(time, 3)}Y`;
}

export const volLabel = (vol: number) => `${formatDecimals(100 * vol, 2)}%`;

/** In volatility points. */
const pointsLabel = (size: number) => formatDecimals(100 * size, 2);
export const missOf = ({ fitted, vol }: ReportedQuote) => fitted - vol;
export const missLabel = (quote: ReportedQuote) => withSign(pointsLabel(missOf(quote)));

/** The root mean square of the misses and the largest, in units of volatility. */
export function misfitOf(quotes: readonly ReportedQuote[]): { rmse: number; worst: number } {
  const sizes = quotes.map((quote) => Math.abs(missOf(quote)));
  const squares = sizes.reduce((total, size) => total + size * size, 0);
  return { rmse: Math.sqrt(squares / sizes.length), worst: sizes.reduce((a, b) => Math.max(a, b), 0) };
}

const sizeLabel = (size: number) => `${size < 5e-5 ? "under 0.01" : pointsLabel(size)} points`;

export function misfitFacts({ rmse, worst }: { rmse: number; worst: number }): [string, string][] {
  return [
    ["Root mean square miss", sizeLabel(rmse)],
    ["Worst miss", sizeLabel(worst)],
  ];
}
