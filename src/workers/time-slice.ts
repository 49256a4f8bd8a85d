// Keeps a burst of small pieces of work from holding the main thread. They run in order, a few milliseconds' worth at
// a time, and a message starts each new slice, because a hidden page's timers are throttled.

const SLICE_MS = 4;

/** Thousands may queue within one task, and the collector copies all that they hold, so each is one small object. */
interface Waiting<Item = unknown, Result = unknown> {
  work(item: Item): Promise<Result>;
  resolve(result: Promise<Result>): void;
  readonly item: Item;
  next: Waiting | undefined;
}

let first: Waiting | undefined;
let last: Waiting | undefined;
/** Set from a slice's first piece of work until the event loop has come round. */
let sliceEnd: number | undefined;
/** The very first work compiles its code and starts the workers, which should not lengthen the task that brought it. */
let isCold = true;

function beginSlice(): number {
  // A channel that stayed open would keep Node running, and Node reads a busy one without turning to anything else.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    sliceEnd = undefined;
    isCold = false;
    while (first && hasTime()) {
      const { work, resolve, item, next } = first;
      first = next;
      if (!first) last = undefined;
      resolve(work(item));
    }
  };
  port2.postMessage(0);
  return isCold ? 0 : performance.now() + SLICE_MS;
}

function hasTime(): boolean {
  if (sliceEnd !== undefined) return performance.now() < sliceEnd;
  sliceEnd = beginSlice();
  return !isCold;
}

/**
 * Starts the work on an item at once if the thread has had a recent rest, and otherwise after the work ahead of it.
 * @param work an async function, so that it rejects and never throws
 */
export function timeSliced<Item, Result>(work: (item: Item) => Promise<Result>, item: Item): Promise<Result> {
  if (!first && hasTime()) return work(item);
  return new Promise((resolve) => {
    const waiting: Waiting<Item, Result> = { work, resolve, item, next: undefined };
    if (last) last.next = waiting;
    else first = waiting;
    last = waiting;
  });
}
