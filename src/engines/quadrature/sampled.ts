// A European from Sobol points on the outer axes, for when those are too many or too alike for a sparse grid.
import { RandomisedSobol, SCRAMBLES, type SobolJob, sobolJobs } from "../../methods/randomised-sobol.js";
import type { WeightedJobs } from "../../methods/scheme.js";
import { cdf } from "../../math/normal.js";
import { sum } from "../../math/vectors.js";
import { roundingError } from "../../models/lognormal-sum.js";
import { type FarRegion, farRegions } from "../lognormal/far-regions.js";
import type { Frame } from "../lognormal/frame.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { controlsFor } from "./controls.js";
import { pointCost } from "./integrands.js";
import type { SampleProblem } from "./samples.js";

/** Each point is an antithetic pair. The integrand is smooth, so the error may fall a little faster than 1/n. */
const SAMPLING = { firstPoints: 32, leastRatio: 0.45 };
const LONGEST_JOB = 5e7;

function jobsOf(problem: SampleProblem, first: number, end: number): SobolJob[] {
  const [legs, axes] = [problem.legs.amounts.length, problem.legs.axes.length - 1];
  const pairCost = 2 * pointCost(problem) + 12 * (legs + axes) + 0.4 * legs * axes;
  const longest = Math.ceil(LONGEST_JOB / pairCost);
  return sobolJobs([first, end], (pairs) => 3000 * axes + pairs * pairCost, { longest });
}

export class SampledQuadrature extends RandomisedSobol implements LegScheme {
  readonly problem: SampleProblem;
  readonly floor: number;
  readonly sensitivityAim: number;
  private readonly regions: readonly FarRegion[];

  constructor(private readonly frame: Frame) {
    super(SAMPLING);
    this.problem = { kernel: "samples", legs: frame, controls: controlsFor(frame) };
    // Control variates make the points for a vanilla's Greeks go several times as far.
    this.sensitivityAim = this.problem.controls.bends && !frame.turns && !frame.average ? 5e-4 : 1e-3;
    this.regions = farRegions(frame);
    this.floor = roundingError(frame);
  }

  protected jobsFor(first: number, end: number): SobolJob[] {
    return jobsOf(this.problem, first, end);
  }

  protected size(pairs: number) {
    const points = 2 * SCRAMBLES * pairs;
    // Sobol points take a different value on every axis at every point.
    return { points, nodes: [1, points], log10FullPoints: this.frame.slopes.length * Math.log10(2 * pairs) };
  }

  /** A region of probability p counts in full, times exp(−np), the chance that a scramble's n pairs all miss it. */
  protected bias(pairs: number): number {
    return sum(this.regions.map(({ value, distance }) => value * Math.exp(-pairs * cdf(-distance))));
  }

  *sensitivities(): Generator<WeightedJobs> {
    const problem: SampleProblem = { ...this.problem, sensitivities: { turns: this.frame.turns } };
    for (const { jobs, points } of this.cumulative((first, end) => jobsOf(problem, first, end)))
      yield { problem, jobs, weights: jobs.map(() => 1 / (SCRAMBLES * points)) };
  }
}
