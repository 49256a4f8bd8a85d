// With spreads or negative correlation the basket may turn along the first axis, and cross the strike twice. Where two
// crossings merge, the value is not smooth along the outer axes, and a sparse grid converges slowly.
import { dot, sum } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum } from "../../models/lognormal-sum.js";

/** A turn this many standard deviations away costs no accuracy. */
const DISTANT = 5;

/** Whether the legs that fall along the first axis can outweigh those that rise, with any likelihood. */
export function turnsNearby(legs: LognormalSum): boolean {
  const rates = prepaidForwards(legs).map((value, i) => value * legs.axes[0][i]);
  const [rising, falling] = [1, -1].map((sign) => rates.map((rate) => Math.max(0, sign * rate)));
  const [up, down] = [sum(rising), sum(falling)];
  if (up === 0 || down === 0) return false;
  const deviation = Math.hypot(...legs.axes.map((axis) => dot(rising, axis) / up - dot(falling, axis) / down));
  return Math.abs(Math.log(up / down)) < DISTANT * deviation;
}
