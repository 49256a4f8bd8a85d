// One asset's volatility along a block of paths, and what it makes of the log price. With W = ρZ + U,
//
//   log(S/F) = −V/2 + ρ ∫σ dZ + ∫σ dU,   V = ∫σ² dt.
//
// Over a step ∫σ dU is the step's mean volatility times ΔU, plus a normal that has the rest of V and no tie to anything.
// U is in turn a regression on all the assets' Z, plus a motion that none of them sees.
import type { Floats } from "../simd/floats.js";

/** The terms of one asset, on equal steps. */
export interface Volatility {
  readonly today: number;
  readonly kappa: number;
  readonly theta: number;
  readonly xi: number;
  readonly steps: number;
  readonly length: number;
}

/** Blocks with a row for each step and a column for each asset: ΔZ, and the regression of ΔU, over the root of the step. */
export interface Drivers {
  readonly own: Floats;
  readonly others: Floats;
}

/** The places of a track's totals, each of which has a number for each lane. */
export const TOTALS = {
  /** V. */
  variance: 0,
  /** ∫σ dZ, as far as the steps' ΔZ decide it. */
  own: 1,
  /** The sum of mean volatility × the regression of ΔU. */
  others: 2,
  /** The sum of the squares of `deviations`. */
  squares: 3,
  /** The variance of the rest of ∫σ dZ. */
  unseen: 4,
} as const;

/** The rows past those are a stepper's own. */
export const TOTAL_ROWS = 7;

export interface Track {
  /** For each step and lane, the mean volatility times the root of the step. */
  readonly deviations: Floats;
  /** Likewise, by how much the step's ∫σ dZ has more covariance with its ΔZ/√Δ than the model's has. */
  readonly excesses: Floats;
  readonly totals: Floats;
}

/**
 * Fills a track from one column of the drivers.
 * @param swap one less than a power of 2. Within each run of that many steps, they are taken in the other order
 */
export type Stepper = (drivers: Drivers, d: number, asset: number, swap: number, track: Track) => void;
