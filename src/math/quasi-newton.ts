// Minimises a smooth function of a few numbers that is close to a sum of squares. Far from the minimum it takes
// Gauss–Newton steps. Near it, it mends that Hessian by BFGS, which needs only gradients and converges also where the
// residuals stay large (Nocedal and Wright 2006, §§6.1 and 10.3).
import { dot } from "./vectors.js";

/** The function at one point. Only the point that was evaluated last is asked for its derivatives. */
export interface Evaluation {
  readonly value: number;
  gradient(): Float64Array;
  /** Positive definite, by rows. */
  hessian(): Float64Array;
}

/** Sizes of a step's largest entry. */
export interface Steps {
  readonly longest: number;
  /** After a longer step the Hessian is computed afresh. */
  readonly short: number;
  /** A shorter step is taken untested, since rounding hides what it gains. */
  readonly trusted: number;
  readonly last: number;
}

const MOST_ITERATIONS = 100;
/** Armijo's share of the promised fall. */
const ENOUGH = 1e-4;

/** −H⁻¹g by Cholesky's factors. It holds NaN if H is not positive definite. */
function descent(hessian: Float64Array, gradient: Float64Array): Float64Array {
  const n = gradient.length;
  const [lower, x] = [hessian.slice(), gradient.slice()];
  for (let i = 0; i < n; i++) {
    x[i] = -x[i];
    for (let j = 0; j <= i; j++) {
      let rest = lower[i * n + j];
      for (let k = 0; k < j; k++) rest -= lower[i * n + k] * lower[j * n + k];
      lower[i * n + j] = i === j ? Math.sqrt(rest) : rest / lower[j * n + j];
      x[i] = i === j ? x[i] / lower[i * n + i] : x[i] - lower[i * n + j] * x[j];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) x[i] -= lower[j * n + i] * x[j];
    x[i] /= lower[i * n + i];
  }
  return x;
}

/** Powell's damped BFGS update, which keeps the Hessian positive definite. */
function update(hessian: Float64Array, step: Float64Array, change: Float64Array): void {
  const n = step.length;
  const foreseen = step.map((_, i) => dot(hessian.subarray(i * n, (i + 1) * n), step));
  const [bend, found] = [dot(step, foreseen), dot(step, change)];
  const share = found >= 0.2 * bend ? 1 : (0.8 * bend) / (bend - found);
  const blend = change.map((value, i) => share * value + (1 - share) * foreseen[i]);
  const along = dot(step, blend);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++)
      hessian[i * n + j] += (blend[i] * blend[j]) / along - (foreseen[i] * foreseen[j]) / bend;
  }
}

export function minimise(
  evaluate: (point: Float64Array) => Evaluation,
  start: Float64Array,
  steps: Steps,
): Float64Array {
  let [point, at] = [start, evaluate(start)];
  let [gradient, hessian] = [at.gradient(), at.hessian()];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const direction = descent(hessian, gradient);
    const length = direction.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (Number.isNaN(length)) break;
    const moved = (share: number) => point.map((value, i) => value + share * direction[i]);
    if (length <= steps.last) return moved(1);
    let share = Math.min(1, steps.longest / length);
    let next = evaluate(moved(share));
    const fall = ENOUGH * dot(gradient, direction);
    while (share * length > steps.trusted && !(next.value <= at.value + share * fall)) {
      share /= 2;
      next = evaluate(moved(share));
    }
    const before = gradient;
    [point, at, gradient] = [moved(share), next, next.gradient()];
    if (share * length > steps.short) hessian = at.hessian();
    else update(hessian, direction.map((value) => share * value), gradient.map((value, i) => value - before[i])); // prettier-ignore
  }
  return point;
}

/** Adds a residual's part to a Gauss–Newton Hessian, given its derivatives by the numbers from `first` on. */
export function addOuter(hessian: Float64Array, size: number, first: number, slopes: ArrayLike<number>): void {
  for (let i = 0; i < slopes.length; i++) {
    for (let j = 0; j < slopes.length; j++) hessian[(first + i) * size + first + j] += slopes[i] * slopes[j];
  }
}
