// Worker affinity: which worker holds which live computation. One that is evicted can be replayed from its answers.
import { attached } from "../math/remembered.js";
import type { Run } from "./run.js";
import type { Thread } from "./thread.js";

/** Bounds a worker's memory however many hard tasks are queued. */
const MOST_HELD = 32;

export class Affinity {
  /** The runs that a thread holds, oldest first, and those that it has yet to be told to forget. */
  private readonly of = attached(() => ({ runs: new Set<Run>(), toForget: new Array<number>() }));

  hold(run: Run, thread: Thread): void {
    const { runs } = this.of(thread);
    run.holder = thread;
    runs.add(run);
    const [oldest] = runs;
    if (runs.size > MOST_HELD) this.release(oldest);
  }

  release(run: Run): void {
    if (!run.holder) return;
    const { runs, toForget } = this.of(run.holder);
    runs.delete(run);
    toForget.push(run.id);
    run.holder = undefined;
  }

  /** The run is about to step on this thread, which takes over its computation or rebuilds it. */
  takeOver(run: Run, thread: Thread): void {
    if (run.holder !== thread) return this.release(run);
    this.of(thread).runs.delete(run);
    run.holder = undefined;
  }

  /** What to tell the thread to forget, with its next step. */
  takeForgotten(thread: Thread): number[] {
    return this.of(thread).toForget.splice(0);
  }
}
