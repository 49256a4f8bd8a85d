// What the main thread and a worker say to each other. Whatever the main thread need not read is packed.
import type { Job, Problem, Step } from "../methods/computation.js";
import type { Packed } from "./codec.js";
import type { Failure } from "./errors.js";

export type PackedTask = Packed<[kind: string, input: unknown]>;

/** Some of a batch's jobs. `places` are their positions in it. */
export interface ChunkJobs {
  readonly places: readonly number[];
  readonly jobs: readonly Job[];
}

export interface SolvedChunk {
  readonly places: readonly number[];
  readonly values: readonly (readonly number[])[];
  readonly ms: number;
}

/** The answers to one batch, in any order. */
export type BatchAnswers = Packed<SolvedChunk>[];

export interface Chunk {
  readonly contents: Packed<ChunkJobs>;
  readonly jobCount: number;
}

export interface StepRequest {
  readonly id: number;
  /** The task to start afresh. Absent if this worker holds the computation. */
  readonly task?: PackedTask;
  /** The answers that the computation has yet to see. */
  readonly answers: readonly BatchAnswers[];
}

/** A batch too costly to solve on the spot. The worker holds the computation until it is resumed or forgotten. */
export interface DeferredBatch {
  readonly status: "batch";
  /** The answers to the cheap batches that came before it. */
  readonly answered: readonly BatchAnswers[];
  readonly problem: Packed<Problem>;
  /** Those with the largest jobs first. */
  readonly chunks: readonly Chunk[];
  readonly cost: number;
  readonly steps: readonly Step[];
  /** The time spent in the computation's own steps, which a replay would spend again. */
  readonly ownMs: number;
}

export type StepReply = { readonly status: "done"; readonly outcome: Packed<unknown> } | DeferredBatch | Failure;
export type SolveReply = { readonly status: "solved"; readonly solved: Packed<SolvedChunk> } | Failure;

export interface Service {
  /** Answers once the worker has loaded, with the name of a Web Lock that it holds for life, if it can. */
  ready(): Promise<string | undefined>;
  /**
   * Advances computations, in order, until its time is up. It replies to at least the first.
   * @param lanes how many workers will share a batch that is handed back
   * @param forget computations that will not be resumed here
   */
  step(requests: readonly StepRequest[], lanes: number, forget: readonly number[]): Promise<StepReply[]>;
  solve(problem: Packed<Problem>, contents: Packed<ChunkJobs>): Promise<SolveReply>;
}
