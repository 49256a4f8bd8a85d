import { expect, it } from "vitest";
import { exp } from "../../src/math/exp.js";

it("is the library's exponential to rounding, inside its table and beyond", () => {
  let worst = 0;
  for (let x = -20; x < 20; x += 0.00371) worst = Math.max(worst, Math.abs(exp(x) / Math.exp(x) - 1));
  expect(worst).toBeLessThan(2e-15);
  expect([0, -Infinity, Infinity, NaN].map(exp)).toEqual([1, 0, Infinity, NaN]);
});
