// Axes that several models share. `reach` is how far a domain goes, in standard deviations of a normal variable.
import type { Axis, TotalVariance } from "./model.js";

/** (1 − e^(−κt)) / κ, which is t at κ = 0. */
export function decayed(kappa: number, time: number): number {
  return kappa * time < 1e-12 ? time : -Math.expm1(-kappa * time) / kappa;
}

/** Times that stand for the whole life of a trade, closer together at its start. */
export function sampleTimes(maturity: number): number[] {
  return Array.from({ length: 17 }, (_, k) => maturity * (k / 16) ** 2);
}

/** @param growth the logarithm of the forward over the spot */
export function logPriceAxis(asset: number, spot: number, growth: number, total: TotalVariance, reach: number): Axis {
  const today = Math.log(spot);
  // The mean is half the variance below the log forward, and as far above it with the asset as the unit of account.
  const spread = reach * Math.sqrt(total.high) + total.usual / 2;
  const [lower, upper] = [today + Math.min(0, growth) - spread, today + Math.max(0, growth) + spread];
  return { asset, growth, variance: total, today, lower, upper, centre: today, width: Math.sqrt(total.usual) };
}

/** dy = (pull − κy) dt + ξ dZ. */
export interface Reverting {
  readonly today: number;
  readonly kappa: number;
  readonly pull: number;
  readonly xi: number;
}

export function driftOf({ kappa, pull }: Reverting): (y: number) => number {
  return (y) => pull - kappa * y;
}

export function meanAt({ today, kappa, pull }: Omit<Reverting, "xi">, time: number): number {
  return today + (pull - kappa * today) * decayed(kappa, time);
}

export function deviationAt({ kappa, xi }: Reverting, time: number): number {
  return xi * Math.sqrt(decayed(2 * kappa, time));
}

/** The mean of a function of time over the life of a trade. */
export function overLife(maturity: number, value: (time: number) => number): number {
  const pieces = 32;
  let total = 0;
  for (let k = 0.5; k < pieces; k++) total += 2 * (k / pieces) * value(maturity * (k / pieces) ** 2);
  return total / pieces;
}

export function revertingAxis(process: Reverting, maturity: number, reach: number): Axis {
  const { today } = process;
  const edge = (side: number) => sampleTimes(maturity).map((t) => meanAt(process, t) + side * deviationAt(process, t));
  const centre = overLife(maturity, (t) => meanAt(process, t));
  const width = 2 * deviationAt(process, maturity) + Math.abs(meanAt(process, maturity) - today);
  return { today, lower: Math.min(...edge(-reach)), upper: Math.max(...edge(reach)), centre, width };
}
