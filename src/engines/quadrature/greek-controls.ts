// Control variates for the derivatives at Sobol points. With u the legs times `bends`, the second derivatives by the legs'
// logarithms are near u uᵀ, and so the first have moved by about u Σ (u − E u). The means of both are known.
import { dot, sum, transpose } from "../../math/vectors.js";
import { type LognormalSum, prepaidForwards } from "../../models/lognormal-sum.js";
import { addOuterProduct, type SensitivityTotals } from "../lognormal/leg-sensitivities.js";

export class GreekControls {
  private readonly u: Float64Array;
  private readonly meanSum: number;
  /** E[u uᵀ] of the assets, as a lower triangle, and each leg's covariance with Σ u. */
  private readonly meanProducts: number[] = [];
  private readonly meanMoves: Float64Array;

  constructor(
    legs: LognormalSum,
    private readonly bends: Float64Array,
  ) {
    const means = prepaidForwards(legs).map((value, i) => value * bends[i]);
    const rows = transpose(legs.axes.slice(1));
    this.u = means.slice();
    this.meanSum = sum(means);
    this.meanMoves = new Float64Array(means.length);
    for (let i = 0; i < means.length - 1; i++) {
      for (let j = 0; j <= i; j++) {
        const product = means[i] * means[j];
        const covariance = product && product * Math.expm1(dot(rows[i], rows[j]));
        this.meanProducts.push(product + covariance);
        this.meanMoves[i] += covariance;
        if (j < i) this.meanMoves[j] += covariance;
      }
    }
  }

  /** Takes off the controls at a point. */
  subtract(sums: SensitivityTotals, values: Float64Array, weight: number): void {
    const { u, bends } = this;
    const assets = sums.first.length;
    for (let i = 0; i <= assets; i++) u[i] = bends[i] * values[i];
    const move = weight * (sum(u) - this.meanSum);
    addOuterProduct(sums.second, -weight, u, assets);
    for (let i = 0; i < assets; i++) sums.first[i] -= move * u[i];
    sums.byRate += move * u[assets];
  }

  /** Puts back their means, for points of this weight in all. */
  restore(sums: SensitivityTotals, weight: number): void {
    this.meanProducts.forEach((mean, k) => (sums.second[k] += weight * mean));
    for (let i = 0; i < sums.first.length; i++) sums.first[i] += weight * this.meanMoves[i];
  }
}
