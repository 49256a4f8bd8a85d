// Limits are ordinary input.
import { describe, expect, it } from "vitest";
import { price, PricingError } from "../../src/library.js";
import { diagnosis, levelSize } from "../../src/pricing/price.js";
import { runHere } from "../../src/pricing/run.js";
import { blackScholes } from "../support/oracles.js";
import { expectWithin } from "../support/pricing.js";
import { referenceTrade } from "../support/trades.js";

const TWO = referenceTrade("two");
const ONE = { type: "put", spots: [100], strike: 100, vols: 0.2, rate: 0.05, maturity: 1 };
const DISCOUNT = Math.exp(-0.05);

describe.each(["quadrature", "combination"])("%s", (method) => {
  it.each([
    ["no volatility", { vols: 0, strike: 110 }, 110 * DISCOUNT - 100],
    ["almost none", { vols: 1e-9, strike: 110 }, 110 * DISCOUNT - 100],
    ["no time", { maturity: 0, strike: 103 }, 3],
    ["a second", { maturity: 3e-8, strike: 103 }, 103 * Math.exp(-1.5e-9) - 100],
    ["a zero strike", { type: "call", strike: 0 }, 100],
    ["a put with a negative strike", { strike: -5 }, 0],
    ["a far strike", { type: "call", strike: 1e5 }, 0],
    ["a weight of 0", { weights: [0, 1] }, blackScholes(ONE)],
    ["correlation 1", { vols: 0.2, correlation: 1 }, blackScholes(ONE)],
    ["legs that cancel", { vols: 0.2, correlation: 1, weights: [1, -1], strike: 3 }, 3 * DISCOUNT],
    ["legs that cancel at no strike", { vols: 0.2, correlation: 1, weights: [1, -1], strike: 0 }, 0],
    ["Margrabe's exchange", { weights: [1, -1], strike: 0 }, blackScholes({ ...ONE, rate: 0, vols: Math.sqrt(0.082) })],
    ["opposite assets that never fall to the strike", { vols: 0.2, correlation: -1 }, 0],
    ["tiny amounts", { spots: [1e-50, 1e-50], strike: 1e-50 }, 5.976044237051543e-52],
  ])("%s", (_, change, expected) => {
    const result = price({ ...TWO, method, ...change });
    expect(result.price).toBeGreaterThanOrEqual(0);
    expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
    expectWithin(result, expected, 2e-11 * result.notional);
  });
});

it("keeps the digits of a price far out of the money", () => {
  const trade = { ...ONE, strike: 30 };
  expect(price(trade).price / blackScholes(trade)).toBeCloseTo(1, 6);
});

it("prices repeated assets as the smaller basket that they are", () => {
  const twice = [0, 0, 1, 1].map((i) => [0, 0, 1, 1].map((j) => (i === j ? 1 : 0.4)));
  const four = { ...TWO, spots: [100, 100, 100, 100], vols: [0.3, 0.3, 0.2, 0.2], correlation: twice };
  expectWithin(price(four), 5.976044237051543, 1.1e-9);
  expectWithin(price({ ...four, exercise: "american" }), 6.498045860709614, 0.000041);
});

describe("early exercise without risk", () => {
  // K exp(−rt) − S exp(−qt) is largest where rK exp(−rt) = qS exp(−qt), at t = 10 log 2.
  const trade = { ...ONE, rate: 0.1, dividends: 0.2, maturity: 20, exercise: "american" };

  it.each([0, 1e-7, 1e-4])("waits for the best time at volatility %f", (vols) => {
    expectWithin(price({ ...trade, vols }), 25, 1e-5);
  });

  it("takes a Bermudan's best date, today included", () => {
    const bermudan = { ...trade, vols: 0, exercise: "bermudan" };
    expectWithin(price({ ...bermudan, exerciseTimes: [1, 5] }), 100 * (Math.exp(-0.5) - Math.exp(-1)));
    expectWithin(price({ ...ONE, spots: [50], exercise: "bermudan", exerciseTimes: [0] }), 50);
  });
});

it("covers the rounding of a sweep over a very long stretch of log time", () => {
  const terms = { exercise: "bermudan", exerciseTimes: [1e-212, 5e-13], maturity: 1e-12, level: 1 };
  expectWithin(
    price({ ...TWO, ...terms, spots: [1, 1e12], vols: [4.9, 0], strike: -1, rate: -0.5, dividends: [0, 0.9] }),
    0,
  );
});

it("gives an American call without dividends its European's bits", () => {
  expect(price({ ...TWO, type: "call", exercise: "american" }).price).toBe(price({ ...TWO, type: "call" }).price);
});

describe("accuracy", () => {
  it("says so when a tolerance is out of reach, and still gives its best", () => {
    const result = price({ ...TWO, tolerance: 1e-17 });
    expect(result.converged).toBe(false);
    expectWithin(result, 5.976044237051543, 1.1e-9);
  });

  it("counts a level as converged, however wide its bar", () => {
    const { converged, error, notional } = price({ ...referenceTrade("dax5"), level: 1 });
    expect(error).toBeGreaterThan(1e-4 * notional);
    expect(converged).toBe(true);
  });

  it("refuses a level past the work limit before solving anything", () => {
    const trade = { ...referenceTrade("dax5-american"), level: 20 };
    expect(() => price(trade)).toThrow(PricingError);
    expect(() => price(trade)).toThrow(/^level: 20 is past the work limit.*finest allowed is \d+/);
    expect(levelSize(trade).affordable).toBe(false);
  });

  it.each(["dax5", "dax5-american", "thirty"])("knows the points of a level of %s beforehand", (id) => {
    const trade = { ...referenceTrade(id), level: 4 };
    const size = levelSize(trade);
    expect(size.points).toBe(price(trade).steps[3].points);
  });

  it.each(["dax5", "two-american"])("accounts for the price of %s grid by grid", (id) => {
    const { grids, price: total } = runHere(diagnosis(referenceTrade(id)));
    expect(grids.reduce((sum, grid) => sum + grid.contribution, 0)).toBeCloseTo(total, 10);
  });
});
