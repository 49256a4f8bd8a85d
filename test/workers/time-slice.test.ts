import { expect, it, onTestFinished, vi } from "vitest";
import { timeSliced } from "../../src/workers/time-slice.js";

it("runs a burst in order, a slice at a time, with no timer", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "setInterval", "setImmediate", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
  let hasRun = false;
  const coldStart = timeSliced(async () => (hasRun = true));
  expect(hasRun).toBe(false);
  await coldStart;
  const ran = [];
  const work = async (n) => {
    vi.advanceTimersByTime(3);
    ran.push(n);
    if (n === 5) throw new Error("five");
    return n;
  };
  const numbers = Array.from({ length: 9 }, (_, n) => n);
  const all = Promise.allSettled(numbers.map((n) => timeSliced(work, n)));
  for (let k = 0; k < 50; k++) await Promise.resolve();
  expect(ran).toEqual([0, 1]);
  expect((await all).map(({ value, reason }) => value ?? reason.message)).toEqual([0, 1, 2, 3, 4, "five", 6, 7, 8]);
  expect(ran).toEqual(numbers);
});
