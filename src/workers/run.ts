// Where one task stands: the answers so far, and the batch under way.
import type { Problem } from "../methods/computation.js";
import type { Packed } from "./codec.js";
import type { Chunk, DeferredBatch, PackedTask, BatchAnswers, SolvedChunk, StepRequest } from "./protocol.js";
import type { Progress } from "./public.js";
import type { Thread } from "./thread.js";

/** A chunk, and how many workers have died of it. */
export interface PendingChunk extends Chunk {
  deaths: number;
}

export interface OpenBatch {
  readonly problem: Packed<Problem>;
  /** Not yet sent out. The next is the last. */
  readonly waiting: PendingChunk[];
  readonly solved: BatchAnswers;
  progress: Progress;
}

/** A multilevel feedback queue: a task goes up a tier as its cost passes each of these, and lower tiers go first. */
export const TIER_COSTS = [32e6, 256e6, 2048e6];
/** With a list this long, a task's own steps may be slow: factoring 100 assets takes some 15 ms, and 500 a second. */
const LONG_LIST = 100;
/** A replay that would take longer is not worth a free worker; the task waits for the one that holds it. */
const CHEAP_REPLAY_MS = 5;

let lastId = 0;

export class Run {
  readonly id = ++lastId;
  /** The worker with the live computation. */
  holder?: Thread;
  batch?: OpenBatch;
  /** Workers that died on the present step, with no other task to blame. */
  deaths = 0;
  private readonly hasLongList: boolean;
  private readonly answers: BatchAnswers[] = [];
  private cost = 0;
  private replayMs = 0;
  private isReplaying = false;

  constructor(
    readonly task: PackedTask,
    longestList: number,
  ) {
    this.hasLongList = longestList >= LONG_LIST;
  }

  /** Work of tier 0 is sure to be brief. */
  get tier(): number {
    let tier = this.hasLongList || !this.isCheapToReplay ? 1 : 0;
    while (this.cost > TIER_COSTS[tier]) tier++;
    return tier;
  }

  get isCheapToReplay(): boolean {
    return this.replayMs <= CHEAP_REPLAY_MS;
  }

  requestFor(thread: Thread): StepRequest {
    this.isReplaying = thread !== this.holder;
    if (!this.isReplaying) return { id: this.id, answers: this.answers.slice(-1) };
    return { id: this.id, task: this.task, answers: this.answers };
  }

  open({ answered, problem, chunks, cost, steps, ownMs }: DeferredBatch): OpenBatch {
    for (const recorded of answered) this.answers.push(recorded);
    this.cost += cost;
    this.replayMs = ownMs + (this.isReplaying ? 0 : this.replayMs);
    this.deaths = 0;
    const waiting = chunks.map((chunk) => ({ ...chunk, deaths: 0 })).reverse();
    const jobsTotal = chunks.reduce((sum, { jobCount }) => sum + jobCount, 0);
    return (this.batch = { problem, waiting, solved: [], progress: { steps, jobsDone: 0, jobsTotal } });
  }

  /** Takes a chunk's answers, and closes the batch if they were the last. */
  accept(batch: OpenBatch, { jobCount }: Chunk, solved: Packed<SolvedChunk>): void {
    batch.solved.push(solved);
    batch.progress = { ...batch.progress, jobsDone: batch.progress.jobsDone + jobCount };
    if (batch.progress.jobsDone < batch.progress.jobsTotal) return;
    this.answers.push(batch.solved);
    this.batch = undefined;
  }
}
