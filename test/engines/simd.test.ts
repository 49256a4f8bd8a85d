import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { ImplicitStep } from "../../src/engines/combination/obstacle.js";
import { simdLoops } from "../../src/engines/combination/simd.js";
import { solveSweeps } from "../../src/engines/combination/sweep.js";
import { greeks, price } from "../../src/library.js";
import { pricing } from "../../src/pricing/price.js";
import { randomTrade, referenceTrade, seeds } from "../support/trades.js";

let plain;

beforeAll(async () => {
  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  expect((await import("../../src/engines/combination/simd.js")).simdLoops(0)).toBeUndefined();
  plain = await import("../../src/library.js");
  vi.unstubAllGlobals();
  expect(simdLoops(0)).toBeDefined();
});

afterEach(() => vi.restoreAllMocks());

const bits = ({ steps }) => steps.map((step) => [step.price, step.error]);

function earlyTrade(seed) {
  const trade = randomTrade(seed, 1 + (seed % 4));
  const exerciseTimes = [0.3, 0.5, 1].map((share) => share * trade.maturity);
  const exercise = seed % 5 === 0 ? { exercise: "bermudan", exerciseTimes } : { exercise: "american" };
  return { ...trade, ...exercise, ...(seed % 7 === 0 && { dividends: 0 }), level: 3 };
}

it("gives the same bits on a host without WebAssembly", () => {
  for (const seed of seeds(40)) {
    const trade = earlyTrade(seed);
    expect(bits(price(trade)), `seed ${seed}`).toEqual(bits(plain.price(trade)));
  }
});

it("gives the same Greeks there", () => {
  const numbers = ({ steps, ...rest }) => rest;
  for (const seed of [1, 4, 5, 8]) {
    const trade = { ...earlyTrade(seed), level: 1 };
    expect(numbers(greeks(trade)), `seed ${seed}`).toEqual(numbers(plain.greeks(trade)));
  }
});

it.each([
  ["a negative rate", { spots: [0.8], vols: [0.1], rate: -0.03, dividends: -0.06, level: 2 }],
  ["a spread", { weights: [1, -1], spots: [1.1, 1], strike: 0.1, dividends: [0.02, 0.08], level: 6 }],
])("gives the same bits for %s, which takes policy iteration", (_, terms) => {
  const trade = { ...referenceTrade("two-american"), strike: 1, correlation: undefined, ...terms };
  if (trade.spots.length > 1) trade.correlation = 0.4;
  const expected = bits(plain.price(trade));
  const iterate = vi.spyOn(ImplicitStep.prototype, "iteratePolicy");
  expect(bits(price(trade))).toEqual(expected);
  expect(iterate).toHaveBeenCalled();
});

function batchesOf(trade) {
  const computation = pricing({ ...trade, method: "combination" });
  const batches = [];
  for (let state = computation.next(); !state.done;) {
    const { problem, jobs } = state.value;
    const values = solveSweeps(problem, jobs);
    batches.push({ problem, jobs, values });
    state = computation.next({ values, ms: 0 });
  }
  return batches;
}

it("gives a grid the same bits alone as in step with others", () => {
  const trade = { ...referenceTrade("dax5-american"), dividends: [0.03, 0, 0.01, 0, 0.05], level: 4 };
  for (const terms of [{}, { rank: 1, order: 2 }]) {
    for (const { problem, jobs, values } of batchesOf({ ...trade, ...terms }))
      expect(jobs.map((job) => solveSweeps(problem, [job])[0])).toEqual(values);
  }
});

it("solves a grid that is too large for the module's memory", () => {
  const { problem, jobs } = batchesOf({ ...referenceTrade("dax5"), level: 1 }).at(-1);
  // 19 × 19 × 13 × 7 lines of some twenty nodes, three times over.
  const [[value]] = solveSweeps(problem, [{ ...jobs[0], axes: [0, 1, 2, 3], rules: [6, 6, 5, 3] }]);
  expect(value).toBeCloseTo(0.17584, 3);
});
