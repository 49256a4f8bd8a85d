// Gaps, calendars, stale prices and splits; and picking, joining and returns.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { historyOfCall } from "../../functions/covariance-calls.js";
import { estimateCovariance } from "../../src/history/estimate.js";
import { calendar, covarianceOf, fixture, iso, logReturns, market, toCells, toCsv } from "../support/histories.js";

const DAYS = calendar(120);
const BARS = market({ days: DAYS });
const [A, B] = BARS.map((bars) => bars.map(({ close }) => close));
const CLEAN = covarianceOf([A, B].map(logReturns));
const table = (a, b, days = DAYS) => [["Date", "A", "B"], ...days.map((day, i) => [iso(day), a[i], b[i]])];
const estimate = (cells, options?) => estimateCovariance({ cells, ...options });
const between = (prices, from, to, put) => prices.map((price, i) => (i >= from && i < to ? put(price, i) : price));
/** Of the returns that do not touch the rows from `from` up to `to`. */
const without = (from, to) =>
  covarianceOf([A, B].map((own) => logReturns(own).filter((_, t) => t + 1 < from || t >= to)));

describe("a gap", () => {
  it("of any length, in any asset, at any place, costs only the returns that touch it", () => {
    const check = (asset, from, length, isDated, gap) => {
      const prices = [A, B].map((own, j) => (j === asset ? between(own, from, from + length, () => gap) : own));
      const cells = table(...prices).map((row) => row.slice(isDated ? 0 : 1));
      expect(estimate(cells).covariance).toEqual(without(from, from + length));
    };
    const lengths = fc.integer({ min: 4, max: 60 });
    const gaps = fc.constantFrom(null, "#N/A N/A");
    fc.assert(fc.property(fc.nat(1), fc.nat(100), lengths, fc.boolean(), gaps, check), { seed: 5, numRuns: 60 });
  });

  it("of one day is a holiday, and of one month in monthly rows is not", () => {
    const kept = (own) => logReturns(own.toSpliced(9, 1));
    expect(estimate(table(A, B.with(9, null))).covariance).toEqual(covarianceOf([A, B].map(kept)));
    const months = DAYS.map((_, i) => new Date(Date.UTC(2010, i)));
    const returns = [A, B].map((own) => kept(own).toSpliced(8, 1));
    expect(estimate(table(A, B.with(9, null), months)).covariance).toEqual(covarianceOf(returns, 12));
  });

  it("every Wednesday makes a year of 209 rows", () => {
    const thin = B.map((price, i) => (DAYS[i].getUTCDay() === 3 ? null : price));
    expect(estimate(table(A, thin)).periodsPerYear).toBe(209);
  });

  it("before a late listing is named, and refused if it leaves a handful of rows", () => {
    const listed = (row) =>
      table(
        A,
        between(B, 0, row, () => null),
      );
    expect(estimate(listed(90)).warnings).toEqual([
      expect.stringMatching(/^Only 30 of 120 rows.*"B" has 30, from 2024-07-08/),
    ]);
    expect(() => estimate(listed(115))).toThrow(/needs 10 rows .* but has 5\. "B" has 5/);
    expect(estimate(listed(115), { columns: ["A"] }).covariance).toEqual([[CLEAN[0][0]]]);
  });

  it("after a currency's end does not stop those that began later", () => {
    const cells = table(
      A,
      between(B, 0, 40, () => "N/A"),
    ).map((row, i) => [...row, i === 0 ? "OLD" : i < 30 ? A[i] : "N/A"]);
    const { covariance, warnings } = estimate(cells);
    expect(covariance).toEqual(without(0, 40));
    expect(warnings).toContain("Left out, as no longer quoted: OLD.");
  });
});

it.each([
  ["Sunday to Thursday", [0, 1, 2, 3, 4], 252],
  ["Saturday to Wednesday", [6, 0, 1, 2, 3], 252],
  ["Sunday to Friday", [0, 1, 2, 3, 4, 5], 313],
  ["every day", [0, 1, 2, 3, 4, 5, 6], 365],
  ["Monday, Wednesday and Friday", [1, 3, 5], 157],
])("a market open %s has its own year", (_, weekdays, perYear) => {
  expect(estimate(table(A, B, calendar(120, weekdays))).covariance).toEqual(
    covarianceOf([A, B].map(logReturns), perYear),
  );
});

describe("prices that were filled in", () => {
  it.each([
    ["during a suspension", 40, 70, B[39]],
    ["after a delisting", 90, 120, B[89]],
    ["before a listing", 0, 30, B[30]],
  ])("%s are a gap", (_, from, to, price) => {
    const { covariance, notes } = estimate(
      table(
        A,
        between(B, from, to, () => price),
      ),
    );
    expect(covariance).toEqual(without(from, to));
    expect(notes[0]).toBe(`"B" repeats one price in rows ${from + 2} to ${to + 1}. Those count as gaps.`);
  });

  it("at weekends are left out, unless the periods given count them", () => {
    const days = calendar(166, [0, 1, 2, 3, 4, 5, 6]);
    const [a, b] = [A, B].map((own) => days.map((day) => own[DAYS.findLastIndex((other) => other <= day)]));
    expect(estimate(table(a, b, days)).covariance).toEqual(CLEAN);
    expect(estimate(table(a, b, days), { periodsPerYear: 365 }).covariance).toEqual(
      covarianceOf([a, b].map(logReturns), 365),
    );
  });

  it("are not those of a pegged asset", () => {
    const { covariance, warnings } = estimate(
      table(
        A,
        B.map(() => 1.9558),
      ),
    );
    expect(covariance).toEqual([
      [CLEAN[0][0], 0],
      [0, 0],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/"B" never moves/)]);
  });
});

describe("a split", () => {
  const split = (ratio, prices = A, at = 50) => between(prices, 0, at, (price) => price * ratio);

  it.each([
    [2, "a 2-for-1 split"],
    [1.5, "a 3-for-2 split"],
    [20, "a 20-for-1 split"],
    [1 / 8, "a 1-for-8 reverse split"],
    [100, "a 100-fold change of unit, as between pence and pounds"],
    [1 / 1000, "a 1000-fold change of unit"],
  ])("of ratio %f is refused with its row, or adjusted for", (ratio, kind) => {
    const cells = table(split(ratio), B);
    expect(() => estimate(cells)).toThrow(
      new RegExp(`^splits: "A" .* in row 52 \\(2024-05-13\\), a ratio of .*${kind}\\.`),
    );
    expect(estimate(cells, { splits: "adjust" }).covariance).toEqual(CLEAN);
    expect(estimate([cells[0], ...cells.slice(1).reverse()], { splits: "adjust" }).covariance).toEqual(CLEAN);
  });

  it("is two changes of unit where a few rows are in pence", () => {
    expect(
      estimate(
        table(
          A,
          between(B, 20, 23, (x) => 100 * x),
        ),
        { splits: "adjust" },
      ).covariance,
    ).toEqual(CLEAN);
  });

  it("at no usual ratio costs its return", () => {
    const returns = [A, B].map((own) => logReturns(own).toSpliced(49, 1));
    expect(estimate(table(split(2.23), B), { splits: "adjust" }).covariance).toEqual(covarianceOf(returns));
  });

  it("may be a crash, which the user keeps, also beside a true split", () => {
    const crashed = split(2.02, B, 80);
    const expected = covarianceOf([A, crashed].map(logReturns));
    expect(estimate(table(A, crashed), { splits: "keep" }).covariance).toEqual(expected);
    for (const move of ["2024-06-24", "82", "45467"]) {
      expect(estimate(table(split(3), crashed), { splits: "adjust", realMoves: [move] }).covariance).toEqual(expected);
    }
    expect(() => estimate(table(A, crashed), { realMoves: ["81"] })).toThrow(
      /^realMoves: "81" is not the date or the row/,
    );
  });

  it("is not seen in a fall that the market shares, nor in one of 15%", () => {
    for (const prices of [
      [split(1.5), split(1.3, B)],
      [split(1 / 0.85), B],
    ]) {
      expect(estimate(table(...prices)).covariance).toEqual(covarianceOf(prices.map(logReturns)));
    }
  });
});

it("a ticker is one asset in any case, and a mistyped one is named", () => {
  const typed = (ticker) => ({ csv: fixture("long-date-ticker.csv").replace("AAA", ticker) });
  expect(estimateCovariance(typed("aaa.")).vols).toEqual([0.20634078, 0.19156804].map((vol) => expect.closeTo(vol, 7)));
  expect(() => estimateCovariance(typed("AAB"))).toThrow(/"AAB" has 1, from 2024-03-04/);
});

it.each([
  [(row) => row.slice(1), /column 1 has no dates on its left/],
  [(row, i) => (i > 1 ? row.with(3, "") : row), /the date in row 3 is blank/],
])("an asset whose own dates are missing does not borrow another's: %#", (damage, message) => {
  const rows = fixture("bdh-date-per-asset.csv")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(() => estimate(rows.map(damage))).toThrow(message);
});

describe("columns are picked", () => {
  const names = (columns, file = "yfinance-multiheader.csv") =>
    estimateCovariance({ csv: fixture(file), columns }).taken.map(({ column }) => column);

  it.each([
    [
      ["bbb", "AAA"],
      [3, 2],
    ],
    [["Open"], [8, 9]],
    [["BBB", "High"], [5]],
    [
      ["9", "2"],
      [9, 2],
    ],
    [["BBB", "AAA"], [5, 2], "bdh-date-per-asset.csv"],
    [["Close"], [5], "ohlcv-yahoo.csv"],
  ])("by %j", (columns, expected, file?) => expect(names(columns, file)).toEqual(expected));

  it("or refused with those that there are", () => {
    expect(() => names(["CCC"])).toThrow(/^columns: "CCC" is no asset.*AAA, BBB, Close, High/);
  });

  it("where a ticker has two that may be its price", () => {
    const cells = [
      ["Date", "Ticker", "Foo", "Bar"],
      ...["X", "Y"].flatMap((name) =>
        table(A, B)
          .slice(1)
          .map((row) => row.toSpliced(1, 0, name)),
      ),
    ];
    expect(() => estimate(cells)).toThrow(/"Foo" and "Bar" may each be the price of "X"/);
    expect(estimate(cells, { columns: ["Bar"] })).toMatchObject({
      names: ["X", "Y"],
      covariance: Array(2).fill(Array(2).fill(CLEAN[1][1])),
    });
  });
});

describe("histories are joined by date", () => {
  const yahoo = [["Date", "Open", "Close", "Volume"], ...BARS[0].map((b) => [iso(b.day), b.open, b.close, b.volume])];
  const german = [
    ["Datum", "Schluss"],
    ...DAYS.map((day, i) => [
      `${day.toLocaleDateString("de-DE", { timeZone: "UTC" })} 17:30`,
      String(B[i]).replace(".", ","),
    ])
      .toSpliced(9, 1)
      .reverse(),
  ];
  const expected = covarianceOf([A, B].map((own) => logReturns(own.toSpliced(9, 1))));

  it("as files, which name their assets", () => {
    const found = estimateCovariance({
      name: "in/A.csv",
      csv: toCsv(yahoo),
      join: [{ name: "B.csv", csv: toCsv(german, ";") }],
    });
    expect(found).toMatchObject({ names: ["A", "B"], covariance: expected });
    expect(found.skipped).toEqual([{ file: "in/A.csv", row: 11, reason: "no price for B" }]);
  });

  it("as ranges in a formula, among its options", () => {
    for (const options of [[german], [[["Join"]], german, [[0]], [["splits"]], [[null]]]]) {
      expect(estimateCovariance(historyOfCall([yahoo, null, null, options])).covariance).toEqual(expected);
    }
  });

  it.each([
    [[yahoo, null, null, [B.map((price) => [price])]], /in range 2, there is no column of dates/],
    [[yahoo, german], /periodsPerYear: must be one number. Options and more ranges come after decay/],
    [[yahoo, [["splits"]], [["adjust"]]], /periodsPerYear: must be one number/],
    [
      [yahoo, null, null, [[["split"]], [["adjust"]]]],
      /options: must be columns, returns, splits, realMoves or join, but is "split"/,
    ],
    [[yahoo, null, null, [[["splits"]], [["accept"]]]], /splits: must be refuse, adjust or keep/],
    [[[...yahoo, ["MSFT"], ...yahoo]], /another table starts in row 124/],
  ])("or refused with the cause: %#", (args, message) =>
    expect(() => estimateCovariance(historyOfCall(args))).toThrow(message),
  );
});

describe("returns stand in for prices", () => {
  const given = (spell) => table(...[A, B].map((own) => ["", ...logReturns(own).map(spell)]));

  it.each([
    ["simple", Math.expm1],
    ["simple", (x) => `${100 * Math.expm1(x)}%`],
    ["percent", (x) => `${100 * Math.expm1(x)}%`],
    ["percent", (x) => 100 * Math.expm1(x)],
    ["log", (x) => x],
    ["log-percent", (x) => 100 * x],
  ])("as %s ones: %#", (returns, spell) => {
    expect(estimateCovariance({ csv: toCsv(given(spell)), returns }).covariance).toEqual(CLEAN);
    expect(estimate(toCells(given(spell)), { returns }).covariance).toEqual(CLEAN);
    expect(() => estimate(given(spell))).toThrow(/If these are returns, set returns to/);
  });

  it("with a zero, which a range gives as a blank", () => {
    const returns = [logReturns(A).with(7, 0), logReturns(B)];
    expect(estimate(table(...returns, DAYS.slice(1)), { returns: "log" }).covariance).toEqual(covarianceOf(returns));
  });

  it("from Kenneth French's library, with its marks for gaps and its annual table", () => {
    const text = fixture("returns-percent.csv").replace("202201,", "202112, -99.99, 1.00\n202201,");
    const csv = `${text}\n Annual Factors: January-December\n,AAA,BBB\n2021, 9.1, 3.2\n2022, -8.4, 1.0\n2023, 4.0, 2.2\n\nCopyright 2024\n`;
    const { vols, warnings } = estimateCovariance({ csv, returns: "percent" });
    expect(vols).toEqual([0.05475636, 0.04124066].map((vol) => expect.closeTo(vol, 7)));
    expect(warnings).toEqual([expect.stringMatching(/^Another table starts in row 31/)]);
  });

  it.each([
    [given(Math.expm1), "percent", /they are fractions/],
    [given((x) => 100 * x), "simple", /they are in percent/],
    [table(A, B), "percent", /it holds prices/],
  ])("but not in the wrong unit: %#", (cells, returns, message) =>
    expect(() => estimate(cells, { returns })).toThrow(message),
  );
});
