import { expect, it } from "vitest";
import { PLAIN_MIXING } from "../../src/engines/mixing/loops.js";
import { MixingScheme } from "../../src/engines/mixing/scheme.js";
import { withSimdMixing } from "../../src/engines/mixing/simd.js";
import { solverOn } from "../../src/engines/mixing/solve.js";
import { shockAt, shockOf, shockPlace, shockTable } from "../../src/engines/paths/variance-step.js";
import { price } from "../../src/library.js";
import { route } from "../../src/pricing/route.js";
import { correlatedGeometric } from "../support/transform-oracles.js";
import { expectClose, expectEveryLevel } from "../support/pricing.js";
import { resolved } from "../support/resolved.js";
import { GEOMETRIC, HESTON, SIGNED } from "../support/mixing-trades.js";

it.each([0, 0.1, 0.22, 0.23, 0.5, 0.7, 0.95])("gives a shock of share %d its mean, variance and floor", (share) => {
  const { floor, constant, slope, bend, tie } = shockOf(share);
  const at = (z) => constant + Math.max(z, floor) * (slope + Math.max(z, floor) * bend);
  const moments = [0, 0, 0];
  for (let z = -9, h = 2e-3; z < 9; z += h) {
    const weight = (h * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
    [at(z), at(z) ** 2, at(z) * z].forEach((value, k) => (moments[k] += weight * value));
  }
  expectClose(moments, [0, 1, tie], 1e-6);
  expect(1 - share + share * at(floor)).toBeGreaterThan(-1e-7);
});

it("prices correlated volatilities", () => {
  const found = price({ ...GEOMETRIC, method: "paths", level: 1 });
  expectEveryLevel(found, correlatedGeometric(GEOMETRIC).price, 0, 3e-3);
});

it.each([
  [undefined, { correlation: 0.99 }],
  [4, { payoff: "worst", payout: 1 }],
])("has the same bits in WebAssembly, with the span %s", (span, more) => {
  const terms = {
    spots: [100, 95, 90],
    v0: [0, 0.04, 0.1],
    kappa: [0, 1, 9],
    theta: 0.05,
    xi: [0.5, 1.5, 0],
    rho: -0.6,
  };
  const { problem } = new MixingScheme(resolved({ ...HESTON, ...terms, ...more }), 0);
  const job = { scramble: 3, first: 8, end: 40, cost: 0, steps: 8, span };
  const on = (loops) => solverOn(problem, job, loops)(job);
  expect(Math.abs(on(PLAIN_MIXING)[0])).toBeGreaterThan(0);
  expect(withSimdMixing(on).built).toEqual(on(PLAIN_MIXING));
});

it.each([
  [HESTON, "Conditional"],
  [{ ...SIGNED, tolerance: 1e-4 }, "Conditional"],
  [{ ...HESTON, payoff: "worst", level: 2 }, "Conditional"],
  [{ ...HESTON, averageTimes: "monthly" }, "Smoothed"],
  [{ ...HESTON, level: 2 }, "Galerkin"],
  [{ ...HESTON, tolerance: 1e-6 }, "Galerkin"],
  [{ ...HESTON, timeScheme: "theta" }, "Galerkin"],
  [{ ...GEOMETRIC, type: "call", weights: [1, 1] }, "Galerkin"],
  [{ ...SIGNED, model: "scott", y0: -1.5, theta: -1.5, weights: [1, -1] }, "Galerkin"],
])("routes trade %# to the right engine", (trade, title) => {
  expect(route(resolved(trade)).engine.title).toContain(title);
});

it.each([0.5, 5, 15, 16, 50, 200, 680])(
  "keeps the mean of a variance whose deviation is %d times that",
  (deviation) => {
    const [place, step] = [shockPlace(1, deviation), 1 / 256];
    let mean = 0;
    for (let z = -9; z < 9; z += step) {
      const next = Math.max(0, 1 + deviation * shockAt(shockTable(), place, z));
      mean += (step * next * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
    }
    expect(Math.abs(mean - 1)).toBeLessThan(0.01);
  },
);
