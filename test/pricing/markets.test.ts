// Europeans on curves, cash dividends and quantos: prices, parity and Greeks.
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { expectGreeks } from "../support/differences.js";
import { marketDifferences } from "../support/market-differences.js";
import { flatTrade, marketOf } from "../support/market-oracles.js";
import { onMarket, plainTrade } from "../support/market-trades.js";
import { mellinPrice } from "../support/mellin.js";
import { asOneAsset, blackScholes, europeanByConditioning } from "../support/oracles.js";
import { expectClose, expectWithin } from "../support/pricing.js";
import { stulz } from "../support/rainbows.js";
import { fixture, seeds } from "../support/trades.js";

const MODELS = [undefined, "escrowed", "escrowed", "proportional"];
const drawn = (seed, assets, payoff = "basket") =>
  onMarket(plainTrade(seed, assets, payoff), seed, {
    models: MODELS,
    shapes: [undefined, "same", "different"],
    tame: true,
  });

const conditioned = (flat) => europeanByConditioning(flat, 0.05);
const HESTON = { model: "heston", v0: 0.05, kappa: 1.5, theta: 0.06, xi: 0.4, rho: -0.6 };
const KOU = { model: "kou", jumpIntensity: 0.8, jumpUpProbability: 0.3, jumpUpRate: 12, jumpDownRate: 7 };

/** Everything at once, with an ex-date tomorrow and one at expiry, and a forward rate that turns negative. */
// prettier-ignore
const EVERYTHING = {
  type: "put", spots: [100, 80], weights: [0.5, 0.6], correlation: 0.5, strike: 95, maturity: 1,
  rateCurve: [[0.25, 0.04], [0.75, 0.005], [2, 0.02]],
  dividendCurve: [[0.5, 0.01, 0.03], [0.8, 0.02, 0]],
  volCurve: [[0.3, 0.4, 0.15], [1.5, 0.3, 0.25]],
  cashDividends: [[1 / 365, 3, 0], [0.6, 2, 4], [1, 0, 2], [1.2, 5, 5]],
  fxVols: [0.1, 0.15], fxCorrelation: [0.5, -0.3], fundingSpread: 0.01,
};

const europeans = fixture("markets").filter(({ trade }) => !trade.exercise && trade.dividendModel !== "spot");

it.each(europeans)("$id", ({ trade, price: expected, error }) => {
  const result = price(trade);
  expectWithin(result, expected, error);
  expect(result.converged).toBe(true);
});

it("keeps put–call parity on the forward", () => {
  for (const trade of seeds(24).map((seed) => drawn(seed, 1 + (seed % 4)))) {
    const [market, T] = [marketOf(trade), trade.maturity];
    const forward = trade.weights.reduce((total, weight, i) => total + weight * market.risky(i, T), 0);
    const [call, put] = ["call", "put"].map((type) => price({ ...trade, type }));
    const difference = { ...call, price: call.price - put.price, error: call.error + put.error };
    expectWithin(difference, market.discount(T) * (forward - trade.strike), 1e-11);
  }
});

it("gives a flat curve the flat term's price", () => {
  const contract = { type: "call", spots: [100, 90], correlation: 0.3, strike: 95, maturity: 1.5 };
  const rows = (...values) => [0.5, 1].map((time) => [time, ...values]);
  const flat = price({ ...contract, rate: 0.03, dividends: [0.01, 0.02], vols: [0.2, 0.3] });
  const curves = { rateCurve: rows(0.03), dividendCurve: rows(0.01, 0.02), volCurve: rows(0.2, 0.3) };
  expect(price({ ...contract, ...curves }).price).toBeCloseTo(flat.price, 11);
});

describe("Greeks against bumps of an independent price", () => {
  const expectBumps = (trade, oracle, share, step = 3e-4) =>
    expectGreeks(
      greeks(trade),
      marketDifferences((moved) => oracle(flatTrade(moved)), trade, step),
      share,
    );

  it.each(["escrowed", "proportional"])("with everything at once and %s dividends", (dividendModel) => {
    expectBumps({ ...EVERYTHING, dividendModel }, conditioned, 2e-5);
    expectBumps({ ...EVERYTHING, dividendModel, assetRates: [0.06, -0.01] }, conditioned, 2e-5);
  });

  it.each(seeds(12))("of basket %i", (seed) => expectBumps(drawn(seed, 1 + (seed % 2)), conditioned, 2e-4));

  it.each(seeds(4, 20))("of geometric basket %i", (seed) =>
    expectBumps(drawn(seed, 3, "geometric"), (flat) => blackScholes(asOneAsset(flat)), 2e-4),
  );

  it.each(["best", "worst"])("of a %s-of", (payoff) => {
    expectBumps({ ...EVERYTHING, payoff, weights: [1, 1.2] }, stulz, 1e-4);
    expectBumps(drawn(payoff.length, 2, payoff), stulz, 2e-4);
  });

  it.each(["combination", "galerkin"])("by %s", (method) => expectBumps({ ...EVERYTHING, method }, conditioned, 3e-3));

  const first = (table) => table.map((row) => row.slice(0, 2));
  const { rateCurve, dividendCurve, volCurve, cashDividends } = EVERYTHING;
  const single = {
    ...{ type: "call", spots: [100], strike: 95, maturity: 1, fundingSpread: 0.01, rateCurve },
    ...{ dividendCurve: first(dividendCurve), cashDividends: first(cashDividends) },
  };

  it.each([
    ["combination", 3e-3, HESTON],
    ["analytic", 2e-4, HESTON],
    ["galerkin", 3e-3, { ...KOU, volCurve: first(volCurve) }],
    ["analytic", 2e-4, { ...KOU, volCurve: first(volCurve), dividendModel: "proportional" }],
  ])("by %s under other models, to %s", (method, share, model) =>
    expectBumps({ ...single, ...model, method }, mellinPrice, share, Math.min(3e-3, 3 * share)),
  );

  it.each([0, 1])("with a rank and order %i, where the price is that of the flat trade", (order) =>
    expectBumps({ ...EVERYTHING, rank: 1, order, tolerance: 1e-10 }, (flat) => price(flat).price, 2e-4),
  );

  it("where two rows of a volatility curve are a day apart", () => {
    const close = [[0.9, 0.3, 0.2], [0.9 + 1 / 365, 0.2997, 0.2002], [1, 0.3, 0.21]]; // prettier-ignore
    expectBumps({ ...EVERYTHING, volCurve: close }, conditioned, 2e-4, 1e-4);
  });

  it("where one asset's total variance stands still", () => {
    expectBumps({ ...single, volCurve: [[0.25, 0.4], [1, 0.2]], maturity: 1.25 }, (flat) => blackScholes(flat), 2e-4); // prettier-ignore
  });
});

it("gives a volatility curve at 0 the vega of a flat volatility at 0", () => {
  const { volCurve: _, ...trade } = EVERYTHING;
  const rise = (vol) => conditioned(flatTrade({ ...trade, vols: [vol, 0.3] }));
  expectClose(greeks({ ...trade, volCurve: [[1, 0, 0.3]] }).vega[0], (rise(2e-6) - rise(1e-6)) / 1e-6, 1e-4);
});

it("exercises early under a rank, whether the rate is the payoff's or the assets' own", () => {
  // prettier-ignore
  const trade = {
    type: "call", spots: [100, 100, 100], vols: [0.5, 0.4, 0.6], correlation: 0.1, strike: 95, maturity: 2, rate: 0.01,
    exercise: "american", rank: 1, level: 4,
  };
  const flat = price(trade);
  expectWithin(price({ ...trade, assetRates: 0.01 }), flat.price, flat.error);
});

it("gives desk units per point, per basis point and per day", () => {
  const [plain, desk] = [greeks(EVERYTHING), greeks({ ...EVERYTHING, units: "desk" })];
  const units = {
    ...{ delta: 1, gamma: 1, cashDelta: 1, cashGamma: 1, vega: 100, vegaByTime: 100, cega: 100 },
    ...{ rho: 1e4, rhoByTime: 1e4, dividendRho: 1e4, theta: 365 },
  };
  for (const [name, per] of Object.entries(units))
    expectClose(
      [desk[name]].flat(2).map((value) => value * per),
      plain[name],
      1e-14,
    );
});
