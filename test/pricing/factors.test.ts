// One asset under the volatility models and FX, and barriers and compounds, against values from elsewhere.
import { describe, expect, it } from "vitest";
import { price } from "../../src/library.js";
import { earlyExercise } from "../support/early-oracles.js";
import { blackScholesBarrier, blackScholesCompound, fourier, fxEuropean } from "../support/factor-oracles.js";
import { fourierOnGrid } from "../support/factor-fourier.js";
import { FACTOR_KINDS, randomFactorTrade } from "../support/factor-trades.js";
import { blackScholes, extrapolatedLattice } from "../support/oracles.js";
import { expectAbove, expectEveryLevel, expectWithin } from "../support/pricing.js";
import { fixture, seeds } from "../support/trades.js";

const CALL = { type: "call", spots: [100], strike: 100, maturity: 1, rate: 0.03, dividends: 0.01 };
const PLAIN = { ...CALL, vols: 0.2 };
const ON_GRIDS = { method: "combination" };
const HESTON = { ...CALL, ...ON_GRIDS, model: "heston", v0: 0.04, kappa: 1.5, theta: 0.06, xi: 0.5, rho: -0.7 };
const SCOTT = { ...CALL, model: "scott", y0: -1.6, kappa: 2, theta: -1.4, xi: 0.6, rho: -0.5 };
const FX = {
  ...{ ...PLAIN, dividends: undefined, model: "fx", vols: 0.12, foreignRate: 0.05 },
  ...{ rateKappa: [0.3, 0.2], rateTheta: [0.04, 0.03], rateVols: [0.015, 0.02] },
  correlation: [[1, 0.3, -0.4], [0.3, 1, 0.2], [-0.4, 0.2, 1]], // prettier-ignore
};
const BARRIERS = Object.entries({ "down-out": 85, "down-in": 85, "up-out": 125, "up-in": 125 });
const TYPES = ["put", "call"];

function expectFine(result, expected, ownError = 1e-9) {
  expectWithin(result, expected, ownError);
  expect(result.error).toBeLessThanOrEqual(1e-5 * result.notional);
}

describe("published and independently computed prices", () => {
  /** These take most of a second each to reach 1e-5. */
  const SLOW = ["heston-no-feller", "heston-1-call-140", "heston-6-call-2"];
  it.each(fixture("factors"))("$id", ({ id, trade, price: expected, error }) => {
    const tolerance = SLOW.includes(id) ? 1e-4 : 1e-5;
    const result = price({ ...trade, ...ON_GRIDS, tolerance });
    expect(result).toMatchObject({ converged: true, method: "combination" });
    expectWithin(result, expected, error);
  });

  it("are met by the oracles too", () => {
    for (const { id, trade, price: expected, error } of fixture("factors")) {
      if (/^(heston-\d|sz-)/.test(id)) expect(Math.abs(fourier(trade) - expected), id).toBeLessThan(error + 1e-9);
      if (/^fx/.test(id)) expect(fxEuropean({ ...trade, vols: trade.vols[0] }), id).toBeCloseTo(expected, 9);
    }
  });
});

it("has an oracle on a grid that meets the closed transform", () => {
  const trade = randomFactorTrade("steinstein", 1);
  expectWithin({ ...fourierOnGrid(trade), notional: trade.spots[0] }, fourier(trade));
});

describe("the error holds at every level of a random trade", () => {
  const counts = { heston: 16, schobelzhu: 6, steinstein: 4, fx: 2, barrier: 60, compound: 30, hestonBarrier: 6 };
  it.each(Object.entries({ ...counts, scott: 2, earlyBarrier: 3, earlySteady: 2 }))("%s", (kind, count) => {
    for (const seed of seeds(count, 3)) {
      const trade = randomFactorTrade(kind, seed);
      const truth = FACTOR_KINDS[kind].truth(trade);
      expectEveryLevel(price({ ...trade, level: 2 }), truth.price, truth.error, 4e-4);
    }
  });
});

it.each(["volatilityBarrier", "volatilityCompound"])("meets the Galerkin engine on a random %s", (kind) => {
  for (const seed of [4, 7]) {
    const trade = { ...randomFactorTrade(kind, seed), tolerance: 1e-4 };
    const other = price({ ...trade, method: "galerkin" });
    expect(other.converged).toBe(true);
    expectWithin(price(trade), other.price, other.error);
  }
});

describe("hard parameters", () => {
  it.each([
    ["the Feller condition broken over fifteen years", { maturity: 15, rho: -0.9, xi: 1, kappa: 0.3, theta: 0.04 }],
    ["one day", { maturity: 1 / 365 }],
    ["no variance today", { v0: 0 }],
    ["next to none until maturity", { v0: 0, theta: 3e-4, xi: 0.05, maturity: 2e-4, rate: 0.01 }],
    ["no mean reversion", { kappa: 0 }],
    ["very fast mean reversion", { kappa: 200 }],
    ["perfect correlation", { rho: -1 }],
    ["a strike far away", { strike: 1e4 }],
    ["one just beyond the domain", { type: "put", strike: 37.66, maturity: 0.1, theta: 0.04, xi: 1, rho: -0.9 }],
    ["a volatility that starts negative", { model: "schobelzhu", v0: undefined, y0: -0.2, theta: 0.25, xi: 0.2 }],
  ])("%s", (_, change) =>
    expectFine(price({ ...HESTON, ...change, tolerance: 1e-5 }), fourier({ ...HESTON, ...change })),
  );

  it.each([0.04, 0.3, 0])("ξ = 0 is Black–Scholes with the mean variance, from v0 = %s", (v0) => {
    const vols = Math.sqrt(0.06 + ((v0 - 0.06) * -Math.expm1(-1.5)) / 1.5);
    expectFine(price({ ...HESTON, v0, xi: 0 }), blackScholes({ ...CALL, vols }));
  });

  it("takes a power and a short position as the underlying", () => {
    const steady = { ...HESTON, theta: 0.04, xi: 0 };
    const squared = { ...CALL, spots: [1e4], strike: 1.1e4, vols: 0.4, dividends: 0.03 - 2 * 0.02 - 0.04 };
    expectFine(price({ ...steady, payoff: "geometric", weights: 2, strike: 1.1e4 }), blackScholes(squared));
    expectFine(price({ ...HESTON, type: "put", weights: -2, strike: -200 }), 2 * fourier(HESTON));
  });

  it("keeps a tight tolerance", () => {
    const result = price({ ...HESTON, xi: 0.3, tolerance: 1e-7 });
    expect(result.converged).toBe(true);
    expectWithin(result, fourier({ ...HESTON, xi: 0.3 }), 1e-9);
  });

  it("refuses more noise than any grid could hold", () => {
    expect(() => price({ ...SCOTT, xi: 10, kappa: 0, maturity: 30 })).toThrow(/^xi: .*limited to 8/);
    expect(() => price({ ...FX, rateVols: 0.4, rateKappa: 0, maturity: 30 })).toThrow(/^rateVols: /);
  });
});

describe("barriers", () => {
  it.each(BARRIERS)("%s meets the closed form, on either side of the strike", (barrierType, barrier) => {
    for (const trade of TYPES.flatMap((type) => [80, 100, 130].map((strike) => ({ ...PLAIN, type, strike })))) {
      expectFine(
        price({ ...trade, ...ON_GRIDS, barrierType, barrier }),
        blackScholesBarrier({ ...trade, barrierType, barrier }),
      );
    }
  });

  it.each([
    ["a spot all but on the barrier", { barrier: 99.9999 }],
    ["a strike just inside it", { type: "put", strike: 90.5 }],
    ["a thin boundary layer", { vols: 0.01, rate: 0.2, barrier: 99.99 }],
    ["a drift that only just reaches it", { vols: 0.01, rate: -0.09, strike: 80 }],
    ["one out of all reach", { barrier: 1e-6 }],
  ])("%s", (_, change) => {
    const trade = { ...PLAIN, barrierType: "down-out", barrier: 90, ...change };
    expectFine(price({ ...trade, ...ON_GRIDS }), blackScholesBarrier(trade));
  });

  it.each([
    [HESTON, fourier(HESTON)],
    [FX, fxEuropean(FX)],
  ])("in + out = vanilla under $model", (trade, vanilla) => {
    for (const [side, barrier] of [
      ["down", 90],
      ["up", 120],
    ]) {
      // prettier-ignore
      const [inside, out] = ["in", "out"].map((end) => price({ ...trade, barrierType: `${side}-${end}`, barrier, level: 1 }));
      expect(Math.min(inside.price, out.price)).toBeGreaterThan(0.1);
      expectWithin({ ...out, price: inside.price + out.price, error: inside.error + out.error }, vanilla, 0, 1e-3);
    }
  });

  it("gives 0 for a knock-out and the vanilla for a knock-in that is already past its barrier", () => {
    const past = { ...HESTON, type: "put", strike: 150, barrier: 100 };
    for (const exercise of ["european", "american"]) {
      expect(price({ ...past, barrierType: "down-out", exercise })).toMatchObject({
        price: 0,
        error: 0,
        converged: true,
      });
    }
    expect(price({ ...past, barrierType: "up-in" }).price).toBe(price({ ...past, barrier: undefined }).price);
  });

  it("follows the forward when nothing is random", () => {
    const falling = { ...PLAIN, type: "put", vols: 0, rate: -0.2, barrier: 90 };
    expect(price({ ...falling, barrierType: "down-out" }).price).toBe(0);
    expectFine(price({ ...falling, barrierType: "down-in" }), blackScholes(falling));
  });
});

describe("compounds", () => {
  const OUTER = { outerStrike: 5, outerMaturity: 0.4 };

  it.each([0.4, 1e-6, 0.9999, 1])("all four meet the integral of Black's formula, decided at %s", (outerMaturity) => {
    for (const trade of TYPES.flatMap((type) =>
      TYPES.map((outerType) => ({ ...PLAIN, ...OUTER, type, outerType, outerMaturity })),
    )) {
      expectFine(price(trade), blackScholesCompound(trade), 1e-7);
    }
  });

  it("keep put–call parity under Heston", () => {
    const [put, call] = TYPES.map((outerType) => price({ ...HESTON, ...OUTER, outerType }));
    const difference = { ...call, price: call.price - put.price, error: call.error + put.error };
    expectWithin(difference, fourier(HESTON) - 5 * Math.exp(-0.03 * 0.4));
  });

  it("are worth their outer payoff if decided today", () => {
    const today = { ...HESTON, outerStrike: 20, outerMaturity: 0 };
    expectFine(price({ ...today, outerType: "put" }), 20 - fourier(HESTON));
    expect(price({ ...today, outerType: "call" }).price).toBe(0);
  });
});

it("is never lifted to the vanilla's intrinsic value at expiry", () => {
  const expired = { ...HESTON, strike: 90, maturity: 0 };
  const changes = [{}, { barrierType: "down-in", barrier: 95 }, { barrierType: "up-out", barrier: 95 }];
  const outer = { outerType: "call", outerStrike: 4, outerMaturity: 0 };
  expect([...changes, outer].map((change) => price({ ...expired, ...change }).price)).toEqual([10, 0, 0, 6]);
});

describe("early exercise", () => {
  const PUT = { ...HESTON, type: "put", rate: 0.06, exercise: "american" };

  it.each([
    ["a spot just outside the boundary", { type: "call", strike: 95.85, vols: 0.0737, rate: -0.003, dividends: 0.044 }],
    ["a drift that dwarfs the volatility", { type: "put", vols: 0.02, rate: 0.08, dividends: 0 }],
    ["two boundaries under negative rates", { type: "put", vols: 0.12, rate: -0.02, dividends: -0.06, maturity: 3 }],
  ])("meets a lattice on %s", (_, change) => {
    const { vols, ...trade } = { ...PLAIN, maturity: 0.6, exercise: "american", ...change };
    const truth = extrapolatedLattice({ ...trade, vols }, 16000);
    const steady = { model: "heston", v0: vols ** 2, theta: vols ** 2, kappa: 1, xi: 0, rho: 0, tolerance: 2e-5 };
    expectWithin(price({ ...trade, ...steady }), truth.price, truth.error + 1e-4);
  });

  it("waits for the best moment when there is no variance at all", () => {
    // 100 e^(−0.05 t) − 100 e^(−0.15 t) is largest at t = 10 ln 3.
    const certain = { ...PUT, v0: 0, theta: 0, rate: 0.05, dividends: 0.15, maturity: 15, tolerance: 1e-4 };
    expectWithin(price(certain), 100 * (3 ** -0.5 - 3 ** -1.5));
    expect(price({ ...certain, dividends: 0, strike: 110, maturity: 1 })).toMatchObject({ price: 10, converged: true });
  });

  it("does not trust grids that all have a step near the best moment", () => {
    // 100 e^(−0.05 t) − 51 e^(−0.1 t) is largest where e^(0.05 t) = 1.02.
    const certain = { ...PUT, type: "call", v0: 0, theta: 0, xi: 0, strike: 51, rate: 0.1, dividends: 0.05 };
    expectWithin(price({ ...certain, maturity: 5, level: 1 }), 50 / 1.02);
  });

  it("does not trust grids that all snap a resting boundary to one node", () => {
    const put = { ...CALL, type: "put", exercise: "american", maturity: 9.933, rate: 0.1166, dividends: 0.1175 };
    const truth = earlyExercise({ ...put, vols: 0.0196 });
    const steady = { model: "schobelzhu", y0: 0.0196, theta: 0.0196, kappa: 1, xi: 0, rho: 0, level: 1 };
    expectWithin(price({ ...put, ...steady }), truth.price, truth.error);
  });

  it("rises with the number of dates", () => {
    const dates = (count) => ({ exercise: "bermudan", exerciseTimes: seeds(count, 1).map((k) => k / count) });
    const results = [dates(1), dates(2), dates(12), {}].map((change) => price({ ...PUT, ...change, tolerance: 1e-4 }));
    results.slice(1).forEach((result, k) => expectAbove(result, results[k]));
  });

  it("is exercised today, deep in the money", () => {
    expect(price({ ...PUT, strike: 170 }).price).toBeCloseTo(70, 10);
    expect(price({ ...PUT, strike: 170, exercise: "bermudan", exerciseTimes: [0, 0.5] }).price).toBe(70);
  });

  // A put on an asset is a call on cash, with the asset as the unit of account. The two are solved on unrelated grids.
  it.each([
    ["Heston", PUT, { rate: 0.01, dividends: 0.06, kappa: 1.85, theta: 0.09 / 1.85, rho: 0.7 }],
    [
      "FX",
      { ...FX, type: "put", foreignRate: 0.01, exercise: "american" },
      {
        ...{ rate: 0.01, foreignRate: 0.03, rateKappa: [0.2, 0.3], rateTheta: [0.03, 0.04], rateVols: [0.02, 0.015] },
        correlation: [
          [1, 0.4, -0.3],
          [0.4, 1, 0.2],
          [-0.3, 0.2, 1],
        ],
      },
    ],
  ])("agrees with its mirror image under %s, with and without a barrier", (_, put, mirror) => {
    // prettier-ignore
    for (const [down, up] of [[], [{ barrierType: "up-out", barrier: 110 }, { barrierType: "down-out", barrier: 1e4 / 110 }]]) { // prettier-ignore
      const [one, other] = [{ ...put, ...down }, { ...put, ...mirror, ...up, type: "call" }].map((trade) => price({ ...trade, tolerance: 1e-4 }));
      expectWithin(one, other.price, other.error);
    }
  });
});
