// Moments and tails of double-exponential jumps.
import { sum } from "../math/vectors.js";
import type { Jump, JumpSize } from "./model.js";

/** The upward and the downward part of E exp(power · size). A part is infinite if the power is past its rate. */
export function momentParts({ upProbability, upRate, downRate }: JumpSize, power: number): [number, number] {
  const part = (chance: number, rate: number, room: number) => chance && (chance * rate) / Math.max(0, room);
  return [part(upProbability, upRate, upRate - power), part(1 - upProbability, downRate, downRate + power)];
}

/** Σ intensity · measure(size), over the jumps that move an axis. */
export function perYear(jumps: readonly Jump[], axis: number, measure: (size: JumpSize) => number): number {
  let total = 0;
  for (const { intensity, sizes } of jumps) {
    for (const size of sizes) if (intensity > 0 && size.axis === axis) total += intensity * measure(size);
  }
  return total;
}

/**
 * The first or second moment of a jump's size. Jumps much larger than `large` count for little: they end an option's
 * story, and say nothing of the scale on which it varies.
 */
export function moderateMoment({ upProbability, upRate, downRate }: JumpSize, order: 1 | 2, large = 1): number {
  const side = (rate: number) => (order * rate) / (rate + 1 / large) ** (order + 1);
  return upProbability * side(upRate) + (-1) ** order * (1 - upProbability) * side(downRate);
}

/** The expected numbers of jumps between which the paths that have none cease to matter. */
const BLUR = { from: 4, to: 12 };

/** From 0 to 1: how far the jumps along an axis are so many that they blur into its diffusion. */
export function blurred(jumps: readonly Jump[], axis: number, time: number): number {
  const count = time * perYear(jumps, axis, () => 1);
  return Math.max(0, Math.min(1, (count - BLUR.from) / (BLUR.to - BLUR.from))) ** 2;
}

/**
 * How far the jumps along an axis and a diffusion of this variance go, upward (side 1) or downward (−1), but for the
 * chance exp(−reach²/2). It is Chernoff's bound.
 */
export function jumpReach(
  jumps: readonly Jump[],
  axis: number,
  time: number,
  variance: number,
  side: number,
  reach: number,
): number {
  const bound = (power: number) => {
    const cumulant = time * perYear(jumps, axis, (size) => sum(momentParts(size, side * power)) - 1);
    return (cumulant + reach ** 2 / 2) / power + (variance * power) / 2;
  };
  // It has one minimum, and is infinite past the smallest rate.
  let [low, high] = [1e-3, 1e5];
  while (high > 1.01 * low) {
    const middle = Math.sqrt(low * high);
    if (bound(1.001 * middle) < bound(middle)) low = middle;
    else high = middle;
  }
  return Math.max(0, bound(low));
}
