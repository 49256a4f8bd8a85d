import fc from "fast-check";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { WorkerError } from "../../src/workers/errors.js";
import { GRACE_MS, LOAD_LIMIT_MS, SILENCE_LIMIT_MS } from "../../src/workers/thread.js";
import { expected, fakePool, flush, hard, toy, useFakeClock, watch } from "./fakes.js";

beforeEach(useFakeClock);

const range = (count) => Array.from({ length: count }, (_, k) => k);
const untilChunks = (worker) => !worker.solving;

describe("cheap tasks", () => {
  it("start one worker, when first needed, which holds the process only while busy", async () => {
    const { pool, workers, drain } = fakePool(8);
    await flush();
    expect(workers).toHaveLength(0);
    void pool.run(toy("a"));
    await drain((worker) => worker.doing === "ready");
    expect(workers).toMatchObject([{ isKeptAlive: true }]);
    await drain();
    expect(workers).toMatchObject([{ isKeptAlive: false }]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("travel in few messages, and each gets its own answer", async () => {
    const { pool, drain, log } = fakePool(2);
    const tasks = range(10_000).map((k) => toy(k, [[0.1], [0.1]]));
    const calls = tasks.map((task) => pool.run(task));
    await drain();
    expect(await Promise.all(calls)).toEqual(tasks.map(expected));
    expect(log.messages).toBeLessThan(200);
  });

  it("run once each when a worker's time is up in mid-message", async () => {
    const { pool, drain, log } = fakePool(2);
    const calls = range(40).map((k) => pool.run(toy(k, [[1]], { stepMs: 8 })));
    await drain();
    expect((await Promise.all(calls)).map(({ name }) => name)).toEqual(range(40));
    expect(log.started).toHaveLength(40);
    expect(log.messages).toBeGreaterThan(40 / 3);
  });

  it.each([1, 2])("pass hard ones that fill all %i lanes", async (lanes) => {
    const { pool, drain, workers } = fakePool(lanes);
    for (const k of range(20)) void pool.run(hard(k));
    await drain(untilChunks);
    expect(workers.filter((worker) => worker.doing)).toHaveLength(lanes);
    const tasks = [toy("cheap"), toy("middling", [[3], [5, 5], [5, 5]])];
    const calls = tasks.map((task) => watch(pool.run(task)));
    await drain((worker) => typeof worker.solving !== "number");
    expect(calls.map(({ value }) => value)).toEqual(tasks.map(expected));
  });

  it("pass a backlog of hard ones not yet tried", async () => {
    const { pool, drain, log } = fakePool(2);
    for (const k of range(2000)) void pool.run(hard(k));
    const cheap = watch(pool.run(toy("cheap")));
    await drain(() => !cheap.value);
    expect(log.started.length).toBeLessThan(200);
  });

  it("pass tasks whose size says that their own steps are slow", async () => {
    const { pool, drain, workers } = fakePool(2);
    for (const k of range(10)) void pool.run(toy(k, [[1]], { spots: range(500) }));
    await drain((worker) => worker.doing === "ready");
    const stuck = workers.filter((worker) => worker.doing);
    const cheap = watch(pool.run(toy("cheap")));
    await drain((worker) => !stuck.includes(worker));
    expect(cheap.value).toEqual(expected(toy("cheap")));
  });

  it("do not starve a hard one by their number", async () => {
    const { pool, drain } = fakePool(2);
    const call = watch(pool.run(hard("a")));
    for (const k of range(10_000)) void pool.run(toy(k));
    await drain(() => !call.value);
    expect(pool.counts().pending).toBeGreaterThan(5000);
  });
});

describe("hard tasks", () => {
  it("spread over the lanes, and solve each job once", async () => {
    const { pool, drain, workers, log } = fakePool(4);
    const call = pool.run(hard("a"));
    await drain(untilChunks);
    expect(workers.map((worker) => worker.solving).sort()).toEqual(["a", "a", "a", "a", undefined]);
    await drain();
    expect(await call).toEqual(expected(hard("a")));
    expect(log.solved).toHaveLength(17);
  });

  it("overtake much harder ones", async () => {
    const { pool, drain } = fakePool(2);
    const huge = watch(pool.run(toy("huge", [Array(50).fill(1000)])));
    await drain(untilChunks);
    const lesser = watch(pool.run(toy("lesser", [[60, 60]])));
    await drain(() => !lesser.value);
    expect(huge.value).toBeUndefined();
  });

  it("do not repeat slow steps while their worker lives", async () => {
    const { pool, drain, log } = fakePool(3);
    const calls = range(6).map((k) => pool.run(hard(k, { stepMs: 1000 })));
    await drain();
    await Promise.all(calls);
    expect(log.started.sort()).toEqual(range(6));
  });

  it("are replayed when there are more than the workers will hold", async () => {
    const { pool, drain, log } = fakePool(1);
    const tasks = range(100).map((k) => toy(k, [[1], [60], [60]], { stepMs: 10 }));
    const calls = tasks.map((task) => pool.run(task));
    await drain();
    expect(await Promise.all(calls)).toEqual(tasks.map(expected));
    expect(log.started.length).toBeGreaterThan(100);
    expect(log.solved).toHaveLength(300);
  });
});

describe("cancellation", () => {
  async function cancelled() {
    const fake = fakePool(2);
    const controller = new AbortController();
    watch(fake.pool.run(hard("a"), controller));
    await fake.drain(untilChunks);
    controller.abort();
    await flush();
    return fake;
  }

  it("drops queued chunks, and keeps the workers that finish theirs soon", async () => {
    const { drain, log, alive } = await cancelled();
    await drain();
    vi.advanceTimersByTime(GRACE_MS);
    expect(log.solved).toHaveLength(1 + 2);
    expect(alive()).toHaveLength(3);
  });

  it("ends the workers that do not, and replaces them when needed", async () => {
    const { pool, drain, alive } = await cancelled();
    vi.advanceTimersByTime(GRACE_MS);
    await flush();
    expect(alive()).toHaveLength(1);
    const call = pool.run(hard("a"));
    await drain();
    expect(await call).toEqual(expected(hard("a")));
    expect(alive()).toHaveLength(3);
  });

  it("does not restart workers for each of 100 rapid edits", async () => {
    const { pool, drain, workers } = fakePool(2);
    let [controller, call] = [new AbortController(), watch(flush())];
    for (const edit of range(100)) {
      controller.abort();
      controller = new AbortController();
      call = watch(pool.run(hard(edit), controller));
      await drain(untilChunks);
      vi.advanceTimersByTime(10);
    }
    await drain();
    expect(call.value).toEqual(expected(hard(99)));
    expect(workers.length).toBeLessThanOrEqual(3 + 2 * (1000 / GRACE_MS));
  });
});

describe("faults", () => {
  it("lose only the chunks under way when every worker dies", async () => {
    const { pool, drain, alive, log } = fakePool(2);
    const call = pool.run(hard("a"));
    await drain(() => log.solved.length < 12);
    for (const worker of alive()) worker.die();
    await drain();
    expect(await call).toEqual(expected(hard("a")));
    expect(log.solved).toHaveLength(17);
  });

  it.each(["step", "job"])("fail a task whose %s kills workers, and no other", async (poison) => {
    const { pool, drain, workers } = fakePool(2);
    const tasks = range(30).map((k) => (k === 7 ? hard(k, { poison }) : toy(k)));
    const calls = tasks.map((task) => watch(pool.run(task)));
    await drain();
    expect(calls[7].error).toEqual(new WorkerError("A worker stopped on this calculation 3 times: out of memory"));
    expect(calls.map(({ value }) => value)).toEqual(tasks.map((task, k) => (k === 7 ? undefined : expected(task))));
    expect(workers.length).toBeLessThan(12);
  });

  it("say why no worker loads, and try again on a later call", async () => {
    const { pool, drain, faults, workers } = fakePool(2);
    faults.load = () => true;
    const failed = watch(pool.run(toy("a")));
    await drain();
    expect(failed.error).toEqual(new WorkerError("No worker could be started in 3 attempts: 404"));
    expect(workers).toHaveLength(3);
    faults.load = () => false;
    const call = pool.run(toy("a"));
    await drain();
    expect(await call).toEqual(expected(toy("a")));
  });

  it("make do with the one worker that loads", async () => {
    const { pool, drain, faults, workers } = fakePool(4);
    faults.load = (index) => index > 0;
    const call = pool.run(hard("a"));
    await drain();
    expect(await call).toEqual(expected(hard("a")));
    expect(workers.length).toBeLessThanOrEqual(1 + 3 * 4);
  });

  it("say so when the host forbids workers", async () => {
    const { pool, faults } = fakePool(2);
    faults.spawn = true;
    await expect(pool.run(toy("a"))).rejects.toThrow("workers are forbidden here");
  });

  it.each([
    ["never loads", () => false, LOAD_LIMIT_MS],
    ["falls silent", (worker) => worker.doing === "ready", SILENCE_LIMIT_MS],
  ])("settle the call when every worker %s", async (_, moves, limit) => {
    const { pool, drain } = fakePool(2);
    const call = watch(pool.run(toy("a")));
    for (let attempt = 0; attempt < 3; attempt++) {
      await drain(moves);
      vi.advanceTimersByTime(limit);
    }
    await flush();
    expect(call.error.message).toContain(`did not answer in ${limit / 1000} seconds`);
  });
});

it("settles every call rightly under any order of calls, replies, deaths and cancellations", async () => {
  const levels = fc.array(fc.array(fc.constantFrom(0.01, 1, 3, 20, 300), { maxLength: 6 }), { maxLength: 4 });
  const shapes = fc.array(fc.tuple(levels, fc.constantFrom(0, 0, 30)), { minLength: 1, maxLength: 6 });
  const action = fc.constantFrom("call", "call", "work", "work", "work", "work", "work", "kill", "cancel", "wait");
  const script = fc.array(fc.tuple(action, fc.nat(100)), { maxLength: 80, size: "max" });
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 3 }), shapes, script, async (lanes, shapes, script) => {
    const { pool, drain, alive } = fakePool(lanes);
    const tasks = shapes.map(([levels, stepMs], k) => toy(k, levels, { stepMs }));
    const calls = [];
    let kills = 0;
    for (const [action, n] of script) {
      const pick = (list) => list[n % list.length];
      if (action === "call") {
        const [task, controller] = [pick(tasks), new AbortController()];
        calls.push({ task, controller, seen: watch(pool.run(task, controller)) });
      } else if (action === "work") await pick(alive().filter((worker) => worker.doing))?.work();
      else if (action === "cancel") pick(calls)?.controller.abort("cancelled");
      else if (action === "wait") vi.advanceTimersByTime(GRACE_MS);
      else if (alive().length > 0 && ++kills) pick(alive()).die();
      expect(alive().length).toBeLessThanOrEqual(lanes + 1);
    }
    await drain();
    for (const { task, controller, seen } of calls) {
      if (seen.error === "cancelled") expect(controller.signal.aborted).toBe(true);
      else if (seen.error instanceof WorkerError) expect(kills).toBeGreaterThanOrEqual(3);
      else expect(seen.value).toEqual(expected(task));
    }
    expect(pool.counts().pending).toBe(0);
    expect(vi.getTimerCount()).toBe(0);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
