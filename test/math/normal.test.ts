import { expect, it } from "vitest";
import { cdf, quantile } from "../../src/math/normal.js";
import { normal } from "../support/oracles.js";

it("gives the normal distribution to rounding, and its lower tail to eleven digits", () => {
  for (let x = -12; x < 12; x += 0.003701) {
    expect(Math.abs(cdf(x) - normal(x))).toBeLessThan(Math.min(3e-16, 1e-11 * normal(x)));
  }
  expect([cdf(-Infinity), cdf(0), cdf(Infinity)]).toEqual([0, 0.5, 1]);
});

it("inverts it", () => {
  for (let x = -5.5; x < 5.5; x += 0.003701) expect(Math.abs(quantile(normal(x)) - x)).toBeLessThan(1e-8);
});
