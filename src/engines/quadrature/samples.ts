// The conditional value summed over scrambled Sobol points of the outer axes, in antithetic pairs, with control variates.
import type { Problem } from "../../methods/computation.js";
import type { SobolJob } from "../../methods/randomised-sobol.js";
import { quantile } from "../../math/normal.js";
import { attached } from "../../math/remembered.js";
import { SobolPoints } from "../../math/sobol.js";
import { dot, multiply, transpose } from "../../math/vectors.js";
import { prepaidForwards } from "../../models/lognormal-sum.js";
import type { Controls } from "./controls.js";
import { integrandOf, type Integration } from "./integrands.js";

export interface SampleProblem extends Problem, Integration {
  readonly kernel: "samples";
  readonly controls: Controls;
}

const toolsFor = attached((problem: SampleProblem) => {
  const values = prepaidForwards(problem.legs);
  const rows = transpose(problem.legs.axes.slice(1));
  const medians = values.map((value, i) => value * Math.exp(-dot(rows[i], rows[i]) / 2));
  return { values, rows, medians, integrand: integrandOf(problem) };
});

/** Each job gives the sum over its pairs of the pair's mean. */
export function solveSamples(problem: SampleProblem, jobs: readonly SobolJob[]): number[][] {
  const { values, rows, medians, integrand } = toolsFor(problem);
  const { slopes, gains, curvature, meanSquare } = problem.controls;
  const [point, moves, up, down] = [rows[0].slice(), values.slice(), values.slice(), values.slice()];

  return jobs.map(({ scramble, first, end }) => {
    const points = new SobolPoints(point.length, scramble, first, end);
    const shortfall = new Float64Array(values.length);
    let squareShortfall = 0;
    integrand.begin();
    for (let n = first; n < end; n++) {
      points.next(point);
      for (let j = 0; j < point.length; j++) point[j] = quantile(point[j]);
      multiply(rows, point, moves);
      let rise = 0;
      let fall = 0;
      for (let i = 0; i < values.length; i++) {
        const growth = Math.exp(moves[i]);
        up[i] = medians[i] * growth;
        down[i] = medians[i] / growth;
        shortfall[i] += values[i] - (up[i] + down[i]) / 2;
        rise += gains[i] * (up[i] - values[i]);
        fall += gains[i] * (down[i] - values[i]);
      }
      squareShortfall += meanSquare - (rise * rise + fall * fall) / 2;
      integrand.add(up, 0.5);
      integrand.add(down, 0.5);
    }
    integrand.addControls(slopes, shortfall, curvature === 0 ? 0 : curvature * squareShortfall);
    return integrand.totals();
  });
}
