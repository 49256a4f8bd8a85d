import { expect, it } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { outcome } from "../support/cells.js";

// prettier-ignore
const SPOTS = [["Asset", "Oil", "Gas"], ["spots", 100, 90]];
// prettier-ignore
const sheet = (...names) => [["Asset", ...names], ["vols", 0.2, 0.3]];
// prettier-ignore
const matrix = (a, b) => [[0, a, b], [a, 0.04, 0.01], [b, 0.01, 0.09]];

const LAYOUTS = [
  ["a later term sheet", (...names) => [SPOTS, sheet(...names)]],
  ["an earlier term sheet", (...names) => [sheet(...names), SPOTS]],
  ["a second header", (...names) => [[...SPOTS, ...sheet(...names)]]],
  ["a labelled matrix given by name", (...names) => [SPOTS, "covariance", matrix(...names)]],
];

it.each(LAYOUTS)("refuses %s that puts the assets in another order, and no other", (_, terms) => {
  expect(outcome(() => tradeOfTerms(terms("Gas", "Oil")))).toMatch('one order, but "Gas" is asset 1 here and asset 2');
  expect(tradeOfTerms(terms("OIL", "Natural gas")).spots).toEqual([100, 90]);
});

it("does not mind the order of a term that is overridden", () => {
  expect(tradeOfTerms([SPOTS, sheet("Gas", "Oil"), "vols", 0.25]).vols).toBe(0.25);
});
