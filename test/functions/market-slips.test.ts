import { describe, expect, it, vi } from "vitest";
import { blankWarningsOfCall, tradeOfCall } from "../../functions/calls.js";
import { withDateSystem } from "../../functions/date-system.js";
import { bookOfCall } from "../../functions/book-calls.js";
import { openBook } from "../../src/cli/book-file.js";
import { price } from "../../src/library.js";
import { resolved } from "../support/resolved.js";
import { closedForm, here, items, ONE } from "../support/risk.js";

/** 15 March 2027. 73 days later is 27 May, and 80 days later 3 June. */
const TODAY = 46461;
const DATED = { ...ONE, valuationDate: TODAY };
const PAIR = { names: ["AAPL", "MSFT"], spots: [100, 50], weights: [1, 0], correlation: 0.5 };
const black = (terms) => expect.closeTo(closedForm({ ...ONE, ...terms }).price, 6);
const PAYS_TWO = { spots: 100 - 2 * Math.exp(-0.05 * 0.2) };

async function priced(terms, args = [[...items(DATED), ...items(terms)]]) {
  const trade = tradeOfCall("SGPRICE", args);
  const { price, warnings } = await here.pool.price(trade);
  return { price, warnings: [...blankWarningsOfCall("SGPRICE", args, trade), ...warnings] };
}

// prettier-ignore
describe("tables as a desk lays them out", () => {
  it.each([
    [{ rateCurve: [["Days", "Rate"], [1, 0.01], [365, 0.03]] }, { rate: 0.03 }],
    [{ maturity: "1Y", volCurve: [["Tenor (months)", "Vol"], [1, 0.2], [12, 0.3]] }, { vols: 0.3, maturity: 366 / 365 }],
    [{ cashDividends: [["Next 12 months", null], [0.2, 2]] }, PAYS_TWO],
    [{ cashDividends: "27 May 2027 2" }, PAYS_TWO],
    [{ ...PAIR, volCurve: [[null, "MSFT", "AAPL"], ["Tenor", "Vol", "Vol"], [1, 0.5, 0.3]] }, { vols: 0.3 }],
    [{ ...PAIR, volCurve: [[null, "MSFT.O", "AAPL.O"], [1, 0.5, 0.3]] }, { vols: 0.3 }],
    [{ ...PAIR, cashDividends: [["MSFT", null], ["Ex-date", "Amount"], [0.2, 5]] }, {}],
    [{ forwardCurve: [[1, 100]], cashDividends: [["Ex-date", "Amount"], [0, 0]] }, { dividends: 0.05 }],
  ])("case %# has Black's price", async (terms, flat) => {
    expect(await priced(terms)).toEqual({ price: black(flat), warnings: [] });
  });

  it.each([
    [{ cashDividends: [["27 Mya 2027", 2], ["2027-08-27", 2]] }, /the time in row 1 is "27 Mya 2027"/],
    [{ cashDividends: [["TBD", 2], [TODAY + 73, 2], [TODAY + 160, 2]] }, /the time in row 1 is "TBD"/],
    [{ cashDividends: "2027-05-27,2" }, /the time in row 1/],
    [{ cashDividends: [[2, TODAY + 73], [3, TODAY + 219]] }, /Put the ex-dates before the amounts/],
    [{ maturity: "31/12/26" }, /may be 2031-12-26 or 2026-12-31/],
    [{ ...PAIR, assetRates: [0.01, null] }, /^assetRates: the cell is blank/],
  ])("case %# is refused", async (terms, message) => {
    await expect(priced(terms)).rejects.toThrow(message);
  });

  it.each([
    [{ volCurve: [[0.25, 0.5], [0.22, 0.3]] }, /may run across/],
    [{ ...PAIR, cashDividends: [["Ex-date", "Microsoft"], [0.2, 2]] }, /used for every asset/],
    [{ rateCurve: [["1M", 0], ["1Y", 0.03]] }, /^rateCurve: a rate is 0/],
    [{ ...PAIR, assetRates: [0.01, 0] }, /^assetRates: a blank or 0/],
    [{ forwardCurve: [[1, 103]], dividends: 0 }, /replaces the forwardCurve/],
  ])("case %# has a warning", async (terms, message) => {
    expect((await priced(terms)).warnings).toEqual([expect.stringMatching(message)]);
  });
});

it("settles the order of a book's dates by all its rows", async () => {
  const wanted = [black({ maturity: 80 / 365 }), black({ maturity: 0.2 })];
  for (const dates of [
    ["03/06/2027", "27/05/2027"],
    ["06/03/2027", "05/27/2027"],
  ]) {
    const table = [["maturity", "strike"], ...dates.map((date) => [date, 100])];
    expect((await bookOfCall([table, items(DATED)], here)).slice(1).map(([price]) => price)).toEqual(wanted);
    const lines = dates.map((date) => `put,100,100,0.05,0.2,2027-03-15,${date}`);
    const { rows } = openBook("-", ["type,spots,strike,rate,vols,valuationDate,maturity", ...lines].join("\n"));
    expect(Array.from(rows, (row) => resolved(row.read().trade).product.maturity)).toEqual([80 / 365, 0.2]);
  }
});

it("warns that a workbook gave no date system only where that changes a time", async () => {
  vi.stubGlobal("Excel", { run: () => Promise.reject(new Error("busy")) });
  const unanswered = async (terms) => priced({}, await withDateSystem([items({ ...DATED, ...terms })]));
  expect(await unanswered({ maturity: TODAY + 73 })).toEqual({ price: black({ maturity: 0.2 }), warnings: [] });
  expect(await unanswered({ maturity: "2027-05-27" })).toEqual({
    price: black({ maturity: 0.2 }),
    warnings: [expect.stringMatching(/^dateSystem: .*maturity would differ/)],
  });
  expect((await unanswered({ maturity: "2027-05-27", dateSystem: 1900 })).warnings).toEqual([]);
  vi.unstubAllGlobals();
});

it("warns of a rate that is a fraction under a header in percent", () => {
  const put = { type: "put", spots: 100, strike: 100, maturity: 1, vols: 0.2 };
  const warningsAt = (rate) =>
    price({
      ...put,
      rateCurve: [
        ["Tenor", "Rate (%)"],
        ["1Y", rate],
      ],
    }).warnings;
  expect(warningsAt(0.2)).toEqual(['rateCurve: under "Rate (%)", 0.2 is read as 20%. For 0.2% enter 0.002.']);
  expect([0.035, "12%"].flatMap(warningsAt)).toEqual([]);
});
