// The library, for Node.
import * as threads from "./workers/node.js";
import { type PoolOptions, publicPart, type PublicPool } from "./workers/public.js";

export * from "./library.js";

/** Gives the same numbers as `price`, from worker threads. They start when needed, and let the process end when idle. */
export function createPool(options?: PoolOptions): PublicPool {
  return publicPart(threads.createPool(options));
}
