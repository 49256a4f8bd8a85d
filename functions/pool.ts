import type { Pool } from "../src/workers/pool.js";
import { createPool } from "../src/workers/web.js";

let pool: Pool | undefined;

/** The one pool, and so the one cache, of the worksheet functions and the pane. It starts on first use. */
export function sharedPool(): Pool {
  return (pool ??= createPool());
}
