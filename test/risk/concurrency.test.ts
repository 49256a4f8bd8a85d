import { setMaxListeners } from "node:events";
import { expect, it } from "vitest";
import { collect, spread, UNDER_WAY } from "../../src/risk/concurrency.js";

function* counting(seen = { taken: 0 }, count = Infinity) {
  while (seen.taken < count) yield seen.taken++;
}

function untilAborted(signal) {
  setMaxListeners(0, signal);
  return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
}

it("gives results in order, and reads only a bounded way ahead", async () => {
  const seen = { taken: 0 };
  const slowerIfEven = (n) => (n % 2 ? Promise.resolve(n) : new Promise((resolve) => setImmediate(resolve, n)));
  let [expected, furthest] = [0, 0];
  for await (const n of spread(counting(seen, 3000), slowerIfEven)) {
    expect(n).toBe(expected++);
    furthest = Math.max(furthest, seen.taken - n);
  }
  expect(expected).toBe(3000);
  expect(furthest).toBeLessThanOrEqual(UNDER_WAY.most);
});

it("stops what is under way, and starts no more, when cancelled", async () => {
  const [seen, controller] = [{ taken: 0 }, new AbortController()];
  const all = collect(spread(counting(seen), (_, signal) => untilAborted(signal), controller.signal));
  controller.abort("enough");
  await expect(all).rejects.toBe("enough");
  expect(seen.taken).toBeLessThanOrEqual(UNDER_WAY.least);
});

it("stops what is under way when its reader leaves", async () => {
  let shared;
  const results = spread(counting(), async (n, signal) => (n === 0 ? (shared = signal) : untilAborted(signal)));
  await results.next();
  await results.return(undefined);
  expect(shared.aborted).toBe(true);
});
