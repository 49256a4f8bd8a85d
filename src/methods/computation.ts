// The seam between deciding what to solve and solving it. A computation is a generator: it yields batches of
// independent jobs and is resumed with their values. It is deterministic, so the same terms give the same bits
// whoever runs the jobs, and feeding a fresh one the recorded answers brings it back to where another stood.

/** Plain data that names one independent piece of work. */
export interface Job {
  /** Its operations, counted so that one takes about a nanosecond on a current core. */
  readonly cost: number;
}

/** Plain data that the jobs of a batch share. */
export interface Problem {
  /** Names the function that solves its jobs. */
  readonly kernel: string;
}

/** One level of a refinement. */
export interface Step {
  readonly level: number;
  /** The grid points behind this level's price. */
  readonly points: number;
  readonly price: number;
  readonly error: number;
  /** The time that this level's new grids took. */
  readonly ms: number;
  /** The mean iterations of a linear solve, if the method has an iterative solver. */
  readonly iterations?: number;
}

export interface Batch {
  readonly problem: Problem;
  readonly jobs: readonly Job[];
  /** The levels finished so far, for progress reports. */
  readonly steps: readonly Step[];
}

export interface Answers {
  /** One list of numbers for each job, in the batch's order. */
  readonly values: readonly (readonly number[])[];
  /** How long the batch took. It is reported, and decides nothing. */
  readonly ms: number;
}

export type Computation<Outcome> = Generator<Batch, Outcome, Answers>;
