// The conditional value integrated over one tensor grid of the outer axes.
import type { Job, Problem } from "../../methods/computation.js";
import type { Index } from "../../methods/index-set.js";
import { gaussHermite, type Rule, trapezoid } from "../../methods/rules.js";
import { attached } from "../../math/remembered.js";
import { largestMagnitude } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum, legsOn } from "../../models/lognormal-sum.js";
import { type GridAxis, growthTable, PointWalk } from "../lognormal/growth.js";
import { integrandOf, type Integration } from "./integrands.js";

export interface TensorProblem extends Problem, Integration {
  readonly kernel: "tensor";
}

export interface TensorJob extends Job, Index {}

// prettier-ignore
export const TENSOR_NODES = [
  1, 3, 5, 7, 9, 13, 17, 25, 33, 49, 69, 97, 137, 193, 273, 385, 545, 769, 1089, 1537, 2177, 3073, 4353, 6145, 8705,
];
const MOST_HERMITE_NODES = 33;
/** Less than 1e-15 of a normal variable lies further out. */
const REACH = 8;

function ruleFor(axis: Float64Array, rule: number): Rule {
  const n = TENSOR_NODES[rule];
  return n <= MOST_HERMITE_NODES ? gaussHermite(n) : trapezoid(n, REACH + largestMagnitude(axis));
}

/** The outer axes of a grid. Jobs share most of theirs, so each is built once. */
function tensorAxes(legs: LognormalSum): (index: Index) => GridAxis[] {
  const built: GridAxis[][] = [];
  const build = (axis: Float64Array, level: number): GridAxis => {
    const rule = ruleFor(axis, level);
    return { weights: rule.weights, growth: growthTable(axis, rule, 1) };
  };
  return ({ axes, rules }) => axes.map((j, m) => ((built[j] ??= [])[rules[m]] ??= build(legs.axes[j + 1], rules[m])));
}

const toolsFor = attached((problem: TensorProblem) => ({
  axesOf: tensorAxes(problem.legs),
  integrand: integrandOf(problem),
  values: prepaidForwards(problem.legs),
  walk: new PointWalk(problem.legs.amounts.length),
}));

export function solveTensors(problem: TensorProblem, jobs: readonly TensorJob[]): number[][] {
  const { axesOf, integrand, values, walk } = toolsFor(problem);
  return jobs.map((job) => {
    integrand.begin();
    walk.over(
      problem.legs.corrections ? prepaidForwards(legsOn(problem.legs, job.axes)) : values,
      axesOf(job),
      integrand,
    );
    return integrand.totals();
  });
}
