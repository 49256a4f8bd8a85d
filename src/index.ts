// The library, for Node.
import * as threads from "./workers/node.js";
import { libraryPool } from "./books.js";
import type { LibraryPool, PoolOptions } from "./workers/public.js";

export * from "./library.js";

/** Gives the same numbers as `price`, from worker threads. They start when needed, and let the process end when idle. */
export function createPool(options?: PoolOptions): LibraryPool {
  return libraryPool(threads.createPool(options));
}
