import { describe, expect, it } from "vitest";
import { price } from "../../src/library.js";
import { extrapolatedLattice } from "../support/oracles.js";
import { expectAbove, expectWithin } from "../support/pricing.js";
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

/** A put that forgoes interest by waiting, or a call that forgoes dividends, so that early exercise surely pays. */
function withPremium(seed, assets) {
  const { spots, weights: signed, ...rest } = randomTrade(seed, assets, { mild: true });
  const weights = signed.map(Math.abs);
  const strike = spots.reduce((total, spot, i) => total + weights[i] * spot, 0);
  const terms = seed % 2 ? { type: "put", rate: 0.08, dividends: 0 } : { type: "call", rate: 0, dividends: 0.08 };
  return { ...rest, ...terms, spots, weights, strike, maturity: 1, tolerance: 1e-4 };
}
const dates = (count) => ({ exercise: "bermudan", exerciseTimes: seeds(count, 1).map((k) => k / count) });

function expectNotBelow(higher, lower) {
  for (const { error, notional } of [higher, lower]) expect(error).toBeLessThanOrEqual(1e-4 * notional);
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
    expectWithin(price(trade), other.price, other.error, 1e-3);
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

// A price is lifted to the European and to what exercise pays, so those two bounds say nothing of the solver. The
// premium over them does.
describe.each(seeds(6, 1))("the early-exercise premium of trade %i", (seed) => {
  const trade = withPremium(seed, 1 + (seed % 3));
  const [european, twice, american] = [{}, dates(2), { exercise: "american" }].map((terms) =>
    price({ ...trade, ...terms }),
  );

  it("grows with the dates, and stays under the yield that waiting forgoes", () => {
    expectAbove(twice, european);
    expectAbove(american, twice);
    expect(american.price - european.price).toBeLessThan(-Math.expm1(-0.08) * trade.strike);
  });

  // A Bermudan with n dates falls short of the American by about c/n (Geske and Johnson 1984).
  it("is the limit of the Bermudans'", () => {
    const [coarse, fine] = [8, 16].map((count) => price({ ...trade, ...dates(count), tolerance: 2e-5 }));
    const slack = 2 * fine.error + coarse.error + 0.01 * (american.price - european.price);
    expectWithin(american, 2 * fine.price - coarse.price, slack, 2e-4);
  });
});

it.each(seeds(4))("meets a lattice on trade %i, as an American and as a Bermudan", (seed) => {
  for (const terms of [{ exercise: "american" }, dates(4)]) {
    const trade = { ...withPremium(seed, seed < 2 ? 1 : 2), ...terms };
    const truth = extrapolatedLattice(trade, seed < 2 ? 4000 : 400);
    expectWithin(price(trade), truth.price, truth.error);
  }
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
