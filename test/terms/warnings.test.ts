import fc from "fast-check";
import { expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";

const PUT = { type: "put", spots: [100], strike: 100, maturity: 1, rate: 0.05, vols: 0.2 };
const BASKET = { ...PUT, spots: [200, 300], strike: 250, correlation: 0.5 };

it.each([
  [{ ...BASKET, strike: 1 }, /^strike: the value is 1, but the underlying is worth 250. For 100% of it enter 250\.$/],
  [{ ...PUT, spots: 4500, strike: 95 }, /^strike: .* For 95% of it enter 4275\.$/],
  [{ ...PUT, spots: 0.0067, strike: 1.05 }, /^strike: .* For 105% of it enter 0.007035\.$/],
  [{ ...BASKET, weights: [40, 60] }, /^strike: .* The weights add up to 100/],
  [{ ...BASKET, spots: [10, 20, 30, 40, 50], strike: 150 }, /^strike: .* set weights to 1/],
  [{ ...PUT, weights: 200 }, /^strike: .* For that many options use position/],
  [{ ...PUT, weights: -200 }, /^weights: .* use a negative position/],
  [{ ...PUT, strike: 0 }, /^strike: the value is 0, as a blank cell reads/],
  [{ ...PUT, strike: -100 }, /^strike: .* Check its sign/],
  [{ ...PUT, dividends: 0.38, spots: 95 }, /^dividends: .* 38% a year. For 0.38% enter 0.0038. .* its yield, 0.004\.$/],
  [{ ...BASKET, dividends: [0.01, 0.5] }, /^dividends: entry 2 is 0.5/],
  [{ ...PUT, maturity: 35 }, /^maturity: .* 35 years. For days enter 35\/365/],
  [{ ...PUT, maturity: 0 }, /^maturity: the value is 0/],
  [{ ...PUT, rate: 0.5 }, /^rate: .* For 0.5% enter 0.005\.$/],
  [{ ...PUT, foreignRate: -0.75 }, /^foreignRate: .* For -0.75% enter -0.0075\.$/],
  [{ ...PUT, vols: 4.5 }, /^vols: .* For 4.5% enter 0.045\.$/],
  [{ ...PUT, vols: 0.002 }, /^vols: none is above 0.2% a year. For 20% enter 0.2\.$/],
  [{ ...PUT, barrierType: "down-in", barrier: 0.7 }, /^barrier: .* For 70% of it enter 70\.$/],
  [{ ...PUT, barrierType: "up-in", barrier: 1.2 }, /^barrier: .* already knocked in. For 120% of it enter 120\.$/],
  [{ ...PUT, barrierType: "down-out", barrier: 110 }, /^barrier: .* already knocked out. Check barrierType\.$/],
  [{ ...BASKET, exercise: "american", level: 1 }, /^level: at level 1 the price, .* Raise the level/],
])("%# has one warning, with the likely meaning", (trade, warning) => {
  expect(price(trade).warnings).toEqual([expect.stringMatching(warning)]);
  expect(greeks(trade).warnings).toEqual(price(trade).warnings);
});

it.each([
  { ...BASKET, weights: [1, -1], strike: 0 },
  { ...BASKET, weights: [1.5, -1], strike: 1 },
  { ...BASKET, vols: [0.2, 0.001] },
  { ...BASKET, level: 6 },
  { ...PUT, rate: 0 },
  { ...PUT, barrierType: "down-in", barrier: 60 },
  { ...PUT, spots: 5, strike: 1, vols: 1.2 },
])("%o has none", (trade) => expect(price(trade).warnings).toEqual([]));

it("no ordinary trade has a warning, at any size of price", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const terms = fc.record({
    payoff: fc.constantFrom("basket", "geometric", "best", "worst"),
    maturity: between(1 / 365, 15),
    rate: between(-0.02, 0.15),
    dividends: between(-0.05, 0.12),
    vols: between(0.02, 1.5),
  });
  fc.assert(
    fc.property(terms, between(-5, 11), between(0.4, 2.5), (market, logSpot, moneyness) => {
      const spot = Math.exp(logSpot);
      const trade = { ...BASKET, ...market, spots: [spot, 1.1 * spot], strike: moneyness * spot };
      expect(price(trade).warnings).toEqual([]);
    }),
    { seed: 12, numRuns: 100 },
  );
});

it("a position changes no price", () => {
  expect(greeks({ ...PUT, position: -200 })).toMatchObject({ price: price(PUT).price, delta: greeks(PUT).delta });
});
