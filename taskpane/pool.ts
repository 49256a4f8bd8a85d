// The pane's way into the shared pool. It keeps count of its own calls, so that the counts it shows are the sheet's.
import { sharedPool } from "../functions/pool.js";
import type { Pool, PoolCounts } from "../src/workers/pool.js";

const own = { pending: 0, finished: 0, failed: 0, cancelled: 0 };

const run: Pool["run"] = async (task, options) => {
  own.pending++;
  try {
    const outcome = await sharedPool().run(task, options);
    own.finished++;
    return outcome;
  } catch (failure) {
    own[options?.signal?.aborted && failure === options.signal.reason ? "cancelled" : "failed"]++;
    throw failure;
  } finally {
    own.pending--;
  }
};

export const pool: Pick<Pool, "run" | "price" | "greeks"> = {
  run,
  price: (input, options) => run({ kind: "price", input }, options),
  greeks: (input, options) => run({ kind: "greeks", input }, options),
};

/** Read them from a timer: just after a call ends, the pool has counted it and the pane has not. */
export function sheetCounts(): PoolCounts {
  const all = sharedPool().counts();
  const less = (key: keyof PoolCounts) => all[key] - own[key];
  return { pending: less("pending"), finished: less("finished"), failed: less("failed"), cancelled: less("cancelled") };
}
