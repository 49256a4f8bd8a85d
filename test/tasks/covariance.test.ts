import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { spectrum } from "../../src/covariance/factor.js";
import { covarianceOf, inspectCovariance, principalComponents, repairCorrelation } from "../../src/tasks/covariance.js";
import { validate } from "../../src/terms/validate.js";
import { closeToMatrix } from "../support/matrices.js";

const square = (d, entry) => Array.from({ length: d }, (_, i) => Array.from({ length: d }, (_, j) => entry(i, j)));
const uniform = (d, rho) => square(d, (i, j) => (i === j ? 1 : rho));

// prettier-ignore
describe("the nearest correlation matrix", () => {
  it("is that of Higham (2002), section 4", () => {
    const repair = repairCorrelation([[1, 1, 0], [1, 1, 1], [0, 1, 1]]);
    expect(repair.correlation).toEqual(closeToMatrix([[1, 0.7607, 0.1573], [0.7607, 1, 0.7607], [0.1573, 0.7607, 1]], 4));
    expect(repair.distance).toBeCloseTo(0.5278, 4);
    expect(repair.smallestEigenvalue).toBeCloseTo(1 - Math.SQRT2, 12);
    expect(repair.largestChange).toMatchObject({ from: 1, to: expect.closeTo(0.7607, 4) });
  });

  it("to a uniform one is uniform, at −1/(d − 1) or 1", () => {
    expect(repairCorrelation(uniform(11, -0.5)).correlation).toEqual(closeToMatrix(uniform(11, -0.1), 9));
    expect(repairCorrelation(uniform(2, 1.2)).correlation).toEqual(closeToMatrix(uniform(2, 1), 9));
  });

  it("to a valid one is that one, and to a covariance is that of its correlation", () => {
    expect(repairCorrelation(uniform(4, 0.3))).toMatchObject({ correlation: uniform(4, 0.3), distance: 0 });
    const covariance = square(3, (i, j) => (i === j ? 1 : -0.9) * (i + 2) * (j + 2) * 0.01);
    expect(repairCorrelation(covariance).correlation).toEqual(closeToMatrix(uniform(3, -0.5), 9));
  });

  it("passes validation, and meets the conditions for the optimum", () => {
    const matrices = fc.integer({ min: 2, max: 14 }).chain((d) =>
      fc.array(fc.integer({ min: -11, max: 11 }), { minLength: d * d, maxLength: d * d })
        .map((tenths) => square(d, (i, j) => (i === j ? 1 : tenths[Math.min(i, j) * d + Math.max(i, j)] / 10))));
    const check = (matrix) => {
      const { correlation, changes } = repairCorrelation(matrix);
      const d = matrix.length;
      validate({ type: "put", spots: Array(d).fill(1), strike: 1, maturity: 1, rate: 0, vols: 0.2, correlation });
      // X is nearest to A exactly if some Z ⪰ 0 with ZX = 0 equals X − A off the diagonal.
      const times = (left, i, j) => left[i].reduce((sum, x, k) => sum + x * correlation[k][j], 0);
      const z = square(d, (i, j) => (i === j ? -times(changes, i, i) : changes[i][j]));
      expect(square(d, (i, j) => times(z, i, j))).toEqual(closeToMatrix(square(d, () => 0), 7));
      expect(spectrum(z).values[d - 1]).toBeGreaterThan(-1e-7);
    };
    fc.assert(fc.property(matrices, check), { seed: 4, numRuns: 150 });
  });

  it.each([
    [[[1, 0.5], [0.2, 1]], /must be symmetric/],
    [[[1, 60], [60, 1]], /For 60% enter 0.6/],
    [[[1, 0.5], [0.5, 0.1]], /row 2, column 2 is 0.1/],
  ])("is not sought for a slip: %j", (matrix, message) => expect(() => repairCorrelation(matrix)).toThrow(message));
});

// prettier-ignore
describe("a covariance", () => {
  it("is built from volatilities and a correlation", () => {
    expect(covarianceOf({ vols: [0.2, 0.3], correlation: 0.5 })).toEqual(closeToMatrix([[0.04, 0.03], [0.03, 0.09]]));
    expect(covarianceOf({ vols: 0.2, correlation: uniform(2, -1) })).toEqual(closeToMatrix([[0.04, -0.04], [-0.04, 0.04]]));
  });

  it.each([
    [{ vols: [20, 30], correlation: 0.5 }, /For 20% enter 0.2/],
    [{ vols: [0.2, 0.3], correlation: uniform(3, 0) }, /2 entries, but correlation has 3 rows/],
    [{ vols: 0.2, correlation: uniform(3, -0.9) }, /smallest eigenvalue is -0.8\. SGNEARESTCORR/],
  ])("is refused for bad input: %#", (input, message) => expect(() => covarianceOf(input)).toThrow(message));

  it("has principal components", () => {
    const { variances, shares, cumulativeShares, loadings } = principalComponents([[73, 36], [36, 52]]);
    expect([variances, shares, cumulativeShares]).toEqual(closeToMatrix([[100, 25], [0.8, 0.2], [0.8, 1]]));
    expect(loadings).toEqual(closeToMatrix([[0.8, 0.6], [-0.6, 0.8]]));
  });

  it("has components of no variance if it is singular, and none if it is invalid", () => {
    expect(principalComponents(uniform(3, 1)).variances).toEqual([expect.closeTo(3, 12), 0, 0]);
    expect(() => principalComponents(uniform(3, -0.9))).toThrow(/SGNEARESTCORR/);
  });

  it("can be inspected whether or not it is valid", () => {
    expect(inspectCovariance({ vols: 0.5, correlation: uniform(3, 0.5) }).problem).toBeUndefined();
    expect(inspectCovariance({ vols: 0.5, correlation: uniform(3, -0.9) })).toMatchObject({
      problem: expect.stringMatching(/positive semidefinite/),
      smallestEigenvalue: expect.closeTo(-0.8, 12),
      components: { variances: closeToMatrix([[0.475, 0.475, -0.2]])[0] },
    });
  });
});
