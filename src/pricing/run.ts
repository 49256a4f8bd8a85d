// Runs a computation's jobs in the calling thread.
import type { VariantJob, Variants } from "../engines/variants.js";
import type { Answers, Batch, Computation, Job, Problem } from "../methods/computation.js";
import { FIRST } from "./first-engines.js";
import { further } from "./further.js";

/** One list of numbers for each job. The problem and the jobs must come from one batch. */
export function solve(problem: Problem, jobs: readonly Job[]): number[][] {
  const { kernel } = problem;
  if (kernel !== "variants")
    return (FIRST.kernels[kernel] ?? further().kernels[kernel])(problem as never, jobs as never);
  return (jobs as VariantJob[]).map(({ variant, job }) => solve((problem as Variants).problems[variant], [job])[0]);
}

export function answer({ problem, jobs }: Pick<Batch, "problem" | "jobs">): Answers {
  const begin = performance.now();
  const values = solve(problem, jobs);
  return { values, ms: performance.now() - begin };
}

export function runHere<Outcome>(computation: Computation<Outcome>): Outcome {
  let state = computation.next();
  while (!state.done) state = computation.next(answer(state.value));
  return state.value;
}
