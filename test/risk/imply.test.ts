import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { impliedOfCall } from "../../functions/risk-calls.js";
import { closedForm, EXCHANGE, exchangePrice, here, items, ONE } from "../support/risk.js";

const imply = (term, price, terms, context = here) => impliedOfCall([term, price, items(terms)], context);
const priceOf = (changes) => closedForm({ ...ONE, ...changes }).price;
const exchange = (changes) => exchangePrice({ ...EXCHANGE, ...changes });
const numbersIn = async (attempt, pattern) =>
  pattern
    .exec((await attempt.catch((e) => e)).message)
    .slice(1)
    .map(Number);
const close = (...values) => values.map((value) => expect.closeTo(value, 3));

describe("one asset, against Black and Scholes' formula", () => {
  it.each([
    ["vols", 0.37],
    ["vols", 0.03],
    ["vols", 3],
    ["strike", 131],
    ["strike", 900],
    ["spots", 62],
    ["rate", -0.013],
    ["maturity", 0.004],
    ["dividends", 0.07],
  ])("finds %s of %d, whether or not the terms give one", async (term, value) => {
    const price = priceOf({ [term]: value });
    for (const given of [ONE[term], undefined, 0]) {
      expect(await imply(term, price, { ...ONE, [term]: given })).toBeCloseTo(value, 7);
    }
  });

  it.each([
    [{}, 1],
    [{ type: "call", strike: 250 }, 1],
    [{ weights: 3, strike: 280, cashDividends: [[0.5, 2]] }, 1],
    [{ exercise: "american", strike: 115 }, 7],
    [{ exercise: "american", cashDividends: [[0.5, 2]] }, 7],
  ])("finds the volatility of %j to rounding, in at most %i steps", async (changes, steps) => {
    const { price } = await here.pool.price({ ...ONE, ...changes, vols: 0.31 });
    let calls = 0;
    const pool = { ...here.pool, price: (trade) => (calls++, here.pool.price(trade)) };
    // A lattice's thousands of steps round its price by 3e-10, which is 1e-11 of volatility.
    const digits = changes.exercise && changes.cashDividends ? 10 : 11;
    expect(await imply("vols", price, { ...ONE, ...changes }, { pool })).toBeCloseTo(0.31, digits);
    // The rest show that the price is not flat there, at a rough accuracy and if need be at the full one.
    expect(calls).toBeLessThanOrEqual(steps + 3);
  });

  it("finds shifts", async () => {
    expect(await imply("spotShift", priceOf({ spots: 88 }), ONE)).toBeCloseTo(-0.12, 8);
    expect(await imply("vol shift", priceOf({ vols: 0.12 }), ONE)).toBeCloseTo(-0.08, 8);
  });

  it("recovers any volatility", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const trades = fc.record({
      type: fc.constantFrom("put", "call"),
      strike: between(85, 115),
      vols: between(0.15, 1.5),
      maturity: between(0.2, 5),
    });
    const recovers = async (changes) => {
      const found = await imply("vol", priceOf(changes), { ...ONE, ...changes, vols: undefined });
      expect(found).toBeCloseTo(changes.vols, 7);
    };
    await fc.assert(fc.asyncProperty(trades, recovers), { seed: 1, numRuns: 40 });
  });

  it("takes the nearer of two maturities", async () => {
    // A European put rises with maturity, and falls again as its strike is discounted away.
    const price = priceOf({ maturity: 12 });
    const early = await imply("maturity", price, { ...ONE, maturity: 0.5 });
    expect(early).toBeLessThan(3);
    expect(priceOf({ maturity: early })).toBeCloseTo(price, 8);
    expect(await imply("maturity", price, { ...ONE, maturity: 10 })).toBeCloseTo(12, 6);
  });

  it("finds a price just under a peak that lies between its samples, and reports that peak", async () => {
    const peak = Math.max(...Array.from({ length: 2000 }, (_, k) => priceOf({ maturity: 2 + k / 400 })));
    expect(priceOf({ maturity: await imply("maturity", peak - 1e-4, ONE) })).toBeCloseTo(peak - 1e-4, 8);
    expect(await numbersIn(imply("maturity", 8, ONE), /range is (\S+) to (\S+)\.$/)).toEqual(close(0, peak));
  });

  it("finds a price in the dip just before expiry", async () => {
    const terms = { strike: 105, vols: 0.3 };
    const price = priceOf({ ...terms, maturity: 0.002 });
    expect(price).toBeLessThan(5);
    expect(priceOf({ ...terms, maturity: await imply("maturity", price, { ...ONE, ...terms }) })).toBeCloseTo(price, 8);
  });
});

describe("two assets, against Margrabe's formula", () => {
  // prettier-ignore
  const covariance = [[0.09, 0.024], [0.024, 0.04]];
  const byCovariance = { ...EXCHANGE, vols: undefined, correlation: undefined, covariance };

  it.each([
    ["correlation", -0.6, { correlation: -0.6 }],
    ["correlation", 1, { correlation: 1 }],
    ["correlation[2,1]", 0.9, { correlation: 0.9 }],
    ["correlationShift", 0.55, { correlation: 0.95 }],
    ["vols", 0.5, { vols: [0.5, 0.5] }],
    ["vols[1]", 0.45, { vols: [0.45, 0.2] }],
    ["volShift", 0.1, { vols: [0.4, 0.3] }],
    ["spots[2]", 120, { spots: [100, 120] }],
    ["weights[2]", -0.8, { spots: [100, 76] }],
    ["covariance[1,2]", 0.03, { correlation: 0.5 }],
  ])("finds %s of %d, however the market is given", async (term, value, changes) => {
    for (const terms of [EXCHANGE, byCovariance]) {
      expect(await imply(term, exchange(changes), terms)).toBeCloseTo(value, 5);
    }
  });

  it("takes the nearer of two volatilities", async () => {
    // The spread's variance is symmetric in the second volatility about 0.4 × 0.3.
    const price = exchange({ vols: [0.3, 0.04] });
    expect(await imply("vols[2]", price, { ...EXCHANGE, vols: [0.3, 0.1] })).toBeCloseTo(0.04, 5);
    expect(await imply("vols[2]", price, { ...EXCHANGE, vols: [0.3, 0.14] })).toBeCloseTo(0.2, 5);
  });

  it("finds an entry or a correlation that the terms leave out", async () => {
    expect(await imply("vols[1]", exchange({}), { ...EXCHANGE, vols: [0, 0.2] })).toBeCloseTo(0.3, 5);
    expect(await imply("correlation", exchange({}), { ...EXCHANGE, correlation: undefined })).toBeCloseTo(0.4, 5);
  });

  it("answers an unreachable price with the reachable range", async () => {
    const pattern =
      /^price: 40 cannot be reached\. With correlation from -1 to 1, the reachable range is (\S+) to (\S+)\.$/;
    const ends = [1, -1].map((correlation) => exchange({ correlation }));
    expect(await numbersIn(imply("correlation", 40, EXCHANGE), pattern)).toEqual(close(...ends));
  });
});

describe("a correlation stays semidefinite", () => {
  const THREE = { ...ONE, spots: [100, 100, 100], correlation: 0.9, tolerance: 1e-3 };

  it("for every pair", async () => {
    await expect(imply("correlation", 50, THREE)).rejects.toThrow(/With correlation from -0\.5 to 1,/);
  });

  it("for one pair, also from a start outside the range", async () => {
    // With the others at 0.9, the determinant is 0 at 0.81 ± 0.19.
    // prettier-ignore
    const correlation = [[1, 0, 0.9], [0, 1, 0.9], [0.9, 0.9, 1]];
    await expect(imply("correlation[1,2]", 50, { ...THREE, correlation })).rejects.toThrow(/from 0\.62 to 1,/);
  });
});

it("searches only the maturities that a Bermudan's exercise times allow", async () => {
  const terms = { ...ONE, maturity: undefined, exercise: "bermudan", exerciseTimes: [0.5, 2], tolerance: 1e-3 };
  await expect(imply("maturity", 1, terms)).rejects.toThrow(/With maturity from 2 to 100,/);
});

it("matches an American's price, and a fixed level's", async () => {
  // 6.0904 by a binomial tree of 20,000 steps.
  expect(await imply("vols", 6.0904, { ...ONE, vols: 0.3, exercise: "american" })).toBeCloseTo(0.2, 4);
  const coarse = { ...ONE, exercise: "american", level: 2 };
  const vols = await imply("vols", 7, coarse);
  expect((await here.pool.price({ ...coarse, vols })).price).toBeCloseTo(7, 4);
});

describe("a price that does not settle the value is refused", () => {
  it.each([
    ["vols", 20, { spots: 80, exercise: "american" }, /^vols: the price is flat.*from 0 to 0\.[12]\d* gives 20/],
    ["strike", 0, {}, /^strike: the price is flat/],
    ["correlation", priceOf({}), {}, /every value from -1 to 1/],
    ["vols", 5, { maturity: 0 }, /the price stays at 0\.$/],
  ])("%s for %d with %j", async (term, price, changes, message) => {
    await expect(imply(term, price, { ...ONE, ...changes })).rejects.toThrow(message);
  });

  const stub = (result) => ({
    pool: { ...here.pool, price: async (trade) => ({ converged: true, notional: 100, error: 0, ...result(trade) }) },
  });

  it("when the price's error is wider than the term's effect", async () => {
    const context = stub(({ vols }) => ({ price: vols / 100, error: 1e-3 }));
    await expect(imply("vols", 0.004, ONE, context)).rejects.toThrow(
      /from 0\.3\d* to 0\.(5|49)\d* .*smaller "tolerance"/,
    );
  });

  it("when the price there has not converged, or jumps", async () => {
    const rough = stub(({ vols }) => ({ price: 40 * vols, error: 0.02, converged: false }));
    await expect(imply("vols", 10, ONE, rough)).rejects.toThrow(/^With vols at 0\.25, tolerance: not met/);
    const step = stub(({ vols }) => ({ price: vols < 0.3 ? 1 : 9 }));
    await expect(imply("vols", 4, ONE, step)).rejects.toThrow(/jumps past it where vols is 0\.3,/);
  });
});

it.each([
  ["exercise", 5, ONE, /^term: must be a number of the contract or the market/],
  ["level", 5, ONE, /^term: must be a number/],
  ["volatilty", 5, ONE, /Did you mean vols\?/],
  ["spots[2]", 5, ONE, /^spots\[2\]: there is no such entry/],
  ["vols", "cheap", ONE, /^price: the value is "cheap"/],
  ["vols", -1, ONE, /^price: -1 cannot be reached/],
  ["vols", 5, { ...ONE, rate: undefined }, /^rate: is required/],
])("refuses %s for %j", (term, price, terms, message) => expect(imply(term, price, terms)).rejects.toThrow(message));
