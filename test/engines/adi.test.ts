import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FactorLines } from "../../src/engines/adi/factor-lines.js";
import { PLAIN_LOOPS } from "../../src/engines/adi/loops.js";
import { meshOver, nodesOf } from "../../src/engines/adi/mesh.js";
import { PriceLines } from "../../src/engines/adi/price-lines.js";
import { SparseCombination } from "../../src/engines/adi/sparse.js";
import { diagnosis } from "../../src/pricing/price.js";
import { runHere } from "../../src/pricing/run.js";
import { gridsOf } from "../support/adi.js";
import { fourier, fxEuropean } from "../support/factor-oracles.js";
import { expectClose } from "../support/pricing.js";
import { fixture, seeds } from "../support/trades.js";

const reference = (name) => fixture("factors").find(({ id }) => id === name);
const orders = (errors) => errors.slice(1).map((error, k) => Math.log2(Math.abs(errors[k] / error)));

function expectSecondOrder(errors, slack) {
  for (const order of orders(errors)) expect(Math.abs(order - 2), `${orders(errors)}`).toBeLessThan(slack);
}

describe("a single grid is of second order", () => {
  it.each([
    ["heston", [2, 4, 8]],
    ["scott", [1, 2, 4]],
    ["heston-down-out", [1, 2, 4]],
    ["heston-put-on-call", [1, 2, 4]],
    ["fx-ten-years", [1, 2]],
  ])("%s", (id, finenesses) => {
    const { trade, price } = reference(id);
    const { value, axes } = gridsOf(trade);
    expectSecondOrder(
      finenesses.map((fineness) => value(new Array(axes + 1).fill(fineness)) - price),
      0.2,
    );
  });

  // No published American has the digits for this, so the differences between grids stand for their errors.
  const changes = (values) => values.slice(1).map((value, k) => value - values[k]);
  const { value } = gridsOf(reference("heston-american").trade);

  it("with American exercise", () => expectSecondOrder(changes([2, 4, 8, 16].map((m) => value([m, m, m]))), 0.3));

  it("with American exercise, in time alone", () =>
    expectSecondOrder(changes([4, 8, 16, 32].map((m) => value([4, 2, m]))), 0.4));
});

it("stays stable on the thinnest grids, where the variance sits at 0", () => {
  const { trade, price } = reference("heston-no-feller");
  const { value } = gridsOf(trade);
  for (const fineness of [[64, 1, 1], [1, 64, 1], [16, 4, 1]]) expectClose(value(fineness), price, 0.05); // prettier-ignore
  const american = gridsOf({ ...trade, rho: -0.5, dividends: 0.04, exercise: "american" });
  expectClose(american.value([32, 2, 1]), american.value([2, 2, 2]), 0.15);
});

it.each([
  { maturity: 30, rate: 0.03, kappa: 1.5, xi: 0.5, rho: -0.7 },
  { maturity: 10, rate: 0.1, kappa: 1.5, xi: 1, rho: -0.7 },
  { maturity: 15, rate: 0.03, kappa: 10, xi: 1.5, rho: -0.9 },
])("keeps an American's long steps stable, and near a Bermudan's value: %j", (terms) => {
  const put = { type: "put", spots: 100, strike: 100, model: "heston", v0: 0.04, theta: 0.04, ...terms };
  const exerciseTimes = seeds(200, 1).map((k) => (k * terms.maturity) / 200);
  const bermudan = gridsOf({ ...put, exercise: "bermudan", exerciseTimes }).value([1, 1, 1]);
  const { value } = gridsOf({ ...put, exercise: "american" });
  for (const fineness of [[2, 2, 2], [8, 1, 2]]) expectClose(value(fineness), bermudan, 0.03); // prettier-ignore
});

it("carries a kink across an uneven mesh with next to no diffusion", () => {
  const market = { model: "heston", v0: 1e-4, theta: 0, kappa: 1.5, xi: 0.5, rho: -0.7, rate: 0.1, dividends: 0.05 };
  const call = { ...market, type: "call", spots: [100], strike: 120, maturity: 5 };
  // The barrier holds the mesh still, and is too far away to be worth anything.
  const { value } = gridsOf({ ...call, barrierType: "down-out", barrier: 70 });
  expectClose(value([1, 1, 1]), 100 * Math.exp(-0.25) - 120 * Math.exp(-0.5), 0.05);
});

it("takes steps short enough for the lowest foreign rate", () => {
  const rates = { rate: 0.02, foreignRate: 0.05, rateKappa: [0, 0], rateTheta: [0, 0], rateVols: [0, 0.02] };
  const call = { type: "call", spots: [100], strike: 50, maturity: 20, model: "fx", vols: 0.1, ...rates };
  expectClose(gridsOf(call).value([1, 1, 4, 1]), fxEuropean(call), 0.02);
});

it("combines grids so that every error term up to its order cancels", () => {
  const combination = SparseCombination.first(2, false).next();
  const value = ([x, y, t]) => 7 + 3 / x ** 2 - 2 / y ** 2 + 5 / t ** 2 + 4 / (x * y) ** 2 + 1 / (x * y * t) ** 2;
  const total = combination.weights().reduce((sum, weight, k) => sum + weight * value(combination.grids[k]), 0);
  expect(total).toBeCloseTo(7, 12);
});

it("reports grids whose contributions sum to the price", () => {
  const { trade } = reference("heston");
  const { grids, price } = runHere(diagnosis(trade));
  expect(grids.reduce((sum, { contribution }) => sum + contribution, 0)).toBeCloseTo(price, 12);
  expect(grids[0].contribution).toBeCloseTo(fourier(trade), 2);
});

it("lays ascending nodes that cover the span, and keeps them when refined", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const focus = fc.record({ at: between(-2, 2), width: between(1e-4, 1), weight: between(0.2, 1) });
  fc.assert(
    fc.property(fc.array(focus, { minLength: 1, maxLength: 3 }), between(-2, -1e-3), (foci, anchor) => {
      const mesh = meshOver({ foci, lower: -3, upper: 3, anchor, closed: "lower" }, 0.3);
      const [coarse, fine] = [nodesOf(mesh, 1), nodesOf(mesh, 3)];
      expect([coarse[0], coarse.at(-1) > 2.999]).toEqual([anchor, true]);
      expect(fine.every((x, j) => j === 0 || x > fine[j - 1])).toBe(true);
      expectClose([...coarse], [...fine.filter((_, j) => j % 3 === 0)], 1e-9);
    }),
    { seed: 1, numRuns: 60 },
  );
});

describe("the solves along a line", () => {
  const nodes = Float64Array.from([-1, -0.6, -0.3, 0, 0.2, 0.5, 1.1]);

  it("inverts a factor's operator, which is exact on quadratics at its one-sided ends too", () => {
    const lines = new FactorLines(PLAIN_LOOPS, nodes, 1);
    lines.setCoefficients(
      nodes.map((_, j) => (j % 6 ? 1 : 0)),
      nodes.map((y) => -2 * y),
      false,
    );
    lines.factor(0.7);
    const x = nodes.map((y, j) => y * y - 0.7 * ((j % 6 ? 2 : 0) - 4 * y * y));
    lines.solve(x);
    expectClose([...x], [...nodes.map((y) => y * y)], 1e-12);
  });

  it.each([1, -1])("meets an obstacle with a force only where it binds, eliminating in direction %i", (way) => {
    const lines = new PriceLines(PLAIN_LOOPS, nodes, 1, -1, way);
    lines.diffusion.fill(0.03);
    lines.growth.fill(-0.5);
    lines.factor(1);
    const obstacle = nodes.map((x) => way * Math.expm1(x));
    const [r, x, force, applied] = [obstacle.map((g) => Math.max(g, 0)), ...[0, 1, 2].map(() => new Float64Array(7))];
    lines.solve(r, x);
    lines.brennanSchwartz(x, new Float64Array(7), obstacle, force);
    const none = { n: 1, down: [0], up: [0], across: [0], mixing: [0] };
    PLAIN_LOOPS.applyOperator({ price: lines, sides: [none, none], crossing: [0] }, x, -1, 0, 1, false, applied);
    expectClose([...applied], [...r.map((value, j) => value + force[j])], 1e-12);
    expect(force.filter((value) => value > 0).length).toBeGreaterThan(1);
    for (let j = 0; j < 7; j++) expect(Math.min(x[j] - obstacle[j], force[j])).toBeCloseTo(0, 12);
  });
});
