import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { resolved } from "../support/resolved.js";
import { closedForm, ONE } from "../support/risk.js";

const BARE = { ...ONE, rate: undefined, vols: undefined };
const TWO = { ...ONE, spots: [100, 50], correlation: 0.5, strike: 75 };
const marketOf = (terms) => resolved(terms).market;
const turned = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const black = (terms) => closedForm({ ...ONE, ...terms }).price;

// prettier-ignore
describe("a table", () => {
  const RATES = { times: [0.5, 1, 2], values: [0.02, 0.03, 0.035] };

  it.each([
    [[[0.5, 0.02], [1, 0.03], [2, 0.035]]],
    [[[2, 0.035], [-1, 0.5], [0.5, 0.02], [0, 0.01], [1, 0.03]]],
    [[["USD OIS"], ["Tenor", "Zero rate"], ["6M", "2%"], [], [null, ""], ["1Y", " 3 %"], ["2Y", "3,5%"], ["3Y", null]]],
    [[[null, "6M", 0.02, null], [null, "1Y", 0.03, null], [null, "2Y", 0.035, null]]],
    [[[0.5, 1, 2], [0.02, 0.03, 0.035]]],
    [[["Tenor", "6M", "1Y", "2Y"], ["Rate", 0.02, 0.03, 0.035]]],
    [[["Years", 0.5, 1, 2], ["Rate", 0.02, 0.03, 0.035]]],
    ["6M 2%; 1Y 3%; 2Y: 3.5%;"],
  ])("%j is one curve", (rateCurve) => {
    expect(marketOf({ ...BARE, vols: 0.2, rateCurve }).rate).toEqual(RATES);
  });

  it("of two bare rows runs down, unless only across makes sense", () => {
    const volsOf = (volCurve) => marketOf({ ...BARE, rate: 0, volCurve }).vols[0];
    expect(volsOf([[0.5, 0.3], [1, 0.25]])).toEqual({ times: [0.5, 1], values: [0.3, 0.25] });
    expect(volsOf([[0.5, 1], [0.3, 0.25]])).toEqual({ times: [0.5, 1], values: [0.3, 0.25] });
    expect(volsOf([[0.25, 0.3], [0.1, 0.35]])).toEqual({ times: [0.1, 0.25], values: [0.35, 0.3] });
  });

  it("gives the same market in any order of rows and named columns, down or across", () => {
    const rows = [["3M", 0.3, 0.2], ["2027-09-15", 0.28, null], [1, 0.27, 0.22], ["2Y", 0.26, 0.23]];
    const base = { ...TWO, vols: undefined, valuationDate: "2027-03-15", names: "AAPL, MSFT" };
    const property = fc.property(fc.shuffledSubarray(rows, { minLength: 4 }), fc.boolean(), fc.boolean(), (some, swaps, turns) => {
      const table = [["Expiry", "aapl", "MSFT vol"], ...some].map(([t, a, b]) => (swaps ? [t, b, a] : [t, a, b]));
      expect(marketOf({ ...base, volCurve: turns ? turned(table) : table }).vols).toEqual([
        { times: [92 / 365, 184 / 365, 1, 731 / 365], values: [0.3, 0.28, 0.27, 0.26] },
        { times: [92 / 365, 1, 731 / 365], values: [0.2, 0.22, 0.23] },
      ]);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([
    [[[0.5, 2]], [2, 2]],
    [[["Ex-date", "Amount"], [0.5, 2]], [2, 2]],
    [[[0.5, 2, null]], [2, undefined]],
    [[["Date", "MSFT"], [0.5, 2]], [undefined, 2]],
    [[["Date", "IBM", "MSFT", "AAPL"], [0.5, 9, 2, 1]], [1, 2]],
  ])("%j gives each asset its dividends", (cashDividends, amounts) => {
    const { schedules } = marketOf({ ...TWO, names: ["AAPL", "MSFT"], cashDividends }).cashDividends;
    expect(schedules.map((schedule) => schedule[0]?.amount)).toEqual(amounts);
  });

  it("counts dividends after today and up to maturity, whatever the rounding", () => {
    const paid = (cashDividends) => marketOf({ ...ONE, maturity: 0.3, cashDividends }).cashDividends;
    expect(paid([[0, 1], [0.1 + 0.2, 2], [0.31, 3]])).toEqual({ model: "escrowed", schedules: [[{ time: 0.3, amount: 2 }]] });
    expect(Object.keys(marketOf({ ...ONE, cashDividends: [[2, 1]], fundingSpread: 0 }))).toEqual(Object.keys(marketOf(ONE)));
  });

  it.each([
    [{ rate: undefined, rateCurve: [[1, 0.03], [2, 0.03], ["12M", 0.04]] }, /^rateCurve: row 3 \(12M\) repeats the time of row 1/],
    [{ rate: undefined, rateCurve: [["Tenor", "Rate"], ["1Y", 5]] }, /^rateCurve: row 2 \(1Y\) is 5, .*For 5% enter 0.05/],
    [{ rate: undefined, rateCurve: [[0.5, 1, 2], [0.02, 5, 0.03]] }, /^rateCurve: column 2 is 5/],
    [{ rate: undefined, rateCurve: [[-1, 0.03]] }, /^rateCurve: has no row after today/],
    [{ rate: undefined, rateCurve: [[1, 0.03], [null, 0.04], [3, 0.04]] }, /^rateCurve: row 2 has no time/],
    [{ rate: undefined, rateCurve: [[1, 0.03], [2, "n/a"], [3, 0.04]] }, /^rateCurve: row 2 is "n\/a"/],
    [{ rate: undefined, rateCurve: [["2028-01-04", 0.03]] }, /^rateCurve: the time in row 1 .*no valuationDate/],
    [{ rate: undefined, rateCurve: Array.from({ length: 1001 }, (_, k) => [k / 20, 0.03]) }, /1001 rows, but the limit is 1000/],
    [{ rate: undefined, discountCurve: [[0.5, 0.99], [1, 97.5]] }, /^discountCurve: row 2 is 97.5, .*enter 0.975/],
    [{ rate: undefined, discountCurve: [[0.5, 0.02], [1, 0.03]] }, /^discountCurve: row 1 .*give them as rateCurve/],
    [{ rateCurve: [[1, 0.03]] }, /^rateCurve: stands in place of rate, but both are given/],
    [{ vols: undefined, volCurve: [[0.5, 0.4], [1, 0.2]] }, /^volCurve: row 2 is 20% for asset 1, after 40% in row 1, .*28.28%/],
    [{ cashDividends: [[0.25, 30], [0.75, 30]] }, /^cashDividends: by row 2 the dividends for asset 2 are worth .* the spot, 50/],
    [{ cashDividends: [["6M", 1, 2, 3]] }, /^cashDividends: has 3 numbers beside each time/],
    [{ cashDividends: [["Date", "AAPL"], [0.5, 1]] }, /^cashDividends: its one column is headed "AAPL", which names no asset/],
    [{ names: ["AAPL", "MSFT"], cashDividends: [["Date", "APPL", "MSFT"], [0.5, 1, 2]] }, /no column for "AAPL".*"APPL"/],
    [{ forwardCurve: [[1, 10200, 51]] }, /^forwardCurve: row 1 is 10200, .*The spot for asset 1 is 100/],
    [{ fxVols: 0.1 }, /^fxCorrelation: is required with fxVols/],
    [{ names: ["A", "a"] }, /^names: entry 2 repeats "a"/],
  ])("case %# is refused", (terms, message) => {
    expect(() => resolved({ ...TWO, ...terms })).toThrow(message);
  });

  it.each([
    [{ cashDividends: [[0.25, 0.02], [0.75, 0.02]] }, /^cashDividends: row 1 is 0.02 in cash/],
    [{ cashDividends: [[0.25, 45]] }, /^cashDividends: row 1 is 45, which is 45% of the spot/],
    [{ cashDividends: [[-0.25, 1]] }, /^cashDividends: every ex-time is today or past/],
    [{ forwardCurve: [[1, 150]] }, /^forwardCurve: row 1 is 150, but the spot is 100/],
    [{ dividendCurve: [[1, 0.5]] }, /^dividendCurve: .*For amounts use cashDividends/],
    [{ rate: undefined, rateCurve: [[1, 0.97]] }, /^rateCurve: .*use discountCurve/],
    [{ rate: undefined, rateCurve: [[30, 0.03], [90, 0.03]] }, /^rateCurve: its first time is 30 years away/],
    [{ fxVols: 0.1, fxCorrelation: 0.3 }, /^assetRates: is missing/],
    [{ valuationDate: "2027-03-15", maturity: "Dec 2027" }, /^maturity: .*no day, and is read as 2027-12-01/],
  ])("%j is warned of", (terms, warning) => {
    expect(price({ ...ONE, ...terms }).warnings).toContainEqual(expect.stringMatching(warning));
  });
});

// prettier-ignore
describe("a price", () => {
  const flat = (value) => [0.3, 0.8, 2].map((time) => [time, value(time)]);

  it.each([
    { rate: undefined, rateCurve: flat(() => 0.05) },
    { rate: undefined, discountCurve: flat((t) => Math.exp(-0.05 * t)) },
    { dividends: undefined, dividendCurve: flat(() => 0.02) },
    { dividends: undefined, forwardCurve: flat((t) => 100 * Math.exp(0.03 * t)) },
    { vols: undefined, volCurve: flat(() => 0.2) },
  ])("on flat curve %# is the flat term's", (terms) => {
    const result = price({ ...ONE, dividends: 0.02, ...terms });
    expect([result.price, result.warnings]).toEqual([expect.closeTo(black({ dividends: 0.02 }), 9), []]);
  });

  it("is Black's formula on the forward, with dividends, a quanto and a funding spread", () => {
    const terms = { cashDividends: [["6M", 3]], assetRates: 0.01, fxVols: 0.1, fxCorrelation: -0.4, fundingSpread: 0.02 };
    const forward = (100 - 3 * Math.exp(-0.005)) * Math.exp(0.01 + 0.4 * 0.1 * 0.2);
    expect(price({ ...ONE, ...terms }).price).toBeCloseTo(black({ spots: forward, rate: 0.07, dividends: 0.07 }), 9);
  });

  it("has a rho and a vega for each row, in the user's order", () => {
    const rows = (value) => [["Tenor", "Quote"], [2, value], [-1, value], [0.5, value], [5, value]];
    const { rhoByTime, vegaByTime } = greeks({ ...BARE, rateCurve: rows(0.05), volCurve: rows(0.2) });
    // A year is a third of the way from 0.5 to 2, and rate × time is linear.
    const shares = [2 / 3, 0, 1 / 3, 0];
    const { rho, vega } = closedForm(ONE);
    expect(rhoByTime).toEqual(shares.map((share) => expect.closeTo(share * rho, 4)));
    expect(vegaByTime).toEqual(shares.map((share) => expect.closeTo(share * vega, 4)));
  });

  it("moves with each shift as with the term itself", () => {
    const curves = { ...BARE, rateCurve: flat(() => 0.05), volCurve: flat(() => 0.2), cashDividends: [["1M", 2]] };
    const shifts = { spotShift: 0.1, volShift: 0.05, rateShift: -0.01, dividendShift: 0.02, days: 73 };
    const moved = { spots: 110, vols: 0.25, rate: 0.04, dividends: 0.02, maturity: 0.8 };
    expect(price({ ...curves, ...shifts }).price).toBeCloseTo(black(moved), 9);
  });

  it("after some days is that of a later valuation date", () => {
    const trade = { ...ONE, maturity: "2027-12-17", exercise: "bermudan", exerciseTimes: ["2027-03-19", "2027-04-14", "2027-09-17"] };
    const after = resolved({ ...trade, valuationDate: "2027-03-15", days: 30 }).product.events;
    expect(after.map(({ time }) => 365 * time)).toEqual([0, expect.closeTo(156, 9), expect.closeTo(247, 9)]);
  });

  it.each([
    [{ days: 366 }, /^days: the value is 366, but maturity is in 365/],
    [{ spotShift: -0.9, cashDividends: [[0.5, 20]] }, /^spotShift: leaves asset 1 worth less than its cash dividends/],
    [{ vols: undefined, volCurve: [[0.5, 0.3], [1, 0.22]], volShift: -0.1 }, /^volShift: -0.1 makes total variance fall at 1 years/],
  ])("is refused under %j", (terms, message) => {
    expect(() => price({ ...ONE, ...terms })).toThrow(message);
  });
});
