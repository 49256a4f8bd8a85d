// Random and hard trades against the textbook methods of support/oracles.ts.
import { expect, it } from "vitest";
import { price } from "../../src/library.js";
import { earlyExercise } from "../support/early-oracles.js";
import { europeanByConditioning, extrapolatedLattice } from "../support/oracles.js";
import { expectEveryLevel, expectWithin } from "../support/pricing.js";
import { randomTrade, referenceTrade, seeds } from "../support/trades.js";

const TWO = referenceTrade("two");

it.each(seeds(90))("covers the true price of European %i at every level", (seed) => {
  const trade = randomTrade(seed, seed % 3 ? 2 : 3);
  const h = seed % 3 ? 0.01 : 0.08;
  const truth = europeanByConditioning(trade, h);
  const result = price({ ...trade, tolerance: 1e-7 });
  const ownError = Math.abs(truth - europeanByConditioning(trade, 1.5 * h)) + 1e-12 * result.notional;
  expect(result.converged).toBe(true);
  expectEveryLevel(result, truth, ownError);
});

it.each([
  ["nearly opposite assets", { correlation: -0.99 }],
  [
    "a call that only the second axis brings into the money",
    { type: "call", correlation: -0.995, vols: 0.3, strike: 135 },
  ],
  ["legs that hedge each other exactly today", { correlation: -0.999, vols: 0.25 }],
  ["a spread of nearly identical assets", { weights: [1, -1], strike: 1, correlation: 0.9999, vols: [0.3, 0.31] }],
  [
    "a small leg with a huge volatility",
    { type: "call", weights: [1, 0.002], vols: [0.05, 1.5], correlation: 0, strike: 140 },
  ],
  ["thirty years at 100%", { vols: 1, maturity: 30 }],
])("covers %s", (_, change) => {
  const trade = { ...TWO, ...change };
  const result = price(trade);
  expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
  expectWithin(result, europeanByConditioning(trade, 0.0005), 1e-9);
});

it("does not take one small layer for convergence when the layers before it hardly fell", () => {
  // prettier-ignore
  const trade = { type: "call", spots: [132, 51.4], weights: [0.415, 0.444], vols: [0.465, 0.416], correlation: -0.112, maturity: 4.87, rate: 0.082 };
  for (const strike of seeds(12).map((k) => 470 + 4 * k)) {
    const truth = europeanByConditioning({ ...trade, strike }, 0.01);
    expectEveryLevel(price({ ...trade, strike }), truth, 1e-9);
  }
});

it.each(seeds(12))("measures the error of basket %i against finer layers, and keeps its level's price", (seed) => {
  const trade = { ...randomTrade(seed, 2, { mild: true }), maturity: 3 };
  const result = price(trade);
  const miss = Math.abs(result.price - europeanByConditioning(trade, 0.005));
  expect(result.price).toBe(price({ ...trade, level: result.steps.length }).price);
  expect(miss).toBeLessThanOrEqual(result.error);
  expect(result.error).toBeLessThanOrEqual(25 * miss + 1e-11 * result.notional);
});

it("finds the remote kink of a long-short basket whose legs move almost as one", () => {
  // prettier-ignore
  const trade = { type: "put", spots: [100, 100, 100], weights: [1, -1, 1], vols: 0.918, correlation: 0.99, maturity: 1, strike: 0, rate: 0.0666, dividends: [0.0747, 0.0115, 0.0699] };
  const truth = europeanByConditioning(trade, 0.05);
  expect(truth).toBeGreaterThan(1e-9);
  expectWithin(price(trade), truth, 1e-11);
});

const AMERICAN = { ...TWO, exercise: "american" };
const ONE = { type: "put", spots: [100], strike: 100, vols: 0.2, rate: 0.05, maturity: 1, exercise: "american" };

it.each([
  ["a spot at the boundary", { ...ONE, spots: [81.5] }, 40000],
  ["two boundaries under negative rates", { ...ONE, rate: -0.02, dividends: -0.06, vols: 0.12, maturity: 3 }, 40000],
  ["a thin boundary layer", { ...ONE, vols: 0.03, rate: 0.1, maturity: 3 }, 40000],
  ["a volatile call", { ...ONE, type: "call", vols: 1, dividends: 0.06, maturity: 4 }, 40000],
  ["uneven dates", { ...ONE, exercise: "bermudan", exerciseTimes: [0.001, 0.3, 0.302, 0.9] }, 40000],
  ["250 dates", { ...ONE, exercise: "bermudan", exerciseTimes: seeds(250, 1).map((k) => k / 250) }, 40000],
  ["negative correlation", { ...AMERICAN, correlation: -0.7 }, 1600],
  ["opposite assets", { ...AMERICAN, correlation: -1 }, 1600],
  ["a spread", { ...AMERICAN, weights: [1, -1], strike: 10, correlation: 0.9, dividends: [0.02, 0.06] }, 1600],
  ["an exchange", { ...AMERICAN, type: "call", weights: [1, -1], strike: 0, dividends: [0.08, 0.01] }, 1600],
  [
    "a small leg whose dividend drives the exercise",
    {
      ...AMERICAN,
      type: "call",
      weights: [0.99, 0.01],
      strike: 60,
      maturity: 2,
      rate: 0.002,
      vols: [0.15, 0.6],
      correlation: 0,
      dividends: [0, 0.08],
    },
    1600,
  ],
  ["a Bermudan basket", { ...TWO, correlation: -0.9, exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75] }, 1600],
])("meets a lattice on %s", (_, trade, steps) => {
  const [result, truth] = [price({ ...trade, method: "combination" }), extrapolatedLattice(trade, steps)];
  expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
  expectWithin(result, truth.price, truth.error + 1e-6 * result.notional);
});

// prettier-ignore
it.each([
  ["a call that is never exercised early", { type: "call", strike: 115, maturity: 1.6, rate: 0.04, dividends: -0.0736, vols: 0.28 }],
  ["a put that costs little to keep", { strike: 109, maturity: 0.0723, rate: 0.0534, dividends: 0.0389, vols: 0.714 }],
  ["a spot just short of the boundary", { type: "call", strike: 84.735, maturity: 0.0909, rate: 0.00228, dividends: 0.04575, vols: 0.2922 }],
])("covers %s on the first meshes", (_, change) => {
  const trade = { ...ONE, ...change };
  const truth = earlyExercise(trade);
  expectWithin(price({ ...trade, method: "combination", tolerance: 1e-4 }), truth.price, truth.error);
});

it("sees a Bermudan that is only just worth keeping today", () => {
  const trade = { ...ONE, strike: 133.022, vols: 0.3, exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75, 1] };
  const truth = earlyExercise(trade);
  expect(truth.price).toBeGreaterThan(33.0223);
  expectWithin(price({ ...trade, exerciseTimes: [0, ...trade.exerciseTimes] }), truth.price, truth.error);
});
