import { describe, expect, it } from "vitest";
import { MixingScheme } from "../../src/engines/mixing/scheme.js";
import { slowBiasOf } from "../../src/engines/mixing/slow-bias.js";
import { solveMixing } from "../../src/engines/mixing/solve.js";
import { greeks, price } from "../../src/library.js";
import { mellinPrice } from "../support/mellin.js";
import { correlatedGeometric, independentRainbow } from "../support/transform-oracles.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose, expectEveryLevel } from "../support/pricing.js";
import { stulz } from "../support/rainbows.js";
import { CONTRACT, GEOMETRIC, HESTON, SIGNED } from "../support/mixing-trades.js";
import { resolved } from "../support/resolved.js";
import { seeds } from "../support/trades.js";

const STEADY = { ...CONTRACT, vols: [0.2, 0.3] };
const byPaths = (trade) => price({ ...trade, method: "paths", level: 3 });

describe("every level covers the price of", () => {
  const independent = { ...HESTON, correlation: 0 };
  const worst = { ...independent, payoff: "worst" };
  const lists = ["spots", "v0", "kappa", "theta", "xi", "rho"];
  const four = {
    ...independent,
    ...Object.fromEntries(lists.map((name) => [name, [...HESTON[name], ...HESTON[name]]])),
  };
  const byLevels = (trade) => independentRainbow(trade, 8);
  const exchange = { type: "call", weights: [1, -1], strike: 0 };
  const margrabe = (vols) => () => blackScholes({ ...STEADY, type: "call", spots: [100], strike: 95, rate: 0, vols });
  const still = { ...SIGNED, xi: 0, ...exchange };
  const logs = [0.2, 0.3].map(Math.log);
  it.each([
    ["a geometric basket that breaks Feller's condition", { ...independent, payoff: "geometric" }, mellinPrice],
    ["a put on the worst", worst, byLevels],
    ...["put", "call"].flatMap((type) =>
      ["worst", "best"].map((payoff) => [`a ${type} on the ${payoff} of four`, { ...four, type, payoff }, byLevels]),
    ),
    ["a digital on the best", { ...worst, payoff: "best", payout: 1 }, independentRainbow],
    ["correlated volatilities", GEOMETRIC, (trade) => correlatedGeometric(trade).price],
    ["a call by parity", { ...independent, type: "call", weights: [1, 0], rho: 0.5 }, mellinPrice],
    [
      "a call on the best of steady assets",
      { ...HESTON, type: "call", payoff: "best", xi: 0 },
      () => stulz({ ...STEADY, type: "call", payoff: "best" }),
    ],
    [
      "a put on the worst of four steady and correlated assets",
      { ...four, payoff: "worst", xi: 0, correlation: 0.6 },
      () => price({ ...STEADY, payoff: "worst", spots: four.spots, vols: [0.2, 0.3, 0.2, 0.3] }).price,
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

it("has the Greeks of correlated volatilities", () => {
  const found = greeks({ ...GEOMETRIC, method: "paths", level: 4 });
  const slope = (at) => [1e-3, -1e-3].reduce((all, h) => all + correlatedGeometric({ ...GEOMETRIC, ...at(h) }).price / h, 0) / 2; // prettier-ignore
  const bumps = [(h) => ({ y0: [0.2 + h, 0.3] }), (h) => ({ correlation: 0.6 + h }), (h) => ({ maturity: 1 - h })];
  expectClose([found.vega[0], found.cega[0][1], found.theta], bumps.map(slope), 2e-2);
  expectClose(found.delta[0], slope((h) => ({ spots: [100 + h, 95] })), 5e-3); // prettier-ignore
});

it("covers a bias that the change from coarser steps does not show", () => {
  const near = { v0: 0.04, theta: 0.04, kappa: 1.5, xi: 0.8, rho: -0.95 };
  const trade = { ...HESTON, ...near, payoff: "worst", spots: [100, 100], correlation: 0.9 };
  const scheme = new MixingScheme(resolved(trade), 0);
  const { steps } = scheme.plan(false).jobs[0];
  const jobs = seeds(8).map((scramble) => ({ scramble, first: 0, end: 1024, cost: 0, steps: 8 * steps, span: 8 }));
  const bias = solveMixing(scheme.problem, jobs).reduce((total, [change]) => total + change, 0) / 8 / 1024;
  const changeTo = ({ market }) => byPaths({ ...trade, correlation: market.correlation }).price - byPaths(trade).price;
  expect(bias).toBeGreaterThan(0.02);
  expect(slowBiasOf(resolved(trade), steps, changeTo)(steps)).toBeGreaterThan(bias);
});

describe("where a variance lingers at 0", () => {
  const one = { model: "heston", spots: [100], maturity: 2, rate: 0.02, v0: 0.04, theta: 0.04, xi: 0.8, rho: -0.9 };
  const padded = { spots: [100, 100], weights: [1, 0], correlation: 0.5, method: "paths", level: 3 };

  it.each([0, 0.2])("covers the Fourier price of a digital beside the peak, with κ = %d", (kappa) => {
    const digital = { ...one, kappa, type: "call", strike: 112, payout: 10 };
    const found = price({ ...digital, ...padded });
    expect(Math.abs(found.price - price(digital).price)).toBeLessThan(found.error);
  });

  it.each([0, 0.05])("gives the Fourier derivatives by κ and θ, with κ = %d", (kappa) => {
    const put = { ...one, kappa, maturity: 1, type: "put", strike: 105 };
    const simulated = { ...put, ...padded, level: undefined, tolerance: 3e-4 };
    const [exact, found] = [put, simulated].map((trade) => greeks(trade).parameters);
    for (const name of ["kappa", "theta"]) {
      expect(Math.abs(found[name][0] - exact[name][0])).toBeLessThanOrEqual(0.08 * exact[name][0] + 1e-9);
    }
  });
});
