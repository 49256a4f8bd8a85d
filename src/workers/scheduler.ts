// Decides which worker does what, and redoes the work of those that die. docs/architecture.md gives the whole picture.
import type { Packed } from "./codec.js";
import { ATTEMPTS, Crew } from "./crew.js";
import type { Failure } from "./errors.js";
import { Holdings } from "./holdings.js";
import { Line } from "./line.js";
import type { SolveReply, StepReply } from "./protocol.js";
import type { Progress } from "./public.js";
import { type OpenBatch, RANK_COSTS, type Run } from "./run.js";
import type { Assignment, Spawn, Thread } from "./thread.js";

/** The most new tasks in one message, and the most characters that they may pack into. */
const GROUP = { tasks: 64, length: 100_000 };

export interface Observer {
  onProgress(run: Run, progress: Progress): void;
  onDone(run: Run, outcome: Packed<unknown>): void;
  onFailed(run: Run, failure: Failure): void;
}

/** What a busy thread is doing. Long work takes one of the lanes. */
interface Duty {
  readonly runs: readonly Run[];
  readonly kind: "fresh" | "brief" | "long";
}

function kindOf(run: Run): Duty["kind"] {
  return run.rank > 0 ? "long" : "brief";
}

export class Scheduler {
  private readonly crew: Crew;
  private readonly holdings = new Holdings();
  private readonly live = new Set<Run>();
  private readonly duties = new Map<Thread, Duty>();
  /** Not tried yet, and so presumed cheap. */
  private readonly fresh = new Line<Run>();
  /** With a step or chunks to send out, by rank. */
  private readonly ranks = Array.from({ length: RANK_COSTS.length + 1 }, () => new Line<Run>());
  /** Waiting to step on the thread that holds them. */
  private readonly parked = new Set<Run>();
  /** Brief work is taken from each end in turn: a new call need not wait for a backlog, and an old one cannot starve. */
  private readonly ends: Record<"fresh" | "brief", "first" | "last"> = { fresh: "last", brief: "last" };
  private isAwake = false;

  /** There is one thread more than there are lanes, so brief work never waits for long work. */
  constructor(
    spawn: Spawn,
    private readonly lanes: number,
    private readonly observer: Observer,
  ) {
    this.crew = new Crew(spawn, () => this.wake());
  }

  add(run: Run): void {
    if (this.live.size === 0) this.crew.forgive();
    this.live.add(run);
    (run.rank === 0 ? this.fresh : this.ranks[run.rank]).add(run, "last");
    this.wake();
  }

  /** Drops the run's queued work, and dismisses the threads that now work for nobody. */
  remove(run: Run): void {
    this.live.delete(run);
    this.leaveLines(run);
    this.holdings.release(run);
    for (const [thread, { runs }] of this.duties) {
      if (!runs.some((other) => this.live.has(other))) thread.dismiss();
    }
  }

  close(): Promise<void> {
    for (const run of this.live) this.remove(run);
    return this.crew.close();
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
    for (let thread = this.crew.idle(); thread && this.employ(thread);) thread = this.crew.idle();
    if (this.live.size === 0) return;
    const why = this.crew.hopeless();
    if (why === undefined) return this.crew.growTo(this.threadsWanted());
    for (const run of [...this.live]) this.fail(run, `No worker could be started in ${ATTEMPTS} attempts: ${why}`);
  }

  private threadsWanted(): number {
    const hasLongWork = this.lanesInUse() > 0 || this.ranks.some((line) => line.size > 0);
    if (hasLongWork) return this.lanes + 1;
    // Cheap tasks keep the main thread busy too, and a worker beyond the lanes would only take its core.
    return Math.min(this.lanes, this.duties.size + Math.ceil(this.fresh.size / GROUP.tasks));
  }

  private lanesInUse(): number {
    let count = 0;
    for (const { kind } of this.duties.values()) if (kind === "long") count++;
    return count;
  }

  private resumeParked(): void {
    for (const run of this.parked) {
      if (!run.holder || run.holder.state === "ended") this.enqueue(run, "first");
      else if (run.holder.state === "idle" && this.lanesInUse() < this.lanes) this.step(run.holder, [run], "long");
    }
  }

  /** Starts the most urgent work, if there is any. It goes to this thread unless an idle one holds its computation. */
  private employ(thread: Thread): boolean {
    // New tasks come first, but a flood of them leaves one thread to the tasks under way.
    const isFlooded = this.duties.size > 0 && [...this.duties.values()].every(({ kind }) => kind === "fresh");
    const run = this.fresh.size === 0 || isFlooded ? this.nextUnderWay() : undefined;
    if (run?.batch) this.solve(thread, run, run.batch);
    else if (run) this.step(run.holder?.state === "idle" ? run.holder : thread, [run], kindOf(run));
    else if (this.fresh.size > 0) this.step(thread, this.takeGroup(), "fresh");
    else return false;
    return true;
  }

  /** The lowest rank comes first, but brief work leaves one lane to long work once it has a thread itself. */
  private nextUnderWay(): Run | undefined {
    const inUse = this.lanesInUse();
    const long = inUse < this.lanes ? this.ranks.find((line, rank) => rank > 0 && line.size > 0)?.first : undefined;
    if (long && inUse === 0 && this.duties.size > 0) return long;
    return this.ranks[0][this.nextEnd("brief")] ?? long;
  }

  private nextEnd(line: "fresh" | "brief"): "first" | "last" {
    return (this.ends[line] = this.ends[line] === "first" ? "last" : "first");
  }

  private takeGroup(): Run[] {
    const most = Math.min(GROUP.tasks, Math.ceil(this.fresh.size / (this.crew.threads.size - this.duties.size)));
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

  private step(thread: Thread, runs: readonly Run[], kind: Duty["kind"]): void {
    const requests = runs.map((run) => run.requestFor(thread));
    for (const run of runs) {
      this.leaveLines(run);
      this.holdings.hand(run, thread);
    }
    const forget = this.holdings.takeForgotten(thread);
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
    if (reply.status === "batch") this.holdings.hold(run, thread);
    if (!this.live.has(run)) return this.holdings.release(run);
    if (reply.status === "batch") {
      const rank = run.rank;
      const { progress } = run.open(reply);
      this.enqueue(run, run.rank > rank ? "last" : "first");
      return this.observer.onProgress(run, progress);
    }
    this.remove(run);
    if (reply.status === "done") this.observer.onDone(run, reply.outcome);
    else this.observer.onFailed(run, reply);
  }

  private solve(thread: Thread, run: Run, batch: OpenBatch): void {
    const [piece] = batch.waiting.splice(-1);
    if (batch.waiting.length === 0) this.leaveLines(run);
    this.assign<SolveReply>(thread, {
      runs: [run],
      kind: kindOf(run),
      send: (service) => service.solve(batch.problem, piece.share),
      onReply: (reply) => {
        if (!this.live.has(run)) return;
        if (reply.status !== "solved") return this.stepped(thread, run, reply);
        run.accept(batch, piece, reply.solved);
        if (!run.batch && run.isCheapToReplay) this.enqueue(run, "first");
        else if (!run.batch) this.parked.add(run);
        this.observer.onProgress(run, batch.progress);
      },
      onLost: (why) => {
        batch.waiting.push(piece);
        this.retry(run, ++piece.deaths, why);
      },
    });
  }

  private assign<Reply>(thread: Thread, { send, onReply, onLost, ...duty }: Duty & Assignment<Reply>): void {
    this.duties.set(thread, duty);
    thread.assign({
      send,
      onReply: (reply) => {
        this.duties.delete(thread);
        onReply(reply);
      },
      onLost: (why) => {
        this.duties.delete(thread);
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
    this.leaveLines(run);
    this.ranks[run.rank].add(run, end);
  }

  private leaveLines(run: Run): void {
    this.fresh.delete(run);
    this.parked.delete(run);
    for (const line of this.ranks) line.delete(run);
  }
}
