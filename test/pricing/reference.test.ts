// Published and independently computed prices. Each case in the fixture names its source.
import { describe, expect, it } from "vitest";
import { price } from "../../src/library.js";
import { expectWithin } from "../support/pricing.js";
import { fixture, referenceTrade } from "../support/trades.js";

const cases = fixture("prices");

function expectReference(result, reference) {
  expectWithin(result, reference.price, reference.error);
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

it("keeps a tight tolerance on Reisinger and Wittum's put", () => {
  const european = price({ ...referenceTrade("dax5"), tolerance: 1e-10 });
  expect(european.error).toBeLessThanOrEqual(1e-10);
  expectWithin(european, 0.1758387329221725, 1.1e-11);
});

describe("the error holds at every fixed level", () => {
  const ids = ["dax5", "opposed", "ql-spread4-0", "eight-independent", "thirty", "two-american", "noisy-gamma"];
  it.each(cases.filter(({ id }) => ids.includes(id)))("$id", (reference) => {
    const { steps, converged } = price({ ...reference.trade, level: 6 });
    expect(converged).toBe(true);
    expect(steps.map((step) => step.level)).toEqual([1, 2, 3, 4, 5, 6]);
    for (const step of steps) expectWithin(step, reference.price, reference.error);
    expect(price({ ...reference.trade, level: 3 }).price).toBe(steps[2].price);
  });
});
