// The Greeks of best-of and worst-of options against differences of independent prices.
import { describe, expect, it } from "vitest";
import { greeks } from "../../../src/library.js";
import { expectClose } from "../../support/pricing.js";
import { factorIntegral, KINDS, rainbowTree, stulz } from "../../support/rainbows.js";
import { seeds } from "../../support/trades.js";

const MARKET = { strike: 100, maturity: 1, rate: 0.05 };
const TWO = { ...MARKET, spots: [86, 108], vols: [0.25, 0.3], dividends: [0.06, 0.03], correlation: 0.4 };

const moved = (values, i, by) => values.map((value, k) => (k === i ? value + by : value));

/** By central differences of `value`, for the first two assets. Spots move by 100 steps. */
function differenced(value, trade, step) {
  const slope = (change) => (value({ ...trade, ...change(step) }) - value({ ...trade, ...change(-step) })) / (2 * step);
  const at = (a, b) => value({ ...trade, spots: moved(moved(trade.spots, 0, 100 * step * a), 1, 100 * step * b) });
  const [centre, right, left, up, down] = [at(0, 0), at(1, 0), at(-1, 0), at(0, 1), at(0, -1)];
  const own = [right + left - 2 * centre, up + down - 2 * centre];
  const cross = (at(1, 1) + at(-1, -1) - 2 * centre - own[0] - own[1]) / 2;
  const later = (by) => ({ maturity: trade.maturity - by });
  return {
    delta: [right - left, up - down].map((change) => change / (200 * step)),
    gamma: [own[0], cross, own[1]].map((change) => change / (100 * step) ** 2),
    vega: [0, 1].map((i) => slope((by) => ({ vols: moved(trade.vols, i, by) }))),
    rho: slope((by) => ({ rate: trade.rate + by })),
    ...(trade.spots.length === 2 && { cega: slope((by) => ({ correlation: trade.correlation + by })) }),
    ...(trade.exercise !== "bermudan" && { theta: slope(later) }),
  };
}

function expectGreeks(found, expected, share) {
  const { delta, gamma, vega, cega, theta, rho } = found;
  const mine = {
    delta: delta.slice(0, 2),
    gamma: [gamma[0][0], gamma[0][1], gamma[1][1]],
    vega: vega.slice(0, 2),
    cega: cega[0][1],
    theta,
    rho,
  };
  for (const name of Object.keys(expected))
    expectClose(mine[name], expected[name], share, name === "gamma" || name === "delta" ? 0 : 5);
}

describe.each(KINDS)("a $type on the $payoff", (kind) => {
  const two = { ...TWO, ...kind };

  it("has the derivatives of Stulz's formula, from both engines", () => {
    const expected = differenced(stulz, two, 1e-4);
    expectGreeks(greeks(two), expected, 1e-5);
    expectGreeks(greeks({ ...two, method: "combination" }), expected, 5e-3);
  });

  it.each([kind.type === "put" ? 4 : 8])("has those of the one-factor integral on %i assets", (assets) => {
    const spots = seeds(assets).map((i) => 100 + 3 * (i % 3));
    const trade = { ...MARKET, ...kind, spots, vols: spots.map((_, i) => 0.2 + 0.02 * i), correlation: 0.49 };
    const value = (one) =>
      factorIntegral(
        one,
        spots.map(() => [0.7]),
        0.5,
        100,
      );
    expectGreeks(greeks(trade), differenced(value, trade, 3e-4), 2e-4);
  });

  it("shares the Greeks of one asset equally among identical ones", () => {
    const one = greeks({ ...MARKET, type: kind.type, spots: [100], vols: 0.3 });
    const both = greeks({ ...MARKET, ...kind, spots: [100, 100], vols: 0.3, correlation: 1 });
    expectClose(
      [both.delta, both.vega],
      [one.delta, one.vega].map(([total]) => [total / 2, total / 2]),
      1e-9,
    );
    expectClose([both.theta, both.rho], [one.theta, one.rho], 1e-9);
  });
});

it.each([
  { type: "call", payoff: "best", exercise: "american" },
  { type: "put", payoff: "best", exercise: "american", strike: 115 },
  { type: "call", payoff: "worst", exercise: "american", strike: 85 },
  { type: "put", payoff: "worst", exercise: "bermudan", exerciseTimes: [0.25, 0.5] },
])("meets a tree's Greeks: $exercise $type on the $payoff", (change) => {
  const trade = { ...TWO, ...change };
  const expected = differenced((one) => rainbowTree(one, 160), trade, 0.03);
  expectGreeks(greeks({ ...trade, level: 3 }), expected, 0.04);
});

it("samples the Greeks of many assets", () => {
  const exposures = seeds(10).map((i) => [0.6, i % 2 ? 0.4 : -0.3]);
  const correlation = exposures.map((a, i) => exposures.map((b, j) => (i === j ? 1 : a[0] * b[0] + a[1] * b[1])));
  const trade = {
    ...MARKET,
    type: "put",
    payoff: "worst",
    spots: exposures.map(() => 100),
    vols: exposures.map(() => 0.3),
    correlation,
  };
  const expected = differenced((one) => factorIntegral(one, exposures, 0.8, 25), trade, 2e-3);
  expectGreeks(greeks({ ...trade, level: 1 }), expected, 1e-2);
});

it("differentiates an American by an asset that has no volatility", () => {
  const trade = { ...TWO, type: "put", payoff: "worst", vols: [0, 0.3], exercise: "american", dividends: [0.08, 0.03] };
  const { delta, gamma, rho } = differenced((one) => rainbowTree(one, 160), trade, 0.025);
  expectGreeks(greeks({ ...trade, level: 3 }), { delta, gamma, rho }, 0.05);
});

it("gives no Greeks to an asset that cannot lead", () => {
  const one = { ...MARKET, type: "put", vols: 0.3, exercise: "american" };
  const [found, alone] = [
    greeks({ ...one, payoff: "best", spots: [1e-3, 100], correlation: 0.4 }),
    greeks({ ...one, spots: [100], method: "combination" }),
  ];
  expectClose([found.delta, found.vega], [0, alone.delta, 0, alone.vega], 1e-6);
});

it("gives the payoff's Greeks where the holder exercises today", () => {
  const found = greeks({
    ...TWO,
    type: "put",
    payoff: "worst",
    spots: [30, 106],
    dividends: 0,
    exercise: "american",
    level: 1,
  });
  expect(found).toMatchObject({ price: 70, delta: [-1, 0], vega: [0, 0], theta: 0, rho: 0 });
});

it("follows the best time of a riskless American as it moves with the spots", () => {
  const trade = { type: "call", payoff: "worst", spots: [100, 120], vols: 0, correlation: 0, dividends: [0, 0.1] };
  const found = greeks({ ...trade, strike: 80, rate: 0.05, maturity: 5, exercise: "american" });
  // The assets meet at t = 10 ln(S₂/S₁), and exercise there is worth S₁ − K √(S₁/S₂).
  const given = 80 * Math.sqrt(100 / 120);
  expectClose([found.price, found.delta], [100 - given, 1 - given / 200, given / 240], 1e-12);
  expectClose(found.gamma[0], [given / 4e4, given / 48000], 1e-9);
  expectClose(found.theta, 0, 1e-9, 1);
});

it("owns up to the Greeks of an American that is decided before the lattice's first step", () => {
  // prettier-ignore
  const trade = { type: "put", payoff: "worst", spots: [100, 100], vols: 1e-4, correlation: 0.3, rate: 0.05, maturity: 1, exercise: "american" };
  expect(greeks({ ...trade, strike: 100 }).greeksError).toBeGreaterThan(0.05);
  expect(greeks({ ...trade, strike: 99 })).toMatchObject({ delta: [0, 0], greeksError: 0 });
});
