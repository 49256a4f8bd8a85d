// Spreads many trades over the pool, a bounded number at a time.
import type { Pool } from "../workers/pool.js";
import { timeSliced } from "../workers/time-slice.js";

/** What all the work in this folder runs on. */
export interface Context {
  readonly pool: Pick<Pool, "price" | "greeks" | "run">;
  readonly signal?: AbortSignal;
}

/** Many cheap trades must be under way to fill the pool's messages. Many hard ones would only all finish late. */
export const UNDER_WAY = { least: 16, most: 512 };
/** More are started while they come back this soon, and fewer when they do not. */
const PROMPT_MS = 250;

/**
 * The results of `work` on each item, in the items' order. Items are read only as room comes free, and leaving the
 * loop early cancels those under way.
 */
export async function* spread<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
  cancel?: AbortSignal,
): AsyncGenerator<Result> {
  const controller = new AbortController();
  const { signal } = controller;
  const stop = () => controller.abort(cancel?.reason);
  const underWay: Promise<Result>[] = [];
  let room = UNDER_WAY.least;

  async function timed(item: Item): Promise<Result> {
    signal.throwIfAborted();
    const start = performance.now();
    const result = await work(item, signal);
    room += performance.now() - start < PROMPT_MS ? 1 : -1;
    room = Math.max(UNDER_WAY.least, Math.min(UNDER_WAY.most, room));
    return result;
  }

  cancel?.throwIfAborted();
  cancel?.addEventListener("abort", stop);
  try {
    for (const item of items) {
      const result = timeSliced(timed, item);
      // It may reject before it is awaited, or never be awaited.
      result.catch(() => {});
      underWay.push(result);
      while (underWay.length >= room) yield await underWay.splice(0, 1)[0];
    }
    for (const result of underWay) yield await result;
  } finally {
    cancel?.removeEventListener("abort", stop);
    stop();
  }
}

export async function collect<T>(results: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const result of results) all.push(result);
  return all;
}
