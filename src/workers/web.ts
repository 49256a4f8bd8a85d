// The pool on Web Workers.
import { watchLivenessLock } from "./liveness-lock.js";
import { openPool, type Pool, type PoolOptions } from "./pool.js";
import type { Spawn } from "./thread.js";

const spawn: Spawn = (onDeath) => {
  // Run as a script, the library's worker would leak its names as globals. For the add-in, webpack drops the type.
  const worker = new Worker(new URL("./web-worker.js", import.meta.url), { type: "module" });
  worker.addEventListener("error", (event) => {
    // The pool deals with it, so the page need not see it as an uncaught error.
    event.preventDefault();
    onDeath(event.message || "its script could not be fetched");
  });
  worker.addEventListener("messageerror", () => onDeath("its reply could not be read"));
  return {
    endpoint: worker,
    watch: (lock) => watchLivenessLock(lock, () => onDeath("the browser ended it")),
    terminate: () => worker.terminate(),
  };
};

/** A pool of Web Workers. None starts before the first call. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, globalThis.navigator?.hardwareConcurrency || 2, options);
}
