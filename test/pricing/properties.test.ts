import { describe, expect, it } from "vitest";
import { price } from "../../src/library.js";
import { expectWithin } from "../support/pricing.js";
import { randomTrade, seeds } from "../support/trades.js";

const europeans = seeds(40).map((seed) => ({ seed, trade: { ...randomTrade(seed, 1 + (seed % 6)), tolerance: 1e-4 } }));
const early = seeds(12, 100).map((seed) => {
  const trade = { ...randomTrade(seed, 1 + (seed % 3), { mild: true }), tolerance: 1e-4 };
  const exerciseTimes = [0.3 * trade.maturity, 0.5 * trade.maturity];
  return {
    seed,
    trade: seed % 4 ? { ...trade, exercise: "american" } : { ...trade, exercise: "bermudan", exerciseTimes },
  };
});

function expectNotBelow(higher, lower) {
  expect(higher.price + higher.error).toBeGreaterThanOrEqual(lower.price - lower.error);
}

describe.each(europeans)("European $seed", ({ trade }) => {
  it("keeps put–call parity", () => {
    const { spots, weights, dividends, strike, rate, maturity } = trade;
    const assets = spots.reduce((total, spot, i) => total + weights[i] * spot * Math.exp(-dividends[i] * maturity), 0);
    const put = price({ ...trade, type: "put" });
    expectWithin(
      price({ ...trade, type: "call" }),
      put.price + assets - strike * Math.exp(-rate * maturity),
      put.error,
    );
  });

  it("has one price under both engines", () => {
    const other = price({ ...trade, method: "combination", tolerance: 1e-3 });
    expectWithin(price(trade), other.price, other.error);
  });
});

describe.each([...europeans.slice(0, 20), ...early])("trade $seed", ({ trade }) => {
  const result = price(trade);

  it("scales with spots and strike", () => {
    const scaled = price({ ...trade, spots: trade.spots.map((spot) => 1e4 * spot), strike: 1e4 * trade.strike });
    expectWithin(result, scaled.price / 1e4, scaled.error / 1e4);
  });

  it("does not depend on the order of the assets", () => {
    const reverse = (value) => (Array.isArray(value) ? value.map(reverse).reverse() : value);
    const reversed = price(Object.fromEntries(Object.entries(trade).map(([term, value]) => [term, reverse(value)])));
    expectWithin(result, reversed.price, reversed.error);
  });

  it("is the opposite option on the opposite basket", () => {
    const type = trade.type === "put" ? "call" : "put";
    const mirrored = price({ ...trade, type, weights: trade.weights.map((weight) => -weight), strike: -trade.strike });
    expectWithin(result, mirrored.price, mirrored.error);
  });

  it("is monotone in the strike, and rises with volatility", () => {
    const harder = trade.strike + (trade.type === "call" ? 2 : -2);
    expectNotBelow(result, price({ ...trade, strike: harder }));
    expectNotBelow(price({ ...trade, vols: trade.vols.map((vol) => 1.05 * vol) }), result);
  });
});

it.each(early)("orders European, Bermudan and American $seed, and none is below what exercise pays", ({ trade }) => {
  const plain = { ...trade, exercise: undefined, exerciseTimes: undefined };
  const european = price(plain);
  const bermudan = price({ ...plain, exercise: "bermudan", exerciseTimes: [trade.maturity / 2] });
  const american = price({ ...plain, exercise: "american" });
  const basket = trade.spots.reduce((total, spot, i) => total + trade.weights[i] * spot, 0);
  expect(bermudan.price).toBeGreaterThanOrEqual(european.price);
  expect(american.price).toBeGreaterThanOrEqual(european.price);
  expect(american.price).toBeGreaterThanOrEqual((trade.type === "call" ? 1 : -1) * (basket - trade.strike));
  expectNotBelow(american, bermudan);
});
