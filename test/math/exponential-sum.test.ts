import { expect, it } from "vitest";
import { ExponentialSum } from "../../src/math/exponential-sum.js";
import { seeded, seeds } from "../support/trades.js";

function ends(exponents, coefficients) {
  const f = new ExponentialSum(Float64Array.from(exponents), coefficients, -9, 9);
  f.search(Float64Array.from(coefficients));
  return f.ends.slice(0, f.endCount);
}

it("finds the three roots of (x − 1)(x − 2)(x − 3) in x = exp(z)", () => {
  const found = ends([3, 2, 1, 0], [1, -6, 11, -6]);
  expect(found).toHaveLength(4);
  [0, Math.log(2), Math.log(3)].forEach((root, k) => expect(found[k]).toBeCloseTo(root, 7));
  expect(found[3]).toBe(Infinity);
});

it("tells two close roots from none", () => {
  expect(ends([1, -1, 0], [-1, -1, 2 * Math.cosh(0.001)]).map((z) => z.toFixed(5))).toEqual(["-0.00100", "0.00100"]);
  expect(ends([1, -1, 0], [-1, -1, 1.999999])).toEqual([]);
});

it("agrees with the sign of random sums at every point of a scan", () => {
  for (const seed of seeds(300)) {
    const { normal, pick } = seeded(seed);
    const count = pick([2, 3, 4, 7]);
    const exponents = seeds(count).map(() => normal() * pick([0, 1e-4, 0.3, 2]));
    const coefficients = seeds(count).map(() => normal());
    const found = ends(exponents, coefficients);
    const wrong = seeds(170)
      .map((k) => -8.5 + 0.1003 * k)
      .filter((z) => {
        const value = exponents.reduce((total, b, i) => total + coefficients[i] * Math.exp(b * z), 0);
        return value > 0 !== (found.filter((end) => end < z).length % 2 === 1);
      });
    expect(wrong, `seed ${seed}`).toEqual([]);
  }
});
