// The Greeks from ADI grids, against central differences of the oracles.
import { expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { blackScholesBarrier, blackScholesCompound, fourier, fxEuropean } from "../support/factor-oracles.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose } from "../support/pricing.js";

const CALL = { type: "call", spots: [100], strike: 105, maturity: 0.8, rate: 0.03, dividends: 0.01 };
const HESTON = { ...CALL, model: "heston", v0: 0.05, kappa: 2, theta: 0.06, xi: 0.4, rho: -0.6, level: 2 };
const FX = {
  ...{ ...CALL, dividends: undefined, model: "fx", vols: 0.12, foreignRate: 0.05, correlation: 0.2, level: 1 },
  ...{ rateKappa: [0.3, 0.2], rateTheta: [0.04, 0.01], rateVols: [0.015, 0.02] },
};

function slope(oracle, trade, move) {
  const h = 1e-4;
  return (oracle({ ...trade, ...move(h) }) - oracle({ ...trade, ...move(-h) })) / (2 * h);
}

function byTerm(oracle, trade, name) {
  const value = trade[name];
  if (!Array.isArray(value)) return [slope(oracle, trade, (h) => ({ [name]: value + h }))];
  return value.map((_, k) => slope(oracle, trade, (h) => ({ [name]: value.map((x, m) => (m === k ? x + h : x)) })));
}

function expectUsualGreeks(found, oracle, trade) {
  const at = (spot) => oracle({ ...trade, spots: [spot] });
  const aged = (h) => ({ maturity: trade.maturity - h, outerMaturity: trade.outerMaturity - h });
  expectClose(found.delta, byTerm(oracle, trade, "spots"), 1e-3);
  expectClose(found.gamma, (at(100.1) - 2 * at(100) + at(99.9)) / 0.01, 2e-3);
  expectClose(found.rho, byTerm(oracle, trade, "rate"), 1e-3);
  expectClose(found.theta, slope(oracle, trade, aged), 1e-3);
  if (trade.vols) expectClose(found.vega, byTerm(oracle, trade, "vols"), 1e-3);
  for (const [name, values] of Object.entries(found.parameters))
    expectClose(values, byTerm(oracle, trade, name), 5e-3, 0.1);
}

it.each([
  ["Heston", HESTON, (h) => ({ v0: (Math.sqrt(0.05) + h) ** 2 })],
  [
    "Schöbel–Zhu",
    { ...HESTON, model: "schobelzhu", v0: undefined, y0: 0.2, theta: 0.25, xi: 0.2 },
    (h) => ({ y0: 0.2 + h }),
  ],
])("%s, with vega per unit of today's volatility", (_, trade, moveVolatility) => {
  const found = greeks(trade);
  expect(Object.keys(found.parameters)).toEqual([trade.v0 ? "v0" : "y0", "kappa", "theta", "xi", "rho"]);
  expectUsualGreeks(found, fourier, trade);
  expectClose(found.vega, slope(fourier, trade, moveVolatility), 1e-3);
});

it("FX, with a cega for each pair of its three factors", () => {
  const found = greeks(FX);
  expect(Object.keys(found.parameters)).toEqual(["foreignRate", "rateKappa", "rateTheta", "rateVols"]);
  expectUsualGreeks(found, fxEuropean, FX);
  const each = (entry) => [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i, j)));
  const cega = (i, j) =>
    slope(fxEuropean, FX, (h) => ({ correlation: each((a, b) => 0.2 + (a + b === i + j ? h : 0)) }));
  expectClose(
    found.cega,
    each((i, j) => (i === j ? 0 : cega(i, j))),
    5e-3,
  );
});

it.each([
  [{ barrierType: "down-out", barrier: 90 }, blackScholesBarrier],
  [{ barrierType: "up-in", barrier: 100.5, type: "put" }, blackScholesBarrier],
  [{ outerType: "put", outerStrike: 5, outerMaturity: 0.3 }, blackScholesCompound],
])("%j", (terms, oracle) => {
  const trade = { ...CALL, vols: 0.25, ...terms };
  expectUsualGreeks(greeks({ ...trade, method: "combination" }), oracle, trade);
});

it("takes d/dxi at ξ = 0 from one side", () => {
  const [near, far] = [0.01, 0.02].map((xi) => fourier({ ...HESTON, xi }));
  const furthest = fourier({ ...HESTON, xi: 0.03 });
  expectClose(greeks({ ...HESTON, xi: 0 }).parameters.xi, (-2.5 * near + 4 * far - 1.5 * furthest) / 0.01, 1e-2);
});

it("follows a bump of a factor that has no noise, and stands at its long-run level", () => {
  const steady = { ...CALL, model: "schobelzhu", y0: 0.2, theta: 0.2, kappa: 2, xi: 0, rho: 0, level: 1 };
  // To first order the volatility is the mean of y over the life.
  const [vega] = byTerm(blackScholes, { ...CALL, vols: 0.2 }, "vols");
  expectClose(greeks(steady).parameters.theta, vega * (1 + Math.expm1(-1.6) / 1.6), 1e-3);
  const flat = { ...FX, maturity: 10, rateKappa: [0, 0], rateVols: [0, 0] };
  expectClose(greeks(flat).parameters.rateVols, byTerm(fxEuropean, flat, "rateVols"), 5e-3);
});

it("keeps a strike at the forward on its node as time passes", () => {
  const trade = { ...CALL, vols: 0.2, strike: 100 * Math.exp(0.016), barrierType: "down-out", barrier: 1, level: 1 };
  expectUsualGreeks(greeks(trade), blackScholes, trade);
});

it("gives an American with a steady volatility the Greeks of the lognormal engine", () => {
  const put = { ...CALL, type: "put", rate: 0.07, exercise: "american", strike: 112 };
  const [found, expected] = [greeks({ ...HESTON, ...put, v0: 0.04, kappa: 0, xi: 0 }), greeks({ ...put, vols: 0.2 })];
  for (const name of ["delta", "gamma", "vega", "theta", "rho"])
    expectClose(found[name], expected[name], name === "delta" ? 2e-3 : 1e-2);
});

it.each([
  ["expired in the money", { maturity: 0, strike: 90 }, 1],
  ["knocked out", { barrierType: "up-out", barrier: 95 }, 0],
  ["exercised today", { type: "put", strike: 170, exercise: "bermudan", exerciseTimes: [0] }, -1],
  ["a compound that lapses today", { outerType: "call", outerStrike: 50, outerMaturity: 0 }, 0],
])("gives only a holding's delta when %s", (_, change, delta) => {
  const found = greeks({ ...HESTON, ...change });
  expect(found).toMatchObject({ delta: [delta], gamma: [[0]], vega: [0], theta: 0, rho: 0, parameters: { xi: [0] } });
  expect(found.price).toBe(price({ ...HESTON, ...change }).price);
});
