// The pane's way into the shared pool. It keeps count of its own calls, so that the count it shows is the sheet's.
import { sharedPool } from "../functions/pool.js";
import type { Pool } from "../src/workers/pool.js";

let ownPending = 0;

const run: Pool["run"] = (task, options) => {
  ownPending++;
  return sharedPool()
    .run(task, options)
    .finally(() => ownPending--);
};

export const pool: Pick<Pool, "run" | "price" | "greeks"> = {
  run,
  price: (input, options) => run({ kind: "price", input }, options),
  greeks: (input, options) => run({ kind: "greeks", input }, options),
};

/** Read it from a timer: just after a call ends, the pool has counted it and the pane has not. */
export function sheetPending(): number {
  return sharedPool().counts().pending - ownPending;
}
