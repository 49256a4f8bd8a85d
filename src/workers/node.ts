// The pool on Node's worker threads.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import { messageOf } from "./errors.js";
import { openPool, type Pool, type PoolOptions } from "./pool.js";
import type { Spawn } from "./thread.js";

const spawn: Spawn = (onDeath) => {
  // The parent's flags are not passed on, because some, such as --input-type, stop a worker from loading.
  const worker = new Worker(new URL("./node-worker.js", import.meta.url), { execArgv: [] });
  worker.on("error", (error) => onDeath(messageOf(error)));
  worker.on("messageerror", () => onDeath("its reply could not be read"));
  worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
  return {
    endpoint: nodeEndpoint(worker),
    keepAlive: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
};

/** A pool of worker threads. None starts before the first call, and an idle pool lets the process end. */
export function createPool(options?: PoolOptions, cacheBytes?: number): Pool {
  return openPool(spawn, availableParallelism(), options, cacheBytes);
}
