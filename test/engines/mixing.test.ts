import { describe, expect, it } from "vitest";
import { PLAIN_MIXING } from "../../src/engines/mixing/loops.js";
import { MixingScheme } from "../../src/engines/mixing/scheme.js";
import { withSimdMixing } from "../../src/engines/mixing/simd.js";
import { solverOn } from "../../src/engines/mixing/solve.js";
import { shockOf } from "../../src/engines/paths/variance-step.js";
import { greeks, price } from "../../src/library.js";
import { route } from "../../src/pricing/route.js";
import { mellinPrice } from "../support/mellin.js";
import { correlatedGeometric, independentRainbow } from "../support/transform-oracles.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose, expectEveryLevel } from "../support/pricing.js";
import { stulz } from "../support/rainbows.js";
import { resolved } from "../support/resolved.js";

const CONTRACT = { type: "put", spots: [100, 95], strike: 100, maturity: 1, rate: 0.03, correlation: 0.6 };
const REVERTING = { kappa: [1.5, 2], rho: [-0.7, -0.4] };
const HESTON = { ...CONTRACT, ...REVERTING, model: "heston", v0: [0.04, 0.09], theta: [0.04, 0.09], xi: [0.8, 0.4] };
const SIGNED = { ...CONTRACT, ...REVERTING, model: "schobelzhu", y0: [0.2, 0.3], theta: [0.2, 0.3], xi: [0.3, 0.2] };
const GEOMETRIC = { ...SIGNED, payoff: "geometric" };
const STEADY = { ...CONTRACT, vols: [0.2, 0.3] };
const byPaths = (trade) => price({ ...trade, method: "paths", level: 3 });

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

describe("every level covers the price of", () => {
  const independent = { ...HESTON, correlation: 0 };
  const worst = { ...independent, payoff: "worst" };
  const exchange = { type: "call", weights: [1, -1], strike: 0 };
  const margrabe = (vols) => () => blackScholes({ ...STEADY, type: "call", spots: [100], strike: 95, rate: 0, vols });
  const still = { ...SIGNED, xi: 0, ...exchange };
  const logs = [0.2, 0.3].map(Math.log);
  it.each([
    ["a geometric basket that breaks Feller's condition", { ...independent, payoff: "geometric" }, mellinPrice],
    ["a put on the worst", worst, (trade) => independentRainbow(trade, 6)],
    ["a digital on the best", { ...worst, payoff: "best", payout: 1 }, independentRainbow],
    ["correlated volatilities", GEOMETRIC, (trade) => correlatedGeometric(trade).price],
    ["a call by parity", { ...independent, type: "call", weights: [1, 0], rho: 0.5 }, mellinPrice],
    [
      "a call on the best of steady assets",
      { ...HESTON, type: "call", payoff: "best", xi: 0 },
      () => stulz({ ...STEADY, type: "call", payoff: "best" }),
    ],
    ["an exchange under steinstein", { ...still, model: "steinstein" }, margrabe(Math.sqrt(0.058))],
    ["an exchange with no lifting factor", { ...still, correlation: 1 }, margrabe(0.1)],
    ["an exchange with ρ at its ends", { ...still, rho: [-1, 1] }, margrabe(Math.sqrt(0.058))],
    [
      "a put under scott",
      { ...SIGNED, model: "scott", xi: 0, y0: logs, theta: logs, weights: [0, 1] },
      () => blackScholes({ ...STEADY, spots: [95], vols: 0.3 }),
    ],
  ])("%s", (_, trade, truth) => expectEveryLevel(byPaths(trade), truth(trade), 0, 6e-3));
});

it.each([undefined, 4])("has the same bits in WebAssembly, with the span %s", (span) => {
  const terms = {
    spots: [100, 95, 90],
    v0: [0, 0.04, 0.1],
    kappa: [0, 1, 9],
    theta: 0.05,
    xi: [0.5, 1.5, 0],
    rho: -0.6,
  };
  const { problem } = new MixingScheme(resolved({ ...HESTON, ...terms, correlation: 0.99 }), 0);
  const job = { scramble: 3, first: 8, end: 40, cost: 0, steps: 8, span };
  const on = (loops) => solverOn(problem, job, loops)(job);
  expect(Math.abs(on(PLAIN_MIXING)[0])).toBeGreaterThan(0);
  expect(withSimdMixing(on).built).toEqual(on(PLAIN_MIXING));
});

it("has the Greeks of correlated volatilities", () => {
  const found = greeks({ ...GEOMETRIC, method: "paths", level: 4 });
  const slope = (at) => [1e-3, -1e-3].reduce((all, h) => all + correlatedGeometric({ ...GEOMETRIC, ...at(h) }).price / h, 0) / 2; // prettier-ignore
  const bumps = [(h) => ({ y0: [0.2 + h, 0.3] }), (h) => ({ correlation: 0.6 + h }), (h) => ({ maturity: 1 - h })];
  expectClose([found.vega[0], found.cega[0][1], found.theta], bumps.map(slope), 2e-2);
  expectClose(found.delta[0], slope((h) => ({ spots: [100 + h, 95] })), 5e-3); // prettier-ignore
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
