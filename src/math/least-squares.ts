// Least squares in a few unknowns with bounds, by Levenberg and Marquardt's method with Nielsen's (1999) rule for the damping.
import { dot, type Matrix } from "./vectors.js";

export interface Residuals {
  readonly values: readonly number[];
  /** A row of derivatives for each. It is asked for only at the points that are kept. */
  jacobian(): Matrix;
}

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Stopping {
  /** It ends once a step would lower the sum of squares by less than this share. */
  readonly gain: number;
  /** Or once the root mean square is below this. */
  readonly misfit: number;
  readonly mostSteps: number;
}

export interface Minimum {
  readonly at: readonly number[];
  readonly sumOfSquares: number;
  /** False if the steps ran out. */
  readonly isSettled: boolean;
}

/** The unknowns are of order 1, such as logarithms, and none moves further than this in a step. */
const LONGEST_STEP = 1.5;
const DAMPING = { first: 1e-2, least: 1e-12, most: 1e8 };
/** An unknown that hardly matters is damped as if it had this share of the largest curvature. */
const LEAST_CURVATURE = 1e-9;

/** Solves a positive definite system in place, by elimination. */
function solve(matrix: number[][], side: number[]): number[] {
  for (let i = 0; i < side.length; i++) {
    for (let j = i + 1; j < side.length; j++) {
      const factor = matrix[j][i] / matrix[i][i];
      for (let k = i; k < side.length; k++) matrix[j][k] -= factor * matrix[i][k];
      side[j] -= factor * side[i];
    }
  }
  for (let i = side.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < side.length; k++) side[i] -= matrix[i][k] * side[k];
    side[i] /= matrix[i][i];
  }
  return side;
}

/** The least of gᵀs + sᵀHs/2 in a box about 0. An unknown that meets a bound is held there, until it pulls away. */
function stepWithin(hessian: Matrix, gradient: readonly number[], { lower, upper }: Box): number[] {
  const step = gradient.map(() => 0);
  const isHeld = gradient.map(() => false);
  const slope = (i: number) => gradient[i] + dot(hessian[i], step);
  for (let round = 0; round < 4 * gradient.length; round++) {
    const free = gradient.map((_, i) => i).filter((i) => !isHeld[i]);
    const move = solve(
      free.map((i) => free.map((j) => hessian[i][j])),
      free.map((i) => -slope(i)),
    );
    const ends = free.map((i, k) => (move[k] > 0 ? upper[i] : lower[i]));
    const shares = free.map((i, k) => (move[k] === 0 ? Infinity : (ends[k] - step[i]) / move[k]));
    const share = Math.min(1, ...shares);
    free.forEach((i, k) => {
      isHeld[i] = shares[k] === share;
      step[i] = isHeld[i] ? ends[k] : step[i] + share * move[k];
    });
    if (share < 1) continue;
    const pulling = isHeld.findIndex((held, i) => held && slope(i) * (step[i] === upper[i] ? 1 : -1) > 0);
    if (pulling < 0) break;
    isHeld[pulling] = false;
  }
  return step;
}

function normalEquations({ values, jacobian }: Residuals, size: number) {
  const gradient = new Array<number>(size).fill(0);
  const hessian = gradient.map(() => gradient.slice());
  jacobian().forEach((row, k) => {
    for (let i = 0; i < size; i++) {
      gradient[i] += row[i] * values[k];
      for (let j = 0; j < size; j++) hessian[i][j] += row[i] * row[j];
    }
  });
  return { gradient, hessian };
}

/** A point at which a residual is not finite is never moved to. */
export function leastSquares(
  residualsAt: (point: readonly number[]) => Residuals,
  start: readonly number[],
  { lower, upper }: Box,
  { gain, misfit, mostSteps }: Stopping,
): Minimum {
  const inside = (point: readonly number[]) => point.map((x, i) => Math.max(lower[i], Math.min(upper[i], x)));
  let at = inside(start);
  let residuals = residualsAt(at);
  let sumOfSquares = dot(residuals.values, residuals.values);
  if (!Number.isFinite(sumOfSquares)) return { at, sumOfSquares: Infinity, isSettled: false };
  let equations: ReturnType<typeof normalEquations> | undefined;
  let [damping, growth] = [DAMPING.first, 2];
  for (let count = 0; count < mostSteps; count++) {
    const here = { at, sumOfSquares, isSettled: true };
    if (sumOfSquares <= residuals.values.length * misfit ** 2 || damping > DAMPING.most) return here;
    const { gradient, hessian } = (equations ??= normalEquations(residuals, at.length));
    const floor = LEAST_CURVATURE * Math.max(...hessian.map((row, i) => row[i]));
    const reach = {
      lower: at.map((x, i) => Math.max(-LONGEST_STEP, lower[i] - x)),
      upper: at.map((x, i) => Math.min(LONGEST_STEP, upper[i] - x)),
    };
    const stepAt = (share: number) => {
      const damped = hessian.map((row, i) => row.map((h, j) => (i === j ? h + share * Math.max(h, floor) : h)));
      const step = stepWithin(damped, gradient, reach);
      return {
        step,
        promised:
          -2 * dot(gradient, step) -
          dot(
            step,
            hessian.map((row) => dot(row, step)),
          ),
      };
    };
    const { step, promised } = stepAt(damping);
    // Damping alone can make a step look idle, as along a flat valley. After a failed step it is there for a reason.
    const isIdle = (fall: number) => !(fall > gain * sumOfSquares);
    if (isIdle(promised) && (growth > 2 || isIdle(stepAt(DAMPING.least).promised))) return here;
    const next = inside(at.map((x, i) => x + step[i]));
    const found = residualsAt(next);
    const fall = sumOfSquares - dot(found.values, found.values);
    if (fall > 0) {
      [at, residuals, equations] = [next, found, undefined];
      sumOfSquares = dot(found.values, found.values);
      [damping, growth] = [Math.max(DAMPING.least, damping * Math.max(0.1, 1 - ((2 * fall) / promised - 1) ** 3)), 2];
    } else {
      [damping, growth] = [damping * growth, 2 * growth];
    }
  }
  return { at, sumOfSquares, isSettled: false };
}
