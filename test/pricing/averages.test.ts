// Asians and digitals by quadrature: prices, parity, limits and Greeks.
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { AVERAGE_QUADRATURE } from "../../src/pricing/engines/averages.js";
import { AVERAGES } from "../error-bars/kinds/averages.js";
import { asianByConvolution, averageByConditioning, rainbowDigital } from "../support/average-oracles.js";
import { expectGreeks } from "../support/differences.js";
import { marketDifferences } from "../support/market-differences.js";
import { expectClose, expectEveryLevel, expectWithin } from "../support/pricing.js";
import { KINDS } from "../support/rainbows.js";
import { resolved } from "../support/resolved.js";
import { fixture, seeds } from "../support/trades.js";

const THREE = {
  type: "call",
  spots: [100, 100, 100],
  vols: [0.2, 0.3, 0.25],
  correlation: 0.5,
  strike: 100,
  maturity: 1,
  rate: 0.03,
};
const SPREAD = { ...THREE, spots: [100, 100], weights: [1, -1], vols: [0.35, 0.25], correlation: 0.9, strike: 2 };
const PAYOFFS = ["basket", "geometric", "best", "worst"];
const DISCOUNT = Math.exp(-0.03);

it.each(fixture("averages"))("$id", ({ trade, price: expected, error }) => {
  expectWithin(price(trade), expected, error, Math.max(1e-5, error / (trade.payout ?? 100)));
});

it.each(["asian on 1", "digital asian on 1", "digital on 2"])("keeps every level of a %s inside its bar", (name) => {
  const { draw, truth } = AVERAGES[name];
  for (const trade of seeds(5).map(draw)) {
    const { price: expected, error } = truth(trade);
    expectEveryLevel(price(trade), expected, error, 1e-5);
  }
});

it("takes a year of daily fixings on its first points", () => {
  const trade = {
    ...THREE,
    spots: [100],
    vols: 0.25,
    correlation: undefined,
    averageTimes: seeds(252, 1).map((k) => k / 252),
  };
  const result = price(trade);
  expectWithin(result, asianByConvolution(trade, 1.1), 1e-6, 1e-5);
  expect(result.steps).toHaveLength(1);
});

it("keeps put–call parity on the forward of an averaged spread, and on its deltas", () => {
  const averageTimes = seeds(24, 1).map((k) => k / 24);
  const [call, put] = ["call", "put"].map((type) => greeks({ ...SPREAD, spots: [100, 97], averageTimes, type }));
  const growth = averageTimes.reduce((mean, time) => mean + Math.exp(0.03 * time) / 24, 0);
  const difference = { ...call, price: call.price - put.price, error: call.error + put.error };
  expectWithin(difference, DISCOUNT * (3 * growth - 2));
  expectClose(
    [call.delta[0] - put.delta[0], put.delta[1] - call.delta[1]],
    [DISCOUNT * growth, DISCOUNT * growth],
    1e-3,
  );
});

describe.each(PAYOFFS)("a digital on a %s", (payoff) => {
  const digital = { ...THREE, payoff, payout: 10 };

  it("pays as a call or as a put", () => {
    const [call, put] = ["call", "put"].map((type) => price({ ...digital, type }));
    expectWithin({ ...call, price: call.price + put.price, error: call.error + put.error }, 10 * DISCOUNT);
    expect(call.notional).toBe(10);
  });

  it("pays at expiry only if it is in the money", () => {
    const paid = (type) => [99, 100, 101].map((strike) => price({ ...digital, type, strike, maturity: 0 }).price);
    expect([paid("call"), paid("put")]).toEqual([
      [10, 0, 0],
      [0, 0, 10],
    ]);
  });

  it.each([0, 1e-9])("is a bond at a volatility of %d", (vols) => {
    const found = greeks({ ...digital, vols, strike: 102 });
    const bond = 10 * DISCOUNT;
    expectClose([found.price, found.rho, found.theta], [bond, -bond, 0.03 * bond], 1e-9);
    expectClose([found.delta, found.gamma, found.vega], new Array(15).fill(0), 1e-12, 1);
  });
});

it("never pays a digital on a spread that is always 0", () => {
  for (const type of ["call", "put"])
    expect(price({ ...SPREAD, type, vols: 0.2, correlation: 1, strike: 0, payout: 1 }).price).toBe(0);
});

it("prices an average that is all past", () => {
  const found = greeks({ ...THREE, averageTimes: [-0.2, -0.1], pastAverage: 110 });
  expectClose([found.price, found.delta], [10 * DISCOUNT, 0, 0, 0], 1e-12);
});

it("declines too many legs, and a digital on a basket that turns along every axis", () => {
  expect(AVERAGE_QUADRATURE.declines(resolved({ ...THREE, averageTimes: "daily" }))).toBe(true);
  expect(AVERAGE_QUADRATURE.declines(resolved({ ...THREE, correlation: -0.5, payout: 1 }))).toBe(true);
  expect(AVERAGE_QUADRATURE.declines(resolved({ ...SPREAD, payout: 1 }))).toBe(false);
});

describe("Greeks, against differences of independent prices", () => {
  // prettier-ignore
  const TWO = {
    type: "put", spots: [100, 80], weights: [0.5, 0.6], correlation: 0.5, strike: 95, maturity: 1,
    rateCurve: [[0.25, 0.04], [0.75, 0.005]], dividendCurve: [[0.5, 0.01, 0.03]],
    volCurve: [[0.3, 0.4, 0.15], [1.5, 0.3, 0.25]], cashDividends: [[1 / 365, 3, 0], [0.6, 2, 4], [1, 1, 2]],
    fxVols: 0.1, fxCorrelation: 0.5, fundingSpread: 0.01,
  };
  const tables = ["dividendCurve", "volCurve", "cashDividends"].map((name) => [
    name,
    TWO[name].map((row) => row.slice(0, 2)),
  ]);
  const ONE = { ...TWO, spots: [100], weights: [1], correlation: undefined, ...Object.fromEntries(tables) };
  /** A fixing that is past, one today, one on an ex-date, and the last before maturity. */
  const HALF_FIXED = { averageTimes: [-0.1, 0, 0.2, 0.6, 0.9], pastAverage: 97 };
  const GEOMETRIC = { ...TWO, ...HALF_FIXED, payoff: "geometric", dividendModel: "proportional" };
  const convolved = (trade) => asianByConvolution(trade, 1.5);
  const conditioned = (h) => (trade) => averageByConditioning(trade, h);

  it.each([
    ["an Asian", { ...ONE, ...HALF_FIXED }, convolved],
    ["a digital Asian", { ...ONE, ...HALF_FIXED, type: "call", payout: 3 }, convolved],
    ["an Asian that is sure to pay", { ...ONE, ...HALF_FIXED, type: "call", pastAverage: 600 }, convolved],
    ["a geometric Asian", { ...GEOMETRIC, weights: [0.4, 0.65] }, convolved],
    ["a geometric digital Asian", { ...GEOMETRIC, weights: [1.4, -0.4], payout: 1 }, convolved],
    ["an Asian basket", { ...TWO, averageTimes: [0, 0.6] }, conditioned(0.1)],
    ["a digital basket", { ...TWO, payout: 2 }, conditioned(0.1)],
    ["a digital spread", { ...TWO, weights: [1, -1], strike: 15, correlation: 0.9, payout: 2 }, conditioned(0.1)],
    ...KINDS.map((kind) => [
      `a digital ${kind.type} on the ${kind.payoff}`,
      { ...TWO, ...kind, weights: [1, 1.2], payout: 2 },
      (trade) => rainbowDigital(trade, undefined, 0.4),
    ]),
  ])("of %s", (_, trade, oracle) => expectGreeks(greeks(trade), marketDifferences(oracle, trade), 2e-4));

  it("of a digital on the worst of six", () => {
    const [spots, vols] = [seeds(6, 100), seeds(6).map((i) => 0.2 + 0.02 * i)];
    const trade = { ...THREE, spots, vols, payoff: "worst", weights: 1, strike: 80, payout: 5 };
    const exposures = spots.map(() => [Math.sqrt(0.5)]);
    const { cega: _cega, ...expected } = marketDifferences((moved) => rainbowDigital(moved, exposures, 0.4), trade);
    expectGreeks(greeks(trade), expected, 1e-4);
  });
});

describe("initial spots in a geometric basket scale its price and its strike", () => {
  const TWO = { type: "put", spots: [100, 80], weights: [0.4, 0.6], vols: [0.2, 0.3], correlation: 0.4 };
  const ONE = { type: "put", spots: [100], weights: [0.8], vols: 0.25, method: "galerkin" };

  it.each([
    ["a European", TWO],
    ["an Asian", { ...TWO, averageTimes: "quarterly" }],
    ["an American", { ...TWO, exercise: "american" }],
    [
      "an American on a curve",
      {
        ...TWO,
        exercise: "american",
        rate: undefined,
        rateCurve: [
          [0.5, 0.02],
          [1, 0.05],
        ],
      },
    ],
    ["a European by galerkin", ONE],
  ])("for %s", (_, terms) => {
    const trade = { payoff: "geometric", maturity: 1, rate: 0.05, ...terms };
    const initialSpots = trade.spots.map((spot) => 1.1 * spot);
    const initial = initialSpots.reduce((product, spot, i) => product * spot ** trade.weights[i], 1);
    const found = greeks({ ...trade, initialSpots, principal: 1000, strike: 0.95 });
    const plain = greeks({ ...trade, strike: 0.95 * initial });
    const scaled = (value) => (1000 / initial) * value;
    expectWithin(found, scaled(plain.price), scaled(plain.error));
    expectClose([found.delta, found.vega], [plain.delta.map(scaled), plain.vega.map(scaled)], 1e-3);
  });
});
