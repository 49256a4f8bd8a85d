import { describe, expect, it } from "vitest";
import { bookOfCall } from "../../functions/book-calls.js";
import { validate } from "../../src/terms/validate.js";
import { _, BLANKS, pad, withBlanks } from "../support/cells.js";
import { closedForm, EXCHANGE, exchangePrice, here, items, ONE } from "../support/risk.js";

const SHARED = { type: "put", strike: 100, maturity: 1, rate: 0.05 };

/** Each row's valid trade or its message, which must be the same however blanks arrive. */
async function read(table, shared = SHARED) {
  const pool = { price: async (trade) => ({ converged: true, price: validate(trade), error: 0, warnings: [] }) };
  const each = BLANKS.map(async (blank) => {
    const [, ...rows] = await bookOfCall([withBlanks(pad(table), blank), items(shared)], { pool });
    return rows.map((row) => (row.at(-3) instanceof Error ? row.at(-1) : row.at(-3)));
  });
  const [first, ...others] = await Promise.all(each);
  for (const other of others) expect(other).toEqual(first);
  return first;
}

const trades = (...list) => list.map((terms) => validate({ ...SHARED, ...terms }));
const listed = (name, count) => Array.from({ length: count }, (__, i) => `${name}[${i + 1}]`);

// prettier-ignore
it("prices each row or says why not, beside its id", async () => {
  const table = pad([
    ["ID", "type", "strike", "spots[1]", "spots[2]", "weights[1]", "weights[2]", "vols[1]", "vols[2]", "correlation", "tolerance"],
    ["=A ", "put", 100, 100, _, _, _, 0.2],
    [],
    [7, "call", 0, 100, 95, 1, -1, 0.3, 0.2, 0.4, 1e-9],
    ["slip", "put", 100, 100, _, _, _, 20],
    ["strict", "put", 100, 100, _, _, _, 0.2, _, _, 1e-30],
  ]);
  expect(await bookOfCall([withBlanks(table, 0), items({ maturity: 1, rate: 0.05 })], here)).toEqual([
    ["id", "price", "error", "message"],
    ["=A ", expect.closeTo(closedForm(ONE).price, 8), expect.closeTo(0, 8), ""],
    ["", "", "", ""],
    [7, expect.closeTo(exchangePrice(EXCHANGE), 6), expect.closeTo(0, 6), ""],
    ["slip", expect.any(Error), "", expect.stringMatching(/^vols: .*For 20% enter 0.2/)],
    ["strict", expect.any(Error), "", expect.stringMatching(/^tolerance: not met/)],
  ]);
});

// prettier-ignore
describe("a row", () => {
  it("has as many assets as spots, with blank weights the default and blank dividends 0", async () => {
    expect(await read([
      [...listed("spot", 3), ...listed("weights", 3), ...listed("dividends", 3), "vols", "corr"],
      [1, 2, 3, _, _, _, 0.02, _, _, 0.2, 0.5],
      [1, 2, _, 1, _, _, _, _, _, "30%", _],
    ])).toEqual(trades(
      { spots: [1, 2, 3], dividends: [0.02, 0, 0], vols: 0.2, correlation: 0.5 },
      { spots: [1, 2], weights: [1, 0], vols: 0.3, correlation: 0 },
    ));
  });

  it("gives its correlation by pair, as one number, or inside a covariance", async () => {
    expect(await read([
      [...listed("spots", 3), "vols", "correlation", "correlation[1,2]", "correlation[3,1]", "corr[2][3]", "cov[1,1]", "cov[1,2]", "cov[2,2]"],
      [1, 2, 3, 0.2, _, 0.1, _, 0.3],
      [1, 2, 3, 0.2, 0.6],
      [1, 2, _, 0.2, _, -0.4],
      [1, 2, _, _, _, _, _, _, 0.04, 0.01, 0.09],
    ])).toEqual(trades(
      { spots: [1, 2, 3], vols: 0.2, correlation: [[1, 0.1, 0], [0.1, 1, 0.3], [0, 0.3, 1]] },
      { spots: [1, 2, 3], vols: 0.2, correlation: 0.6 },
      { spots: [1, 2], vols: 0.2, correlation: -0.4 },
      { spots: [1, 2], covariance: [[0.04, 0.01], [0.01, 0.09]] },
    ));
  });

  it("overrides the shared terms, also with a 0, and leaves them its blank choices", async () => {
    const shared = { ...SHARED, spots: [10, 20], vols: 0.25, correlation: 0.5, dividends: 0.01, exercise: "bermudan", exerciseTimes: 0.5, level: 3 };
    expect(await read([
      ["spots[2]", "rate", "dividends[1]", "exercise", "tolerance", "volShift", ...listed("exerciseTimes", 2)],
      [30, 0, _, _, _, _],
      [30, 0.01, 0.02, "american", 1e-4, 0.25],
      [30, 0.01, 0.01, _, _, _, 0.25, 0.75],
    ], shared)).toEqual(trades(
      { ...shared, spots: [10, 30], rate: 0, dividends: [0, 0.01] },
      { spots: [10, 30], rate: 0.01, vols: 0.5, correlation: 0.5, dividends: [0.02, 0.01], exercise: "american", tolerance: 1e-4 },
      { ...shared, spots: [10, 30], rate: 0.01, exerciseTimes: [0.25, 0.75] },
    ));
  });

  it("changes one weight and leaves the others their payoff's default", async () => {
    const shared = { ...SHARED, spots: [10, 20], vols: 0.25, correlation: 0.5 };
    const rows = await read([["payoff", "weights[2]"], ["best", 3], [_, 3]], shared);
    expect(rows.map(({ weights }) => weights)).toEqual([[1, 3], [0.5, 3]]);
  });

  const HEADER = [...listed("spots", 3), ...listed("vols", 3), "correlation[1,2]", "level", "tolerance"];
  it.each([
    [[1, _, 3, 0.2, 0.2, 0.2], /^spots: entry 2 is blank or 0/],
    [[_, _, _, 0.2], /^spots: the value is blank or 0/],
    [[1, 2, _, 0.2], /^vols: entry 2 is blank or 0/],
    [[1, 2], /^vols: entry 1 is blank or 0/],
    [[1, 2, _, 0.2, 0.2, 0.2], /^vols\[3\]: there is no such entry/],
    [[1, _, _, 0.2, _, _, 0.5], /^correlation\[1,2\]: there is no such entry/],
    [[1, 2, 3, 0.2, 0.2, 0.2, 0.5], /^correlation: correlation\[1,3\] has no value/],
    [[1, _, _, "#N/A"], /^vols: the value is the error #N\/A/],
    [[1, _, _, 0.2, _, _, _, 3, 1e-4], /^level: cannot be given beside tolerance/],
    [[1, _, _, 0.2, _, _, _, _, _, 5], /^table: column 10 holds 5, but has no name/],
  ])("is refused by itself: %#", async (row, message) => {
    expect(await read([HEADER, row, [1, _, _, 0.2]])).toEqual([expect.stringMatching(message), ...trades({ spots: 1, vols: 0.2 })]);
  });
});

it("skips a title above the header", async () => {
  expect(await read([["Desk 4"], [], ["spots", "vols"], [9, 0.2]])).toEqual(trades({ spots: 9, vols: 0.2 }));
});

// prettier-ignore
it.each([
  [[["spots", "vols", "strke"], [1, 1, 1]], /there is no term "strke". Did you mean strike\?/],
  [[["strke", "volz"], [1, 1]], /Did you mean strike\?/],
  [[["type", "rate", "spot 2"], [1, 1, 1]], /Did you mean spots\[2\]\?/],
  [[["type", "rate", "spotShft"], [1, 1, 1]], /Did you mean spotShift\?/],
  [[["vol", "sigma"], [1, 1]], /^vols: heads both column 1 and column 2/],
  [[["vol", "spots[0]"], [1, 1]], /^spots\[0\]: entries are counted from 1/],
  [[["vol", "strike[1]"], [1, 1]], /^strike\[1\]: .*Leave out the brackets/],
  [[["vol", "corr[1]"], [1, 1]], /named as in correlation\[1,2\]/],
  [[["exercise", "american"], ["spots", "vols"], [1, 1]], /^table: row 1, above the header, holds the term "exercise"/],
  [[[100, 0.2]], /^table: the first row must name each column's term/],
  [[["spots", "vols"]], /^table: has a header, but no row below it/],
  [[[_]], /^table: is empty/],
  [[["id", "spots"], ...Array(50_000).fill([1, 1])], /^table: the result would fill 50001 × 4 cells.*200,000/],
])("refuses a whole table: %#", (table, message) => expect(read(table)).rejects.toThrow(message));
