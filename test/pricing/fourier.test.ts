// One-asset Europeans by Fourier inversion, against published values and other ways to the same price.
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { fourier } from "../support/factor-oracles.js";
import { randomFactorTrade } from "../support/factor-trades.js";
import { randomKouTrade } from "../support/galerkin-trades.js";
import { mellinPrice } from "../support/mellin.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose, expectWithin } from "../support/pricing.js";
import { fixture, seeds } from "../support/trades.js";

const CALL = { type: "call", spots: [100], strike: 100, maturity: 1, rate: 0.03, dividends: 0.01 };
const HESTON = { ...CALL, model: "heston", v0: 0.04, kappa: 1.5, theta: 0.06, xi: 0.5, rho: -0.7 };
const SCHOBEL = { ...CALL, model: "schobelzhu", y0: 0.2, kappa: 2, theta: 0.25, xi: 0.3, rho: -0.6 };
const JUMPS = { jumpIntensity: 1, jumpUpProbability: 0.4, jumpUpRate: 9, jumpDownRate: 5 };
const MARKET = { marketJumpIntensity: 0.2, marketJumpUpProbability: 0.1, marketJumpUpRate: 6, marketJumpDownRate: 3 };
const KOU = { ...CALL, model: "kou", vols: 0.2, ...JUMPS, ...MARKET };

function expectExact(trade, expected, ownError = 1e-9) {
  const result = price(trade);
  expect(result).toMatchObject({ method: "analytic", converged: true });
  expect(result.error).toBeLessThan(1e-10 * Math.max(result.notional, result.price));
  expectWithin(result, expected, ownError);
}

describe("published prices", () => {
  const lewis = { ...HESTON, type: "put", rate: 0.01, dividends: 0.02, kappa: 4, theta: 0.25, xi: 1, rho: -0.5 };
  it.each([
    [80, 7.958878113256768],
    [90, 12.017966707346305],
    [100, 17.05527096127011],
    [110, 23.0178258984428],
    [120, 29.811026202682473],
  ])("Alan Lewis's put at %s, to rounding", (strike, expected) => {
    expectExact({ ...lewis, strike }, expected, 1e-14);
    expect(price({ ...lewis, strike }).price).toBeCloseTo(expected, 12);
  });

  it("Kahl and Jäckel's (2005) long call", () => {
    const factor = { v0: 0.16, kappa: 1, theta: 0.16, xi: 2, rho: -0.8 };
    expectExact({ ...HESTON, ...factor, strike: 200, maturity: 10, rate: 0, dividends: 0 }, 4.95212, 1e-5);
  });

  it("Surkov's (2009, table 6.2) call under Kou", () => {
    const jumps = { jumpIntensity: 0.2, jumpUpProbability: 0.5, jumpUpRate: 3, jumpDownRate: 2 };
    expectExact({ ...CALL, model: "kou", vols: 0.2, ...jumps, strike: 110, rate: 0, dividends: 0 }, 7.27993383, 1e-8);
  });

  const references = [...fixture("factors"), ...fixture("galerkin")];
  it.each(references.filter(({ id }) => /^(heston(-\d.*|-no-feller)?|sz-.*|kou-one)$/.test(id)))("$id", (reference) =>
    expectExact(reference.trade, reference.price, reference.error),
  );
});

it.each(seeds(12))("meets integrals along a straight line, seed %i", (seed) => {
  for (const trade of ["heston", "schobelzhu"].map((model) => randomFactorTrade(model, seed)))
    expectExact(trade, fourier(trade), 5e-9);
  const kou = randomKouTrade(seed, 1);
  expectExact(kou, mellinPrice(kou), 1e-9 * kou.spots[0]);
});

describe("hard parameters", () => {
  it.each([
    { maturity: 30, xi: 2, kappa: 0.1, rho: -0.9 },
    // The moments above the first are all but gone, and the logarithm's argument turns about 0.
    { maturity: 30, xi: 2, kappa: 0.1, rho: 0.9, strike: 300 },
    { kappa: 0 },
    { kappa: 200 },
    { v0: 0 },
    { rho: -1 },
    { rho: 1, strike: 120 },
    { maturity: 1e-4 },
  ])("%j", (change) => expectExact({ ...HESTON, ...change }, fourier({ ...HESTON, ...change }), 1e-7));

  it.each([0, 1e-200, 1e-12].flatMap((xi) => [0, 1e-12, 2].map((kappa) => [xi, kappa])))(
    "ξ = %s and κ = %s is Black–Scholes with the mean variance",
    (xi, kappa) => {
      const mean = (speed) => (speed === 0 ? 1 : -Math.expm1(-speed) / speed);
      const heston = Math.sqrt(0.06 - 0.02 * mean(kappa));
      expectExact({ ...HESTON, xi, kappa }, blackScholes({ ...CALL, vols: heston }));
      const schobel = Math.sqrt(0.25 ** 2 - 2 * 0.25 * 0.05 * mean(kappa) + 0.05 ** 2 * mean(2 * kappa));
      expectExact({ ...SCHOBEL, xi, kappa }, blackScholes({ ...CALL, vols: schobel }));
    },
  );

  it("gives nothing for a strike that the asset cannot reach", () => {
    // With ρ = −1, log(S/F) is at most (v₀ + κθT)/ξ, which is 0.26.
    expect(price({ ...HESTON, rho: -1, strike: 140 }).price).toBe(0);
  });

  it("sums over the numbers of jumps when there is no diffusion", () => {
    // With only downward jumps, the fall after n of them has a gamma law.
    const trade = { ...CALL, model: "kou", vols: 0, ...JUMPS, jumpUpProbability: 0, rate: 0, dividends: 0 };
    const chances = (mean) => seeds(40).map((n) => Math.exp(-mean) * seeds(n, 1).reduce((p, k) => (p * mean) / k, 1));
    const within = (n, rate) => chances(rate / 6).reduce((total, chance, k) => total + (k >= n ? chance : 0), 0);
    const given = (n) => Math.exp(1 / 6) * (5 / 6) ** n * within(n, 6) - within(n, 5);
    expectExact(trade, 100 * chances(1).reduce((total, chance, n) => total + chance * given(n), 0), 1e-12);
  });

  it.each([
    [{ ...HESTON, v0: 0, theta: 0 }, "combination"],
    [{ ...HESTON, maturity: 0 }, "combination"],
    [{ ...HESTON, strike: 0 }, "combination"],
    [{ ...HESTON, level: 1 }, "combination"],
    [{ ...KOU, level: 1 }, "galerkin"],
    [{ ...KOU, timeScheme: "theta", tolerance: 1e-2 }, "galerkin"],
    [{ ...HESTON, level: 3, method: "analytic" }, "analytic"],
    [{ ...HESTON, exercise: "american", dividends: 0 }, "analytic"],
  ])("routes %j to %s", (trade, method) => expect(price(trade).method).toBe(method));
});

describe("far out of the money", () => {
  it.each([
    ["call", 130, 0.01],
    ["put", 50, 0.02],
    ["call", 101, 1e-5],
  ])("a %s at %s for %s years has all its digits", (type, strike, maturity) => {
    // The discounted payoff against the normal density, from the strike outward.
    const [side, s] = [type === "call" ? 1 : -1, 0.2 * Math.sqrt(maturity)];
    const from = side * ((Math.log(strike / 100) - 0.02 * maturity) / s + s / 2);
    const paid = (u) => side * strike * Math.expm1(side * s * u) * Math.exp(-((from + u) ** 2) / 2);
    const h = 0.01 / from;
    const simpson = seeds(4000, 1).reduce((total, k) => total + (k % 2 ? 4 : 2) * paid(k * h), 0) * (h / 3);
    const expected = (Math.exp(-0.03 * maturity) * simpson) / Math.sqrt(2 * Math.PI);
    expect(expected).toBeLessThan(1e-30);
    for (const steady of [
      { ...HESTON, theta: 0.04, xi: 0 },
      { ...SCHOBEL, theta: 0.2, xi: 0 },
      { ...CALL, model: "kou", vols: 0.2 },
    ]) {
      const result = price({ ...steady, type, strike, maturity });
      expect(result.price / expected).toBeCloseTo(1, 8);
      expect(result.error / expected).toBeLessThan(1e-9);
    }
  });

  it("a Heston call is the put of the mirrored model, however small", () => {
    const far = { maturity: 0.02, strike: 130 };
    const mirror = { spots: [130], strike: 100, rate: 0.01, dividends: 0.03, kappa: 1.85, theta: 0.09 / 1.85 };
    const [call, put] = [far, { ...far, ...mirror, type: "put", rho: 0.7 }].map((own) => price({ ...HESTON, ...own }));
    expect(call.price).toBeLessThan(1e-30);
    expect(call.price / put.price).toBeCloseTo(1, 10);
  });
});

describe.each([HESTON, SCHOBEL, KOU])("under $model", (model) => {
  const oracle = model === KOU ? mellinPrice : fourier;

  it.each([80, 120])("a digital at %s is the slope of the vanilla by its strike", (strike) => {
    for (const [type, side] of Object.entries({ call: -1, put: 1 })) {
      const [up, down] = [0.005, -0.005].map((by) => oracle({ ...model, type, strike: strike + by }));
      expectExact({ ...model, type, strike, payout: 10 }, (10 * side * (up - down)) / 0.01, 1e-6);
    }
  });

  it("takes a short position and powers", () => {
    expectExact({ ...model, type: "put", weights: -2, strike: -180 }, 2 * oracle({ ...model, strike: 90 }), 1e-8);
    for (const weights of [2, 0.5, -1]) {
      for (const type of ["call", "put"]) {
        const trade = { ...model, type, payoff: "geometric", spots: [1], strike: 1.1, weights };
        expectExact(trade, mellinPrice(trade), 1e-8);
      }
    }
  });

  const changes = [
    {},
    { type: "put", strike: 140, maturity: 8 },
    { payout: 100, strike: 90, maturity: 0.05 },
    { payoff: "geometric", weights: 1.5, strike: 700 },
  ];
  it.each(changes)("the Greeks of %j are the slopes of the price", (change) => {
    const trade = { ...model, ...change };
    const found = greeks(trade);
    const slope = (name, of = (terms) => price(terms).price) => {
      const [value] = [trade[name]].flat();
      const h = 1e-5 * Math.abs(value);
      return (of({ ...trade, [name]: value + h }) - of({ ...trade, [name]: value - h })) / (2 * h);
    };
    const expected = {
      delta: slope("spots"),
      gamma: slope("spots", (terms) => greeks(terms).delta[0]),
      theta: -slope("maturity"),
      rho: slope("rate"),
      dividendRho: slope("dividends"),
      vega: model === KOU ? slope("vols") : model === HESTON ? 0.4 * slope("v0") : slope("y0"),
    };
    for (const [name, value] of Object.entries(expected)) expectClose(found[name], value, 1e-6);
    expect(Object.keys(found.parameters)).toHaveLength(model === KOU ? 8 : 5);
    for (const [name, values] of Object.entries(found.parameters)) expectClose(values, slope(name), 1e-6, 0.01);
    expect(found.greeksError).toBeLessThan(1e-6);
  });
});

it.each([
  [
    { ...HESTON, strike: 110 },
    { xi: 0, kappa: 0 },
  ],
  [
    { ...SCHOBEL, strike: 110 },
    { xi: 0, kappa: 0 },
  ],
  [{ ...KOU, strike: 250 }, { jumpIntensity: 0, marketJumpUpProbability: 0 }], // prettier-ignore
])("has a Greek for each parameter that is switched off: %#", (model, off) => {
  const trade = { ...model, ...off };
  const { parameters } = greeks(trade);
  for (const name of Object.keys(off)) {
    const [at, near, far] = [0, 1e-4, 2e-4].map((value) => price({ ...trade, [name]: value }).price);
    expectClose(parameters[name], (-1.5 * at + 2 * near - 0.5 * far) / 1e-4, 1e-5);
  }
});
