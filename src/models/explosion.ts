// Whether a product of powers of the assets has a finite mean under a volatility model (for one asset, Andersen and
// Piterbarg 2007). With the product as the unit of account, its mean is that of exp(½ ∫ σᵀQσ dt), where
// Qᵢⱼ = wᵢ Cᵢⱼ wⱼ − δᵢⱼ wᵢ and C is the correlation. Far from 0 each volatility moves like dσ = −kσ dt + x dZ, so the mean
// is at most a constant times exp(½ Σ pᵢσᵢ²), for as long as these Riccati equations have a solution:
//
//   pᵢ′ = Qᵢᵢ + 2 (xᵢρᵢwᵢ − kᵢ) pᵢ + xᵢ² pᵢ² + Σⱼ Rᵢⱼ sⱼ/sᵢ,   Rᵢⱼ = Qᵢⱼ + Cᵢⱼ ((wᵢ + xᵢρᵢpᵢ)(wⱼ + xⱼρⱼpⱼ) − wᵢwⱼ).
//
// The sum is over the other assets, and bounds their cross terms Rᵢⱼσᵢσⱼ by squares, for any positive sizes s. On
// independent assets it vanishes, and the mean is infinite exactly when p is. Otherwise the mean may last longer.
import { sum } from "../math/vectors.js";
import type { Model, ValidTrade } from "../trade/trade.js";
import { decayed } from "./axes.js";

export type Powers = Pick<ValidTrade, "model" | "weights" | "correlation" | "kappa" | "theta" | "xi" | "rho" | "v0">;

interface Tail {
  /** k over κ, and x over ξ. */
  readonly share: number;
  /** The signs that ρ has in effect: that of |y| turns where y is negative. */
  readonly turns: readonly number[];
  /** Whether σ may be negative. If not, a negative cross term can only lower the mean. */
  readonly isSigned: boolean;
}

const TAILS: Partial<Record<Model, Tail>> = {
  heston: { share: 1 / 2, turns: [1], isSigned: false },
  steinstein: { share: 1, turns: [1, -1], isSigned: false },
  schobelzhu: { share: 1, turns: [1], isSigned: true },
};

/** The cross terms are held at their midpoint values over each of this many steps. */
const STEPS = 128;
/** The sizes tried are these powers of each volatility's deviation. */
const SIZINGS = [0, 1 / 2, 1];
const PRECISION = 1e-4;

/** p after a time under p′ = a + 2bp + cp², with c > 0. It is kept from going below 0, which only adds to the bound. */
function riccati(p: number, a: number, b: number, c: number, time: number): number {
  const square = b * b - a * c;
  const angle = Math.sqrt(Math.abs(square)) * time;
  if (square < 0 && angle >= Math.PI / 2) return Infinity;
  const span = angle === 0 ? time : (time * (square > 0 ? Math.tanh(angle) : Math.tan(angle))) / angle;
  const [above, below] = [p + span * (b * p + a), 1 - span * (c * p + b)];
  return above <= 0 && a <= 0 ? 0 : below > 0 ? Math.max(0, above) / below : Infinity;
}

/** @param times a multiple of Q to take in its place */
function hasMean(powers: Powers, time: number, times = 1): boolean {
  const { weights, correlation, kappa = [], theta = [], xi = [], rho = [], v0 = [] } = powers;
  const tail = TAILS[powers.model];
  // Such a product is at most a weighted mean of the assets and 1.
  if (!tail || (weights.every((w) => w >= 0) && sum(weights) <= 1 + 1e-12)) return true;
  const branches = weights.flatMap((w, i) => {
    const [k, x] = [tail.share * kappa[i], tail.share * xi[i]];
    const isStill = x === 0 || (v0[i] === 0 && k * theta[i] === 0);
    const deviation = x * Math.sqrt(decayed(2 * k, time));
    return isStill ? [] : tail.turns.map((turn) => ({ asset: i, w, k, x, lever: turn * x * rho[i], deviation }));
  });
  return SIZINGS.some((sizing) => {
    const advance = (from: readonly number[], at: readonly number[], span: number) =>
      branches.map(({ asset, w, k, x, lever, deviation }, b) => {
        const loads = weights.map(() => 0);
        branches.forEach((other, o) => {
          if (other.asset === asset) return;
          const both = (w + lever * at[b]) * (other.w + other.lever * at[o]) + (times - 1) * w * other.w;
          const cross = correlation[asset][other.asset] * both * (other.deviation / deviation) ** sizing;
          loads[other.asset] = Math.max(loads[other.asset], tail.isSigned ? Math.abs(cross) : cross);
        });
        return riccati(from[b], times * w * (w - 1) + sum(loads), lever * w - k, x * x, span);
      });
    let p = branches.map(() => 0);
    for (let step = 0; step < STEPS; step++) {
      const middle = advance(p, p, time / STEPS / 2);
      p = advance(p, middle, time / STEPS);
      if (!Number.isFinite(sum(middle) + sum(p))) return false;
    }
    return true;
  });
}

/** The largest share, up to 1, at which something still holds that holds at 0. */
function largestShare(holds: (share: number) => boolean): number {
  if (holds(1)) return 1;
  let [low, high] = [0, 1];
  while (high - low > PRECISION * high && high > Number.EPSILON) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** For how much of this time the mean is sure to be finite. */
export function finiteUntil(powers: Powers, time: number): number {
  return time && time * largestShare((share) => hasMean(powers, share * time));
}

/**
 * From 0 to 1: how near the mean is to being infinite, as Q over the least multiple of it that makes it so. The paths
 * that carry the mean have volatilities up to 1/√(1 − this) times as far out as the usual ones.
 */
export function nearness(powers: Powers, time: number): number {
  return 1 - largestShare((share) => hasMean(powers, time, 1 / Math.max(PRECISION, 1 - share)));
}
