import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { estimateCovariance } from "../../src/history/estimate.js";
import { readHistory } from "../../src/history/read.js";
import { _, BLANKS, outcome, pad, withBlanks } from "../support/cells.js";
import { intl, iso, logReturns, serial } from "../support/histories.js";

const DAYS = ["01-29", "01-30", "01-31", "02-01", "02-02", "02-05"].map((day) => new Date(`2024-${day}`));
// prettier-ignore
const PRICES = [[998.5, 20], [1003.25, 20.5], [1010, 20.25], [995.75, 19.5], [1001.5, 21], [1020.125, 20.75]];
const HEADER = ["Date", "A", "B"];

const rows = (date = iso, price = (x) => x) => PRICES.map((prices, i) => [date(DAYS[i]), ...prices.map(price)]);
const source = (table, blank = null) => ({ cells: withBlanks(pad(table), blank) });
const read = (table) => readHistory(source(table));
const csv = (table, delimiter) =>
  readHistory({ csv: Buffer.from(table.map((row) => row.join(delimiter)).join("\r\n")) });
const edited = (i, row) => [HEADER, ...rows().toSpliced(i, 1, row)];

const returnsOf = (prices) =>
  prices[0].map((__, j) => logReturns(prices.map((row) => row[j])).map((x) => expect.closeTo(x, 12)));
const CLEAN = {
  returns: returnsOf(PRICES),
  latest: PRICES[5],
  taken: ["A", "B"].map(() => expect.anything()),
  notes: [],
  warnings: [],
  names: ["A", "B"],
  rowsUsed: 6,
  rowsSkipped: 0,
  skipped: [],
  ignored: [],
  order: "oldest first",
  span: ["2024-01-29", "2024-02-05"],
  suggestedPeriodsPerYear: 252,
};

describe("a history gives the clean answer", () => {
  it.each([
    ["ISO", iso],
    ["ISO with a time", (day) => day.toISOString()],
    ["serial", serial],
    ["yyyymmdd", (day) => Number(iso(day).replaceAll("-", ""))],
    ["Unix", (day) => day / 1000],
    ["RFC 7231", (day) => day.toUTCString()],
    ...["en-US", "en-GB", "de-DE", "fr-FR", "es-ES", "nl-NL", "ja-JP"].flatMap((locale) =>
      ["short", "medium", "long"].map((dateStyle) => [`${locale} ${dateStyle}`, intl(locale, { dateStyle })]),
    ),
    ["en-US with a time", intl("en-US")],
    ["en-US with a weekday", intl("en-US", { dateStyle: "full" })],
  ])("with %s dates, either way up", (_form, date) => {
    expect(read([HEADER, ...rows(date)])).toEqual(CLEAN);
    expect(read([HEADER, ...rows(date).reverse()])).toEqual({ ...CLEAN, order: "newest first" });
  });

  it.each([
    ["a title and empty rows", [["Closing prices"], ["2024-02-05"], ["Source", "desk"], [], HEADER, [], ...rows(), []]],
    ["a margin", [HEADER, ...rows()].map((row) => [_, ...row, _])],
    ["serials under an unknown heading", [["COB", "A", "B"], ...rows(serial)]],
    ["serials under no heading", [[_, "A", "B"], ...rows(serial)]],
    ["the dates last", [HEADER, ...rows()].map(([date, ...prices]) => [...prices, date])],
    ["dates beside each asset", [HEADER, ...rows()].map(([date, a, b]) => [date, a, _, date, b])],
    ["row numbers", [[_, ...HEADER], ...rows().map((row, i) => [i, ...row])]],
    ["a header of three rows", [["Price", "Close", "Close"], ["Ticker", "A", "B"], ["Date"], ...rows()]],
  ])("with %s", (_form, table) => expect(read(table)).toEqual(CLEAN));

  it.each([
    ["de-DE", ";", {}],
    ["fr-FR", ";", { style: "currency", currency: "EUR", maximumFractionDigits: 3 }],
    ["de-CH", ";", {}],
    ["en-US", "\t", { style: "currency", currency: "USD", maximumFractionDigits: 3 }],
  ])("as a %s file", (locale, delimiter, options) => {
    expect(csv([HEADER, ...rows(iso, (x) => x.toLocaleString(locale, options))], delimiter)).toEqual(CLEAN);
  });

  it.each([_, "#N/A", { code: "#N/A" }, "#N/A N/A", "#NV", "null", "-"])("without a row that has %o", (gap) => {
    const table = [HEADER, ...rows().toSpliced(5, 0, ["2024-02-03", 1000, gap])];
    const skipped = [{ row: 7, reason: "no price for B" }];
    for (const blank of BLANKS)
      expect(readHistory(source(table, blank))).toEqual({ ...CLEAN, rowsSkipped: 1, skipped });
  });

  it("without a repeated row or a summary, and says so", () => {
    expect(read([HEADER, ...rows(), rows()[5], ["Average", 1000, 20]])).toMatchObject({
      returns: CLEAN.returns,
      skipped: [
        { row: 8, reason: "a repeated row" },
        { row: 9, reason: "not a row of prices" },
      ],
    });
  });

  it("without a column of remarks, and says so", () => {
    const table = [[...HEADER, "Remarks"], ...rows().map((row, i) => [...row, i === 2 ? "checked" : _])];
    expect(read(table)).toEqual({ ...CLEAN, ignored: [{ reason: "text", columns: ["Remarks"] }] });
  });

  it("with no header or dates, and with numbers for tickers", () => {
    expect(read(PRICES)).toMatchObject({ returns: CLEAN.returns, names: ["Asset 1", "Asset 2"], order: "undated" });
    expect(read([["Date", 7203, 6758], ...rows()])).toEqual({ ...CLEAN, names: ["7203", "6758"] });
  });

  it("where an index trades at the size of a date", () => {
    const index = [[45010], [45170], [45290], [45800]];
    expect(read(index).returns).toEqual(returnsOf(index));
  });
});

it.each([
  [edited(2, ["2042-01-31", 1010, 20]), /dates must run one way, but row 4 has "2042-01-31"/],
  [edited(2, ["2024-02-30", 1010, 20]), /row 4 .*"2024-02-30", which is no date/],
  [edited(2, [_, 1010, 20]), /date in row 4 is blank/],
  [edited(2, ["2024-01-30", 1010, 20]), /rows 3 and 4 have one date/],
  [edited(2, ["2024-01-31", "1O10", 20]), /row 4 of "A" is "1O10"/],
  [edited(2, ["2024-01-31", "#REF!", 20]), /row 4 of "A" is the error #REF!/],
  [edited(2, ["2024-01-31", -0.01, 20]), /row 4 of "A" is -0.01, but a negative price/],
  [edited(2, ["2024-01-31", 10.1, 20]), /"A" goes from 1003.25 in row 3 to 10.1 in row 4/],
  [edited(2, ["2024-01-31", 1, 10.5, 20]), /row 4 holds 20 in column 4, which has no name/],
  [[["Date", "Volume"], ...rows().map((row) => row.slice(0, 2))], /there is no column of prices/],
  [
    [
      ["Ticker", ...DAYS.map(iso)],
      ["A", ...PRICES.map(([a]) => a)],
    ],
    /the dates run along row 1/,
  ],
  [[HEADER, ...rows((day) => `Week ${day.getUTCDate()}`)], /row \d .*starts with "Week \d+"/],
  [[HEADER, ...rows().slice(0, 2)], /needs 3 rows .* but has 2/],
  [rows().map(([date, a, b], i) => [date, a, iso(DAYS[(i + 1) % 6]), b]), /dates must run one way/],
  [rows(serial).toSpliced(2, 1, [serial(DAYS[2]) + 3653, 1010, 20]), /dates must run one way/],
  [[HEADER], /header in row 1, but no row of prices below it/],
  [[["Closing prices"], ["DAX 40", "S&P 500"]], /header in row 2, but no row of prices/],
  [[HEADER, ["Monday", "1.5x", "2.5x"]], /row 2 starts with "Monday"/],
  [[[_]], /there are none/],
])("a history is refused with the cause: %#", (table, message) => expect(() => read(table)).toThrow(message));

describe("periods a year", () => {
  const series = (count, date) => Array.from({ length: count }, (__, i) => [date(i), 100 + (i % 3)]);
  const every = (days) => series(60, (i) => 45_000 + days * i);

  it.each([
    ["weekly", every(7), 52, 52],
    ["monthly", series(30, (i) => intl("en-GB")(new Date(Date.UTC(2020, i)))), 12, 12],
    ["monthly, as yyyymm", series(30, (i) => 202_001 + 100 * Math.floor(i / 12) + (i % 12)), 12, 12],
    ["monthly, as Jan-24", series(4, (i) => ["Nov-23", "Dec-23", "Jan-24", "Feb-24"][i]), 12, 12],
    ["quarterly", series(9, (i) => iso(new Date(Date.UTC(2020, 3 * i, 0)))), 4, 4],
    ["every other day", every(2), 183, 183],
    ["seven days a week", every(1), 365, 365],
    ["undated", PRICES, undefined, 252],
  ])("follow %s rows", (_form, table, suggestedPeriodsPerYear, periodsPerYear) => {
    expect(estimateCovariance(source(table))).toMatchObject({ suggestedPeriodsPerYear, periodsPerYear });
  });

  it.each([
    ["days or months", series(4, (i) => `01/0${i + 2}/2024`)],
    ["days or years", series(4, (i) => `${13 + i}-Jan`)],
    ["days or years, month first", series(4, (i) => `Jan ${13 + i}`)],
    ["hours", series(4, (i) => `2024-01-02 1${i}:00`)],
  ])("must be given for dates that step by %s", (_form, table) => {
    expect(() => estimateCovariance(source(table))).toThrow(/^periodsPerYear: is needed/);
    expect(estimateCovariance({ ...source(table), periodsPerYear: 12 }).rowsUsed).toBe(4);
  });

  it("are questioned where the dates speak against those given", () => {
    const warnings = (periodsPerYear) => estimateCovariance({ ...source(every(1)), periodsPerYear }).warnings;
    expect(warnings(252)).toEqual(["The dates show 365 periods a year, but 252 were given."]);
    expect(warnings(360)).toEqual([]);
  });

  it.each([
    [{ periodsPerYear: 1 / 252 }, /^periodsPerYear: /],
    [{ decay: 94 }, /Did you mean 0.94\?/],
    [{ decay: 0.06 }, /Did you mean 0.94\?/],
  ])("and decay are checked: %j", (options, message) => {
    expect(() => estimateCovariance({ ...source(PRICES), ...options })).toThrow(message);
  });
});

it("a history whose covariance has no room is refused before its prices are read", () => {
  const table = source(edited(2, ["2024-01-31", "1O10", 20]));
  expect(() => estimateCovariance({ ...table, mostCells: 3 })).toThrow(/would fill 2 × 2 cells.*at most 1 asset/);
  expect(() => estimateCovariance({ ...table, mostCells: 4 })).toThrow(/"1O10"/);
});

it("a damaged history gives a finite covariance or a named refusal, the same for every kind of blank", () => {
  const cell = fc.oneof(fc.constantFrom(_, "#N/A", "Date", "1/2/24", "1,5", 45_000, true), fc.double(), fc.string());
  const edits = fc.array(fc.tuple(fc.nat(6), fc.nat(3), cell), { maxLength: 8 });
  const check = (changes) => {
    const table = pad([HEADER, ...rows()], 4);
    for (const [i, j, value] of changes) table[i][j] = value;
    const [first, ...others] = BLANKS.map((blank) => outcome(() => estimateCovariance(source(table, blank))));
    for (const other of others) expect(other).toEqual(first);
    expect(typeof first === "string" || first.covariance.flat().every(Number.isFinite)).toBe(true);
  };
  fc.assert(fc.property(edits, check), { seed: 3, numRuns: 800 });
});
