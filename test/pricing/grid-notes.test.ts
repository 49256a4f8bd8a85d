import { describe, expect, it } from "vitest";
import { cashflows, greeks, price } from "../../src/index.js";
import { crankNicolson } from "../support/crank-nicolson.js";
import { barrierOnExtreme, reverseConvertible } from "../support/reflection.js";

const MARKET = {
  spots: [100, 90],
  initialSpots: [100, 100],
  vols: [0.25, 0.35],
  correlation: 0,
  rate: 0.03,
  dividends: 0.02,
};
const PAIR = { ...MARKET, maturity: 1, tolerance: 1e-4 } as const;
const NOTE = { ...PAIR, type: "note", coupon: 0.08, knockIn: 0.65, barrierTimes: "continuous" } as const;

function expectOnGrids(trade, truth, slack = 2e-5) {
  const result = price(trade);
  expect(result).toMatchObject({ method: "combination", converged: true });
  expect(Math.abs(result.price - truth)).toBeLessThan(result.error + slack);
}

describe("barriers on the grids", () => {
  // Haug (1998), page 72.
  it.each([
    ["down-out", 95, 9.0246],
    ["up-out", 105, 2.6789],
    ["down-in", 95, 7.7627],
  ])("pays the rebate of a %s call", (barrierType, barrier, published) => {
    const market = { spots: [100], rate: 0.08, dividends: 0.04, vols: 0.25, method: "combination" };
    expectOnGrids(
      { ...market, type: "call", strike: 90, maturity: 0.5, barrierType, barrier, rebate: 3 },
      published,
      1e-4,
    );
  });

  it.each([
    ["worst", "down-out", 0.75],
    ["best", "up-in", 1.3],
  ])("watches the %s of two for a %s", (payoff, barrierType, barrier) => {
    const trade = { ...PAIR, type: "call", strike: 0.95, payoff, barrierType, barrier, rebate: 2 };
    expectOnGrids(trade, barrierOnExtreme(trade));
  });
});

describe("notes on the grids", () => {
  it.each([
    ["paths", { correlation: 0.85 }],
    ["combination", { maturity: 2, observationTimes: "quarterly", coupon: 0.02, autocallBarrier: 1, memory: true }],
  ])("brings a worst-of on three to 1e-4 by default, by %s", (method, terms) => {
    const three = { spots: [100, 100, 100], initialSpots: 100, vols: [0.2, 0.25, 0.3], correlation: 0.5 };
    const result = price({ ...NOTE, ...three, tolerance: undefined, ...terms });
    expect(result.method).toBe(method);
    expect(result.error).toBeLessThanOrEqual(1e-4 * result.notional);
  });

  it("leaves a basket of three to the paths, where it converges", () => {
    const market = { spots: [100, 100, 100], vols: [0.25, 0.3, 0.35], correlation: 0.5, dividends: 0.02, rate: 0.03 };
    const coupons = { observationTimes: "quarterly", coupon: 0.025, couponBarrier: 0.7, memory: true };
    const levels = { autocallBarrier: 1, knockIn: 0.6, barrierTimes: "maturity" };
    const result = price({ ...market, ...coupons, ...levels, type: "note", payoff: "basket", maturity: 3 });
    expect(result).toMatchObject({ method: "paths", converged: true });
    // From a separate simulation, with four standard errors.
    expect(Math.abs(result.price - 101.43847)).toBeLessThan(result.error + 0.017);
  });

  it("prices a reverse convertible, with its initial spots fixed in delta", () => {
    expectOnGrids(NOTE, reverseConvertible(NOTE));
    const at = (spot) => reverseConvertible({ ...NOTE, spots: [100, spot] });
    expect(greeks(NOTE).delta[1]).toBeCloseTo((at(90.1) - at(89.9)) / 0.2, 3);
  });

  it("expects the same cash flows of a callable note with memory as the series do", () => {
    const terms = { observationTimes: [0.5, 1], couponBarrier: 0.8, memory: true, callTimes: [0.5] };
    const trade = { ...NOTE, ...terms, correlation: 0.5, barrierTimes: "maturity" } as const;
    const [grids, series] = (["combination", "spectral"] as const).map((method) => cashflows({ ...trade, method }));
    expect(grids.lossChance).toBeCloseTo(series.lossChance, 3);
    series.observations.forEach(({ couponChance, callChance, value }, k) => {
      expect(grids.observations[k].couponChance).toBeCloseTo(couponChance, 2);
      expect(grids.observations[k].callChance).toBeCloseTo(callChance, 2);
      expect(Math.abs(grids.observations[k].value - value)).toBeLessThan(0.2);
    });
  });

  it("leaves a note with no volatility to the paths", () => {
    expect(price({ ...NOTE, vols: 0 }).method).toBe("paths");
  });

  it("watches a callable note's knock-in continuously on a geometric mean, which is one lognormal asset", () => {
    const callable = { ...NOTE, maturity: 0.5, knockIn: 0.8, coupon: 0.02, callTimes: [0.25], tolerance: 2e-3 };
    const variance = (0.25 ** 2 + 0.35 ** 2) / 4;
    const asOne = { spots: [Math.sqrt(9000)], initialSpots: [100], vols: Math.sqrt(variance), correlation: undefined };
    const truth = crankNicolson({ ...callable, ...asOne, dividends: 0.02 + variance / 2 }, 1);
    expectOnGrids({ ...callable, payoff: "geometric" }, truth.price, truth.error);
  });

  it.each([
    ["is called at once", { barrierTimes: "daily" }, 100 * Math.exp(-0.015)],
    [
      "stays at its coupon barrier",
      { barrierTimes: "maturity", dividends: 0.03, couponBarrier: 0.9, observationTimes: [0.5, 1] },
      108 * Math.exp(-0.015),
    ],
    ["drifts through its knock-in", { dividends: 0.4 }, 90 * Math.exp(-0.4) + 8 * Math.exp(-0.03)],
  ])("prices a callable note with no volatility that %s", (_, terms, truth) =>
    expectOnGrids({ ...NOTE, vols: 0, callTimes: [0.5], ...terms }, truth),
  );

  it("refuses an issuer's call on assets that move as one", () => {
    expect(() => price({ ...NOTE, correlation: 1, callTimes: [0.5] })).toThrow(/^correlation: an issuer's call needs/);
  });
});

it("prices an American on a geometric basket of performances, with spot dividends", () => {
  const market = { spots: [90], vols: 0.3, rate: 0.05, cashDividends: [[0.4, 3]], dividendModel: "spot" };
  const put = { ...market, type: "put", maturity: 1, exercise: "american" };
  // The square of the performance over 50 is a twenty-fifth of the square of the spot, for a principal of 100.
  const plain = price({ ...put, payoff: "geometric", weights: [2], strike: 8000 });
  expectOnGrids(
    { ...put, payoff: "geometric", weights: [2], initialSpots: [50], strike: 3.2 },
    plain.price / 25,
    plain.error / 25,
  );
});

describe("trades that the first grids do not suit", () => {
  const THREE = { spots: [100, 98, 103], vols: [0.25, 0.35, 0.3], correlation: 0.5, rate: 0.03, maturity: 1.5 };

  it("watches a callable note on its own dates when a spot is next to the barrier", () => {
    const terms = { maturity: 0.25, knockIn: 0.89, barrierTimes: "daily", callTimes: [0.125] };
    const series = price({ ...NOTE, ...terms, method: "spectral", tolerance: 1e-5 });
    expectOnGrids({ ...NOTE, ...terms, method: "combination" }, series.price, series.error);
  });

  it("prices a daily knock-in on the worst of three, between one at maturity and the vanilla", () => {
    const put = { ...THREE, type: "put", payoff: "worst", strike: 100 } as const;
    const watched = (barrierTimes) => price({ ...put, barrierType: "down-in", barrier: 70, barrierTimes });
    const daily = watched("daily");
    expect(daily.converged).toBe(true);
    expect(daily.price - daily.error).toBeGreaterThan(watched("maturity").price);
    expect(daily.price + daily.error).toBeLessThan(price(put).price);
  });

  it("converges on sparse grids for a basket of three that move together", () => {
    const put = { ...THREE, type: "put", strike: 100, correlation: 0.9 } as const;
    const dividend = { cashDividends: [[0.5, 1e-9, 0, 0]], dividendModel: "spot" };
    expectOnGrids({ ...put, ...dividend, method: "combination" }, price({ ...put, tolerance: 1e-7 }).price);
  });
});
