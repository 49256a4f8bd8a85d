// Runs a computation's jobs in the calling thread.
import { solve } from "../engines/kernels.js";
import type { Answers, Batch, Computation } from "../methods/computation.js";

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
