// The library, for browsers and their bundlers.
import { type PoolOptions, publicPart, type PublicPool } from "./workers/public.js";
import * as web from "./workers/web.js";

export * from "./library.js";

/** Gives the same numbers as `price`, from Web Workers. They start when needed. */
export function createPool(options?: PoolOptions): PublicPool {
  return publicPart(web.createPool(options));
}
