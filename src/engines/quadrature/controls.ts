// Control variates for the Sobol points: the conditional value's Taylor series in the legs, to second order. Both terms
// have known means, and on a large basket they are nearly all of the variation.
import { density } from "../../math/normal.js";
import { dot, symmetricProducts, transpose } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum } from "../../models/lognormal-sum.js";
import { ConditionalValue } from "./conditional.js";

/** The control is slopes·x + curvature × ((gains·x)² − meanSquare), x being the legs' moves from their forwards. */
export interface Controls {
  readonly slopes: Float64Array;
  /** What a move of each leg does to the basket at the kink. */
  readonly gains: Float64Array;
  readonly curvature: number;
  readonly meanSquare: number;
  /** For `GreekControls`, if the basket crosses the strike once. */
  readonly bends?: Float64Array;
}

/** No sample shows the mean of a leg with more outer variance than this, nor of its square with a quarter of it. */
const HEAVY_VARIANCE = 1;

export function controlsFor(legs: LognormalSum): Controls {
  const values = prepaidForwards(legs);
  const [loadings, ...outer] = legs.axes;
  const rows = transpose(outer);
  const covariance = symmetricProducts(rows, rows);
  const conditional = new ConditionalValue(loadings, values);
  conditional.at(values);
  // A heavy-tailed leg takes the slope far out, where it alone decides the exercise, so what is sampled stays bounded.
  const heavy = covariance.map((row, i) => Math.min(1, (row[i] / HEAVY_VARIANCE) ** 2));
  const slopes = conditional.chances.map((chance, i) => (1 - heavy[i]) * chance + (values[i] > 0 ? heavy[i] : 0));

  const roots = conditional.region.ends.slice(0, conditional.region.endCount).filter(Number.isFinite);
  const gains = loadings.map((b) => Math.exp(b * ((roots[0] ?? 0) - b / 2)));
  const atKink = values.map((value, i) => value * gains[i]);
  const steepness = Math.abs(dot(atKink, loadings));
  const meanSquare = dot(
    atKink,
    covariance.map((row) => dot(atKink, row.map(Math.expm1))),
  );
  // The parabola fits only while the kink moves by less than a standard deviation.
  const fit = (1 + meanSquare / steepness ** 2) ** -1.5;
  const lightness = Math.exp(-(((4 * Math.max(...covariance.map((row, i) => row[i]))) / HEAVY_VARIANCE) ** 2));
  const hasOneRoot = roots.length === 1 && steepness > 0;
  if (legs.payout !== undefined) {
    // A digital's slope is the basket's density at the strike, which the outer axes widen.
    const widening = Math.sqrt(1 + meanSquare / steepness ** 2);
    const slope = hasOneRoot ? (legs.payout * density(roots[0] / widening)) / (steepness * widening) : 0;
    const curvature = slope && (lightness * slope * roots[0]) / (2 * dot(atKink, loadings) * widening ** 2);
    return { slopes: gains.map((gain, i) => (1 - heavy[i]) * slope * gain), gains, curvature, meanSquare };
  }
  const curvature = hasOneRoot ? (fit * lightness * density(roots[0])) / (2 * steepness) : 0;
  if (!hasOneRoot) return { slopes, gains, curvature, meanSquare };
  const height = Math.sqrt((fit * density(roots[0])) / steepness);
  const bends = gains.map((gain, i) => height * gain * Math.exp(-(((2 * covariance[i][i]) / HEAVY_VARIANCE) ** 4)));
  return { slopes, gains, curvature, meanSquare, bends };
}
