// The analytic engines for one lognormal asset: closed forms, the exercise boundary's equation, and trinomial lattices.
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { route } from "../../src/pricing/route.js";
import { KINDS } from "../error-bars/kinds.js";
import { convolved } from "../support/convolution.js";
import { differences, expectGreeks } from "../support/differences.js";
import { earlyExercise } from "../support/early-oracles.js";
import { byBridges, randomBarrier } from "../support/one-asset.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose, expectWithin } from "../support/pricing.js";
import { resolved } from "../support/resolved.js";
import { fixture, seeds } from "../support/trades.js";

const PUT = { type: "put", spots: [100], strike: 100, maturity: 1, rate: 0.05, dividends: 0.01, vols: 0.2 };
const AMERICAN = { ...PUT, exercise: "american" };
const QUANTO = { assetRates: [0.01], fxVols: [0.15], fxCorrelation: [-0.6], fundingSpread: 0.01 };
const DIVIDENDS = { cashDividends: [[0.3, 2], [0.8, 2.5]] }; // prettier-ignore
const CURVES = { rate: undefined, vols: undefined, rateCurve: [[0.5, 0.03], [2, 0.05]], volCurve: [[0.4, 0.3], [1, 0.25]] }; // prettier-ignore

/** The oracles take one number for each term. */
const single = (oracle) => (trade) => oracle({ ...trade, vols: trade.vols[0], dividends: trade.dividends[0] });

function allGreeksOf(trade) {
  const { delta, gamma, vega, theta, rho, dividendRho, rhoByTime, vegaByTime } = greeks(trade);
  return { delta, gamma, vega, theta, rho, dividendRho, rhoByTime, vegaByTime };
}

it.each(fixture("one-asset"))("meets $id", ({ trade, price: expected, error }) => {
  for (const tolerance of [1e-5, trade.cashDividends || trade.rate < 0 ? 1e-6 : 1e-9]) {
    const found = price({ ...trade, tolerance });
    expect(found).toMatchObject({ method: "analytic", converged: true });
    expectWithin(found, expected, error, 1e-5);
  }
});

it.each([
  ["closed form", 12],
  ["closed form, barrier", 60],
  ["exercise boundary", 5],
])("keeps every %s inside its bar", (name, count) => {
  const { draw, truth } = KINDS[name];
  for (const trade of seeds(count).map(draw)) {
    const [found, { price: expected, error }] = [price(trade), truth(trade)];
    expect(found.method).toBe("analytic");
    expectWithin(found, expected, error + 1e-12, 1e-5);
  }
});

it.each([
  [{}, /^Closed/],
  [{ ...CURVES, ...DIVIDENDS, payout: 1 }, /^Closed/],
  [{ barrierType: "down-out", barrier: 90, vols: 0 }, /^ADI/],
  [{ exercise: "american", ...QUANTO }, /boundary/],
  [{ exercise: "american", type: "call", dividends: 0 }, /^Closed/],
  [{ exercise: "american", rate: -0.01, dividends: -0.03 }, /^Trinomial/],
  [{ exercise: "american", ...DIVIDENDS }, /^Trinomial/],
  [{ exercise: "american", vols: 0.001 }, /^Combination/],
  [{ exercise: "american", level: 2 }, /^Combination/],
])("routes %j", (terms, title) => expect(route(resolved({ ...PUT, ...terms })).engine.title).toMatch(title));

describe("closed forms", () => {
  it("take a negative weight or strike, and no time or volatility", () => {
    expectClose(
      price({ ...PUT, weights: -2, strike: -220 }).price,
      2 * blackScholes({ ...PUT, type: "call", spots: 100, strike: 110 }),
      1e-13,
    );
    expectClose(price({ ...PUT, type: "call", strike: -5 }).price, 100 * Math.exp(-0.01) + 5 * Math.exp(-0.05), 1e-14);
    expectClose(price({ ...PUT, strike: 120, vols: 0 }).price, 120 * Math.exp(-0.05) - 100 * Math.exp(-0.01), 1e-14);
    expect(greeks({ ...PUT, maturity: 0 })).toMatchObject({
      price: 0,
      delta: [-0.5],
      gamma: [[0]],
      method: "analytic",
    });
  });

  it.each([
    ["a drift that only just reaches the barrier at a low volatility", { vols: 0.001, rate: -0.095, rebate: 2 }],
    [
      "a rebate under a rate so negative that the usual formula fails",
      { rate: -0.05, dividends: -0.07, rebate: 5, maturity: 8 },
    ],
  ])("price %s", (_, terms) => {
    const trade = { ...PUT, barrierType: "down-out", barrier: 90, ...terms };
    expectWithin(price(trade), byBridges(trade, 400), 1e-10, 1e-9);
    expectGreeks(
      greeks(trade),
      differences(
        single((one) => byBridges(one, 200)),
        trade,
        trade.vols / 1000,
      ),
      1e-4,
    );
  });

  it.each(seeds(12).filter((seed) => seed % 3))("give the Greeks of barrier %i", (seed) => {
    const trade = randomBarrier(seed);
    const step = Math.min(1e-4, Math.abs(Math.log(trade.barrier / 100)) / 3);
    expectGreeks(greeks(trade), differences(single(byBridges), trade, step), 2e-4);
  });

  it("give the Greeks of a digital on curves as the quadrature does", () => {
    const trade = { ...PUT, ...CURVES, ...DIVIDENDS, ...QUANTO, payout: 10 };
    expectGreeks(greeks(trade), allGreeksOf({ ...trade, method: "quadrature" }), 1e-8);
  });

  it("pay the rebate of a barrier that is already met, with no risk left", () => {
    const found = greeks({ ...PUT, barrierType: "down-out", barrier: 100, rebate: 3 });
    expect(found).toMatchObject({ price: 3, error: 0, delta: [0], theta: 0, method: "analytic" });
  });
});

it.each([
  ["a quanto barrier", { ...QUANTO, barrierType: "up-out", barrier: 120, rebate: 1 }],
  ["an American put", { exercise: "american", tolerance: 1e-10 }],
  ["an American put whose yield is its rate", { exercise: "american", dividends: 0.05, tolerance: 1e-10 }],
  [
    "a quanto American call",
    { exercise: "american", type: "call", dividends: 0.08, weights: 2, strike: 180, ...QUANTO, tolerance: 1e-10 },
  ],
])("has Greeks that are the slopes of the price of %s", (_, terms) => {
  const trade = { ...PUT, ...terms };
  const found = greeks(trade);
  expectGreeks(
    found,
    differences((one) => price(one).price, trade, 1e-3),
    1e-4,
  );
  const at = (by) => price({ ...trade, dividends: trade.dividends + by }).price;
  expectClose(found.dividendRho, (at(1e-4) - at(-1e-4)) / 2e-4, 1e-4);
});

describe("Americans", () => {
  it.each([{}, DIVIDENDS, { ...DIVIDENDS, dividendModel: "proportional" }])(
    "that are exercised today have the Greeks of their payoff, with %j",
    (terms) => {
      const found = greeks({ ...AMERICAN, ...terms, strike: 250, rate: 0.1 });
      expect(found).toMatchObject({ gamma: [[0]], vega: [0], theta: 0, rho: 0, method: "analytic" });
      expectClose([found.price, found.delta], [150, -1], 1e-13);
    },
  );

  it("have the curvature 2 (r K − q S) / σ² S² just outside the boundary", () => {
    let [inside, outside] = [60, 100];
    while (outside - inside > 1e-5) {
      const spot = (inside + outside) / 2;
      if (greeks({ ...AMERICAN, spots: spot }).gamma[0][0] === 0) inside = spot;
      else outside = spot;
    }
    const { gamma, delta } = greeks({ ...AMERICAN, spots: outside + 1e-3 });
    expectClose(gamma, (2 * (5 - 0.01 * outside)) / (0.2 * outside) ** 2, 1e-3);
    expectClose(delta, -1, 1e-4);
  });

  it.each([
    ["put", "spot"],
    ["call", "escrowed"],
  ])("on lattices meet a convolution: a %s with %s dividends tomorrow and at expiry", (type, dividendModel) => {
    const trade = { ...AMERICAN, ...CURVES, type, dividendModel, cashDividends: [[1 / 365, 1], [0.55, 3], [1, 2]] }; // prettier-ignore
    const [found, expected] = [price(trade), convolved(trade)];
    expect(found.method).toBe("analytic");
    expectWithin(found, expected.price, expected.error);
  });

  it.each([
    ["put", "escrowed"],
    ["put", "spot"],
    ["call", "proportional"],
  ])("on lattices have the Greeks of the grids: a %s with %s dividends", (type, dividendModel) => {
    const trade = { ...AMERICAN, ...CURVES, ...DIVIDENDS, ...QUANTO, type, dividendModel, weights: 2, strike: 190 };
    expectGreeks(greeks(trade), allGreeksOf({ ...trade, method: "combination" }), 8e-3);
  });

  it.each([
    ["put", "spot", [[0.4, 45], [1, 30]]],
    ["call", "spot", [[0.3, 4], [1, 5]]],
    ["call", "escrowed", [[0.3, 4], [1, 5]]],
    ["put", "proportional", [[0.6, 2], [1, 5]]],
  ])("on lattices have each row's Greek as its slope: a %s with %s dividends %j", (type, dividendModel, cashDividends) => {
    const trade = { ...AMERICAN, ...CURVES, ...QUANTO, assetRates: undefined, type, dividendModel, cashDividends };
    const slopes = (name, step) =>
      trade[name].map((_, row) => {
        const moved = (by) => trade[name].map(([time, value], k) => [time, k === row ? value + by : value]);
        const at = (by) => price({ ...trade, [name]: moved(by), method: "analytic", level: 2 }).price;
        return (at(step) - at(-step)) / (2 * step);
      });
    const { rhoByTime, vegaByTime } = greeks(trade);
    for (const [found, expected] of [[rhoByTime, slopes("rateCurve", 2e-3)], [vegaByTime, slopes("volCurve", 5e-3)]]) {
      const size = Math.max(...expected.map(Math.abs));
      found.forEach((value, row) => expect(Math.abs(value - expected[row])).toBeLessThan(5e-3 * size));
    }
  }); // prettier-ignore

  it.each([1291, 7612])("cover the error of boundary %i, whose first three orders agree by chance", (seed) => {
    const trade = { ...KINDS["exercise boundary"].draw(seed), tolerance: undefined };
    const expected = earlyExercise(trade);
    expectWithin(price(trade), expected.price, expected.error);
  });

  it("reach 1e-9 where the yield is just above the rate", () => {
    const found = price({ ...AMERICAN, rate: 0.048, dividends: 0.051, vols: 0.145, maturity: 0.49, tolerance: 1e-9 });
    expect(found).toMatchObject({ converged: true, method: "analytic" });
  });

  it("cover the error of lattices whose extrapolations agree by chance", () => {
    const trade = KINDS["trinomial, two boundaries"].draw(10120);
    const expected = convolved(trade);
    expectWithin(price(trade), expected.price, expected.error);
  });
});

it.each([
  ["put", 115],
  ["call", 85],
])("gives a European %s with a spot dividend no early exercise", (type, strike) => {
  const option = { type, strike, rate: 0.04, vols: 0.3 };
  // Black and Scholes' price after the fall, by the trapezoidal rule over the price before it.
  let expected = 0;
  for (let z = -7; z <= 7; z += 0.25) {
    const spot = 100 * Math.exp(-0.0025 + 0.3 * Math.sqrt(0.5) * z) - 5;
    const weight = (0.25 * Math.exp(-0.02 - (z * z) / 2)) / Math.sqrt(2 * Math.PI);
    expected += weight * blackScholes({ ...option, spots: [spot], maturity: 0.5 });
  }
  const found = price({ ...option, spots: 100, maturity: 1, cashDividends: [[0.5, 5]], dividendModel: "spot" });
  expect(Math.abs(found.price - expected)).toBeLessThan(found.error);
});
