// The pool as its callers see it, on any host: the cache, the sharing of identical calls, and cancellation.
import { LRUCache } from "lru-cache";
import type { Step } from "../methods/computation.js";
import type { Task, TaskKind, TaskOutcome } from "../pricing/tasks.js";
import { PricingError, show } from "../errors.js";
import { Aborts } from "./aborts.js";
import { type Packed, packInput, unpack } from "./codec.js";
import { toError, WorkerError } from "./errors.js";
import type { PackedTask } from "./protocol.js";
import type { PoolOptions, Progress, PublicPool, RunOptions } from "./public.js";
import { Run } from "./run.js";
import { Scheduler } from "./scheduler.js";
import type { Spawn } from "./thread.js";

export { WorkerError, type PoolOptions, type Progress, type RunOptions };

/** Calls since the pool was made. */
export interface PoolCounts {
  readonly pending: number;
  readonly finished: number;
  readonly failed: number;
  readonly cancelled: number;
}

/** Tasks and counts serve the add-in and the command line, and are free to change. */
export interface Pool extends PublicPool {
  run<Kind extends TaskKind>(task: Task<Kind>, options?: RunOptions): Promise<TaskOutcome<Kind>>;
  counts(): PoolCounts;
  /** Calls the listener soon after the counts change. Returns the function that stops this. */
  subscribe(listener: () => void): () => void;
}

const MOST_WORKERS = { byDefault: 16, onRequest: 256 };
export const CACHE_BYTES = 32 * 2 ** 20;
/** About what an entry takes beside its two strings. */
const ENTRY_BYTES = 128;
const CLOSED = "The pool is closed.";

interface Call extends RunOptions {
  readonly resolve: (outcome: unknown) => void;
  readonly reject: (reason: unknown) => void;
  shared?: Shared;
  isSettled: boolean;
}

/** A running task and the calls that wait for it. */
interface Shared {
  readonly run: Run;
  readonly calls: Set<Call>;
}

function countLanes(cores: number, { workers = Math.min(cores, MOST_WORKERS.byDefault) }: PoolOptions): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS.onRequest) return workers;
  const rule = `must be a whole number from 1 to ${MOST_WORKERS.onRequest}`;
  throw new PricingError("workers", `the value is ${show(workers)}, but ${rule}.`);
}

export function openPool(spawn: Spawn, cores: number, options: PoolOptions = {}, cacheBytes = CACHE_BYTES): Pool {
  const cache = new LRUCache<PackedTask, Packed<unknown>>({
    maxSize: cacheBytes,
    sizeCalculation: (outcome, task) => 2 * (task.length + outcome.length) + ENTRY_BYTES,
  });
  const running = new Map<PackedTask, Shared>();
  const counts = { pending: 0, finished: 0, failed: 0, cancelled: 0 };
  const listeners = new Set<() => void>();
  const aborts = new Aborts<Call>((call, reason) => settle(call, "cancelled", reason));
  /** Runs that have lost their last call. They get until the next microtask, as Excel often cancels and calls again. */
  const orphaned = new Set<Shared>();
  let isFlushDue = false;
  let closing: Promise<void> | undefined;

  const scheduler = new Scheduler(spawn, countLanes(cores, options), {
    onProgress(run, progress) {
      for (const call of running.get(run.task)?.calls ?? []) report(call, progress);
    },
    onDone(run, outcome) {
      cache.set(run.task, outcome);
      for (const call of takeCalls(run)) finish(call, outcome);
    },
    onFailed(run, failure) {
      for (const call of takeCalls(run)) settle(call, "failed", toError(failure));
    },
  });

  function takeCalls(run: Run): Iterable<Call> {
    const calls = running.get(run.task)?.calls ?? [];
    running.delete(run.task);
    return calls;
  }

  function report(call: Call, progress: Progress): void {
    try {
      call.onProgress?.({ ...progress, steps: progress.steps.map((step) => ({ ...step })) });
    } catch (error) {
      settle(call, "failed", error);
    }
  }

  function finish(call: Call, packed: Packed<unknown>): void {
    const outcome = unpack(packed);
    const steps = (outcome as { steps?: readonly Step[] } | undefined)?.steps;
    if (call.onProgress && steps) report(call, { steps, jobsDone: 1, jobsTotal: 1 });
    settle(call, "finished", outcome);
  }

  function settle(call: Call, how: Exclude<keyof PoolCounts, "pending">, value: unknown): void {
    if (call.isSettled) return;
    call.isSettled = true;
    counts.pending--;
    counts[how]++;
    if (call.signal) aborts.delete(call.signal, call);
    if (call.shared?.calls.delete(call) && call.shared.calls.size === 0) orphaned.add(call.shared);
    (how === "finished" ? call.resolve : call.reject)(value);
    flushSoon();
  }

  function flushSoon(): void {
    if (isFlushDue) return;
    isFlushDue = true;
    queueMicrotask(() => {
      isFlushDue = false;
      for (const shared of orphaned) {
        if (shared.calls.size > 0 || running.get(shared.run.task) !== shared) continue;
        running.delete(shared.run.task);
        scheduler.remove(shared.run);
      }
      orphaned.clear();
      // Each in its own microtask, so that one that throws does not silence the rest.
      for (const listener of listeners) queueMicrotask(() => listeners.has(listener) && listener());
    });
  }

  function begin(call: Call, { kind, input }: Task): void {
    if (closing) throw new WorkerError(CLOSED);
    if (call.signal?.aborted) return settle(call, "cancelled", call.signal.reason);
    const { packed, longestList } = packInput(kind, input);
    const known = cache.get(packed);
    if (known !== undefined) return finish(call, known);
    if (call.signal) aborts.add(call.signal, call);
    call.shared = running.get(packed);
    if (!call.shared) {
      running.set(packed, (call.shared = { run: new Run(packed, longestList), calls: new Set() }));
      scheduler.add(call.shared.run);
    }
    call.shared.calls.add(call);
  }

  function run<Kind extends TaskKind>(task: Task<Kind>, options?: RunOptions): Promise<TaskOutcome<Kind>> {
    return new Promise<unknown>((resolve, reject) => {
      const { signal, onProgress } = options ?? {};
      const call: Call = { signal, onProgress, resolve, reject, shared: undefined, isSettled: false };
      counts.pending++;
      // Queued ahead of the scheduler's dispatch, so that a call cancelled at once is never sent.
      flushSoon();
      try {
        begin(call, task);
      } catch (error) {
        settle(call, "failed", error);
      }
    }) as Promise<TaskOutcome<Kind>>;
  }

  return {
    run,
    price: (trade, options) => run({ kind: "price", input: trade }, options),
    greeks: (trade, options) => run({ kind: "greeks", input: trade }, options),
    cashflows: (trade, options) => run({ kind: "cashflows", input: trade }, options),
    calibrate: (terms, options) => run({ kind: "calibrate", input: terms }, options),
    counts: () => ({ ...counts }),
    subscribe(listener) {
      const own = () => listener();
      listeners.add(own);
      return () => void listeners.delete(own);
    },
    close() {
      closing ??= scheduler.close();
      for (const { calls } of running.values()) {
        for (const call of calls) settle(call, "cancelled", new WorkerError(CLOSED));
      }
      running.clear();
      cache.clear();
      return closing;
    },
  };
}
