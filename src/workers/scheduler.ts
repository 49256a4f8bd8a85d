// Decides which worker does what, and redoes the work of those that die. docs/architecture.md gives the whole picture.
import type { Packed } from "./codec.js";
import { ATTEMPTS, WorkerSet } from "./worker-set.js";
import type { Failure } from "./errors.js";
import { Affinity } from "./affinity.js";
import { Deque } from "./deque.js";
import type { SolveReply, StepReply } from "./protocol.js";
import type { Progress } from "./public.js";
import { type OpenBatch, TIER_COSTS, type Run } from "./run.js";
import type { Assignment, Spawn, Thread } from "./thread.js";

/** The most new tasks in one message, and the most characters that they may pack into. */
const GROUP = { tasks: 64, length: 100_000 };

export interface Observer {
  onProgress(run: Run, progress: Progress): void;
  onDone(run: Run, outcome: Packed<unknown>): void;
  onFailed(run: Run, failure: Failure): void;
}

/** What a busy thread is doing. Long work takes one of the lanes. */
interface Work {
  readonly runs: readonly Run[];
  readonly kind: "fresh" | "brief" | "long";
}

function kindOf(run: Run): Work["kind"] {
  return run.tier > 0 ? "long" : "brief";
}

export class Scheduler {
  private readonly workers: WorkerSet;
  private readonly affinity = new Affinity();
  private readonly live = new Set<Run>();
  private readonly busy = new Map<Thread, Work>();
  /** Not tried yet, and so presumed cheap. */
  private readonly fresh = new Deque<Run>();
  /** With a step or chunks to send out, by tier. */
  private readonly tiers = Array.from({ length: TIER_COSTS.length + 1 }, () => new Deque<Run>());
  /** Waiting to step on the thread that holds them. */
  private readonly parked = new Set<Run>();
  /** Brief work is taken from each end in turn: a new call need not wait for a backlog, and an old one cannot starve. */
  private readonly ends: Record<"fresh" | "brief", "first" | "last"> = { fresh: "last", brief: "last" };
  private isAwake = false;

  /** @param lanes how many threads may do long work at once. There is one thread more, so brief work never waits. */
  constructor(
    spawn: Spawn,
    private readonly lanes: number,
    private readonly observer: Observer,
  ) {
    this.workers = new WorkerSet(spawn, () => this.wake());
  }

  add(run: Run): void {
    if (this.live.size === 0) this.workers.resetAttempts();
    this.live.add(run);
    (run.tier === 0 ? this.fresh : this.tiers[run.tier]).add(run, "last");
    this.wake();
  }

  /** Drops the run's queued work, and cancels the threads that now work for nobody. */
  remove(run: Run): void {
    this.live.delete(run);
    this.dequeue(run);
    this.affinity.release(run);
    for (const [thread, { runs }] of this.busy) {
      if (!runs.some((other) => this.live.has(other))) thread.cancel();
    }
  }

  close(): Promise<void> {
    for (const run of this.live) this.remove(run);
    return this.workers.close();
  }

  /** Dispatches in a microtask, so that calls made together travel together. */
  private wake(): void {
    if (this.isAwake) return;
    this.isAwake = true;
    queueMicrotask(() => {
      this.isAwake = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    this.resumeParked();
    for (let thread = this.workers.idle(); thread && this.startWork(thread);) thread = this.workers.idle();
    if (this.live.size === 0) return;
    const why = this.workers.startFailure();
    if (why === undefined) return this.workers.growTo(this.threadsWanted());
    for (const run of [...this.live]) this.fail(run, `No worker could be started in ${ATTEMPTS} attempts: ${why}`);
  }

  private threadsWanted(): number {
    const hasLongWork = this.lanesInUse() > 0 || this.tiers.some((queue) => queue.size > 0);
    if (hasLongWork) return this.lanes + 1;
    // Cheap tasks keep the main thread busy too, and a worker beyond the lanes would only take its core.
    return Math.min(this.lanes, this.busy.size + Math.ceil(this.fresh.size / GROUP.tasks));
  }

  private lanesInUse(): number {
    let count = 0;
    for (const { kind } of this.busy.values()) if (kind === "long") count++;
    return count;
  }

  private resumeParked(): void {
    for (const run of this.parked) {
      if (!run.holder || run.holder.state === "ended") this.enqueue(run, "first");
      else if (run.holder.state === "idle" && this.lanesInUse() < this.lanes) this.step(run.holder, [run], "long");
    }
  }

  /** Starts the most urgent work, if there is any. It goes to this thread unless an idle one holds its computation. */
  private startWork(thread: Thread): boolean {
    // New tasks come first, but a flood of them leaves one thread to the tasks under way.
    const isFlooded = this.busy.size > 0 && [...this.busy.values()].every(({ kind }) => kind === "fresh");
    const run = this.fresh.size === 0 || isFlooded ? this.nextUnderWay() : undefined;
    if (run?.batch) this.solve(thread, run, run.batch);
    else if (run) this.step(run.holder?.state === "idle" ? run.holder : thread, [run], kindOf(run));
    else if (this.fresh.size > 0) this.step(thread, this.takeGroup(), "fresh");
    else return false;
    return true;
  }

  /** The lowest tier comes first, but brief work leaves one lane to long work once it has a thread itself. */
  private nextUnderWay(): Run | undefined {
    const inUse = this.lanesInUse();
    const long = inUse < this.lanes ? this.tiers.find((queue, tier) => tier > 0 && queue.size > 0)?.first : undefined;
    if (long && inUse === 0 && this.busy.size > 0) return long;
    return this.tiers[0][this.nextEnd("brief")] ?? long;
  }

  private nextEnd(queue: "fresh" | "brief"): "first" | "last" {
    return (this.ends[queue] = this.ends[queue] === "first" ? "last" : "first");
  }

  private takeGroup(): Run[] {
    const most = Math.min(GROUP.tasks, Math.ceil(this.fresh.size / (this.workers.threads.size - this.busy.size)));
    const end = this.nextEnd("fresh");
    const group: Run[] = [];
    let length = 0;
    for (let run = this.fresh[end]; run && group.length < most && length < GROUP.length; run = this.fresh[end]) {
      this.fresh.delete(run);
      group.push(run);
      length += run.task.length;
    }
    return group;
  }

  private step(thread: Thread, runs: readonly Run[], kind: Work["kind"]): void {
    const requests = runs.map((run) => run.requestFor(thread));
    for (const run of runs) {
      this.dequeue(run);
      this.affinity.takeOver(run, thread);
    }
    const forget = this.affinity.takeForgotten(thread);
    this.assign(thread, {
      runs,
      kind,
      send: (service) => service.step(requests, this.lanes, forget),
      onReply: (replies) => {
        const unreached = runs.slice(replies.length).reverse();
        for (const run of unreached) if (this.live.has(run)) this.fresh.add(run, "first");
        replies.forEach((reply, k) => this.stepped(thread, runs[k], reply));
      },
      onLost: (why) => {
        // With several tasks aboard there is no telling which was at fault, so each goes again by itself.
        for (const run of runs) this.retry(run, runs.length === 1 ? ++run.deaths : 0, why);
      },
    });
  }

  private stepped(thread: Thread, run: Run, reply: StepReply): void {
    if (reply.status === "batch") this.affinity.hold(run, thread);
    if (!this.live.has(run)) return this.affinity.release(run);
    if (reply.status === "batch") {
      const tier = run.tier;
      const { progress } = run.open(reply);
      this.enqueue(run, run.tier > tier ? "last" : "first");
      return this.observer.onProgress(run, progress);
    }
    this.remove(run);
    if (reply.status === "done") this.observer.onDone(run, reply.outcome);
    else this.observer.onFailed(run, reply);
  }

  private solve(thread: Thread, run: Run, batch: OpenBatch): void {
    const [chunk] = batch.waiting.splice(-1);
    if (batch.waiting.length === 0) this.dequeue(run);
    this.assign<SolveReply>(thread, {
      runs: [run],
      kind: kindOf(run),
      send: (service) => service.solve(batch.problem, chunk.contents),
      onReply: (reply) => {
        if (!this.live.has(run)) return;
        if (reply.status !== "solved") return this.stepped(thread, run, reply);
        run.accept(batch, chunk, reply.solved);
        if (!run.batch && run.isCheapToReplay) this.enqueue(run, "first");
        else if (!run.batch) this.parked.add(run);
        this.observer.onProgress(run, batch.progress);
      },
      onLost: (why) => {
        batch.waiting.push(chunk);
        this.retry(run, ++chunk.deaths, why);
      },
    });
  }

  private assign<Reply>(thread: Thread, { send, onReply, onLost, ...work }: Work & Assignment<Reply>): void {
    this.busy.set(thread, work);
    thread.assign({
      send,
      onReply: (reply) => {
        this.busy.delete(thread);
        onReply(reply);
      },
      onLost: (why) => {
        this.busy.delete(thread);
        onLost(why);
      },
    });
  }

  private retry(run: Run, deaths: number, why: string): void {
    if (!this.live.has(run)) return;
    if (deaths < ATTEMPTS) this.enqueue(run, "first");
    else this.fail(run, `A worker stopped on this calculation ${ATTEMPTS} times: ${why}`);
  }

  private fail(run: Run, message: string): void {
    if (!this.live.has(run)) return;
    this.remove(run);
    this.observer.onFailed(run, { status: "faulted", message });
  }

  private enqueue(run: Run, end: "first" | "last"): void {
    this.dequeue(run);
    this.tiers[run.tier].add(run, end);
  }

  private dequeue(run: Run): void {
    this.fresh.delete(run);
    this.parked.delete(run);
    for (const queue of this.tiers) queue.delete(run);
  }
}
