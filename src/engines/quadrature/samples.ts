// The conditional value summed over scrambled Sobol points of the outer axes, in antithetic pairs, with the legs'
// forwards as control variates.
import type { Job, Problem } from "../../grid/computation.js";
import { quantile } from "../../math/normal.js";
import { SobolPoints } from "../../math/sobol.js";
import { dot, multiply, transpose } from "../../math/vectors.js";
import { forwards, type Legs } from "../../models/blackscholes.js";
import { ConditionalValue } from "./conditional.js";
import { integrandOf, type Integration } from "./integrands.js";

export interface SampleProblem extends Problem, Integration {
  readonly kernel: "samples";
}

export interface SampleJob extends Job {
  readonly scramble: number;
  /** Points `first` to `end` − 1 of that scramble. */
  readonly first: number;
  readonly end: number;
}

/** A leg with more outer variance than this has a mean that no sample shows. */
const HEAVY_VARIANCE = 1;

/**
 * Each leg's control is the value's slope in it at the centre. For a heavy-tailed leg it is the slope far out, where
 * that leg alone decides the exercise, so that what is sampled stays bounded.
 */
function controls(legs: Legs, variances: readonly number[]): Float64Array {
  const values = forwards(legs);
  const conditional = new ConditionalValue(legs.axes[0], values);
  conditional.at(values);
  return conditional.chances.map((chance, i) => {
    const heavy = Math.min(1, (variances[i] / HEAVY_VARIANCE) ** 2);
    return (1 - heavy) * chance + (values[i] > 0 ? heavy : 0);
  });
}

/** Each job gives the sum over its pairs of the pair's mean. */
export function solveSamples(problem: SampleProblem, jobs: readonly SampleJob[]): number[][] {
  const { legs } = problem;
  const values = forwards(legs);
  const rows = transpose(legs.axes.slice(1));
  const variances = rows.map((row) => dot(row, row));
  const medians = values.map((value, i) => value * Math.exp(-variances[i] / 2));
  const integrand = integrandOf(problem);
  const control = controls(legs, variances);
  const [point, moves, up, down] = [rows[0].slice(), values.slice(), values.slice(), values.slice()];

  return jobs.map(({ scramble, first, end }) => {
    const points = new SobolPoints(point.length, scramble, first, end);
    const shortfall = new Float64Array(values.length);
    integrand.begin();
    for (let n = first; n < end; n++) {
      points.next(point);
      for (let j = 0; j < point.length; j++) point[j] = quantile(point[j]);
      multiply(rows, point, moves);
      for (let i = 0; i < values.length; i++) {
        const growth = Math.exp(moves[i]);
        up[i] = medians[i] * growth;
        down[i] = medians[i] / growth;
        shortfall[i] += values[i] - (up[i] + down[i]) / 2;
      }
      integrand.add(up, 0.5);
      integrand.add(down, 0.5);
    }
    integrand.addControl(control, shortfall);
    return integrand.totals();
  });
}
