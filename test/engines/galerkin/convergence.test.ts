import { describe, expect, it } from "vitest";
import { Resolvent } from "../../../src/engines/galerkin/gmres.js";
import { march, marchBack } from "../../../src/engines/galerkin/march.js";
import { SparseOperator } from "../../../src/engines/galerkin/operator.js";
import { project } from "../../../src/engines/galerkin/projection.js";
import { hpSubsteps, thetaSubsteps } from "../../../src/engines/galerkin/time.js";
import { dot } from "../../../src/math/vectors.js";
import { curvature, slope, term } from "../../../src/models/model.js";
import {
  evolve,
  geometricCall,
  hestonTable,
  kouPut,
  manufactured,
  uniformSpace,
} from "../../support/galerkin-papers.js";
import { fixture, seeds } from "../../support/trades.js";

const ratios = (errors) => errors.slice(1).map((error, k) => errors[k] / error);

describe("in time", () => {
  // Modes from slow to stiff, as a kinked payoff has, and one pair that oscillates.
  const rates = seeds(30).map((k) => -0.1 * 1.6 ** k);
  const operator = {
    size: rates.length,
    add(u, out) {
      rates.forEach((rate, k) => (out[k] += (k < 2 ? -1 : rate) * u[k]));
      out[0] += u[1];
      out[1] -= u[0];
    },
    diagonalPart: () => ({ diagonal: Float64Array.from(rates), blocks: [] }),
  };
  const exact = rates.map((rate, k) => (k < 2 ? (Math.cos(1) + (k ? -1 : 1) * Math.sin(1)) / Math.E : Math.exp(rate)));
  function errorOf(substeps) {
    const u = new Float64Array(rates.length).fill(1);
    evolve(operator, u, 1, substeps, 1e-13);
    return Math.hypot(...u.map((value, k) => value - exact[k]));
  }

  it("hp-dG converges exponentially in the number of steps", () => {
    const errors = [2, 3, 4, 5, 6, 7].map((steps) => errorOf(hpSubsteps(seeds(steps, 1), 0.3)));
    for (const ratio of ratios(errors)) expect(ratio).toBeGreaterThan(5);
    expect(errors.at(-1)).toBeLessThan(1e-6);
  });

  it("the damped θ-scheme is of second order", () => {
    for (const ratio of ratios([16, 32, 64].map((steps) => errorOf(thetaSubsteps(steps)))))
      expect(ratio).toBeCloseTo(4, 0);
  });
});

describe("in space", () => {
  const { trade, price } = fixture("galerkin").find(({ id }) => id === "kou-one");

  it("Kou's put converges at the rate 2", () => {
    const errors = [9, 10, 11].map((level) => kouPut(trade, [35.777], level).price - price);
    for (const ratio of ratios(errors)) expect(ratio).toBeCloseTo(4, 0);
  });

  it("a sparse grid beats a full one of more unknowns", () => {
    const [sparse, full] = [geometricCall(6, false), geometricCall(4, true)];
    expect(sparse.unknowns).toBeLessThan(full.unknowns);
    expect(sparse.error).toBeLessThan(full.error);
  });

  it("the manufactured volatility problem converges at second order but for logarithms, in 2 and 4 dimensions", () => {
    for (const n of [1, 2]) {
      const [ratio] = ratios([3, 4].map((level) => manufactured(n, level).error));
      expect(ratio).toBeGreaterThan(2.5);
    }
  });

  it("iteration counts stay bounded as the level grows", () => {
    // Until the mesh resolves the diffusion of one step, the systems are near the identity.
    const counts = [8, 9, 10, 11].map((level) => kouPut(trade, [1], level, hpSubsteps([1], 0.5)).iterations);
    expect(Math.max(...counts)).toBeLessThan(30);
    expect(counts[3]).toBeLessThanOrEqual(counts[1] + 1);
  });

  it("and do so where the coefficients degenerate", () => {
    const [coarse, fine] = [5, 7].map((level) => hestonTable(level, "hpdg"));
    expect(fine.iterations).toBeLessThan(1.5 * coarse.iterations);
    expect(Math.abs(fine.prices[0] - 0.102052)).toBeLessThan(1.4e-3);
  });
});

it.each([
  ["hp-dG", hpSubsteps([1, 2, 3, 4], 0.5)],
  ["θ", thetaSubsteps(100)],
])("the sensitivity equation gives a sine wave's derivatives by diffusion and drift under %s", (_, substeps) => {
  // Under a·∂² the wave decays like exp(−a), and by symmetry a drift does not move its crest.
  const space = uniformSpace([[0, Math.PI]], 6);
  const generator = (...terms) => ({ terms, jumps: [] });
  const solver = (isTransposed) =>
    new Resolvent(new SparseOperator(space, generator(term(0.7, curvature(0))), isTransposed), 1e-11, 200);
  const [u, trajectory] = [project(space, 1, () => Math.sin), []];
  march(solver(false), substeps, u, trajectory);
  const response = marchBack(solver(true), substeps, space.probe([Math.PI / 2]), trajectory);
  expect(dot(space.probe([Math.PI / 2]), u)).toBeCloseTo(Math.exp(-0.7), 3);
  expect(response(new SparseOperator(space, generator(term(1, curvature(0)))))).toBeCloseTo(-Math.exp(-0.7), 3);
  expect(response(new SparseOperator(space, generator(term(1, slope(0)))))).toBeCloseTo(0, 6);
});
