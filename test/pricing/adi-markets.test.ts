// The ADI grids on curves, cash dividends and quantos, against convolutions with the exact Gaussian.
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { KINDS } from "../error-bars/kinds.js";
import { bridgedBarrier } from "../support/bridged-barrier.js";
import { convolvedPair } from "../support/convolution-pair.js";
import { convolved } from "../support/convolution.js";
import { geometricAsOne } from "../support/market-oracles.js";
import { expectClose, expectEveryLevel, expectWithin } from "../support/pricing.js";

const rateCurve = [[0.4, 0.02], [1.5, 0.045]]; // prettier-ignore
const volCurve = [[0.3, 0.35], [1, 0.27]]; // prettier-ignore
const cashDividends = [[0.25, 3], [0.75, 4]]; // prettier-ignore
const ONE = { type: "put", payoff: "basket", spots: [100], weights: [1], strike: 100, maturity: 1 };
const STOCK = { ...ONE, rateCurve, volCurve, cashDividends, dividendModel: "spot" };
const PAIR = {
  ...STOCK,
  spots: [100, 96],
  weights: [0.5, 0.5],
  correlation: 0.4,
  volCurve: [[0.3, 0.35, 0.15], [1, 0.27, 0.25]], // prettier-ignore
  cashDividends: [[0.25, 3, 0], [0.75, 2, 4]], // prettier-ignore
};
const AMERICAN = { exercise: "american" };
const BERMUDAN = { exercise: "bermudan", exerciseTimes: [0.25, 0.6, 1] };
const QUANTO = { assetRates: [0.01], fxVols: [0.15], fxCorrelation: [-0.6], fundingSpread: 0.01 };
const MODELS = ["escrowed", "proportional", "spot"];

function expectTrue(trade, truth, tolerance = 1e-5) {
  const { price: expected, error } = truth(trade);
  expectEveryLevel(price({ ...trade, tolerance, method: "combination" }), expected, error, Math.max(tolerance, 1e-4));
}

describe("one asset", () => {
  it.each([
    ["a quanto European", QUANTO],
    ["an American put", AMERICAN],
    ["an American call", { ...AMERICAN, type: "call" }],
    ["an American call with a yield too", { ...AMERICAN, type: "call", dividends: [0.05] }],
    ["a Bermudan call that sees the price after the fall", { ...BERMUDAN, type: "call", strike: 80 }],
    ["an ex-date tomorrow", { ...AMERICAN, type: "call", strike: 80, cashDividends: [[1 / 365, 5]] }],
    ["an American call with an ex-date at expiry", { ...AMERICAN, type: "call", cashDividends: [[1, 5]] }],
    ["an American put with an ex-date at expiry", { ...AMERICAN, cashDividends: [[1, 5]] }],
    ["dividends that may wipe the share out", { strike: 20, cashDividends: [0.3, 0.6, 0.9].map((t) => [t, 28]) }],
  ])("with spot dividends: %s", (_, terms) => expectTrue({ ...STOCK, ...terms }, convolved));

  it.each(MODELS)("has its barrier on the real price under %s dividends", (dividendModel) => {
    expectTrue({ ...STOCK, ...QUANTO, dividendModel, barrierType: "down-out", barrier: 78 }, bridgedBarrier);
    expectTrue({ ...STOCK, dividendModel, type: "call", barrierType: "up-in", barrier: 125 }, bridgedBarrier);
  });

  it("sees a fall at expiry that is narrower than a usual cell", () => {
    const put = { ...ONE, strike: 170, maturity: 2, rate: 0.05, vols: [0.5], barrierType: "down-out", barrier: 60 };
    expectTrue({ ...put, cashDividends: [[2, 1]], dividendModel: "spot" }, bridgedBarrier);
  });

  it("is knocked out by a fall that its volatility alone would never make", () => {
    const calm = { ...ONE, rate: 0, vols: 0.005, cashDividends: [[0.5, 20]], dividendModel: "spot" };
    const put = { ...calm, barrierType: "down-out", barrier: 90 };
    expect(price(put).price).toBe(0);
    expectClose(price({ ...put, barrierType: "down-in" }).price, 20, 1e-6);
    // An American leaves just before it.
    expectClose(price({ ...put, ...AMERICAN, strike: 110 }).price, 10, 1e-4);
  });

  it.each(MODELS)("under Heston with a steady variance, is lognormal with %s dividends", (dividendModel) => {
    const call = { ...ONE, ...BERMUDAN, type: "call", strike: 85, rateCurve, cashDividends, dividendModel };
    const heston = { model: "heston", v0: 0.09, theta: 0.09, kappa: 1, xi: 0, rho: 0 };
    expectTrue({ ...call, ...heston }, () => convolved({ ...call, vols: [0.3] }));
  });

  it.each(MODELS)("keeps the parity of compounds under %s dividends", (dividendModel) => {
    const inner = { ...STOCK, dividendModel };
    const [call, put] = ["call", "put"].map((outerType) =>
      price({ ...inner, outerType, outerStrike: 10, outerMaturity: 0.25 }),
    );
    expectClose(call.price - put.price, convolved(inner).price - 10 * Math.exp(-0.02 * 0.25), 2e-3, 1);
  });
});

describe("several assets", () => {
  const onPair = (trade) => convolvedPair(trade, 100);

  it.each([
    ["a European basket", {}],
    ["a Bermudan spread", { ...BERMUDAN, type: "call", weights: [1, -1], strike: 2 }],
    ["a Bermudan worst-of", { ...BERMUDAN, payoff: "worst", weights: [1, 1], dividendModel: "escrowed" }],
  ])("%s", (_, terms) => expectTrue({ ...PAIR, ...terms }, onPair, 1e-4));

  it("an American geometric basket of three", () => {
    const market = { spots: [100, 96, 104], volCurve: [[0.3, 0.35, 0.15, 0.2], [1, 0.27, 0.25, 0.2]] }; // prettier-ignore
    const geometric = { payoff: "geometric", weights: [0.4, 0.3, 0.3], dividendModel: "proportional", cashDividends };
    const trade = { ...PAIR, ...market, ...geometric, ...AMERICAN };
    expectTrue(trade, () => convolved(...geometricAsOne(trade)), 3e-4);
  });

  it("an American put on the best, which is exercised along a ridge, agrees with the lattices", () => {
    const flat = { ...ONE, ...AMERICAN, payoff: "best", spots: [100, 99], weights: 1, vols: [0.3, 0.2] };
    const put = { ...flat, correlation: 0.4, rate: 0.05, strike: 108, tolerance: 3e-4 };
    expectTrue({ ...put, cashDividends: [[0.5, 1e-9]], dividendModel: "spot" }, () => price(put), 3e-4);
  });

  it("with a riskless asset, is the other one alone", () => {
    const { volCurve: _, ...pair } = { ...PAIR, ...BERMUDAN, exerciseTimes: [1], vols: [0.3, 0] };
    const grown = (from) => Math.exp(0.045 * 1.5 - (0.045 * 1.5 - 0.02 * 0.4) * (0.5 / 1.1) - from);
    const certain = 96 * grown(0) - 4 * grown(0.008 + (0.045 * 1.5 - 0.008) * (0.35 / 1.1));
    const alone = { ...ONE, rateCurve, vols: [0.3], weights: [0.5], strike: 100 - certain / 2, dividendModel: "spot" };
    expectTrue(pair, () => convolved({ ...alone, cashDividends: [[0.25, 3], [0.75, 2]] })); // prettier-ignore
  });

  it("refuses a call on a negative power of a price that may fall to 0", () =>
    expect(() => price({ ...PAIR, type: "call", payoff: "geometric", weights: [1, -1], strike: 1 })).toThrow(
      "weights: one is -1, but a spot dividend can take its asset to 0",
    ));
});

describe("the Greeks are the slopes of independent prices", () => {
  const moved = (rows, by, { row, column }) =>
    rows.map(([time, ...values], k) => [
      time,
      ...values.map((value, i) => ((row ?? k) === k && (column ?? i) === i ? value + by : value)),
    ]);

  function expectSlopes(trade, truth, share) {
    const found = greeks({ ...trade, tolerance: share / 100, method: "combination" });
    const slope = (change, h) => (truth({ ...trade, ...change(h) }) - truth({ ...trade, ...change(-h) })) / (2 * h);
    const bySpots = (...moves) => truth({ ...trade, spots: trade.spots.map((spot, i) => spot + moves[i]) });
    const [up, down] = [bySpots(0.5, 0), bySpots(-0.5, 0)];
    expectClose(found.delta[0], up - down, share);
    expectClose(found.gamma[0][0], 4 * (up + down - 2 * truth(trade)), 2 * share);
    expectClose(found.vega[0], slope((h) => ({ volCurve: moved(trade.volCurve, h, { column: 0 }) }), 2e-3), share); // prettier-ignore
    expectClose(found.rhoByTime[1], slope((h) => ({ rateCurve: moved(rateCurve, h, { row: 1 }) }), 1e-3), share); // prettier-ignore
    if (trade.spots.length === 1) return;
    expectClose(found.gamma[0][1], bySpots(0.5, 0.5) + bySpots(-0.5, -0.5) - bySpots(0.5, -0.5) - bySpots(-0.5, 0.5), 2 * share); // prettier-ignore
    expectClose(found.cega[0][1], slope((h) => ({ correlation: trade.correlation + h }), 0.01), share); // prettier-ignore
  }

  it("of an American", () => expectSlopes({ ...STOCK, ...AMERICAN }, (trade) => convolved(trade).price, 3e-3));

  it.each(MODELS)("of a barrier, with the amounts of %s dividends held fixed", (dividendModel) => {
    const call = { ...STOCK, dividendModel, type: "call", barrierType: "down-out", barrier: 80 };
    expectSlopes(call, (trade) => bridgedBarrier(trade).price, 3e-3);
  });

  it("of two assets", () => expectSlopes(PAIR, (trade) => convolvedPair(trade, 100).price, 5e-3));

  it("of a curve whose variance stands still, by rows that cannot rise alone", () => {
    const rows = [0.25, 0.5, 0.75].map((time) => [time, 0.15 / Math.sqrt(time)]);
    const put = { ...STOCK, volCurve: [...rows, [1, 0.25]], cashDividends: [[0.9, 3]] };
    // A European sees only the variances until its ex-time and its maturity.
    const { vegaByTime, vega } = greeks({ ...put, method: "combination" });
    expectClose(vegaByTime.slice(0, 2), [0, 0], 2e-3, vega[0]);
  });

  it("theta, with the dividends fixed in the calendar", () => {
    const call = { ...ONE, ...AMERICAN, type: "call", rate: 0.04, vols: [0.3], dividendModel: "spot" };
    const after = (t) => ({ ...call, maturity: 1 - t, cashDividends: cashDividends.map(([u, paid]) => [u - t, paid]) });
    expectClose(
      greeks({ ...after(0), method: "combination" }).theta,
      (convolved(after(0.005)).price - convolved(after(-0.005)).price) / 0.01,
      3e-3,
    );
  });
});

it.each([
  ["a surplus that is small by luck, across a rainbow's kink", "market, spot dividends on 2", 100005],
  ["the same across a Bermudan's", "market, early on 2, spot dividends", 100009],
  ["a boundary that the paths reach before it has moved", "earlySteady", 100008],
  ["a strike that exercise renews once the variance has run out", "market, early on 1, still variance", 100030],
  ["an American under a strongly correlated variance", "heston, American", 100001],
])("covers %s", (_, kind, seed) => {
  const trade = KINDS[kind].draw(seed);
  const truth = KINDS[kind].truth(trade, seed);
  expectWithin(price({ ...trade, method: "combination" }), truth.price, truth.error);
});

it.each([900014, 900033])("covers a barrier whose variance stands still for years, on seed %d", (seed) => {
  const { draw, truth } = KINDS["market, barrier"];
  const expected = truth(draw(seed), seed);
  expectWithin(price(draw(seed)), expected.price, expected.error);
  expect(() =>
    price({ ...draw(seed), barrierType: "down-out", barrier: 30, type: "put", exercise: "american" }),
  ).toThrow(/^volCurve: total variance stands still from/);
});
