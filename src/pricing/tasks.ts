// Everything a worker can be asked to do. Inputs and outcomes are plain data.
import { guessRangeKind, readMarket } from "../cells/market.js";
import { covarianceOf, inspectCovariance, principalComponents, repairCorrelation } from "../covariance/tasks.js";
import type { Computation } from "../methods/computation.js";
import { estimateCovariance } from "../history/estimate.js";
import { risk } from "./greeks.js";
import { diagnosis, levelSize, pricing } from "./price.js";

const TASKS = {
  price: pricing,
  greeks: risk,
  diagnose: diagnosis,
  levelSize,
  covariance: covarianceOf,
  history: estimateCovariance,
  inspectCovariance,
  principalComponents,
  repairCorrelation,
  guessRangeKind,
  readMarket,
};

export type TaskKind = keyof typeof TASKS;
export type TaskInput<Kind extends TaskKind> = Parameters<(typeof TASKS)[Kind]>[0];

type Returned<Kind extends TaskKind> = ReturnType<(typeof TASKS)[Kind]>;
export type TaskOutcome<Kind extends TaskKind> =
  Returned<Kind> extends Computation<infer Outcome> ? Outcome : Returned<Kind>;

export interface Task<Kind extends TaskKind = TaskKind> {
  readonly kind: Kind;
  readonly input: TaskInput<Kind>;
}

function isComputation(value: unknown): value is Computation<unknown> {
  return typeof (value as Partial<Computation<unknown>> | undefined)?.next === "function";
}

/** A task as a computation. One with no jobs to hand out ends on its first step. Bad input throws from that step. */
export function* start<Kind extends TaskKind>({ kind, input }: Task<Kind>): Computation<TaskOutcome<Kind>> {
  const begun = (TASKS[kind] as (input: TaskInput<Kind>) => unknown)(input);
  return (isComputation(begun) ? yield* begun : begun) as TaskOutcome<Kind>;
}
