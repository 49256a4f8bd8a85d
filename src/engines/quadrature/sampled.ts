// A European from Sobol points on the outer axes, for when those are too many or too alike for a sparse grid. Each
// level doubles the points of every scramble, and the error comes from the spread between the scrambles.
import type { Estimate, GridReport, LevelPlan, WeightedJobs } from "../../methods/scheme.js";
import { SCRAMBLES, Scrambles } from "../../methods/scrambles.js";
import { cdf } from "../../math/normal.js";
import { sum } from "../../math/vectors.js";
import { roundingError } from "../../models/lognormal-sum.js";
import { type FarRegion, farRegions } from "../lognormal/far-regions.js";
import type { Frame } from "../lognormal/frame.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { controlsFor } from "./controls.js";
import { pointCost } from "./integrands.js";
import type { SampleJob, SampleProblem } from "./samples.js";

const FIRST_PAIRS = 32;
const BEST_GAIN = 0.45;
const LONGEST_JOB = 5e7;

/** The jobs that a level, counted from 0, adds. */
function jobsOf(problem: SampleProblem, level: number): SampleJob[] {
  const [legs, axes] = [problem.legs.amounts.length, problem.legs.axes.length - 1];
  const pairCost = 2 * pointCost(problem) + 12 * (legs + axes) + 0.4 * legs * axes;
  const pairs = FIRST_PAIRS * 2 ** level;
  const length = Math.ceil(LONGEST_JOB / pairCost);
  const jobs: SampleJob[] = [];
  for (let scramble = 0; scramble < SCRAMBLES; scramble++) {
    for (let first = level > 0 ? pairs / 2 : 0; first < pairs; first += length) {
      const end = Math.min(pairs, first + length);
      jobs.push({ scramble, first, end, cost: 3000 * axes + (end - first) * pairCost });
    }
  }
  return jobs;
}

export class SampledQuadrature implements LegScheme {
  readonly problem: SampleProblem;
  readonly floor: number;
  readonly sensitivityAim = 1e-3;
  private readonly regions: readonly FarRegion[];
  private readonly plans: SampleJob[][] = [];
  private readonly scrambles = new Scrambles(BEST_GAIN);
  private readonly prices: number[] = [];

  constructor(private readonly frame: Frame) {
    this.problem = { kernel: "samples", legs: frame, controls: controlsFor(frame) };
    this.regions = farRegions(frame);
    this.floor = roundingError(frame);
  }

  plan(): LevelPlan {
    const pairs = FIRST_PAIRS * 2 ** this.plans.length;
    const jobs = jobsOf(this.problem, this.plans.length);
    this.plans.push(jobs);
    const points = 2 * SCRAMBLES * pairs;
    // Sobol points take a different value on every axis at every point.
    return { jobs, points, log10FullPoints: this.frame.slopes.length * Math.log10(2 * pairs) };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const level = this.prices.length;
    this.plans[level].forEach(({ scramble }, k) => this.scrambles.add(scramble, values[k][0]));
    const pairs = FIRST_PAIRS * 2 ** level;
    const { price, error } = this.scrambles.endLevel(pairs);
    this.prices.push(price);
    return { price, error: error + this.unseen(2 * SCRAMBLES * pairs) };
  }

  /** The spread says nothing of a region until each scramble has a few points in it. */
  private unseen(points: number): number {
    return sum(
      this.regions.map(({ value, distance }) => value * Math.exp((-points * cdf(-distance)) / (2 * SCRAMBLES))),
    );
  }

  *sensitivities(): Generator<WeightedJobs> {
    const problem: SampleProblem = { ...this.problem, sensitivities: { turns: this.frame.turns } };
    let jobs: SampleJob[] = [];
    for (let level = 0; ; level++) {
      jobs = jobs.concat(jobsOf(problem, level));
      const weight = 1 / (SCRAMBLES * FIRST_PAIRS * 2 ** level);
      if (level >= this.prices.length - 2) yield { problem, jobs, weights: jobs.map(() => weight) };
    }
  }

  grids(): GridReport[] {
    return this.prices.map((price, n) => ({
      nodes: [1, 2 * SCRAMBLES * FIRST_PAIRS * 2 ** n],
      level: n + 1,
      contribution: price - (this.prices[n - 1] ?? 0),
    }));
  }
}
