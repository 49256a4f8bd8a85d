import { it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { differences, expectGreeks } from "../support/differences.js";
import { asOneAsset, blackScholes, extrapolatedLattice } from "../support/oracles.js";
import { expectWithin } from "../support/pricing.js";
import { randomTrade, seeds } from "../support/trades.js";

function geometric(seed, assets) {
  const trade = { ...randomTrade(seed, assets, { mild: true }), payoff: "geometric" };
  return { ...trade, strike: 1.05 * asOneAsset(trade).spots[0] };
}

it.each(seeds(12))("meets the closed form and its differences, with weights that need not sum to 1: %i", (seed) => {
  const trade = geometric(seed, 1 + (seed % 4));
  const closedForm = (moved) => blackScholes(asOneAsset(moved));
  for (const method of ["quadrature", "combination"]) expectWithin(price({ ...trade, method }), closedForm(trade));
  expectGreeks(greeks(trade), differences(closedForm, trade, 1e-4), 1e-5);
});

it.each([
  [2, { exercise: "american", type: "put" }],
  [5, { exercise: "american", type: "call", dividends: 0.12 }],
  [7, { exercise: "bermudan", type: "put", maturity: 1, exerciseTimes: [0.25, 0.5] }],
])("exercises early as its one asset does: %i", (seed, terms) => {
  const trade = { ...geometric(seed, 2), ...terms };
  const truth = extrapolatedLattice(asOneAsset(trade), 8000);
  const found = greeks(trade);
  expectWithin(found, truth.price, truth.error + 1e-6 * found.notional);
  const expected = differences((moved) => price({ ...asOneAsset(moved), level: 6 }).price, trade, 0.01);
  expectGreeks(found, expected, 5e-3);
});
