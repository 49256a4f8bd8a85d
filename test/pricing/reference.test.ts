// Published and independently computed prices. Each case in the fixture names its source.
import { describe, expect, it } from "vitest";
import { price } from "../../src/library.js";
import { expectEveryLevel, expectWithin } from "../support/pricing.js";
import { fixture, referenceTrade } from "../support/trades.js";

const cases = fixture("prices");

function expectReference(result, reference) {
  // One published price has only four digits.
  expectWithin(result, reference.price, reference.error, 2e-4);
  expect(result.converged).toBe(true);
  expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
}

it.each(cases)("$id", (reference) => expectReference(price(reference.trade), reference));

describe("the combination engine on Europeans", () => {
  it.each(cases.filter(({ family }) => family === "basket"))("$id", (reference) => {
    const result = price({ ...reference.trade, method: "combination" });
    expect(result.method).toBe("combination");
    expectReference(result, reference);
  });
});

describe("the grids on one asset", () => {
  it.each(cases.filter(({ trade }) => [trade.spots].flat().length === 1))("$id", (reference) => {
    const method = reference.trade.exercise ? "combination" : "quadrature";
    expectReference(price({ ...reference.trade, method }), reference);
  });
});

it("keeps a tight tolerance on Reisinger and Wittum's put", () => {
  const european = price({ ...referenceTrade("dax5"), tolerance: 1e-10 });
  expect(european.error).toBeLessThanOrEqual(1e-10);
  expectWithin(european, 0.1758387329221725, 1.1e-11);
});

describe("the error holds at every fixed level", () => {
  const ids = ["dax5", "opposed", "ql-spread4-0", "eight-independent", "thirty", "two-american", "noisy-gamma"];
  /** Sparse grids start slowly where no axis leads. */
  const widest = { "eight-independent": 0.02, "ql-spread4-0": 0.04 };
  it.each(cases.filter(({ id }) => ids.includes(id)))("$id", (reference) => {
    const result = price({ ...reference.trade, level: 6 });
    const { steps } = result;
    expect(steps.map((step) => step.level)).toEqual([1, 2, 3, 4, 5, 6]);
    expectEveryLevel(result, reference.price, reference.error, widest[reference.id]);
    expect(price({ ...reference.trade, level: 3 }).price).toBe(steps[2].price);
  });
});
