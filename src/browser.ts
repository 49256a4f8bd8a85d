// The library, for browsers and their bundlers.
import { libraryPool } from "./books.js";
import type { LibraryPool, PoolOptions } from "./workers/public.js";
import * as web from "./workers/web.js";

export * from "./library.js";

/** Gives the same numbers as `price`, from Web Workers. They start when needed. */
export function createPool(options?: PoolOptions): LibraryPool {
  return libraryPool(web.createPool(options));
}
