// European best-of and worst-of options against Stulz's formula, factor integrals and one-asset limits.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { price } from "../../../src/library.js";
import { blackScholes } from "../../support/oracles.js";
import { expectEveryLevel, expectWithin } from "../../support/pricing.js";
import { factorIntegral, KINDS, randomRainbow, rankOneIntegral, stulz } from "../../support/rainbows.js";
import { fixture, seeds } from "../../support/trades.js";

const MARKET = { strike: 100, maturity: 1.5, rate: 0.03 };
const TWO = { ...MARKET, spots: [95, 105], vols: [0.2, 0.35], dividends: [0.01, 0.04], correlation: 0.4 };

function expectConverged(result, truth, ownError, widest?) {
  expect(result.converged).toBe(true);
  expectEveryLevel(result, truth, ownError, widest);
}

it.each(fixture("rainbows").filter(({ trade }) => !trade.exercise))("$id", (reference) => {
  const result = price(reference.trade);
  expectWithin(result, reference.price, reference.error);
  expect(result.method).toBe("quadrature");
  expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
});

it("meets Stulz's formula to 1e-10", () => {
  const holds = (seed) => {
    const { trade } = randomRainbow(seed, 2);
    expectConverged(price({ ...trade, tolerance: 1e-10 }), stulz(trade), 1e-11);
  };
  fc.assert(fc.property(fc.nat(1e6), holds), { seed: 5, numRuns: 60 });
});

it.each([3, 4, 5, 6, 11, 20].map((assets) => [assets, 10 * assets]))(
  "meets the one-factor integral on %i assets, seed %i",
  (assets, seed) => {
    const { trade, exposures } = randomRainbow(seed, assets, { factors: 1, mild: true });
    expectConverged(price({ ...trade, tolerance: 1e-9 }), factorIntegral(trade, exposures, 0.15, 400), 1e-10);
  },
);

it("gives four and five assets a bar that covers the miss, and is not far above it", () => {
  const looseness = seeds(15).map((seed) => {
    const { trade, exposures } = randomRainbow(seed, 4 + (seed % 2), { factors: 1, mild: true });
    const [result, truth] = [price(trade), factorIntegral(trade, exposures, 0.2, 200)];
    expectWithin(result, truth, 1e-9);
    return result.error / Math.abs(result.price - truth);
  });
  expect(looseness.sort((a, b) => a - b)[7]).toBeLessThan(100);
});

it.each([
  [7, 1e-4],
  [10, 5e-4],
  [20, 2e-3],
])("meets a two-factor integral on %i assets to %f", (assets, tolerance) => {
  const { trade, exposures } = randomRainbow(assets, assets, { factors: 2, mild: true });
  expectConverged(price({ ...trade, tolerance }), factorIntegral(trade, exposures, 0.7, 60), 1e-3, tolerance);
});

it.each([1, 2, 3, 4, 5])("gets the same from both engines on %i assets", (assets) => {
  const { trade } = randomRainbow(assets, assets, { mild: true });
  const result = price({ ...trade, method: "combination", tolerance: assets < 4 ? 1e-5 : 1e-3 });
  expect(result.method).toBe("combination");
  expectConverged(result, price({ ...trade, tolerance: 1e-9 }).price, 1e-7, 1e-3);
});

it("refuses the lattice on six assets", () => {
  expect(() => price({ ...randomRainbow(0, 6).trade, method: "combination" })).toThrow("Use auto, quadrature or paths");
});

describe.each(KINDS)("a $type on the $payoff", (kind) => {
  const one = { ...MARKET, ...kind, spots: [95], vols: [0.2], dividends: [0.01] };

  it.each([1, 2, 12])("of %i identical assets is the option on one", (count) => {
    const result = price({ ...one, spots: new Array(count).fill(95), vols: 0.2, dividends: 0.01, correlation: 1 });
    expectWithin(result, blackScholes(one), 1e-11);
  });

  it("takes weights as holdings", () => {
    expectWithin(price({ ...TWO, ...kind, spots: [190, 21], weights: [0.5, 5] }), stulz({ ...TWO, ...kind }), 1e-10);
  });

  it.each([
    { strike: 1e-3 },
    { strike: 1e5 },
    { rate: -0.04 },
    { vols: [1.5, 1], maturity: 25 },
    { correlation: 0.999 },
  ])("meets Stulz with %o", (change) => {
    const trade = { ...TWO, ...kind, ...change };
    expectConverged(price(trade), stulz(trade), 1e-8);
  });

  it.each([
    ["opposite assets", [0.2, -0.35]],
    ["one riskless asset", [0, 0.35]],
    ["two riskless assets", [0, 0, 0.3]],
    ["no risk", [0, 0, 0]],
    ["five assets in step", [0.1, 0.2, 0.3, -0.2, 0.2]],
    ["fourteen assets in step", seeds(14).map((k) => 0.05 * (k - 4))],
  ])("on %s is an integral along a line", (_, loads) => {
    const trade = {
      ...MARKET,
      ...kind,
      spots: loads.map((_, i) => 100 + 4 * (i % 3)),
      vols: loads.map(Math.abs),
      correlation: loads.map((a) => loads.map((b) => (a < 0 === b < 0 ? 1 : -1))),
    };
    expectConverged(price({ ...trade, tolerance: 1e-3 }), rankOneIntegral(trade, loads), 1e-5, 1e-3);
  });

  it("on a singular matrix agrees with the lattice", () => {
    const trade = { ...MARKET, ...kind, spots: [100, 100, 100], vols: 0.25, correlation: -0.5 };
    const exact = price({ ...trade, tolerance: 1e-7 });
    expect(exact.converged).toBe(true);
    expectWithin(price({ ...trade, method: "combination" }), exact.price, exact.error);
  });

  it("pays its intrinsic value at maturity", () => {
    const expected = { "call best": 5, "call worst": 0, "put best": 0, "put worst": 5 };
    expect(price({ ...TWO, ...kind, maturity: 0 }).price).toBe(expected[`${kind.type} ${kind.payoff}`]);
  });
});
