// The "engine" here is a formula with known derivatives, which refuses to be asked outside the ranges of its terms.
import { expect, it } from "vitest";
import { spectrum } from "../../src/covariance/factor.js";
import { bumpedRule } from "../../src/pricing/bumps.js";
import { CENTRAL, FORWARD } from "../../src/pricing/stencils.js";
import { compoundOf, exerciseTimes } from "../../src/products/product.js";
import { resolved } from "../support/resolved.js";

const CONTRACT = { type: "put", strike: 1, maturity: 2, rate: 0.03 };
const HESTON = { ...CONTRACT, model: "heston", spots: 1, v0: 0.04, kappa: 2, theta: 0.05, xi: 0.5, rho: -0.5 };
const JOBS = [{ cost: 1 }, { cost: 2 }];

function ruleOf(trade, readings?, how?) {
  const problemOf = (bumped) => ({ kernel: "formula", trade: bumped });
  return bumpedRule(
    trade,
    { rule: { problem: problemOf(trade), jobs: JOBS, weights: [-1, 1] }, problemOf },
    1e-3,
    readings,
    how,
  );
}

/** What the formulas read, under the names of the terms. */
function termsOf({ product, market, model }) {
  const { maturity } = product;
  return {
    ...market,
    ...model.parameters,
    maturity,
    exerciseTimes: exerciseTimes(product),
    outerMaturity: compoundOf(product)?.time,
  };
}

function greeksOf(terms, formula, readings?, how?) {
  const { problem, jobs, read } = ruleOf(resolved(terms), readings, how);
  return read(
    jobs.map(({ variant, job }) => [job.cost * formula(termsOf(problem.problems[variant].trade)), job.cost * 7]),
  );
}

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 4));

it("finds every parameter from the table of terms, and states vega per unit of today's volatility", () => {
  const formula = ({ spots, v0, kappa, theta, xi, rho, rate, maturity }) =>
    spots[0] ** 3 + 5 * v0[0] + kappa[0] * theta[0] + Math.sin(xi[0]) + rho[0] ** 2 + rate * maturity;
  expect(greeksOf(HESTON, formula)).toEqual({
    delta: near([3]),
    gamma: near([[6]]),
    vega: near([5 * 2 * 0.2]),
    cega: [[0]],
    theta: near(-0.03),
    rho: near(2),
    dividendRho: [0],
    rhoByTime: [],
    vegaByTime: [],
    parameters: { v0: near([5]), kappa: near([0.05]), theta: near([2]), xi: near([Math.cos(0.5)]), rho: near([-1]) },
  });
});

it.each([CENTRAL, FORWARD])("stays inside every range, with steps of $step", (how) => {
  const formula = ({ v0, theta, xi, rho }) =>
    Math.min(v0[0], theta[0], xi[0], rho[0] + 1) < 0 ? NaN : Math.exp(v0[0] + 2 * theta[0] + 3 * xi[0]) + rho[0] ** 2;
  const { parameters } = greeksOf({ ...HESTON, v0: 0, theta: 0, xi: 0, rho: -1 }, formula, {}, how);
  expect(parameters).toEqual({ v0: near([1]), kappa: [0], theta: near([2]), xi: near([3]), rho: near([-2]) });
  const atTop = greeksOf({ ...HESTON, rho: 1 }, ({ rho }) => (rho[0] > 1 ? NaN : rho[0] ** 2), {}, how);
  expect(atTop.parameters.rho).toEqual(near([2]));
});

it("takes cega of a singular correlation without leaving the semidefinite matrices", () => {
  const formula = ({ correlation: c, spots, vols }) =>
    spectrum(c).values[2] < -1e-9 ? NaN : c[0][1] ** 2 + 3 * c[0][2] * c[1][2] + spots[0] * spots[2] * vols[1];
  const found = greeksOf({ ...CONTRACT, spots: [1, 2, 3], vols: 0.2, correlation: 1 }, formula);
  // prettier-ignore
  expect(found.cega).toEqual(near([[0, 2, 3], [2, 0, 3], [3, 3, 0]]));
  expect(found.gamma[0]).toEqual(near([0, 0, 0.2]));
  expect(found.vega).toEqual(near([0, 3, 0]));
});

it("ages exercise times and the outer maturity", () => {
  const bermudan = { ...HESTON, exercise: "bermudan", exerciseTimes: [0, 0.5] };
  expect(greeksOf(bermudan, ({ exerciseTimes: t }) => 100 * t[0] + 10 * t[1] + t[2]).theta).toBeCloseTo(-11, 8);
  const imminent = { ...bermudan, exerciseTimes: [2e-9] };
  expect(greeksOf(imminent, ({ exerciseTimes: t }) => (t[0] > 0 ? 10 * t[0] + t[1] : NaN)).theta).toBeCloseTo(-11, 8);
  const compound = { ...HESTON, outerType: "call", outerStrike: 0.1, outerMaturity: 1 };
  expect(greeksOf(compound, (trade) => 10 * trade.outerMaturity + trade.maturity).theta).toBeCloseTo(-11, 8);
});

it("does not bump a spot across its barrier", () => {
  const formula = ({ spots }) => (spots[0] < 0.999 ? NaN : spots[0] ** 2);
  expect(greeksOf({ ...HESTON, barrierType: "down-out", barrier: 0.999 }, formula).gamma).toEqual(near([[2]]));
});

it("bumps nothing that the engine reads off its solution, and shares jobs between rules", () => {
  const readings = { byTerm: { spots: (sums) => [sums[1]] }, gamma: (sums) => [[2 * sums[1]]] };
  expect(greeksOf(HESTON, ({ spots }) => (spots[0] === 1 ? 0 : NaN), readings)).toMatchObject({
    delta: [7],
    gamma: [[14]],
  });
  const trade = resolved(HESTON);
  expect(ruleOf(trade).jobs.length - ruleOf(trade, readings).jobs.length).toBe(2 * JOBS.length);
  expect(ruleOf(trade).jobs[3]).toBe(ruleOf(trade).jobs[3]);
});
