import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { diagnosis, levelSize } from "../../src/pricing/price.js";
import { runHere } from "../../src/pricing/run.js";
import { blackScholesCompound } from "../support/factor-oracles.js";
import { FACTOR_KINDS, randomFactorTrade } from "../support/factor-trades.js";
import { randomKouTrade } from "../support/galerkin-trades.js";
import { mellinPrice } from "../support/mellin.js";
import { blackScholes } from "../support/oracles.js";
import { expectCovers, expectEveryLevel, expectWithin } from "../support/pricing.js";
import { fixture, randomTrade, seeds } from "../support/trades.js";
import { hestonByPaths } from "../support/volatility-paths.js";

const references = fixture("galerkin");
const KOU = references.find(({ id }) => id === "kou-one").trade;
const PLAIN = { type: "put", spots: [100], strike: 105, maturity: 1, rate: 0.03, vols: 0.25 };
const JUMPS = {
  model: "kou",
  method: "galerkin",
  jumpIntensity: 1,
  jumpUpProbability: 0.4,
  jumpUpRate: 6,
  jumpDownRate: 4,
};
const HESTON = { model: "heston", type: "call", spots: [1], strike: 1, maturity: 0.5, rate: 0, v0: 0.2, kappa: 2.5, theta: 0.06, xi: 0.5, rho: -0.5 }; // prettier-ignore
const galerkin = (trade, tolerance = 1e-4) => price({ ...trade, method: "galerkin", tolerance });

it.each(references)("$id", (reference) => {
  const result = galerkin(reference.trade);
  expect(result).toMatchObject({ method: "galerkin", converged: true });
  expectWithin(result, reference.price, reference.error);
});

describe("every level's error holds", () => {
  function expectLevels(trade, truth, level = 3, widest = 2e-4) {
    expectEveryLevel(price({ ...trade, method: "galerkin", level }), truth.price, truth.error, widest);
  }

  /** Where the grids are far from the price, all that is asked of the bar is to say so. */
  function expectOwnsUp(trade, truth, level) {
    for (const step of price({ ...trade, method: "galerkin", level }).steps)
      expectCovers(step, truth.price, truth.error);
  }

  it.each(seeds(8))("Kou on one asset, seed %i", (seed) => {
    const trade = randomKouTrade(seed, 1);
    expectLevels(trade, { price: mellinPrice(trade), error: 1e-9 }, 5);
  });

  // Seed 6 has a variance that falls far and fast.
  it.each(
    ["heston", "steinstein", "barrier", "compound", "hestonBarrier"].flatMap((kind) => [
      [kind, 6],
      [kind, 7],
    ]),
  )("%s, seed %i", (kind, seed) => {
    const trade = randomFactorTrade(kind, seed);
    expectLevels(trade, FACTOR_KINDS[kind].truth(trade));
  });

  it("a put so far out of the money that only the tail of the variance reaches it", () => {
    const trade = {
      ...HESTON,
      type: "put",
      strike: 0.2,
      maturity: 0.3,
      v0: 0.02,
      kappa: 1,
      theta: 0.02,
      xi: 1.2,
      rho: -0.8,
    };
    expectLevels(trade, { price: mellinPrice(trade), error: 1e-10 });
  });

  it("a call whose price is near to becoming infinite", () => {
    const factor = { v0: 0.04, kappa: 1, theta: 0.04, xi: 1, rho: -0.7 };
    const trade = { ...HESTON, ...factor, payoff: "geometric", weights: -1, maturity: 2.2 };
    expectOwnsUp(trade, { price: mellinPrice(trade), error: 1e-7 }, 4);
  });

  it("a power whose mean grows faster than the time steps can follow", () => {
    const trade = { ...HESTON, payoff: "geometric", weights: 30, v0: 0.04, theta: 0.04, xi: 0, maturity: 1.7 };
    // The call is all but the power's forward.
    expectOwnsUp(trade, { price: Math.exp((30 * 29 * 0.04 * 1.7) / 2), error: 1 }, 1);
  });

  it("a put so deep in the money that the solver's first guess is nearly right", () => {
    const trade = { ...PLAIN, spots: [1], strike: 1.16, maturity: 0.0138, rate: 0.115, vols: 0.198 };
    expectLevels(trade, { price: blackScholes(trade), error: 0 }, 5);
  });

  it("a compound that is decided a day before its option expires", () => {
    const outer = { outerType: "put", outerStrike: 1.01, outerMaturity: 12.6968 };
    const trade = { ...PLAIN, ...outer, type: "call", strike: 40.1, maturity: 12.7, rate: -0.0438, dividends: 0.0374, vols: 0.499 }; // prettier-ignore
    expectLevels(trade, { price: blackScholesCompound(trade), error: 1e-7 }, 5);
  });

  it.each([2, 5, 8])("a Black–Scholes basket of %i, against quadrature", (assets) => {
    const trade = randomTrade(assets, assets, { mild: true });
    expectLevels(trade, price(trade), 2);
  });

  it.each([
    ["hardly any diffusion", { ...PLAIN, ...JUMPS, vols: 5e-3 }],
    ["jumps to ruin", { ...PLAIN, ...JUMPS, jumpDownRate: 1e-4 }],
    ["a call whose upward jumps are barely integrable", { ...PLAIN, ...JUMPS, type: "call", jumpUpRate: 1.2 }],
    [
      "large jumps whose compensation takes the drift far from the forward",
      { ...PLAIN, ...JUMPS, maturity: 10, jumpIntensity: 6, jumpUpProbability: 1, jumpUpRate: 2.5 },
    ],
    [
      "a small power of an asset that jumps to near ruin",
      { ...PLAIN, ...JUMPS, payoff: "geometric", spots: [1], weights: 0.1, strike: 1, jumpDownRate: 0.08 },
    ],
    ["a hundred jumps a year", { ...PLAIN, ...JUMPS, jumpIntensity: 100, jumpUpRate: 50, jumpDownRate: 30 }],
    [
      "a spread under jumps",
      { ...PLAIN, ...JUMPS, spots: [100, 90], weights: [1, -1], strike: 8, vols: 0.4, correlation: 0.6 },
    ],
    [
      "a call on a product of powers",
      { ...HESTON, payoff: "geometric", spots: [1, 1], weights: [2, 0.5], correlation: 0 },
    ],
    ["a variance that starts at 0", { ...HESTON, v0: 0 }],
  ])("%s", (_, trade) => expectLevels(trade, { price: mellinPrice(trade), error: 1e-5 * trade.spots[0] }, 3, 4e-3));
});

it.each([
  [2, 1e-4],
  [3, 1e-3],
])("a correlated arithmetic Heston basket of %i agrees with Monte Carlo", (assets, tolerance) => {
  const first = (...values) => values.slice(0, assets);
  const trade = {
    ...{ ...HESTON, spots: first(1, 1.1, 0.9), strike: 1.1, rate: 0.02, correlation: 0.6, v0: first(0.09, 0.04, 0.06) },
    ...{
      kappa: first(2, 3, 1),
      theta: first(0.06, 0.05, 0.07),
      xi: first(0.4, 0.3, 0.3),
      rho: first(-0.5, -0.7, -0.6),
    },
  };
  const [result, paths] = [galerkin(trade, tolerance), hestonByPaths(trade, { pairs: 20_000, steps: 50 })];
  expect(result.converged).toBe(true);
  expect(paths.error).toBeLessThan(7e-4);
  expectWithin(result, paths.price, paths.error, 1e-3);
});

describe("limits with a known value", () => {
  it("Kou without jumps is Black–Scholes", () => {
    for (const jumps of [
      { model: "kou", method: "galerkin" },
      { ...JUMPS, jumpIntensity: 0 },
    ]) {
      expectWithin(price({ ...PLAIN, ...jumps, tolerance: 1e-7 }), blackScholes(PLAIN));
    }
  });

  it("a variance that never moves is Black–Scholes", () => {
    const { vols, ...terms } = PLAIN;
    expectWithin(
      galerkin({ ...terms, model: "heston", v0: vols ** 2, theta: vols ** 2, kappa: 1, xi: 0, rho: 0 }, 1e-6),
      blackScholes(PLAIN),
    );
  });

  it("two copies of one asset are that asset", () => {
    const one = { ...HESTON, rho: -1, v0: 0.06, xi: 0.2 };
    expectWithin(price({ ...one, spots: [1, 1], correlation: 1, tolerance: 1e-4 }), mellinPrice(one));
  });

  it("an asset with no weight drops out, though market jumps hit it", () => {
    const market = {
      marketJumpIntensity: 0.5,
      marketJumpUpProbability: 0.2,
      marketJumpUpRate: 5,
      marketJumpDownRate: 3,
    };
    const one = { ...PLAIN, ...JUMPS, ...market };
    expectWithin(price({ ...one, spots: [50, 100], weights: [0, 1], correlation: 0.5 }), mellinPrice(one));
  });

  it("a call with no strike is the forward, and a put is nothing", () => {
    expectWithin(price({ ...PLAIN, ...JUMPS, type: "call", strike: 0, dividends: 0.1 }), 100 * Math.exp(-0.1));
    expect(price({ ...PLAIN, ...JUMPS, strike: 0 }).price).toBe(0);
  });

  it("at expiry it pays the intrinsic value", () => {
    expect(price({ ...PLAIN, ...JUMPS, method: "auto", maturity: 0 })).toMatchObject({ price: 5, method: "galerkin" });
  });

  it("a geometric call and put differ by the forward, which jumps move", () => {
    const trade = { ...PLAIN, ...JUMPS, payoff: "geometric", weights: [2], strike: 1e4 };
    const [call, put] = ["call", "put"].map((type) => price({ ...trade, type }));
    const moment = (p) => (0.4 * 6) / (6 - p) + (0.6 * 4) / (4 + p) - 1;
    const forward = 1e4 * Math.exp(2 * 0.03 + 0.25 ** 2 + moment(2) - 2 * moment(1));
    expectWithin(call, put.price + Math.exp(-0.03) * (forward - 1e4), put.error);
  });
});

describe("the choice of method", () => {
  const others = (trade) => runHere(diagnosis({ ...trade, level: 1 })).otherMethods;

  it("offers it as a cross-check where it can price", () => {
    const compound = { outerType: "call", outerStrike: 0.05, outerMaturity: 0.2 };
    for (const trade of [
      randomTrade(1, 8),
      HESTON,
      { ...PLAIN, barrierType: "up-in", barrier: 120 },
      { ...HESTON, ...compound },
    ]) {
      expect(others(trade)).toContain("galerkin");
    }
    expect(others(KOU)).toEqual(["analytic", "paths"]);
  });

  it.each([
    randomTrade(1, 9),
    { ...PLAIN, exercise: "american" },
    { ...PLAIN, type: "call", exercise: "american" },
    { ...randomTrade(1, 3), rank: 2 },
  ])("refuses it by name where it cannot", (trade) =>
    expect(() => galerkin(trade)).toThrow(/^method: galerkin cannot price this trade/),
  );

  it("takes either time scheme, and reports the solver's iterations", () => {
    const [theta, hpdg] = ["theta", "hpdg"].map((timeScheme) => price({ ...KOU, timeScheme, tolerance: 1e-6 }));
    expect(theta.price).not.toBe(hpdg.price);
    for (const result of [theta, hpdg]) {
      expectWithin(result, mellinPrice(KOU));
      for (const { iterations } of result.steps) expect(iterations).toBeLessThan(20);
    }
  });

  it("reports the wavelet blocks that add up to the price", () => {
    const { grids, price: total } = runHere(
      diagnosis({ ...references.find(({ id }) => id === "kou-two").trade, level: 2 }),
    );
    expect(grids.reduce((sum, { contribution }) => sum + contribution, 0)).toBeCloseTo(total, 12);
  });

  it("knows a level's size, and refuses one past the work limit", () => {
    const three = references.find(({ id }) => id === "kou-three").trade;
    expect(levelSize({ ...three, level: 1 }).points).toBe(price({ ...three, level: 1 }).steps[0].points);
    expect(() => price({ ...three, level: 12 })).toThrow(/^level: 12 is past the work limit/);
  });
});

it("refuses a geometric call that a lognormal volatility may make infinite", () => {
  const factor = { model: "scott", y0: -1.6, kappa: 2, theta: -1.5, xi: 0.6, rho: -0.4, correlation: 0 };
  const trade = { ...factor, type: "call", payoff: "geometric", spots: [1, 1], strike: 1, maturity: 1, rate: 0 };
  expect(() => price({ ...trade, weights: 1 })).toThrow(/^weights: they sum to 2, .* may be infinite/);
  expect(() => price({ ...trade, weights: [1, -1] })).toThrow(/^weights: one is -1/);
});

it("refuses a geometric call that jumps make infinite", () => {
  const trade = { ...PLAIN, ...JUMPS, method: "auto", type: "call", payoff: "geometric" };
  expect(() => price({ ...trade, weights: [6] })).toThrow(/^weights: entry 1 is 6, but must be below .* up rate, 6/);
  expect(() => price({ ...trade, weights: [-5] })).toThrow(/^weights: entry 1 is -5, .* down rate, 4/);
  expect(() => greeks({ ...trade, weights: [6], jumpUpProbability: 0, strike: 1e12, level: 1 })).toThrow(
    /^weights: entry 1 is 6, .* a price that the Greeks need is infinite/,
  );
});

it("refuses by name what would overflow", () => {
  const wild = { ...HESTON, model: "schobelzhu", v0: undefined, y0: 0.2, kappa: 0, xi: 10, maturity: 30 };
  expect(() => price({ ...wild, spots: [1, 1], correlation: 0 })).toThrow(/^xi: volatility × √maturity is limited/);
  const power = { ...PLAIN, ...JUMPS, method: "auto", type: "call", payoff: "geometric", weights: 5.999 };
  expect(() => price(power)).toThrow(/^weights: with 5.999 the price is over/);
});

it("takes a call on the square of an asset with no transform by itself, unless a level is fixed", () => {
  // prettier-ignore
  const trade = { type: "call", payoff: "geometric", model: "heston", spots: [1], weights: [2], strike: 1, maturity: 10, rate: 0.05, v0: 0.04, kappa: 1, theta: 0.04, xi: 1, rho: -0.7 };
  const stein = { ...trade, model: "steinstein", v0: undefined, y0: 0.2, theta: 0.2, xi: 0.1, maturity: 1 };
  expect(price({ ...stein, tolerance: 1e-2 }).method).toBe("galerkin");
  const result = galerkin(trade, 1e-3);
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - mellinPrice({ ...trade, dividends: 0 }))).toBeLessThan(result.error);
  expect(price({ ...trade, maturity: 1, level: 1 }).method).toBe("combination");
});
