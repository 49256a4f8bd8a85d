// Reisinger and Wittum's truncation (§3.2) and expansion (§3.3).
import { EigenvalueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { differences, expectGreeks } from "../support/differences.js";
import { extrapolatedLattice, spelledOut } from "../support/oracles.js";
import { expectWithin } from "../support/pricing.js";
import { randomTrade, referenceTrade, seeds } from "../support/trades.js";

// Their Tables 3 and 4, recomputed from their Table 1 with the full drift kept.
it.each([
  [1, 0, 0.180619],
  [2, 0, 0.17923],
  [3, 0, 0.178624],
  [4, 0, 0.17691],
  [5, 0, 0.175839],
  [1, 1, 0.175775],
  [3, 2, 0.175839],
  [5, 2, 0.175839],
])("gives the five-asset put at rank %i and order %i", (rank, order, expected) => {
  for (const method of ["quadrature", "combination"]) {
    expectWithin(price({ ...referenceTrade("dax5"), rank, order, method, tolerance: 2e-7 }), expected, 5e-7);
  }
});

/** The ordinary trade that has only these principal axes, and the variance of the others as a dividend. */
function subProblem(input, axes) {
  const { vols, correlation, dividends, ...rest } = spelledOut(input);
  const full = correlation.map((row, i) => row.map((rho, j) => rho * vols[i] * vols[j]));
  const { realEigenvalues, eigenvectorMatrix: q } = new EigenvalueDecomposition(full, { assumeSymmetric: true });
  const columns = axes.map((k) => vols.length - 1 - k);
  const entry = (i, j) => columns.reduce((total, k) => total + realEigenvalues[k] * q.get(i, k) * q.get(j, k), 0);
  const left = vols.map((_, i) => Math.sqrt(entry(i, i)));
  return {
    ...rest,
    vols: left,
    correlation: left.map((a, i) => left.map((b, j) => entry(i, j) / (a * b))),
    dividends: dividends.map((dividend, i) => dividend + (vols[i] ** 2 - left[i] ** 2) / 2),
  };
}

/** The expansion as the sum of its one-axis and two-axis terms, each sub-problem priced by itself. */
function bySubProblems(trade, rank, order, tolerance) {
  const dropped = seeds(trade.spots.length - rank, rank);
  const u = (...extra) => price({ ...subProblem(trade, [...seeds(rank), ...extra]), tolerance }).price;
  const [base, singles] = [u(), new Map(dropped.map((j) => [j, u(j)]))];
  let total = base;
  for (const j of order > 0 ? dropped : []) {
    total += singles.get(j) - base;
    for (const k of order > 1 ? dropped.filter((other) => other > j) : [])
      total += u(j, k) - singles.get(j) - singles.get(k) + base;
  }
  return total;
}

function longOnly(seed, assets) {
  const trade = randomTrade(seed, assets, { mild: true });
  const weights = trade.weights.map(Math.abs);
  return { ...trade, weights, strike: trade.spots.reduce((total, spot, i) => total + weights[i] * spot, 0) };
}

describe("is the sum of its sub-problems", () => {
  it.each(seeds(12))("European %i", (seed) => {
    const [rank, order] = [1 + (seed % 2), seed % 3];
    const trade =
      seed % 4 ? longOnly(seed, 6) : { ...longOnly(seed, 6), payoff: "geometric", weights: 1 / 6, strike: 100 };
    const result = price({ ...trade, rank, order });
    expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
    expectWithin(result, bySubProblems(trade, rank, order, 1e-10), 1e-8 * result.notional);
  });

  it("American", () => {
    const trade = { ...longOnly(1, 3), type: "put", rate: 0.06, exercise: "american" };
    const result = price({ ...trade, rank: 1, order: 1 });
    expectWithin(result, bySubProblems(trade, 1, 1, 1e-6), 3e-6 * result.notional);
  });

  it("an American of rank 1, on a lattice", () => {
    const trade = referenceTrade("two-american");
    const truth = extrapolatedLattice(subProblem(trade, [0]), 1200);
    expectWithin(price({ ...trade, rank: 1 }), truth.price, truth.error);
  });
});

describe("has the derivatives of its own price as Greeks", () => {
  it.each([
    [1, 0, "basket"],
    [2, 0, "basket"],
    [1, 1, "basket"],
    [1, 2, "basket"],
    [1, 1, "geometric"],
  ])("European of rank %i and order %i on a %s", (rank, order, payoff) => {
    const trade = { ...longOnly(5, 4), payoff, ...(payoff === "geometric" && { weights: 0.25, strike: 100 }) };
    const expected = differences((moved) => bySubProblems(moved, rank, order, 1e-12), trade, 5e-4);
    expectGreeks(greeks({ ...trade, rank, order }), expected, 2e-4);
  });

  it("American", () => {
    const trade = { ...referenceTrade("two-american"), rank: 1 };
    expectGreeks(
      greeks(trade),
      differences((moved) => price({ ...moved, level: 6 }).price, trade, 0.01),
      5e-3,
    );
  });
});
