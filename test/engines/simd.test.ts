import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { solveGrids } from "../../src/engines/adi/grid.js";
import { PLAIN_LOOPS } from "../../src/engines/adi/loops.js";
import { ImplicitStep } from "../../src/engines/combination/obstacle.js";
import { simdLoops } from "../../src/engines/combination/simd.js";
import { solveSweeps } from "../../src/engines/combination/sweep.js";
import { greeks, price } from "../../src/library.js";
import { pricing } from "../../src/pricing/price.js";
import { gridsOf } from "../support/adi.js";
import { fixture, randomTrade, referenceTrade, seeds } from "../support/trades.js";

let plain;
let plainAdi;

beforeAll(async () => {
  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  expect((await import("../../src/engines/combination/simd.js")).simdLoops(0)).toBeUndefined();
  plain = await import("../../src/library.js");
  plainAdi = await import("../../src/engines/adi/grid.js");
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

it.each(["escrowed", "proportional", "spot"])("gives the same bits on a lattice with %s dividends", (dividendModel) => {
  for (const seed of seeds(4)) {
    const option = { type: seed % 2 ? "put" : "call", spots: [100], strike: 95 + (seed % 9), maturity: 1, vols: 0.3 };
    const trade = {
      ...option,
      rate: 0.05,
      exercise: "american",
      cashDividends: [[0.1 + 0.1 * (seed % 7), 3]],
      dividendModel,
    };
    const result = price(trade);
    expect([result.method, ...bits(result)]).toEqual(["analytic", ...bits(plain.price(trade))]);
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

describe.each([
  ["put", "worst"],
  ["call", "worst"],
  ["put", "best"],
])("a %s on the %s", (type, payoff) => {
  const numbers = ({ steps, ...rest }) => rest;
  const option = { type, payoff, strike: 100, maturity: 1, rate: 0.05, dividends: 0.03, correlation: 0.4, level: 1 };

  it.each([
    { spots: [97, 104], vols: [0.2, 0.3], exercise: "american" },
    { spots: [97, 104, 99], vols: 0.3, exercise: "bermudan", exerciseTimes: [0.2], cashDividends: [[0.4, 3]] },
  ])("has the same price and Greeks without WebAssembly: %j", (terms) => {
    expect(numbers(greeks({ ...option, ...terms }))).toEqual(numbers(plain.greeks({ ...option, ...terms })));
  });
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

describe("an ADI grid", () => {
  const tradeOf = (name) => fixture("factors").find(({ id }) => id === name).trade;
  const american = { exercise: "american", dividends: 0.06 };

  /** @returns whether it fell back on JavaScript */
  function expectSameBits(problem, fineness, margins = [0, 0]) {
    const fallback = vi.spyOn(PLAIN_LOOPS, "addTo").mockClear();
    const [values] = solveGrids(problem, [{ fineness, margins }]);
    expect(values.every(Number.isFinite)).toBe(true);
    expect([values], `${fineness}`).toEqual(plainAdi.solveGrids(problem, [{ fineness, margins }]));
    return fallback.mock.calls.length > 0;
  }

  it.each([
    ["heston", {}],
    ["heston", { exercise: "bermudan", exerciseTimes: [0.2, 0.5], dividends: 0.06 }],
    ["heston-american", {}],
    ["heston-american", { rate: -0.02, dividends: -0.06 }],
    ["heston-no-feller", american],
    ["heston-down-out", american],
    ["heston-down-out", { ...american, barrierType: "up-out", barrier: 1.3 }],
    ["heston-put-on-call", {}],
    ["scott", { exercise: "american", barrierType: "down-out", barrier: 17 }],
    ["compound-1", {}],
    ["fx-ten-years", {}],
    ["fx", { exercise: "american" }],
  ])("has the same bits without WebAssembly: %s %j", (id, terms) => {
    const { problem, axes } = gridsOf({ ...tradeOf(id), ...terms });
    // Between them these give odd and even numbers of nodes on a line, and of lines.
    for (const halved of seeds(axes + 1)) {
      const fineness = seeds(axes + 1).map((k) => (k === halved ? 2 : 1));
      for (const margin of [0, 1]) expect(expectSameBits(problem, fineness, [margin, margin])).toBe(false);
    }
  });

  it.each([
    { spots: [100, 95], payoff: "basket" },
    { spots: [100, 95, 105], payoff: "best", dividendModel: "escrowed" },
  ])("has the same bits on several assets: %j", (terms) => {
    const market = { vols: 0.3, correlation: 0.4, rate: 0.05, cashDividends: [[0.4, 3]], dividendModel: "spot" };
    const { problem, axes } = gridsOf({ type: "put", strike: 105, maturity: 1, ...american, ...market, ...terms });
    expect(expectSameBits(problem, seeds(axes + 1).fill(1))).toBe(false);
  });

  it("has the same bits on either side of the size that fills the module's memory", () => {
    const { problem } = gridsOf(tradeOf("heston"));
    // 903 × 321 nodes and 925 × 329, seven times over.
    expect(expectSameBits(problem, [41, 40, 1])).toBe(false);
    expect(expectSameBits(problem, [42, 41, 1])).toBe(true);
  });
});
