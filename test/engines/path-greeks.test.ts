import { expect, it } from "vitest";
import { PathsScheme } from "../../src/engines/paths/scheme.js";
import { greeks, price } from "../../src/library.js";
import { PATHS } from "../../src/pricing/engines/paths.js";
import { displacedSurface } from "../support/displaced.js";
import { expectClose } from "../support/pricing.js";
import { resolved } from "../support/resolved.js";
import { displacedBasket, rippledNote } from "../support/smile-path-trades.js";
import { seeds } from "../support/trades.js";

it("gives a digital the Greeks of its displaced law, when the smile moves with the spot", () => {
  const terms = { type: "put", payout: 1, spots: [100], maturity: 0.5, rate: 0 };
  const volSurface = displacedSurface([0.24], () => 100, 1, [0.25, 0.5]);
  const found = greeks({ ...terms, strike: 88, volSurface, sticky: "moneyness", method: "paths", level: 3 });
  const at = (spot) => price({ ...terms, strike: 50 + (50 * 88) / spot, vols: 0.12, tolerance: 1e-9 }).price;
  expectClose(found.delta, at(100.5) - at(99.5), 2e-2);
  expectClose(found.gamma[0], 4 * (at(100.5) - 2 * at(100) + at(99.5)), 0.1);
  expect(found.vegaByTime).toHaveLength(2);
  expectClose(found.vega, found.vegaByTime[0] + found.vegaByTime[1], 3e-2);
});

it.each(["strike", "moneyness"])("gives a note on a rippled smile the grids' Greeks, sticky by %s", (sticky) => {
  const note = { ...rippledNote(1, 1), initialSpots: [120], barrierTimes: "maturity", sticky };
  const [found, expected] = [greeks({ ...note, method: "paths", level: 6 }), greeks({ ...note, tolerance: 3e-4 })];
  expect(expected.method).toBe("combination");
  for (const name of ["delta", "vega", "rho"]) expectClose(found[name], expected[name], 4e-2);
  for (const name of ["vegaByTime", "theta"]) expectClose(found[name], expected[name], 0.1);
  expect(found.greeksError).toBeLessThan(0.05);
  expectClose(found.gamma[0], expected.gamma[0], 3 * found.greeksError);
});

it("counts the bias of a window in the error of a smile's Greeks", () => {
  const { trade } = displacedBasket(1, 2);
  const [found, expected] = [
    greeks({ ...trade, method: "paths", level: 3 }),
    greeks({ ...trade, method: "combination", tolerance: 3e-4 }),
  ];
  expect(found.greeksError).toBeLessThan(0.05);
  expectClose(found.gamma.flat(), expected.gamma.flat(), 3 * found.greeksError);
  const [rule] = PATHS.greekRules(resolved(trade), new PathsScheme(resolved(trade)));
  expect(rule.bias).toBeGreaterThan(1e-3);
  expect(found.greeksError).toBeGreaterThan(rule.bias);
});

it("gives an autocallable on three assets the series' Greeks, cross gammas included", () => {
  const note = {
    ...{
      type: "note",
      spots: [100, 96, 103],
      initialSpots: [100, 100, 100],
      vols: [0.25, 0.3, 0.35],
      correlation: 0.5,
    },
    ...{ rate: 0.03, maturity: 1, observationTimes: "quarterly", autocallBarrier: 1, coupon: 0.025 },
    ...{ couponBarrier: 0.7, memory: true, knockIn: 0.7, barrierTimes: "maturity" },
  };
  const [found, expected] = [greeks({ ...note, method: "paths", level: 4 }), greeks({ ...note, tolerance: 1e-4 })];
  expect(expected.method).toBe("spectral");
  expect(found.greeksError).toBeLessThan(0.03);
  expectClose(found.gamma.flat(), expected.gamma.flat(), 0.05);
  expectClose(found.cega.flat(), expected.cega.flat(), 0.05);
  for (const name of ["delta", "vega", "rho", "theta", "dividendRho"]) expectClose(found[name], expected[name], 0.015);
});

it("follows the series' ladder of gamma a week before an observation, with no jags", () => {
  const times = seeds(5).map((k) => 1 / 52 + k / 4);
  const note = {
    ...{ type: "note", initialSpots: [100, 100], vols: [0.25, 0.3], correlation: 0.5, rate: 0.03, maturity: times[4] },
    ...{ observationTimes: times, autocallBarrier: 1, coupon: 0.025, couponBarrier: 0.7, memory: true },
    ...{ knockIn: 0.6, barrierTimes: "maturity" },
  };
  const ladder = (terms) => seeds(6).map((k) => greeks({ ...note, ...terms, spots: [101 + k / 5, 105] }).gamma[0][0]);
  const [found, expected] = [ladder({ method: "paths", level: 4 }), ladder({ method: "spectral", tolerance: 1e-4 })];
  expectClose(found, expected, 0.08);
  const bends = found.slice(2).map((gamma, k) => Math.abs(gamma - 2 * found[k + 1] + found[k]));
  expect(Math.max(...bends)).toBeLessThan(0.04 * Math.max(...expected.map(Math.abs)));
});
