import fc from "fast-check";
import { expect, it } from "vitest";
import { impliedDeviation, timeValue } from "../../src/math/black.js";
import { black } from "../support/displaced.js";

it("is Black's formula, and its inverse recovers the deviation out to twenty deviations", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(-20, 20), between(-6, 1.5), (distance, logDeviation) => {
    const deviation = Math.exp(logDeviation);
    const x = distance * deviation;
    const value = black(x < 0 ? -1 : 1, 1, Math.exp(x), deviation) * Math.exp(-x / 2);
    expect(timeValue(x, deviation) / value).toBeCloseTo(1, 6);
    expect(impliedDeviation(x, value) / deviation).toBeCloseTo(1, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("gives 0 for no time value, and Infinity for more than any volatility gives", () => {
  expect([impliedDeviation(0.3, 0), impliedDeviation(0, 1), impliedDeviation(2, 0.4)]).toEqual([0, Infinity, Infinity]);
});
