// A note in cells and in books gives the terms that the library would be given.
import { describe, expect, it } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { readItems } from "../../src/cells/items.js";
import { toTermGrid } from "../../src/text/grid.js";
import { openBook } from "../../src/cli/book-file.js";
import { findHeader } from "../../src/risk/book-header.js";
import { HoldingReader } from "../../src/risk/book-holding.js";
import { rowsOfTable } from "../../src/risk/book.js";
import { Scenarios } from "../../src/risk/scenario.js";
import { requireVariable } from "../../src/risk/variable.js";
import { resolve } from "../../src/terms/resolve.js";
import { validate } from "../../src/terms/validate.js";
import { _, BLANKS, pad, withBlanks } from "../support/cells.js";

const resolved = (terms) => resolve(validate(terms));
const MARKET = { spots: 50, vols: 0.3, rate: 0.03, maturity: 1 };
// prettier-ignore
const NOTE = {
  ...MARKET, type: "note", observationTimes: "quarterly", coupon: 0.02, memory: true, autocallBarrier: [0, 1, 0.95, 0],
  knockIn: 0.6, barrierTimes: "maturity",
};
const PUT = { ...MARKET, type: "put", strike: 50 };
const TOP = [
  ...Object.entries(MARKET),
  ["Type", "Autocallable"],
  ["Memory", true],
  ["KI barrier:", "60%"],
  ["Barrier observation", "European"],
];

describe.each(BLANKS)("where a blank is %j", (blank) => {
  const sheet = (rows) => withBlanks(pad(rows, 6), blank);

  // prettier-ignore
  it.each([
    ["along rows", [["Observation dates", "3M", "6M", "9M", "1Y"], ["Coupon", "2%"], ["Autocall level", _, "100%", 0.95]]],
    ["down columns", [["observationTimes", "quarterly"], ["Autocall level"], [_, 1], [_, 0.95], [], ["Coupon", 0.02]]],
    ["in one cell", [["observationTimes", "3M; 6M; 9M"], ["Autocall level", "; 100%; 95%; n/a"], ["Coupon", 0.02]]],
    ["as a table", [
      ["#", "Observation date", "Autocall level", "Coupon"],
      [1, "3M", "-", 0.02], [2, "6M", 1, 0.02], [3, "9M", "95%", 0.02], [4, "1Y", _, 0.02], ["Knocked in"],
    ]],
  ])("reads a schedule %s", (__, rows) => {
    expect(resolved(tradeOfTerms([sheet([...rows, ...TOP])]))).toEqual(resolved(NOTE));
  });

  it("skips titles that are also the words of notes", () => {
    const rows = [["Note"], ["Coupon"], ["Principal"], ["Yes"], ...Object.entries(MARKET), ["Payout"], ["strike", 50]];
    expect(resolved(tradeOfTerms([sheet(rows), "type", "put"]))).toEqual(resolved(PUT));
  });

  it("refuses blank times, and one term under two names", () => {
    expect(() => tradeOfTerms([sheet(TOP), "barrierTimes", [[blank]]])).toThrow(/^barrierTimes: is blank/);
    const twice = sheet([...TOP, ["Coupon frequency", "monthly"], ["Autocall dates", "quarterly"]]);
    expect(() => tradeOfTerms([twice])).toThrow(/^observationTimes: .*Keep one/);
  });

  it("reads a book of notes and options, whatever they share", () => {
    // prettier-ignore
    const table = toTermGrid("table", sheet([
      ["Coupon"],
      ["type", "strike", "coupon", "memory", "autocallBarrier", "knockIn", "payout", "principal", "rebate", "averageTimes"],
      ["phoenix", _, 0.02, true, "0; 1; 0.95; 0", 0.6],
      ["put", 50, "-", false],
      ["put", 50, _, _, _, _, 10, _, _, _],
      ["put", 50, 0.02],
    ]));
    const shared = { ...MARKET, observationTimes: "quarterly", barrierTimes: "maturity", principal: 100 };
    const header = findHeader(table);
    const reader = new HoldingReader(header.columns, readItems(Object.entries(shared).flat()), "zero");
    const [note, put, digital, stray] = rowsOfTable(table, header, reader);
    expect([note, put, digital].map((row) => resolved(row.read().trade))).toEqual(
      [NOTE, PUT, { ...PUT, payout: 10 }].map(resolved),
    );
    expect(() => resolved(stray.read().trade)).toThrow(/^coupon: applies only when type is note/);
  });
});

it("reads a CSV book of both", () => {
  const text = `type,spots,vols,rate,maturity,strike,observation dates,coupon,memory,autocall level,KI,barrierTimes,payout
note,50,30%,0.03,1,,quarterly,2%,TRUE,;100%;95%;;,60%,maturity,0
put,50,30%,0.03,1,50,,0,no,,,,`;
  const trades = [...openBook("book.csv", text).rows].map((row) => resolved(row.read().trade));
  expect(trades).toEqual([NOTE, PUT].map(resolved));
});

it.each(["spots", "spots[1]"])("holds a note's initial spots while a what-if varies %s", (name) => {
  const variable = requireVariable(name);
  const scenarios = new Scenarios(readItems([pad(TOP, 2)]), [variable]);
  const { product, market } = resolved(scenarios.moved(scenarios.draft([{ variable, cell: 40 }])));
  expect([product.underlying.weights, market.spots]).toEqual([[1 / 50], [40]]);
});
