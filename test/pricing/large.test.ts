// Index-sized baskets.
import { expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { americanPutBounds } from "../support/dual-bounds.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose, expectWithin } from "../support/pricing.js";
import { referenceTrade, seeds } from "../support/trades.js";

it.each([
  ["eight-independent", 2000],
  ["thirty", 2000],
  ["hundred", 1000],
])("puts the American of %s between Monte Carlo bounds", (id, paths) => {
  const trade = { ...referenceTrade(id), exercise: "american", tolerance: 1e-4 };
  const { price: found, error, converged } = price(trade);
  const { lower, upper } = americanPutBounds(trade, { dates: 100, paths, seed: 1 });
  expect(converged).toBe(true);
  expect(found + error).toBeGreaterThan(lower.mean - 4 * lower.standardError);
  expect(found - error).toBeLessThan(upper.mean + 4 * upper.standardError);
  // The exercise rule is nearly the best one, so the lower bound is nearly the price.
  expect(found - lower.mean).toBeLessThan(2e-4 + 4 * lower.standardError);
});

it("prices 500 assets that are copies of two as those two", () => {
  const assets = seeds(500);
  const trade = {
    ...referenceTrade("two"),
    spots: assets.map(() => 100),
    vols: assets.map((i) => (i % 2 ? 0.2 : 0.3)),
    correlation: assets.map((i) => assets.map((j) => ((i + j) % 2 ? 0.4 : 1))),
  };
  expectWithin(price(trade), 5.976044237051543, 1.1e-9);
});

it("tends to the common factor's Black–Scholes price as the assets grow many", () => {
  const trade = {
    type: "put",
    spots: seeds(200).map(() => 1),
    vols: 0.3,
    correlation: 0.5,
    strike: 1,
    maturity: 1,
    rate: 0.05,
  };
  // The own parts average out, but for a variance of (exp(σ²/2) − 1)/d.
  const vols = Math.sqrt(0.045 + Math.expm1(0.045) / 200);
  expectWithin(price(trade), blackScholes({ ...trade, vols }), 1e-6);
});

it("gives 30 assets Greeks that add up to the slopes of the price", () => {
  const trade = { ...referenceTrade("thirty"), tolerance: 2e-6 };
  const found = greeks(trade);
  const scaled = (term, by) => price({ ...trade, [term]: trade[term].map((x) => x * by) }).price;
  const total = (values) => values.flat().reduce((a, b) => a + b);
  expectClose(total(found.delta), (scaled("spots", 1.01) - scaled("spots", 0.99)) / 0.02, 1e-3);
  expectClose(total(found.gamma), (scaled("spots", 1.02) + scaled("spots", 0.98) - 2 * found.price) / 4e-4, 5e-3);
  expectClose(
    total(found.vega.map((vega, i) => vega * trade.vols[i])),
    (scaled("vols", 1.02) - scaled("vols", 0.98)) / 0.04,
    1e-3,
  );
});
