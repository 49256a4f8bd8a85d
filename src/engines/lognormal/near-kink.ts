// Where to look at the basket when choosing its axes: on the kink, since nothing else bends the price.
import { ExponentialSum } from "../../math/exponential-sum.js";
import { combine, dot, sum } from "../../math/vectors.js";

/** How many standard deviations out the kink is followed. */
const FURTHEST_KINK = 2.5;

/** The legs' values where the kink meets the direction in which the basket is steepest today. */
export function valuesNearKink(today: Float64Array, covariance: readonly Float64Array[]): Float64Array {
  const scaled = (values: Float64Array): Float64Array => {
    const largest = Math.max(...values.map((value, i) => (covariance[i][i] > 0 ? Math.abs(value) : 0)));
    return values.map((value, i) => (covariance[i][i] > 0 ? value / largest : 0));
  };
  const start = scaled(today);
  const steepest = combine(covariance, start);
  const deviation = Math.sqrt(dot(start, steepest));
  const unhedged = sum(start.map((value, i) => Math.abs(value) * Math.sqrt(covariance[i][i])));
  if (!(deviation > 1e-6 * unhedged)) return start;
  const loadings = steepest.map((c) => c / deviation);
  const atOrigin = today.map((value, i) => value * Math.exp(-(loadings[i] ** 2) / 2));
  const kink = new ExponentialSum(loadings, today, -FURTHEST_KINK, FURTHEST_KINK);
  kink.search(atOrigin);
  const roots = kink.ends.slice(0, kink.endCount).filter(Number.isFinite);
  if (roots.length > 1) return start;
  const z = roots[0] ?? (kink.endCount > 0 ? -FURTHEST_KINK : FURTHEST_KINK);
  // Where the legs nearly hedge each other, a small move turns the gradient right round, so it is followed less far.
  const trust = deviation / unhedged;
  return scaled(atOrigin.map((value, i) => value * Math.exp(loadings[i] * z * trust)));
}
