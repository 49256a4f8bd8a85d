// A browser fires no event when a worker is killed or closes itself, but it does release the worker's Web Locks.

/** Absent outside secure contexts and in old webviews. */
function locks(): LockManager | undefined {
  return typeof navigator === "undefined" ? undefined : navigator.locks;
}

/** In a worker: takes a lock for good and gives its name, or nothing where locks are not to be had. */
export function holdLivenessLock(): Promise<string | undefined> {
  return new Promise((resolve) => {
    const manager = locks();
    if (!manager) return resolve(undefined);
    const name = `sgpricer-worker-${crypto.getRandomValues(new Uint32Array(4)).join("-")}`;
    const hold = () => new Promise<never>(() => resolve(name));
    manager.request(name, hold).catch(() => resolve(undefined));
  });
}

/** In the page: calls back when the lock's holder is gone. If the request is refused, the silence limit remains. */
export function watchLivenessLock(name: string, onGone: () => void): void {
  locks()
    ?.request(name, onGone)
    .catch(() => undefined);
}
