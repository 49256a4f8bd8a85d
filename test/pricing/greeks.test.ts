import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { differences, expectGreeks } from "../support/differences.js";
import { earlyExercise } from "../support/early-oracles.js";
import { europeanByConditioning, lattice, normal } from "../support/oracles.js";
import { expectClose } from "../support/pricing.js";
import { fixture, randomTrade, referenceTrade, seeds } from "../support/trades.js";

const TWO = referenceTrade("two");
const ONE = { type: "put", spots: [100], strike: 100, vols: 0.2, rate: 0.05, maturity: 1 };

it.each(fixture("greeks"))("meets the reference Greeks of $id", ({ trade, delta, gammaDiagonal, theta, rho, vega }) => {
  const found = greeks(trade);
  const share = trade.exercise ? 3e-3 : 1e-5;
  expectGreeks(found, { delta, theta, rho, vega }, share);
  expectClose(
    found.gamma.map((row, i) => row[i]),
    gammaDiagonal,
    share,
  );
  expect(found.price).toBe(price(trade).price);
});

describe("Europeans, against differences of an independent quadrature", () => {
  it.each(seeds(16))("random trade %i", (seed) => {
    const trade = randomTrade(seed, seed % 4 ? 2 : 3, { mild: seed % 4 === 0 });
    const expected = differences((moved) => europeanByConditioning(moved, seed % 4 ? 0.03 : 0.1), trade, 2e-4);
    expectGreeks(greeks(trade), expected, 1e-4);
    expectGreeks(greeks({ ...trade, method: "combination" }), expected, 2e-3);
  });

  it("a basket that turns", () => {
    const trade = { ...TWO, correlation: -0.95 };
    expectGreeks(
      greeks(trade),
      differences((moved) => europeanByConditioning(moved, 0.01), trade, 1e-4),
      1e-3,
    );
  });

  it("an exchange of nearly identical assets, against Margrabe's gamma", () => {
    const trade = { ...TWO, weights: [1, -1], strike: 0, vols: [0.31, 0.3], correlation: 0.9999 };
    const variance = 0.31 ** 2 + 0.3 ** 2 - 2 * 0.9999 * 0.31 * 0.3;
    expectClose(greeks(trade).gamma[0][0], Math.exp(-variance / 8) / (100 * Math.sqrt(2 * Math.PI * variance)), 1e-4);
  });

  it("a riskless asset, whose volatility can only rise", () => {
    const trade = { ...TWO, vols: [0, 0.2] };
    const value = (vol) => europeanByConditioning({ ...trade, vols: [vol, 0.2] }, 0.1);
    expectClose(greeks(trade).vega[0], (value(1e-7) - value(0)) / 1e-7, 1e-4);
  });
});

describe("early exercise, against differences of a lattice", () => {
  const DATES = { exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75] };

  it.each([
    ["an American put", { exercise: "american" }],
    ["an American call", { exercise: "american", type: "call", dividends: [0.09, 0.02], spots: [120, 90] }],
    ["an American spread", { exercise: "american", weights: [1, -1], strike: 10, dividends: [0.02, 0.06] }],
    ["negative correlation", { exercise: "american", correlation: -0.5 }],
    ["a Bermudan", { ...DATES, dividends: [0.01, 0.03] }],
  ])("%s", (_, change) => {
    const trade = { ...TWO, ...change };
    // The dates of an aged Bermudan fall between the lattice's steps, so its theta is tested apart.
    const { theta, ...expected } = differences((moved) => lattice(moved, 400), trade, 0.01);
    expectGreeks(greeks(trade), trade.exerciseTimes ? expected : { ...expected, theta }, 0.015);
  });

  it.each([
    ["an American", { exercise: "american", strike: 121, correlation: -0.6 }],
    ["a Bermudan", { exercise: "bermudan", exerciseTimes: [0, 0.5], strike: 120.23, correlation: -0.3 }],
  ])("%s that only its second axis keeps alive", (_, change) => {
    const trade = { ...TWO, vols: 0.4, ...change };
    const moved = (by) => lattice({ ...trade, spots: [100 + by, 100] }, 600);
    expectClose(greeks(trade).delta[0], (moved(0.1) - moved(-0.1)) / 0.2, 0.015);
  });

  it("a Bermudan with a date every day", () => {
    const trade = { ...ONE, exercise: "bermudan", exerciseTimes: seeds(252, 1).map((k) => k / 252) };
    const value = (vols) => lattice({ ...trade, vols }, 252 * 40);
    expectClose(greeks(trade).vega, (value(0.21) - value(0.19)) / 0.02, 0.005);
  });

  it("a Bermudan's theta", () => {
    const aged = (by) =>
      lattice(
        { ...TWO, ...DATES, maturity: 1 - by, exerciseTimes: DATES.exerciseTimes.map((t) => t - by) },
        800 * (1 - by),
      );
    expectClose(greeks({ ...TWO, ...DATES }).theta, (aged(1 / 32) - aged(-1 / 32)) * 16, 0.005);
  });
});

describe("an American's gamma along a ladder of spots", () => {
  it.each([
    ["one asset", { ...ONE, exercise: "american" }, 200],
    ["two assets", referenceTrade("two-american"), 40],
  ])("is 0, jumps at the boundary, and has at most one hump: %s", (_, trade, count) => {
    const ladder = seeds(count).map((k) => {
      const spots = trade.spots.map((spot) => spot * (0.7 + (0.8 * k) / count));
      return greeks({ ...trade, spots }).gamma[0][0];
    });
    const held = ladder.slice(ladder.findIndex((gamma) => gamma !== 0));
    const rises = held.slice(1).map((gamma, k) => gamma > held[k]);
    expect(held.length).toBeLessThan(count);
    expect(Math.min(...held)).toBeGreaterThan(0);
    expect(rises.slice(rises.indexOf(false))).not.toContain(true);
  });
});

describe("limits", () => {
  const NONE = { gamma: [[0]], vega: [0], cega: [[0]] };

  it("gives expiry day the payoff's slope, and half of it at the strike", () => {
    expect(greeks({ ...ONE, maturity: 0, strike: 110 })).toMatchObject({
      ...NONE,
      price: 10,
      delta: [-1],
      rho: 0,
      theta: 5.5,
    });
    expect(greeks({ ...ONE, maturity: 0, strike: 90 })).toMatchObject({ ...NONE, delta: [0], theta: 0 });
    expect(greeks({ ...ONE, maturity: 0 }).delta).toEqual([-0.5]);
  });

  it.each([{ exercise: "american" }, { exercise: "bermudan", exerciseTimes: [0, 0.5] }])(
    "gives the Greeks of its payoff to a $exercise that is exercised today",
    (terms) => {
      const found = greeks({ ...TWO, spots: [50, 60], ...terms });
      expect(found).toMatchObject({ price: 45, delta: [-0.5, -0.5], vega: [0, 0], theta: 0, rho: 0 });
      expect(found.gamma.flat()).toEqual([0, 0, 0, 0]);
    },
  );

  it("follows the best time of a riskless American", () => {
    // The price is K²/(4S).
    const found = greeks({ ...ONE, vols: 0, rate: 0.1, dividends: 0.2, maturity: 20, exercise: "american" });
    expectGreeks(found, { delta: [-0.25], gamma: [[0.005]], theta: 0 }, 1e-6);
  });

  it("splits the Black–Scholes Greeks between two copies of one asset", () => {
    const density = Math.exp(-(0.35 ** 2) / 2) / Math.sqrt(2 * Math.PI);
    const both = (value) => [value, value];
    const expected = { delta: both(-normal(-0.35) / 2), gamma: both(both(density / 80)), vega: both(50 * density) };
    const copies = { ...TWO, vols: 0.2, correlation: 1 };
    expectGreeks(greeks(copies), expected, 1e-9);
    expectClose(greeks(copies).cega[0][1], 5 * density, 1e-9);
    const [single, split] = [ONE, copies].map((trade) =>
      greeks({ ...trade, exercise: "american", method: "combination" }),
    );
    expectClose(split.gamma, both(both(single.gamma[0][0] / 4)), 1e-6);
  });
});

it("scales to desk units", () => {
  const [plain, desk] = [greeks(TWO), greeks({ ...TWO, units: "desk" })];
  expect(desk).toMatchObject({ units: "desk", delta: plain.delta, gamma: plain.gamma });
  expectClose(
    [100 * desk.vega[0], 100 * desk.cega[0][1], 1e4 * desk.rho, 365 * desk.theta],
    [plain.vega[0], plain.cega[0][1], plain.rho, plain.theta],
    1e-14,
  );
});

it.each([0, 0.6, 0.95])(
  "gives an American exchange at correlation %f the vegas of its one-asset form",
  (correlation) => {
    const [vols, terms] = [[0.3, 0.3], { type: "call", maturity: 1, exercise: "american" }]; // prettier-ignore
    const { vega } = greeks({ ...terms, spots: [100, 100], weights: [1, -1], strike: 0, vols, correlation, rate: 0.05, dividends: [0.08, 0.01] }); // prettier-ignore
    // In units of the second asset, its dividend is the interest rate (Bjerksund and Stensland 1993).
    const withFirst = (vol) => {
      const ratio = Math.sqrt(vol ** 2 + vols[1] ** 2 - 2 * correlation * vol * vols[1]);
      return earlyExercise({ ...terms, spots: [100], strike: 100, vols: ratio, rate: 0.01, dividends: 0.08 }).price;
    };
    const expected = (withFirst(0.301) - withFirst(0.299)) / 0.002;
    for (const found of vega) expect(Math.abs(found / expected - 1)).toBeLessThan(2e-3);
  },
);
