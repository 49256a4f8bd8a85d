import { describe, expect, it } from "vitest";
import { sampleCovariance, weightedCovariance } from "../../src/covariance/estimate.js";
import { closeToMatrix } from "../support/matrices.js";

// prettier-ignore
describe("log returns of (0.1, −0.1, 0.3) and (0, 0.2, 0.1)", () => {
  const returns = [[0.1, -0.1, 0.3], [0, 0.2, 0.1]];

  it("have a sample covariance about their means of 0.1", () => {
    // Deviations (0, −0.2, 0.2) and (−0.1, 0.1, 0), over 2, times 10.
    expect(sampleCovariance(returns, 10)).toEqual(closeToMatrix([[0.4, -0.1], [-0.1, 0.1]]));
  });

  it("have a weighted covariance about zero, the newest weighing most", () => {
    // Weights (1, 2, 4) / 7, times 7.
    expect(weightedCovariance(returns, 7, 0.5)).toEqual(closeToMatrix([[0.39, 0.08], [0.08, 0.12]]));
  });
});
