// Workers in this thread that move only when told to. They run the real service through Comlink, on toy tasks.
import { expose } from "comlink";
import { vi } from "vitest";
import { PricingError } from "../../src/errors.js";
import { unpack } from "../../src/workers/codec.js";
import { openPool } from "../../src/workers/pool.js";
import { createService } from "../../src/workers/service.js";

const MS = 1e6;

/** `levels` holds each batch's job costs in milliseconds. */
export const toy = (name, levels = [[0.1]], more = {}) => ({ kind: "toy", input: { name, levels, ...more } });
export const hard = (name, more = {}) => toy(name, [[1], Array(8).fill(60), Array(8).fill(300)], more);

const valueOf = (seed, place) => Math.sin(seed + place);
/** Depends on the order of the values, down to the last bit. */
const mix = (seed, value) => seed / 3 + value;

/** A toy's outcome, worked out without the pool. */
export function expected({ input: { name, levels } }) {
  let total = 1;
  for (const costs of levels) total = costs.map((_, place) => valueOf(total, place)).reduce(mix, total);
  return { name, total };
}

export const flush = () => new Promise((resolve) => setImmediate(resolve));

function port() {
  const listeners = [];
  return {
    addEventListener: (_, listener) => listeners.push(listener),
    removeEventListener() {},
    receive: (data) => listeners.forEach((listener) => listener({ data })),
  };
}

/** Needs vitest's fake timers, with setImmediate left real. */
export function fakePool(lanes) {
  const workers = [];
  const log = { started: [], solved: [], messages: 0 };
  const faults = { load: () => false, spawn: false };

  function spawn(onDeath) {
    if (faults.spawn) throw new Error("workers are forbidden here");
    let isPoisoned = false;
    const numerics = {
      *start(_, input) {
        const { name, levels, refuse, bug, poison, stepMs = 0 } = input;
        log.started.push(name);
        if (refuse) throw new PricingError(refuse, "is wrong.");
        if (bug === "step") throw new RangeError("off the end");
        if (poison === "step") isPoisoned = true;
        vi.advanceTimersByTime(stepMs);
        let total = 1;
        const steps = [];
        for (const costs of levels) {
          const jobs = costs.map((ms, place) => ({ cost: ms * MS, place }));
          const { values } = yield { problem: { kernel: "toy", name, bug, poison, seed: total }, jobs, steps };
          total = values.flat().reduce(mix, total);
          steps.push({ level: steps.length + 1, price: total });
        }
        return { name, total };
      },
      answer({ problem, jobs }) {
        if (jobs.some(({ cost }) => cost > 10 * MS)) {
          if (problem.poison === "job") isPoisoned = true;
          if (problem.bug === "job") throw new RangeError("off the grid");
        }
        for (let k = 0; k < jobs.length; k++) log.solved.push(problem.name);
        return { values: jobs.map(({ place }) => [valueOf(problem.seed, place)]), ms: 0 };
      },
    };
    const [near, far] = [port(), port()];
    const worker = {
      inbox: [],
      isAlive: true,
      isKeptAlive: true,
      /** The method that it has been asked to run. */
      get doing() {
        return this.isAlive ? this.inbox[0]?.path[0] : undefined;
      },
      /** The name of the toy whose chunk it has. */
      get solving() {
        return this.doing === "solve" ? unpack(this.inbox[0].argumentList[0].value).name : undefined;
      },
      die(why = "killed") {
        this.isAlive = false;
        onDeath(why);
      },
      async work() {
        if (this.doing === "ready" && faults.load(workers.indexOf(this))) this.die("404");
        else if (this.doing) far.receive(this.inbox.shift());
        await flush();
      },
    };
    const reply = (message) => (isPoisoned ? worker.die("out of memory") : near.receive(structuredClone(message)));
    expose(createService(numerics), { ...far, postMessage: reply });
    workers.push(worker);
    const postMessage = (message) => {
      if (message.type !== "APPLY") return;
      log.messages++;
      worker.inbox.push(structuredClone(message));
    };
    return {
      endpoint: { ...near, postMessage },
      keepAlive: (busy) => (worker.isKeptAlive = busy),
      terminate: () => (worker.isAlive = false),
    };
  }

  /** Lets the chosen workers work, in turn, until none of them has anything to do. */
  async function drain(chosen = () => true) {
    await flush();
    const moves = (worker) => worker.doing && chosen(worker);
    while (workers.some(moves)) for (const worker of [...workers]) if (moves(worker)) await worker.work();
  }

  const pool = openPool(spawn, lanes);
  return { pool, workers, log, faults, drain, alive: () => workers.filter((worker) => worker.isAlive) };
}

/** Lets a test look at a call without waiting for it. */
export function watch(promise) {
  const seen = { value: undefined, error: undefined };
  promise.then(
    (value) => (seen.value = value),
    (error) => (seen.error = error),
  );
  return seen;
}

export function useFakeClock() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  return () => void vi.useRealTimers();
}
