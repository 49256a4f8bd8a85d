// Keeps a burst of small pieces of work from holding the main thread. They run in order, a few milliseconds' worth at
// a time, and a message starts each new slice, because a hidden page's timers are throttled.
import { Line } from "./line.js";

const SLICE_MS = 8;

const waiting = new Line<() => void>();
/** Set from a slice's first piece of work until the event loop has come round. */
let sliceEnd: number | undefined;

function beginSlice(): number {
  // A channel that stayed open would keep Node running, and Node reads a busy one without turning to anything else.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    sliceEnd = undefined;
    for (let next = waiting.first; next && hasTime(); next = waiting.first) {
      waiting.delete(next);
      next();
    }
  };
  port2.postMessage(0);
  return performance.now() + SLICE_MS;
}

function hasTime(): boolean {
  if (sliceEnd !== undefined) return performance.now() < sliceEnd;
  sliceEnd = beginSlice();
  return true;
}

/**
 * Starts the work at once if the thread has had a recent rest, and otherwise after the work ahead of it.
 * @param work an async function, so that it rejects and never throws
 */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (waiting.size === 0 && hasTime()) return work();
  return new Promise((resolve) => waiting.add(() => resolve(work()), "last"));
}
