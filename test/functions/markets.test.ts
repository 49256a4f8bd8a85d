import { afterEach, describe, expect, it, vi } from "vitest";
import { tradeOfCall } from "../../functions/calls.js";
import { needsDateSystem, withDateSystem } from "../../functions/date-system.js";
import { bookOfCall } from "../../functions/book-calls.js";
import { greeksOfCall, impliedOfCall, ladderOfCall, riskOfCall } from "../../functions/risk-calls.js";
import { openBook } from "../../src/cli/book-file.js";
import { draftOf, readDraft } from "../../taskpane/trade/draft.js";
import { readTerms, termSheet, valuesIn } from "../../taskpane/trade/layout.js";
import { _, BLANKS, outcome, pad, withBlanks } from "../support/cells.js";
import { resolved } from "../support/resolved.js";
import { closedForm, here, items, ONE } from "../support/risk.js";

const TWO = { type: "put", spots: [100, 50], strike: 75, maturity: 1, rate: 0.05, vols: 0.2, correlation: 0.5 };
// prettier-ignore
const HEAD = [
  [_, "AAPL", "MSFT"], ["type", "put"], ["spots", 100, 50], ["strike", 75], ["maturity", 1], ["rate", 0.05],
  ["vols", 0.2, 0.2], ["correlation", 0.5],
];
const onHosts = (rows, width) =>
  BLANKS.map((blank) =>
    outcome(() => resolved(tradeOfCall("SGPRICE", [[withBlanks(pad([...HEAD, ...rows], width), blank)]]))),
  );
const black = (terms) => closedForm({ ...ONE, ...terms }).price;

// prettier-ignore
describe("a table in a term sheet", () => {
  const DIVIDENDS = { cashDividends: [[0.25, 1, 0], [0.75, 0, 2]] };
  const RATES = { rate: undefined, rateCurve: [[0.5, 0.02], [1, 0.03]] };

  it.each([
    [[["Rate curve", "6M", "2%"], [_], [_, "1Y", 0.03], [_], ["Contract"], ["exercise", "european"]], RATES],
    [[["rateCurve", "Tenor", "Rate"], [_, 0.5, 0.02], [_, 1, 0.03]], RATES],
    [[["rateCurve"], ["Maturity", "Zero"], [0, 0.01], [0.5, 0.02], ["1Y", 0.03], ["strike", 75]], RATES],
    [[["rateCurve", "6M", "1Y"], [_, 0.02, 0.03]], RATES],
    [[["rateCurve"], ["Tenor", 0.5, "1Y"], ["Rate", 0.02, 0.03], ["spots", 100, 50]], RATES],
    [[["cashDividends"], ["Ex-date", "3M", "9M"], ["MSFT", _, 2], ["AAPL", 1, _]], DIVIDENDS],
    [[["rateCurve", "6M", 0.02], [_, "1Y", 0.03], ["rate", 0.05]], {}],
    [[["rateCurve", "6M", 0], [_, "1Y", "0"], [_, "2Y", 0.01]].map((row) => row.map((x) => (x === 0 ? "0" : x))), { rate: undefined, rateCurve: [[0.5, 0], [1, 0], [2, 0.01]] }],
    [[["cashDividends", 0.25, 1, _], [_, 0.75, _, 2]], DIVIDENDS],
    [[["Cash dividends", "MSFT", "AAPL"], ["3M", _, 1], ["9M", 2, _]], DIVIDENDS],
    [[["cashDividends", "3M", "9M"], ["MSFT", _, 2], ["AAPL", 1, _]], undefined],
    [[["cashDividends", "3M 1 0; 9M 0 2"]], DIVIDENDS],
    [[["cashDividends", "Ex-date", "Amount"], [_, 0.5, 1]], { cashDividends: [[0.5, 1]] }],
    [[["cashDividends"], [_], ["Futures"], ["Valuation date"]], {}],
    [[["volCurve", "6M", 0.3], [_, "1Y", 0.25]], { vols: undefined, volCurve: [[0.5, 0.3], [1, 0.25]] }],
    [[["dividendCurve", "1Y", _, 0.02]], { dividendCurve: [[1, 0, 0.02]] }],
  ])("case %# reads as the library's, on every host", (rows, terms = DIVIDENDS) => {
    expect(onHosts(rows, 5)).toEqual(BLANKS.map(() => resolved({ ...TWO, ...terms })));
  });

  it.each([
    [[["rateCurve", "6M", 0.02], [_, "1Y", _], [_, "2Y", 0.03]], /^rateCurve: row 2 \(1Y\) is blank or 0/],
    [[["cashDividends", 0.5, 1]], /^cashDividends: has one column of numbers with blanks beside it/],
    [[["cashDividends", 0.5, 1, 1], [_, 0.7, "#N/A", 1]], /^cashDividends: row 2, for asset 1, is the error #N\/A/],
    [[["names", "MSFT", "AAPL"]], /^names: the assets must be in one order/],
  ])("case %# is refused on every host", (rows, message) => {
    expect(onHosts(rows, 5)).toEqual(BLANKS.map(() => expect.stringMatching(message)));
  });

  it("goes through the pane's form and back unchanged", () => {
    const rows = [
      ["valuationDate", 46461], ["maturity", "18 Jun 2028"], ["exercise", "bermudan"], ["exerciseTimes", "Jun 18, 2027", "1Y"],
      ["rateCurve"], ["6M", "0"], ["1Y", 0.03], ["Cash dividends", "MSFT", "AAPL"], [46500, _, 1], ["9M", 2, _], ["days", 3],
    ];
    const { values, assetNames } = readTerms(withBlanks(pad([...HEAD, ...rows]), null));
    const [sheet] = termSheet(readDraft(draftOf(values, assetNames)).values, assetNames);
    const again = tradeOfCall("SGPRICE", [[valuesIn(sheet)]]);
    expect(resolved(again)).toEqual(onHosts(rows)[0]);
  });
});

// prettier-ignore
describe("SGPUT", () => {
  const put = (maturity, rate, vols, ...terms) => resolved(tradeOfCall("SGPUT", [[[100]], null, [[100]], [[maturity]], rate, vols, terms]));
  const [rateCurve, volCurve] = [[["6M", 0.02], ["1Y", 0.03]], [["6M", 0.3], ["1Y", 0.25]]];
  const wanted = resolved({ ...ONE, rate: undefined, vols: undefined, rateCurve, volCurve });

  it("takes curves in its own arguments, or after skipping them", () => {
    expect(put("12M", rateCurve, volCurve)).toEqual(wanted);
    for (const skipped of [null, [[0]], [[null]]]) expect(put(1, skipped, skipped, "rateCurve", rateCurve, "volCurve", volCurve)).toEqual(wanted);
  });

  it("keeps a covariance's correlation under a later volatility curve, and its labels as names", () => {
    const covariance = [[null, "A", "B"], ["A", 0.04, 0.02], ["B", 0.02, 0.04]];
    const terms = ["volCurve", [["Tenor", "B", "A"], ["1Y", 0.1, 0.3]]];
    const { market } = resolved(tradeOfCall("SGPUT", [[[100, 50]], null, [[75]], [[1]], [[0.05]], covariance, terms]));
    expect([market.vols.map(({ values }) => values[0]), market.correlation[0][1]]).toEqual([[0.3, 0.1], expect.closeTo(0.5, 12)]);
  });
});

describe("a workbook that counts from 1904", () => {
  afterEach(() => vi.unstubAllGlobals());

  it("is asked, where a call has dates", async () => {
    const date = () => ({ load: () => ({ value: 35064 }) });
    vi.stubGlobal("Excel", { run: async (_options, batch) => batch({ workbook: { functions: { date } }, sync() {} }) });
    const args = [items({ ...ONE, valuationDate: 44956, maturity: "2027-02-10" })];
    expect([
      needsDateSystem("SGPRICE", args),
      needsDateSystem("SGPRICE", [items(ONE)]),
      needsDateSystem("SGHISTCOV", [[["As of"]]]),
    ]).toEqual([true, false, false]);
    expect(resolved(tradeOfCall("SGPRICE", await withDateSystem(args))).product.maturity).toBe(10 / 365);
  });
});

// prettier-ignore
describe("risk on a market", () => {
  const CURVED = { ...ONE, rate: undefined, vols: undefined, rateCurve: [["2Y", 0.05], ["6M", 0.05]], volCurve: [["1Y", 0.2]] };
  const prices = async (term, values, terms) => (await ladderOfCall([term, [values], items(terms)], here)).rows.map(([price]) => price);
  const near = (values) => values.map((value) => expect.closeTo(value, 7));

  it("gives the desk's measures", async () => {
    const { delta, gamma, rho } = closedForm(ONE);
    const risk = async (measure) => (await riskOfCall([measure, items(CURVED)], here)).flat();
    const wanted = { cashDelta: [100 * delta], "cash gamma": [100 * gamma], dividendRho: [-100 * delta], rhoByTime: [(2 * rho) / 3, rho / 3] };
    for (const [measure, values] of Object.entries(wanted)) expect(await risk(measure)).toEqual(values.map((x) => expect.closeTo(x, 4)));
    await expect(riskOfCall(["vegaByTime", items(ONE)], here)).rejects.toThrow("by the rows of a volCurve or volSurface, but the trade has none");
    const table = await greeksOfCall([items(CURVED)], here);
    expect(table[5].slice(4)).toEqual(["cashDelta", "cashGamma", "dividendRho"]);
    expect(table.slice(7).map(([label]) => label)).toEqual(["rhoByTime[1]", "rhoByTime[2]", "vegaByTime[1]"]);
  });

  it("holds a forward curve's yields while spots or the rate vary", async () => {
    const terms = { ...ONE, forwardCurve: [["1Y", 100]] };
    expect(await prices("spots", [90, 110], terms)).toEqual(near([90, 110].map((spots) => black({ spots, dividends: 0.05 }))));
    expect(await prices("spotShift", [0.1], terms)).toEqual(near([black({ spots: 110, dividends: 0.05 })]));
    expect(await prices("rate", [0.02], terms)).toEqual(near([black({ rate: 0.02, dividends: 0.05 })]));
  });

  it("ladders tenors, dates and days", async () => {
    const terms = { ...CURVED, valuationDate: 46461 };
    expect(await prices("maturity", ["2W", 46534, "2027-05-27"], terms)).toEqual(near([14 / 365, 0.2, 0.2].map((maturity) => black({ maturity }))));
    expect(await prices("days", [0, 73], terms)).toEqual(near([1, 0.8].map((maturity) => black({ maturity }))));
  });

  it("implies a flat term where a curve was given, a shift, and a date where a date was", async () => {
    const implied = (term, moved, terms = CURVED) => impliedOfCall([term, black(moved), items(terms)], here);
    expect(await implied("vols", { vols: 0.31 })).toBeCloseTo(0.31, 7);
    expect(await implied("rateShift", { rate: 0.04 })).toBeCloseTo(-0.01, 7);
    expect(await implied("maturity", { maturity: 0.2 }, { ...CURVED, valuationDate: 46461, maturity: 46500 })).toBeCloseTo(46534, 4);
    await expect(implied("vols[1]", {})).rejects.toThrow("Vary volShift[1] instead");
  });

  it("prices a book of dated trades, in cells and in a file", async () => {
    const table = [["Name", "expiry date", "cashDividends", "assetRates", "fxVols"], ["a", 46534, 0, 0, 0], ["b", "73D", "2027-03-16: 2", 0, 0]];
    const rows = await bookOfCall([table, items({ ...CURVED, valuationDate: 46461 })], here);
    const spots = 100 - 2 * Math.exp(-0.05 / 365);
    expect(rows.slice(1).map(([price]) => price)).toEqual(near([black({ maturity: 0.2 }), black({ maturity: 0.2, spots })]));
    const text = 'type;spots;strike;valuationDate;maturity;rateCurve;vols\nput;100;100;15.03.2027;27.05.2027;"6M 2,5%; 1Y 3%";0,2\n';
    const { product, market } = resolved([...openBook("-", text).rows][0].read().trade);
    expect([product.maturity, market.rate]).toEqual([0.2, { times: [184 / 365, 366 / 365], values: [0.025, 0.03] }]);
  });
});
