import { afterEach, beforeEach, expect, it, vi } from "vitest";

let roomFor, released;
beforeEach(async () => {
  vi.resetModules();
  ({ roomFor } = await import("../../functions/outbox.js"));
  vi.useFakeTimers();
  released = [];
});
afterEach(() => vi.useRealTimers());

function offer(name, bytes, signal = new AbortController().signal) {
  const table = [[name]];
  roomFor(table, bytes, signal).then(
    () => released.push(name),
    () => released.push(`${name} cancelled`),
  );
  return table;
}

async function after(ms) {
  await vi.advanceTimersByTimeAsync(ms);
  return released;
}

it("holds a table back until those before it have been sent, and lets small ones by", async () => {
  const [a, b, , small] = [offer("a", 3e6), offer("b", 3e6), offer("c", 4.9e6), offer("small", 100)];
  expect(await after(5000)).toEqual(["a", "small"]);
  expect(JSON.stringify([a, small])).toBe('[[["a"]],[["small"]]]');
  expect(await after(0)).toEqual(["a", "small", "b"]);
  JSON.stringify(b);
  expect(await after(0)).toEqual(["a", "small", "b", "c"]);
});

it("goes on if the host never reads a table, and drops one that is cancelled", async () => {
  const controller = new AbortController();
  offer("a", 3e6);
  offer("b", 3e6, controller.signal);
  offer("c", 3e6);
  controller.abort();
  expect(await after(15_000)).toEqual(["a", "b cancelled"]);
  expect(await after(1000)).toEqual(["a", "b cancelled", "c"]);
});
