import { getEventListeners } from "node:events";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { PricingError } from "../../src/errors.js";
import { CACHE_BYTES, openPool, WorkerError } from "../../src/workers/pool.js";
import { expected, fakePool, flush, hard, toy, useFakeClock, watch } from "./fakes.js";

beforeEach(useFakeClock);

describe("the cache", () => {
  it("answers an equal call without a message, whatever the order of its keys", async () => {
    const { pool, drain, log } = fakePool(2);
    void pool.run({ kind: "toy", input: { name: "a", levels: [[1]] } });
    await drain();
    const { messages } = log;
    expect(await pool.run({ kind: "toy", input: { levels: [[1]], name: "a" } })).toEqual(expected(toy("a", [[1]])));
    expect(log.messages).toBe(messages);
  });

  it("keeps apart values that JSON confuses", async () => {
    const { pool, drain } = fakePool(2);
    const names = [NaN, Infinity, -Infinity, null, undefined, 0, -0, "0", "null", [0], false];
    const calls = names.map((name) => pool.run(toy(name)));
    await drain();
    expect((await Promise.all(calls)).map(({ name }) => name)).toStrictEqual(names);
  });

  it("gives each caller its own copy, and reads the input at the call", async () => {
    const { pool, drain } = fakePool(2);
    const name = ["a"];
    const calls = [pool.run(toy(name)), pool.run(toy(name))];
    name[0] = "changed";
    await drain();
    (await calls[0]).name.push("scribble");
    expect((await calls[1]).name).toEqual(["a"]);
    expect((await pool.run(toy(["a"]))).name).toEqual(["a"]);
  });

  it("counts keys towards its bound, and drops the least recently used", async () => {
    const { pool, drain, log } = fakePool(2);
    const padding = "x".repeat(CACHE_BYTES / 2 / 8);
    for (const name of [0, 1, 2, 3, 4, 5, 6, 0, 7, 0, 1]) {
      void pool.run(toy(name, [[1]], { padding }));
      await drain();
    }
    expect(log.started).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 1]);
  });
});

describe("identical running calls", () => {
  it("share one job, which outlives all but the last of them", async () => {
    const { pool, drain, log } = fakePool(2);
    const leaver = new AbortController();
    const calls = [pool.run(hard("a"), { signal: leaver.signal }), pool.run(hard("a"))].map(watch);
    await drain((worker) => !worker.solving);
    leaver.abort("gone");
    await drain();
    expect(calls[0].error).toBe("gone");
    expect(calls[1].value).toEqual(expected(hard("a")));
    expect(log.solved).toHaveLength(17);
  });

  it("keep the job when a cancellation and its replacement come together", async () => {
    const { pool, drain, log } = fakePool(2);
    const first = new AbortController();
    watch(pool.run(hard("a"), { signal: first.signal }));
    await drain((worker) => !worker.solving);
    first.abort();
    const second = pool.run(hard("a"));
    await drain();
    expect(await second).toEqual(expected(hard("a")));
    expect(log.solved).toHaveLength(17);
  });
});

describe("signals", () => {
  it("start no worker for a call cancelled beforehand or at once", async () => {
    const { pool, workers } = fakePool(2);
    const controller = new AbortController();
    const calls = [pool.run(toy("a"), { signal: AbortSignal.abort() }), pool.run(toy("b"), controller)].map(watch);
    controller.abort();
    await flush();
    expect(calls.map(({ error }) => error.name)).toEqual(["AbortError", "AbortError"]);
    expect(workers).toEqual([]);
  });

  it("get one listener however many calls share them, and lose it afterwards", async () => {
    const { pool, drain } = fakePool(2);
    const { signal } = new AbortController();
    for (let k = 0; k < 50; k++) void pool.run(toy(k), { signal });
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
    await drain();
    expect(getEventListeners(signal, "abort")).toHaveLength(0);
  });
});

describe("errors", () => {
  it("come back with their class and term, and spare the rest of the message", async () => {
    const { pool, drain } = fakePool(2);
    const tasks = [
      toy("a", [], { refuse: "vols" }),
      toy("b"),
      toy("c", [], { bug: "step" }),
      hard("d", { bug: "job" }),
    ];
    const [refused, fine, inStep, inJob] = tasks.map((task) => watch(pool.run(task)));
    await drain();
    expect(refused.error).toBeInstanceOf(PricingError);
    expect(refused.error).toMatchObject({ term: "vols", message: "vols: is wrong." });
    expect(fine.value).toEqual(expected(toy("b")));
    expect(inStep.error).toEqual(new WorkerError("The calculation failed: off the end"));
    expect(inJob.error).toEqual(new WorkerError("The calculation failed: off the grid"));
  });

  it("name the term that cannot be sent to a worker", async () => {
    await expect(fakePool(2).pool.price({ strike: () => 1 })).rejects.toMatchObject({ term: "strike" });
  });

  it.each([0, -1, 1.5, NaN, "2", 1e6])("refuse %s workers", (workers) => {
    expect(() => openPool(vi.fn(), 2, { workers })).toThrow(/^workers: .* whole number from 1 to 256/);
  });
});

describe("progress", () => {
  it("gives the levels so far and the jobs of the level under way", async () => {
    const { pool, drain } = fakePool(2);
    const seen = [];
    const onProgress = ({ steps, jobsDone, jobsTotal }) => seen.push(`${steps.length}: ${jobsDone}/${jobsTotal}`);
    void pool.run(toy("a", [[1], [60, 60], [60]]), { onProgress });
    await drain();
    expect(seen).toEqual(["1: 0/2", "1: 1/2", "1: 2/2", "2: 0/1", "2: 1/1"]);
  });

  it("fails only the call whose listener throws", async () => {
    const { pool, drain } = fakePool(2);
    const onProgress = () => {
      throw new Error("my bug");
    };
    const calls = [pool.run(hard("a"), { onProgress }), pool.run(hard("a"))].map(watch);
    await drain();
    expect(calls[0].error.message).toBe("my bug");
    expect(calls[1].value).toEqual(expected(hard("a")));
  });
});

it("counts calls, and tells subscribers once for each burst", async () => {
  const { pool, drain } = fakePool(2);
  const listener = vi.fn();
  const unsubscribe = pool.subscribe(listener);
  const controller = new AbortController();
  [pool.run(toy(1)), pool.run(toy(1)), pool.run(toy(2, [], { refuse: "k" })), pool.run(toy(3), controller)].map(watch);
  await flush();
  expect(pool.counts()).toEqual({ pending: 4, finished: 0, failed: 0, cancelled: 0 });
  unsubscribe();
  controller.abort();
  await drain();
  expect(pool.counts()).toEqual({ pending: 0, finished: 2, failed: 1, cancelled: 1 });
  expect(listener).toHaveBeenCalledTimes(1);
});

it("closes: rejects pending and later calls, and leaves no worker or timer", async () => {
  const { pool, drain, alive } = fakePool(2);
  const calls = [watch(pool.run(hard("a")))];
  await drain((worker) => !worker.solving);
  calls.push(watch(pool.run(toy("b"))));
  await Promise.all([pool.close(), pool.close()]);
  calls.push(watch(pool.run(toy("c"))));
  await flush();
  expect(calls.map(({ error }) => error)).toEqual(Array(3).fill(new WorkerError("The pool is closed.")));
  expect(alive()).toEqual([]);
  expect(vi.getTimerCount()).toBe(0);
});
