// The pool's workers: starts them on demand, and gives up on those that will not load.
import { type Spawn, Thread } from "./thread.js";

/** How often anything is tried, be it loading a worker or a piece of work. */
export const ATTEMPTS = 3;

export class WorkerSet {
  readonly threads = new Set<Thread>();
  /** Workers that start together and fail together count as one attempt. */
  private failedAttempts = 0;
  private lastFailure = "";

  constructor(
    private readonly spawn: Spawn,
    private readonly onChange: () => void,
  ) {}

  idle(): Thread | undefined {
    for (const thread of this.threads) if (thread.state === "idle") return thread;
    return undefined;
  }

  growTo(size: number): void {
    const attempt = this.failedAttempts + 1;
    if (attempt > ATTEMPTS) return;
    for (let missing = size - this.threads.size; missing > 0; missing--) {
      const thread: Thread = new Thread((why) => {
        if (why !== undefined) this.remove(thread, attempt, why);
        this.onChange();
      });
      this.threads.add(thread);
      thread.start(this.spawn);
    }
  }

  /** Why there is no worker and none to come, if that is so. */
  startFailure(): string | undefined {
    return this.threads.size === 0 && this.failedAttempts >= ATTEMPTS ? this.lastFailure : undefined;
  }

  /** Allows new attempts at loading, since whatever stopped the last may have passed. */
  resetAttempts(): void {
    this.failedAttempts = 0;
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map((thread) => thread.end("the pool was closed")));
  }

  private remove(thread: Thread, attempt: number, why: string): void {
    this.threads.delete(thread);
    if (thread.hasLoaded) return this.resetAttempts();
    this.failedAttempts = Math.max(this.failedAttempts, attempt);
    this.lastFailure = why;
  }
}
