// The built library, imported by its name, with real worker threads.
import { execFile } from "node:child_process";
import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import * as library from "sgpricer";
import { describe, expect, it, onTestFinished } from "vitest";

const { createPool, greeks, price, PricingError, WorkerError } = library;

const ONE = { type: "call", spots: 100, strike: 100, maturity: 1, rate: 0.05, vols: 0.2 };
const BASKET = { ...ONE, type: "put", spots: [90, 95, 100, 105, 110], vols: 0.3, correlation: 0.4 };
const HARD = { ...BASKET, exercise: "american", level: 6 };

const withoutTimes = (result) => ({ ...result, steps: result.steps.map((step) => ({ ...step, ms: 0 })) });

function open(options) {
  const pool = createPool(options);
  onTestFinished(() => pool.close());
  return pool;
}

/** Runs a program that uses the library, and gives what it printed once it has ended by itself. */
async function runProgram(source) {
  const program = `import { createPool } from "sgpricer"; const hard = ${JSON.stringify(HARD)}; ${source}`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program]);
  return stdout.trim();
}

it("exports the same few names for Node and for browsers", async () => {
  const names = [
    "BookError",
    "PricingError",
    "WorkerError",
    "calibrate",
    "cashflows",
    "createPool",
    "greeks",
    "portfolio",
    "price",
    "stress",
  ];
  expect(Object.keys(library).sort()).toEqual(names);
  expect(Object.keys(await import("../lib/browser.js")).sort()).toEqual(names);
});

describe("price", () => {
  it("agrees with the Black–Scholes formula", () => {
    // 100 N(0.35) − 100 exp(−0.05) N(0.15)
    expect(price(ONE).price).toBeCloseTo(10.450583572, 7);
  });

  it("throws a PricingError that names the term", () => {
    expect(() => price({ ...ONE, vols: 25 })).toThrow(PricingError);
    expect(() => price({ ...ONE, vols: 25 })).toThrow(expect.objectContaining({ term: "vols" }));
  });
});

describe("createPool", () => {
  const trades = [ONE, BASKET, { ...BASKET, method: "combination" }, { ...BASKET, tolerance: 1e-8 }, HARD];

  it.each([1, 3])("gives the bits of price() with %i workers", async (workers) => {
    const pool = open({ workers });
    const results = await Promise.all(trades.map((trade) => pool.price(trade)));
    expect(results.map(withoutTimes)).toEqual(trades.map(price).map(withoutTimes));
  });

  it("gives the bits of greeks()", async () => {
    const pool = open({ workers: 2 });
    const results = await Promise.all([BASKET, HARD].map((trade) => pool.greeks(trade)));
    expect(results.map(withoutTimes)).toEqual([BASKET, HARD].map(greeks).map(withoutTimes));
  });

  it("settles each of many calls with its own answer or error", async () => {
    const pool = open();
    const book = Array.from({ length: 2000 }, (_, k) => ({ ...ONE, strike: 50 + k / 20, vols: k % 7 ? 0.2 : 20 }));
    const outcomes = await Promise.all(book.map((trade) => pool.price(trade).catch((error) => error)));
    expect(outcomes.map((outcome) => (outcome instanceof PricingError ? outcome.term : outcome.price))).toEqual(
      book.map((trade) => (trade.vols === 20 ? "vols" : price(trade).price)),
    );
  });

  it("reports progress that ends with every level, however cheap the trade", async () => {
    const pool = open();
    for (const trade of [ONE, HARD]) {
      const seen = [];
      const { steps } = await pool.price(trade, { onProgress: (progress) => seen.push(progress) });
      expect(seen.at(-1)).toEqual({ steps, jobsDone: 1, jobsTotal: 1 });
      for (const progress of seen) expect(progress.steps).toEqual(steps.slice(0, progress.steps.length));
    }
  });

  it("cancels a price under way, and goes on working", async () => {
    const pool = open();
    const controller = new AbortController();
    const call = pool.price(HARD, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(call).rejects.toMatchObject({ name: "AbortError" });
    expect((await pool.price(BASKET)).price).toBe(price(BASKET).price);
  });

  it("redoes the work of threads that are killed in mid-job", async () => {
    const threads = [];
    const note = (thread) => threads.push(thread);
    process.on("worker", note);
    onTestFinished(() => void process.off("worker", note));
    let killed = 0;
    const onProgress = ({ jobsDone, jobsTotal }) => {
      if (killed > 0 || jobsDone === 0 || jobsDone === jobsTotal) return;
      killed = threads.length;
      for (const thread of threads) void thread.terminate();
    };
    const result = await open({ workers: 2 }).price(HARD, { onProgress });
    expect(killed).toBe(3);
    expect(threads.length).toBeGreaterThan(killed);
    expect(withoutTimes(result)).toEqual(withoutTimes(price(HARD)));
  });

  it("says why when the worker's file is missing", async () => {
    const folder = await mkdtemp(join(tmpdir(), "sgpricer-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    await copyFile(new URL("../lib/index.js", import.meta.url), join(folder, "alone.mjs"));
    const source = `const alone = await import("${pathToFileURL(join(folder, "alone.mjs"))}");
      await alone.createPool().price(hard).catch((error) => console.log(String(error)));`;
    expect(await runProgram(source)).toMatch(/^WorkerError: No worker could be started in 3 attempts: .*node-worker/);
  });

  it("rejects what is pending when closed", async () => {
    const pool = open();
    const call = pool.price(HARD).catch((error) => error);
    await pool.close();
    expect(await call).toBeInstanceOf(WorkerError);
  });

  it("keeps a program alive while it is busy, and no longer", async () => {
    const printed = await runProgram("createPool().price(hard).then(({ price }) => console.log(price));");
    expect(Number(printed)).toBe(price(HARD).price);
  });
});
