// The worker's side: steps computations, solves their cheap batches on the spot, and hands the costly ones back.
import type { Answers, Batch, Computation, Problem } from "../methods/computation.js";
import { costOf } from "../methods/refine.js";
import { split } from "./chunks.js";
import { pack, type Packed, unpack } from "./codec.js";
import { toFailure } from "./errors.js";
import type { BatchAnswers, Service, StepReply, StepRequest } from "./protocol.js";

/** The cost of the jobs that one request may solve on the spot. It is all that a hard task can delay a cheap one by. */
const BUDGET = 4e6;
/** After this long a worker sends the replies it has, so that they show and newer calls get a turn. */
const SLICE_MS = 20;

export interface Numerics {
  /** Fetches the code of a kind of task, if that is not yet here. */
  load?(kind: string): Promise<void>;
  /** Runs work that may need more engines than are here, and begins it again once they are. */
  withEngines?<Result>(work: () => Result): Promise<Result>;
  /** Fetches them all. */
  complete?(): Promise<unknown>;
  start(kind: string, input: unknown): Computation<unknown>;
  answer(batch: Pick<Batch, "problem" | "jobs">): Answers;
}

function record({ values, ms }: Answers): BatchAnswers {
  return [pack({ places: values.map((_, place) => place), values, ms })];
}

function assemble(recorded: BatchAnswers): Answers {
  const chunks = recorded.map((solved) => unpack(solved));
  const values = new Array<readonly number[]>(chunks.reduce((sum, { places }) => sum + places.length, 0));
  for (const chunk of chunks) chunk.places.forEach((place, k) => (values[place] = chunk.values[k]));
  return { values, ms: chunks.reduce((sum, { ms }) => sum + ms, 0) };
}

export function createService(numerics: Numerics, livenessLock?: Promise<string | undefined>): Service {
  const held = new Map<number, Computation<unknown>>();
  // Chunks of one problem tend to follow each other, and a kernel may keep its set-up by the problem's identity.
  let latest: { packed: Packed<Problem>; problem: Problem } | undefined;

  const { withEngines = async (work) => work() } = numerics;

  async function advance(request: StepRequest, lanes: number): Promise<StepReply> {
    const asked = request.task === undefined ? undefined : unpack(request.task);
    // A computation that is held cannot be begun again, so it must lack nothing.
    await (asked ? numerics.load?.(asked[0]) : numerics.complete?.());
    return withEngines(() => run(request, asked, lanes));
  }

  function run(
    { id, task, answers }: StepRequest,
    asked: readonly [string, unknown] | undefined,
    lanes: number,
  ): StepReply {
    const begin = performance.now();
    const computation = asked ? numerics.start(...asked) : held.get(id);
    if (!computation) throw new Error("the worker no longer holds it.");
    held.delete(id);
    let state = task === undefined ? computation.next(assemble(answers[0])) : computation.next();
    for (const recorded of answers.slice(task === undefined ? 1 : 0)) state = computation.next(assemble(recorded));

    const answered: Answers[] = [];
    let spent = 0;
    while (!state.done) {
      const { problem, jobs, steps } = state.value;
      const cost = costOf({ jobs });
      spent += cost;
      if (spent > BUDGET) {
        const ownMs = answered.reduce((rest, { ms }) => rest - ms, performance.now() - begin);
        const chunks = split(jobs, lanes).map((chunk) => ({ contents: pack(chunk), jobCount: chunk.jobs.length }));
        const batch = { problem: pack(problem), chunks, cost, steps };
        held.set(id, computation);
        return { status: "batch", answered: answered.map(record), ownMs, ...batch };
      }
      const solved = numerics.answer(state.value);
      answered.push(solved);
      state = computation.next(solved);
    }
    return { status: "done", outcome: pack(state.value) };
  }

  return {
    ready: async () => livenessLock,

    async step(requests, lanes, forget) {
      for (const id of forget) held.delete(id);
      const deadline = performance.now() + SLICE_MS;
      const replies: StepReply[] = [];
      for (const request of requests) {
        try {
          replies.push(await advance(request, lanes));
        } catch (error) {
          replies.push(toFailure(error));
        }
        if (performance.now() > deadline) break;
      }
      return replies;
    },

    async solve(packed, chunk) {
      try {
        if (latest?.packed !== packed) latest = { packed, problem: unpack(packed) };
        const { places, jobs } = unpack(chunk);
        const { problem } = latest;
        return {
          status: "solved",
          solved: pack({ places, ...(await withEngines(() => numerics.answer({ problem, jobs }))) }),
        };
      } catch (error) {
        return toFailure(error);
      }
    },
  };
}
