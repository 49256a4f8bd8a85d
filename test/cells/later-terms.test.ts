// The readers know terms only through the table, so terms of every shape can be added without touching them.
import { expect, it, vi } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { _, pad, withBlanks } from "../support/cells.js";

vi.mock("../../src/terms/terms.js", async (original) => {
  const table = await original();
  const added = { aliases: [], models: ["trial"], range: { min: -1, max: 1 } };
  const withModel = (term) =>
    term.name === "model" ? { ...term, choices: [...term.choices, { value: "trial" }] } : term;
  return {
    ...table,
    TERMS: [
      ...table.TERMS.map(withModel),
      { ...added, name: "eachAsset", shape: "perAsset" },
      { ...added, name: "pair", shape: "list", maxLength: 2 },
    ],
  };
});

// prettier-ignore
const SHEET = withBlanks(pad([
  ["model", "trial"], ["spots", 1.1], ["each asset", -0.7], ["pair", 0.01, 0],
  ["correlation", 1], [_, 0.2, 1], [_, 0, 0.3, 1],
], 6), 0);

it("reads a per-asset term, a pair that ends in 0, and a 3 × 3 correlation beside one spot", () => {
  // prettier-ignore
  const correlation = [[1, 0.2, 0], [0.2, 1, 0.3], [0, 0.3, 1]];
  expect(tradeOfTerms([SHEET])).toEqual({
    model: "trial",
    spots: [1.1],
    eachAsset: -0.7,
    pair: [0.01, 0],
    correlation,
  });
});

it("drops a model's terms when a what-if changes the model", () => {
  const trade = tradeOfTerms([SHEET, "model", "Black-Scholes", "vols", 0.2]);
  expect(Object.keys(trade).sort()).toEqual(["correlation", "model", "spots", "vols"]);
});
