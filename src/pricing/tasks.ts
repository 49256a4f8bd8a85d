// Everything a worker can be asked to do. Inputs and outcomes are plain data.
import { fetchLater } from "../errors.js";
import type { Computation } from "../methods/computation.js";
import type { DATA_TASKS } from "./data-tasks.js";
import { cashflows } from "./cashflows.js";
import { risk } from "./greeks.js";
import { landmarks } from "./landmarks.js";
import { outline } from "./outline.js";
import { diagnosis, levelSize, pricing } from "./price.js";

const TASKS = {
  price: pricing,
  greeks: risk,
  cashflows,
  diagnose: diagnosis,
  levelSize,
  outline,
  landmarks,
};

type Tasks = typeof TASKS & typeof DATA_TASKS;
const loaded: Partial<Tasks> = { ...TASKS };

/** A kind of data-tasks.ts must be loaded before it is started. */
export async function load(kind: string): Promise<void> {
  if (kind in loaded) return;
  Object.assign(
    loaded,
    (await fetchLater(() => import(/* webpackChunkName: "later-data" */ "./data-tasks.js"))).DATA_TASKS,
  );
}

export type TaskKind = keyof Tasks;
export type TaskInput<Kind extends TaskKind> = Parameters<Tasks[Kind]>[0];

type Returned<Kind extends TaskKind> = ReturnType<Tasks[Kind]>;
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
  const begun = (loaded[kind] as (input: TaskInput<Kind>) => unknown)(input);
  return (isComputation(begun) ? yield* begun : begun) as TaskOutcome<Kind>;
}
