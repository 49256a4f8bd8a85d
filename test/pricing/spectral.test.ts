import { describe, expect, it, vi } from "vitest";
import { solve } from "../../src/pricing/run.js";
import { cashflows, greeks, price } from "../../src/library.js";
import { SPECTRAL } from "../../src/pricing/engines/spectral.js";
import { datedQuadrature } from "../support/dated-quadrature.js";
import { randomNote, randomWatched } from "../support/dated-trades.js";
import { blackScholes, normal } from "../support/oracles.js";
import { expectClose, expectEveryLevel, expectWithin } from "../support/pricing.js";
import { resolved } from "../support/resolved.js";
import { fixture, seeds } from "../support/trades.js";

const reference = (name) => fixture("dated").find(({ id }) => id === name);
const total = (values) => values.reduce((a, b) => a + b);

const NOTE = {
  type: "note",
  spots: [72],
  initialSpots: [100],
  vols: 0.3,
  rate: 0.03,
  dividends: 0.02,
  maturity: 1,
  observationTimes: [7 / 365, 0.5, 1],
  coupon: 0.03,
  couponBarrier: 0.7,
  memory: true,
  autocallBarrier: 1,
  knockIn: 0.6,
  barrierTimes: [0.5, 1],
};
const CALLABLE = { ...NOTE, spots: [95], autocallBarrier: 0, callTimes: [7 / 365, 0.5], maturityCoupon: 0.05 };
const OPTION = {
  type: "call",
  spots: [100],
  strike: 95,
  maturity: 1,
  rate: 0.05,
  vols: 0.3,
  barrierTimes: [0.25, 0.5, 1],
};

describe("prices", () => {
  it.each(fixture("dated"))("meets the reference for $id", ({ trade, price: expected, error }) => {
    const result = price({ ...trade, ...(trade.spots.length > 2 && { tolerance: 1e-4 }) });
    expect(result).toMatchObject({ method: "spectral", converged: true });
    expectEveryLevel(result, expected, error);
  });

  it.each([
    ["note", (seed) => randomNote(seed, 1, 6), 3],
    ["barrier", (seed) => randomWatched(seed, 1, 6), 3],
    ["callable note", (seed) => randomNote(seed, 1, 3, true), 0.15],
  ])("meets a quadrature in the price for any %s", (_, draw, panel) => {
    for (const trade of seeds(panel < 1 ? 3 : 8).map(draw)) {
      const result = price(trade);
      expectEveryLevel(result, datedQuadrature(trade, panel), 1e-6 * result.notional);
    }
  });

  it("meets it for a barrier on the best of two", () => {
    const pair = { payoff: "best", spots: [100, 90], vols: [0.3, 0.2], correlation: -0.3, barrierTimes: [0.5] };
    const trade = { ...OPTION, ...pair, barrierType: "down-in", barrier: 100, rebate: 3 };
    expectWithin(price(trade), datedQuadrature(trade, 4), 1e-4);
  });

  it("watches the spot of a lone asset, whatever the underlying makes of it", () => {
    const out = { ...OPTION, barrierType: "down-out", barrier: 90 };
    expectWithin(price({ ...out, weights: 2, strike: 190 }), 2 * datedQuadrature(out), 1e-6);
    // 1/S is lognormal, with a yield of 2r − σ².
    const inverse = {
      ...OPTION,
      spots: [0.01],
      dividends: 0.01,
      strike: 0.0095,
      barrierType: "up-out",
      barrier: 1 / 90,
    };
    expectWithin(price({ ...out, payoff: "geometric", weights: -1, strike: 0.0095 }), datedQuadrature(inverse), 1e-10);
  });

  it("settles a barrier that is watched and met today", () => {
    const today = { ...OPTION, barrier: 100, barrierTimes: [0, 0.5], rebate: 2, method: "spectral" };
    expect(greeks({ ...today, barrierType: "down-out" })).toMatchObject({ price: 2, delta: [0], vega: [0] });
    expectWithin(price({ ...today, barrierType: "up-in", method: "auto" }), blackScholes(OPTION));
  });

  it("gives the same bits on a host without WebAssembly", async () => {
    const trade = { ...reference("dated-seasoned").trade, level: 1 };
    const expected = price(trade).price;
    vi.resetModules();
    vi.stubGlobal("WebAssembly", undefined);
    const { solveSpectral } = await import("../../src/engines/spectral/solve.js");
    const scheme = SPECTRAL.schemes(resolved(trade)).next().value;
    const [[found]] = solveSpectral(scheme.problem, [scheme.jobOf(1)]);
    vi.unstubAllGlobals();
    expect(found).toBe(expected);
  });
});

describe("what it leaves to others", () => {
  const { trade } = reference("phoenix");

  it.each([
    [{ barrierTimes: "daily" }],
    [{ barrierTimes: "continuous" }],
    [{ correlation: 1 }],
    [{ correlation: 0.9999 }],
    [{ vols: [0.2, 0, 0.3] }],
  ])("declines three assets with %j", (terms) => {
    expect(SPECTRAL.declines(resolved({ ...trade, ...terms }))).toBe(true);
  });

  it("declines a call whose value lies too far out for a series' digits", () => {
    expect(SPECTRAL.declines(resolved({ ...OPTION, vols: 4, barrierType: "down-out", barrier: 90 }))).toBe(true);
  });

  it("leaves a note on an asset that hardly moves to another engine", () => {
    const market = { spots: [1, 1], vols: [1e-7, 0.4], correlation: 0.3, rate: 0, maturity: 1 };
    const found = price({ ...market, type: "note", knockIn: 0.6, barrierTimes: "maturity" });
    // Only the second asset can knock it in, so it is a cash digital above the barrier and an asset digital below.
    const d2 = -Math.log(0.6) / 0.4 - 0.2;
    expect(Math.abs(found.price - 100 * (normal(d2) + normal(-d2 - 0.4)))).toBeLessThan(found.error + 1e-6);
  });

  it("takes a year's daily watching on two assets", () => {
    expect(SPECTRAL.declines(resolved({ ...reference("phoenix-two").trade, maturity: 1, barrierTimes: "daily" }))).toBe(
      false,
    );
  });

  it("says why it cannot price an issuer's call", () => {
    expect(() => price({ ...CALLABLE, vols: 0, method: "spectral" })).toThrow(
      /^method: spectral cannot .* combination/,
    );
  });
});

describe("Greeks", () => {
  it("meets the reference for a seasoned note on three assets", () => {
    const { trade, greeks: expected } = reference("dated-seasoned");
    const found = greeks({ ...trade, level: 2 });
    const gammaDiagonal = found.gamma.map((row, i) => row[i]);
    for (const [name, values] of Object.entries(expected))
      expectClose({ ...found, gammaDiagonal }[name], values, name === "delta" ? 2e-3 : 1e-2);
  });

  it.each([
    ["a note", NOTE, 3, 1e-3],
    ["escrowed dividends", { ...NOTE, cashDividends: [[0.3, 4]] }, 3, 1e-3],
    ["proportional dividends", { ...NOTE, cashDividends: [[0.3, 4]], dividendModel: "proportional" }, 3, 3e-3],
    ["an issuer's call", CALLABLE, 0.3, 1e-2],
  ])("meets differences of the quadrature for %s", (_, trade, panel, share) => {
    const [found, middle] = [greeks(trade), datedQuadrature(trade, panel)];
    const sides = (moved, h) => [h, -h].map((by) => datedQuadrature({ ...trade, ...moved(by) }, panel));
    const slope = (moved, h) => sides(moved, h).reduce((up, down) => up - down) / (2 * h);
    const [spot, h] = [(by) => ({ spots: [trade.spots[0] + by] }), trade.callTimes ? 0.4 : 0.05];
    expectClose(found.delta, slope(spot, h), share);
    expectClose(found.gamma, (total(sides(spot, h)) - 2 * middle) / h ** 2, share);
    expectClose(
      found.vega,
      slope((by) => ({ vols: trade.vols + by }), 2e-3),
      share,
    );
    // The rate's effects on the drift and on discounting, each some tens, all but cancel here.
    expectClose(
      found.rho,
      slope((by) => ({ rate: trade.rate + by }), 1e-4),
      share,
      10,
    );
  });

  it("meets differences of its own prices for time, correlation and yields", () => {
    const pair = { spots: [100, 95], initialSpots: [100, 100], vols: [0.3, 0.25], correlation: 0.5, level: 5 };
    const aged = (by) => {
      const times = [0.5 - by, 1 - by];
      return {
        maturity: times[1],
        observationTimes: times,
        barrierTimes: times,
        paymentTimes: times.map((t) => t + 0.05),
      };
    };
    const trade = { ...NOTE, ...pair, ...aged(0) };
    const slope = (moved) =>
      (price({ ...trade, ...moved(1e-3) }).price - price({ ...trade, ...moved(-1e-3) }).price) / 2e-3;
    const { theta, cega, dividendRho } = greeks(trade);
    expectClose(theta, slope(aged), 1e-3);
    expectClose(
      cega[0][1],
      slope((by) => ({ correlation: 0.5 + by })),
      1e-3,
    );
    expectClose(
      dividendRho[1],
      slope((by) => ({ dividends: [0.02, 0.02 + by] })),
      1e-3,
    );
  });

  it("has a smooth ladder a week before an observation", () => {
    const step = 0.25;
    const ladder = seeds(25).map((k) => greeks({ ...NOTE, spots: [67 + step * k] }));
    const [deltas, gammas] = [ladder.map(({ delta }) => delta[0]), ladder.map(({ gamma }) => gamma[0][0])];
    // By Simpson's rule, gamma adds up to the change in delta.
    const rises = seeds(23).map((k) => (step * (gammas[k] + 4 * gammas[k + 1] + gammas[k + 2])) / 3);
    expectClose(
      rises,
      seeds(23).map((k) => deltas[k + 2] - deltas[k]),
      2e-3,
    );
  });
});

describe("outcomes", () => {
  const above = ({ spots, vols, rate, dividends }, level, time) =>
    normal((Math.log(spots[0] / level) + (rate - dividends - vols ** 2 / 2) * time) / (vols * Math.sqrt(time)));

  it("has Black's chances where no date depends on another", () => {
    const trade = { ...NOTE, memory: false, autocallBarrier: 0, barrierTimes: [1] };
    const { observations, lossChance } = cashflows(trade);
    const chances = trade.observationTimes.map((time) => above(trade, 70, time));
    expectClose(
      observations.map(({ couponChance }) => couponChance),
      chances,
      1e-5,
    );
    expectClose(observations[1].payment, 3 * chances[1], 1e-5);
    expectClose(lossChance, 1 - above(trade, 60, 1), 1e-5, 1);
  });

  it("has Black's chance of the first call", () => {
    const trade = { ...NOTE, spots: [99] };
    expectClose(cashflows(trade).observations[0].callChance, above(trade, 100, 7 / 365), 1e-5);
  });

  it("calls where going on is worth more than the principal", () => {
    const trade = { ...CALLABLE, observationTimes: [0.5, 1], memory: false, callTimes: [0.5] };
    const { callTimes, ...rest } = { ...trade, maturity: 0.5, observationTimes: [0.5], barrierTimes: [0.5] };
    let [low, high] = [60, 200];
    while (high - low > 1e-5) {
      const spot = (low + high) / 2;
      [low, high] = datedQuadrature({ ...rest, spots: [spot] }) > 100 ? [low, spot] : [spot, high];
    }
    expectClose(cashflows(trade).observations[0].callChance, above(trade, low, 0.5), 1e-3);
  });

  it.each([
    ["memory and a knock-in", NOTE],
    ["an issuer's call", CALLABLE],
    [
      "the best of two",
      { ...CALLABLE, payoff: "best", spots: [90, 80], initialSpots: [100, 100], correlation: 0.4, level: 3 },
    ],
    ["three assets on curves", { ...reference("dated-seasoned").trade, level: 2 }],
  ])("has forward values that add up to the backward price with %s", (_, terms) => {
    const trade = resolved(terms);
    const scheme = SPECTRAL.schemes(trade).next().value;
    const { price: expected, steps } = price(terms);
    steps.forEach((step) => scheme.plan() && scheme.absorb([[step.price]]));
    const { problem, jobs, read } = SPECTRAL.outcomes(trade, scheme);
    const { dates } = read(solve(problem, jobs));
    expectClose(total(dates.map(({ value }) => value)), expected, terms.callTimes ? 2e-5 : 1e-12);
  });
});
