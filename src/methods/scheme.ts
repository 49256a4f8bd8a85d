// What an engine offers the refinement loop.
import type { Job, Problem, Step } from "./computation.js";

export interface Estimate {
  readonly price: number;
  readonly error: number;
  /** Which estimate gave most of the error, where a kernel has several. `npm run check:errors` reports by it. */
  readonly estimator?: string;
}

/** A level, before it is solved. */
export interface LevelPlan {
  /** What it needs beyond the levels before it. */
  readonly jobs: readonly Job[];
  /** All the points behind its value, those of earlier levels included. */
  readonly points: number;
  /** The base-10 logarithm of the points in the full grid that is as fine on every axis. */
  readonly log10FullPoints: number;
}

/** One tensor grid of a sparse grid. */
export interface GridReport {
  /** Nodes on each axis, most important axis first. Axes past the end of the list have one node. */
  readonly nodes: readonly number[];
  /** The level that brought it in. */
  readonly level: number;
  /** What it added to the price beyond the coarser grids below it: its hierarchical surplus. */
  readonly contribution: number;
}

/** A result as a fixed weighted sum of the values of jobs. */
export interface WeightedJobs {
  readonly problem: Problem;
  readonly jobs: readonly Job[];
  readonly weights: readonly number[];
}

/** More jobs, to measure a level's error against a finer rule. They leave its price as it is. */
export interface Check {
  readonly jobs: readonly Job[];
  absorb(values: readonly (readonly number[])[]): Estimate;
}

/** A sequence of ever finer discretisations of one trade. Levels are planned in order, and absorbed in order. */
export interface Scheme {
  readonly problem: Problem;
  /** The error that rounding alone causes. No level gets below it. */
  readonly floor: number;
  /**
   * The next level, or nothing once the scheme has no finer one.
   *
   * @param isAdaptive whether all levels so far are absorbed and the plan may follow their errors. If not, it depends on
   *   no solved value.
   */
  plan(isAdaptive: boolean): LevelPlan | undefined;
  /** Takes the values of the jobs of the first level not yet absorbed. The error leaves out `floor`. */
  absorb(values: readonly (readonly number[])[]): Estimate & Pick<Step, "iterations">;
  /** The next check of the level last absorbed, or nothing once its error is known well enough. */
  check?(): Check | undefined;
  /** The grids absorbed so far. */
  grids(): GridReport[];
}

/** Leaves out the jobs that have no weight. */
export function weighted(problem: Problem, jobs: readonly Job[], weights: readonly number[]): WeightedJobs {
  return { problem, jobs: jobs.filter((_, k) => weights[k]), weights: weights.filter((weight) => weight) };
}
