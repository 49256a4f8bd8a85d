// A European's value given the outer axes: the integral over the first axis, exactly (Choi 2018). With legs worth Aᵢ
// and loadings bᵢ it is Σ Aᵢ P(z + bᵢ ∈ R), where R is the set on which Σ Aᵢ exp(bᵢ z − bᵢ²/2) is positive.
import { ExponentialSum } from "../../math/exponential-sum.js";
import { cdf } from "../../math/normal.js";
import { largestMagnitude } from "../../math/vectors.js";
import type { LognormalSum } from "../../models/lognormal-sum.js";

/** Less than 1e-17 of a normal variable lies further out. */
const REACH = 8.5;

function regionOf(loadings: Float64Array, signs: Float64Array): ExponentialSum {
  const reach = REACH + largestMagnitude(loadings);
  return new ExponentialSum(loadings, signs, -reach, reach);
}

/** Taken from the nearer tail, so that a tiny price keeps its digits. */
function chanceBetween(low: number, high: number): number {
  if (high === Infinity) return cdf(-low);
  return low > 0 ? cdf(-low) - cdf(-high) : cdf(high) - cdf(low);
}

export class ConditionalValue {
  /** After `at`: each leg's chance of being delivered, under that leg's own measure. */
  readonly chances: Float64Array;
  readonly region: ExponentialSum;
  private readonly medians: Float64Array;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly loadings: Float64Array,
    signs: Float64Array,
  ) {
    this.region = regionOf(loadings, signs);
    this.medians = loadings.map((b) => Math.exp((-b * b) / 2));
    this.coefficients = new Float64Array(loadings.length);
    this.chances = new Float64Array(loadings.length);
  }

  /** The operations that one call of `at` takes. */
  get cost(): number {
    return this.region.trend === 0 ? 300 + 120 * this.loadings.length : 60 + 25 * this.loadings.length;
  }

  at(values: Float64Array): number {
    const { loadings, medians, coefficients, chances, region } = this;
    for (let i = 0; i < values.length; i++) coefficients[i] = values[i] * medians[i];
    region.search(coefficients);
    let total = 0;
    // As a rule the holder exercises above a single root.
    if (region.endCount === 2 && region.ends[1] === Infinity) {
      const root = region.ends[0];
      for (let i = 0; i < values.length; i++) total += values[i] * (chances[i] = cdf(loadings[i] - root));
      return total;
    }
    for (let i = 0; i < values.length; i++) {
      let chance = 0;
      for (let k = 0; k < region.endCount; k += 2) {
        chance += chanceBetween(region.ends[k] - loadings[i], region.ends[k + 1] - loadings[i]);
      }
      chances[i] = chance;
      total += values[i] * chance;
    }
    return total;
  }
}

/** A longer Newton step than this is no correction of a root, but a sign that two roots are merging. */
const LONGEST_CORRECTION = 1e-4;

/** A digital's value given the outer axes: its payout times P(z ∈ R). */
export class ConditionalChance {
  readonly region: ExponentialSum;
  private readonly medians: Float64Array;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly loadings: Float64Array,
    signs: Float64Array,
    private readonly payout: number,
  ) {
    this.region = regionOf(loadings, signs);
    this.medians = loadings.map((b) => Math.exp((-b * b) / 2));
    this.coefficients = new Float64Array(loadings.length);
  }

  at(values: Float64Array): number {
    const { medians, coefficients, region } = this;
    const { ends } = region;
    for (let i = 0; i < values.length; i++) coefficients[i] = values[i] * medians[i];
    region.search(coefficients);
    let chance = 0;
    // The search leaves a root that is out of reach at the end of its interval, which is no root.
    for (let k = 0; k < region.endCount; k++)
      ends[k] = Math.abs(ends[k]) < REACH ? this.corrected(ends[k]) : ends[k] * Infinity;
    for (let k = 0; k < region.endCount; k += 2) chance += chanceBetween(ends[k], ends[k + 1]);
    return this.payout * chance;
  }

  /** A root's error enters a vanilla by its square but a digital in full, so it gets one more Newton step. */
  private corrected(z: number): number {
    const { loadings, coefficients } = this;
    let value = 0;
    let slope = 0;
    for (let i = 0; i < loadings.length; i++) {
      const term = coefficients[i] * Math.exp(loadings[i] * z);
      value += term;
      slope += term * loadings[i];
    }
    return Math.abs(value) < LONGEST_CORRECTION * Math.abs(slope) ? z - value / slope : z;
  }
}

export function conditionalOf({ axes, amounts, payout }: LognormalSum): ConditionalValue | ConditionalChance {
  return payout === undefined
    ? new ConditionalValue(axes[0], amounts)
    : new ConditionalChance(axes[0], amounts, payout);
}
