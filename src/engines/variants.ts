// Jobs of several problems in one batch, so that all the bumps of a trade are shared out at once.
import type { Job, Problem } from "../methods/computation.js";

export interface Variants extends Problem {
  readonly kernel: "variants";
  readonly problems: readonly Problem[];
}

export interface VariantJob extends Job {
  /** Its place in `problems`. */
  readonly variant: number;
  readonly job: Job;
}
