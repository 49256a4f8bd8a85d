// Each model's operator, applied to functions whose rate of change under it is known.
import { expect, it } from "vitest";
import { dynamicsOf } from "../../src/models/dynamics.js";
import { resolved } from "../support/resolved.js";

const CONTRACT = { type: "put", strike: 1, maturity: 2, rate: 0.05 };
const TWO = { ...CONTRACT, spots: [1, 2], dividends: [0.01, 0.02], correlation: 0.4 };
const FACTOR = { kappa: [2, 3], xi: [0.5, 0.3], rho: [-0.5, -0.7] };

/** The operator applied to exp(Σ powers[k] · xₖ), over that function, at today's point. */
function rateOf(terms, powers) {
  const dynamics = dynamicsOf(resolved(terms));
  const factor = ({ axis, order, coefficient = () => 1 }) =>
    coefficient(dynamics.axes[axis].today) * powers[axis] ** order;
  return dynamics.terms.reduce(
    (sum, { scale, factors }) => sum + factors.reduce((product, one) => product * factor(one), scale),
    0,
  );
}

/** The covariance of two axes per unit of time. */
function covariance(terms, i, j) {
  const at = (a, b) =>
    rateOf(
      terms,
      [0, 1, 2, 3].map((k) => (k === i ? a : k === j ? b : 0)),
    );
  return at(1, 1) - at(1, 0) - at(0, 1) + at(0, 0);
}

it.each([
  [{ model: "heston", v0: [0.09, 0.04], theta: 0.05 }, [0.3, 0.2], [0.3, 0.2]],
  [{ model: "steinstein", y0: [-0.3, 0.2], theta: 0.2 }, [0.3, 0.2], [1, 1]],
  [{ model: "schobelzhu", y0: [-0.3, 0.2], theta: 0.2 }, [-0.3, 0.2], [1, 1]],
  [{ model: "scott", y0: [0.3, 0.2].map(Math.log), theta: -1 }, [0.3, 0.2], [1, 1]],
])("$model on two assets has the stated forwards and covariances", (model, vols, noises) => {
  const terms = { ...TWO, ...FACTOR, ...model };
  expect(rateOf(terms, [0, 1, 0, 0])).toBeCloseTo(-0.02, 14);
  expect(covariance(terms, 0, 1)).toBeCloseTo(0.4 * vols[0] * vols[1], 14);
  expect(covariance(terms, 0, 2)).toBeCloseTo(-0.5 * vols[0] * 0.5 * noises[0], 14);
  expect(covariance(terms, 0, 3)).toBeCloseTo(0.4 * -0.7 * vols[0] * 0.3 * noises[1], 14);
  expect(covariance(terms, 2, 3)).toBeCloseTo(0.4 * 0.35 * 0.15 * noises[0] * noises[1], 14);
});

it("Black–Scholes on two assets has the stated forwards and covariance", () => {
  const terms = { ...TWO, vols: [0.3, 0.2] };
  expect(rateOf(terms, [1, 0])).toBeCloseTo(-0.01, 14);
  expect(covariance(terms, 0, 1)).toBeCloseTo(0.024, 14);
});

it("FX takes the quanto term off the foreign rate's drift", () => {
  const rates = { foreignRate: 0.02, rateKappa: [0.3, 0.5], rateTheta: [0.04, 0.06], rateVols: [0.01, 0.02] };
  const terms = { ...CONTRACT, model: "fx", spots: 1, vols: 0.1, correlation: 0.5, ...rates };
  expect(rateOf(terms, [1, 0, 0])).toBeCloseTo(-0.02, 14);
  expect((rateOf(terms, [0, 0, 1]) - rateOf(terms, [0, 0, -1])) / 2).toBeCloseTo(0.5 * 0.04 - 0.5 * 0.1 * 0.02, 14);
});
