// Basis points, and tables under tickers that are numbers. desk-fuzz.test.ts in test/functions draws many more.
import { describe, expect, it } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { gridOfCall } from "../../functions/risk-calls.js";
import { price } from "../../src/library.js";
import { requireTerm } from "../../src/terms/names.js";
import { readTable } from "../../taskpane/trade/table-text.js";
import { readLine } from "../../taskpane/typed.js";
import { _, outcome, pad, withBlanks } from "../support/cells.js";
import { closedForm, here, items, ONE } from "../support/risk.js";

const sheet = (rows) => withBlanks(pad(rows), 0);
const priceOf = (...terms) => price(tradeOfTerms(terms)).price;
const near = (terms) => expect.closeTo(closedForm({ ...ONE, ...terms }).price, 9);

// prettier-ignore
describe("basis points", () => {
  it.each([
    [{ rate: "390 bp" }, { rate: 0.039 }],
    [{ rateShift: "−50bps" }, { rate: 0.045 }],
    [{ dividends: "12,5 BP" }, { dividends: 0.00125 }],
    [{ volShift: "+100 basis points" }, { vols: 0.21 }],
    [{ rateCurve: "6M 100 bp; 1Y 390 bp" }, { rate: 0.039 }],
    [{ rateCurve: [["6M", "1Y"], ["100 bp", "390 bp"]] }, { rate: 0.039 }],
    [{ fundingSpread: "100 bp" }, { rate: 0.06, dividends: 0.01 }],
  ])("are read in %j", (typed, meant) => expect(priceOf(...items(ONE), ...items(typed))).toEqual(near(meant)));

  it("are read in a term sheet, where they may also be its title, in a grid and in the form", async () => {
    expect(priceOf(...items(ONE), sheet([["+100bp"], ["rate curve"], [0.5, "50 bp"], [1, "600 bp"]]))).toEqual(near({ rate: 0.06 }));
    const { cells } = await gridOfCall(["price", "rateShift", "-50 bp", "dividends[1]", "25 bp", items(ONE)], here);
    expect(cells).toEqual([[near({ rate: 0.045, dividends: 0.0025 })]]);
    expect(readLine("dividends", "390 bp, 7 bp")).toEqual([0.039, 0.0007]);
    expect(readTable(requireTerm("rateCurve"), "6M 390 bp")).toEqual([["6M", 0.039]]);
  });

  it.each([
    ...["strike", "maturity", "vols", "days"].map((name) => [{ [name]: "50 bp" }, new RegExp(`^${name}: .*"50 bp", but must be a number`)]),
    [{ rate: "1,000 bp" }, /^rate: .*more than one way/],
    [{ fundingSpread: 50 }, /For 50 bp enter 0.005, and for 50% enter 0.5/],
  ])("are refused in %j", (typed, message) => expect(outcome(() => priceOf(...items(ONE), ...items(typed)))).toMatch(message));
});

// prettier-ignore
it.each([
  ["below its name", [["vol curve"], ["Date", 7203, "ACME"], ["1Y", 0.25, 0.3]]],
  ["under a title", [["vol curve", "Close"], [_, "Tenor", 7203, "ACME"], [_, "1Y", 0.25, 0.3]]],
  ["across", [["vol curve"], ["Tenor", "6M", "1Y"], [7203, 0.2, 0.25], ["ACME", 0.3, 0.3]]],
  ["across, with one time", [["vol curve"], ["Tenor", "1Y"], ["ACME", 0.3], [7203, 0.25]]],
])("finds a ticker that is a number in a table %s", (_name, table) => {
  const market = sheet([["Ticker", "ACME", 7203], ["spots", 50, 100], ...table, ["rate", 0.05]]);
  expect(priceOf(market, ...items({ ticker: 7203, type: "put", strike: 100, maturity: 1 }))).toEqual(near({ vols: 0.25 }));
});

// prettier-ignore
it("finds such a ticker among a matrix's labels where nothing is picked, and holds them to the header's order", () => {
  const market = (...labels) => sheet([["Ticker", "ACME", 7203], ["spots", 50, 100], ["correlation", ...labels], [labels[0], 1, 0.4], [labels[1], 0.4, 1]]);
  expect(tradeOfTerms([market("ACME", 7203)]).correlation).toEqual([[1, 0.4], [0.4, 1]]);
  expect(outcome(() => tradeOfTerms([market(7203, "ACME")]))).toMatch(/^correlation: the assets must be in one order/);
});

it("says where one asset's entry can be set", () => {
  const message = outcome(() => priceOf(...items({ ...ONE, "spotShift[1]": 0.1 })));
  expect(message).toMatch(/^spotShift\[1\]: one entry can be set only in a ladder.* give spotShift a number for each/);
});
