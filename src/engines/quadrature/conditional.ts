// A European's value given the outer axes: the integral over the first axis, exactly (Choi 2018). With legs worth Aᵢ
// and loadings bᵢ it is Σ Aᵢ P(z + bᵢ ∈ R), where R is the set on which Σ Aᵢ exp(bᵢ z − bᵢ²/2) is positive.
import { ExponentialSum } from "../../math/exponential-sum.js";
import { cdf } from "../../math/normal.js";
import { largestMagnitude } from "../../math/vectors.js";

/** Less than 1e-17 of a normal variable lies further out. */
const REACH = 8.5;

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
    const reach = REACH + largestMagnitude(loadings);
    this.region = new ExponentialSum(loadings, signs, -reach, reach);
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
    for (let i = 0; i < values.length; i++) {
      let chance = 0;
      for (let k = 0; k < region.endCount; k += 2) {
        const low = region.ends[k] - loadings[i];
        const high = region.ends[k + 1] - loadings[i];
        // Taken from the nearer tail, so that a tiny price keeps its digits.
        if (high === Infinity) chance += cdf(-low);
        else chance += low > 0 ? cdf(-low) - cdf(-high) : cdf(high) - cdf(low);
      }
      chances[i] = chance;
      total += values[i] * chance;
    }
    return total;
  }
}
