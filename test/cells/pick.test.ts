// Trades that pick their assets from one market, in the library and in cells.
import { describe, expect, it } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { bookOfCall, readBook } from "../../functions/book-calls.js";
import { greeksOfCall, gridOfCall, ladderOfCall, riskOfCall } from "../../functions/risk-calls.js";
import { price } from "../../src/library.js";
import { _, BLANKS, outcome, pad, withBlanks } from "../support/cells.js";
import { closedForm, exchangePrice, here, items } from "../support/risk.js";

const NAMES = ["BRK.B", "7203", "SX5E Index"];
const [SPOTS, VOLS, YIELDS] = [[100, 50, 95], [0.3, 0.25, 0.2], [0, 0.02, 0]]; // prettier-ignore
const CORRELATION = [[1, 0.1, 0.4], [0.1, 1, 0.7], [0.4, 0.7, 1]]; // prettier-ignore
const MARKET = { names: NAMES, spots: SPOTS, vols: VOLS, dividends: YIELDS, correlation: CORRELATION, rate: 0.03 };
const PUT = { type: "put", strike: 52, maturity: 1 };
const SWAP = { type: "call", weights: [1, -1], strike: 0, maturity: 1, tolerance: 1e-9 };
const TOYOTA = closedForm({ ...PUT, spots: 50, vols: 0.25, dividends: 0.02, rate: 0.03 });
const INDEX_FOR_BRK = exchangePrice({ spots: [95, 100], vols: [0.2, 0.3], correlation: 0.4, maturity: 1 });
const near = (x) => expect.closeTo(x, 6);

// prettier-ignore
const SHEETS = {
  across: [["ticker", "BRK.B", 7203, "SX5E Index"], ["spots", ...SPOTS], ["vols", ...VOLS], ["dividends", _, 0.02, _],
    ["correlation", ...CORRELATION[0]], [_, ...CORRELATION[1]], [_, ...CORRELATION[2]], ["rate", 0.03]],
  down: [["Ticker", "Spot", "Sector", "Vol", "Dividend yield"], ["BRK.B", 100, "Insurers", 0.3, _], [7203, 50, "Cars", 0.25, 0.02],
    ["SX5E Index", 95, _, 0.2, _], [], ["rate", 0.03], ["correlation", "SX5E Index", "BRK.B", 7203],
    ["SX5E Index", 1, 0.4, 0.7], ["BRK.B", 0.4, 1, 0.1], [7203, 0.7, 0.1, 1]],
};
const sheet = (rows, blank = 0) => withBlanks(pad(rows), blank);
const priced = (rows, terms, blank = 0) => price(tradeOfTerms([sheet(rows, blank), ...items(terms)])).price;

// prettier-ignore
describe("a pick in the library", () => {
  it.each([{ assets: "7203" }, { ticker: 7203 }, { underlying: "7203" }, { assets: ["7203"] }])("takes %o", (pick) => {
    expect(price({ ...MARKET, ...PUT, ...pick }).price).toEqual(near(TOYOTA.price));
  });

  it("puts the weights in its own order, and follows the correlation or the covariance", () => {
    const covariance = CORRELATION.map((row, i) => row.map((rho, j) => rho * VOLS[i] * VOLS[j]));
    for (const market of [MARKET, { ...MARKET, vols: undefined, correlation: undefined, covariance }]) {
      expect(price({ ...market, ...SWAP, assets: "sx5e index, brk.b" }).price).toEqual(near(INDEX_FOR_BRK));
    }
    expect(price({ ...MARKET, ...SWAP, weights: [1, -1, 0], assets: [NAMES[2], NAMES[0], NAMES[1]] }).price).toEqual(near(INDEX_FOR_BRK));
  });

  it.each([
    [{ dividends: undefined, cashDividends: [["date", "BRK.B", "7203"], [0.3, 2, null], [0.6, null, 1]] }, { cashDividends: [[0.6, 1]] }],
    [{ dividends: undefined, cashDividends: [["date", "BRK.B"], [0.3, 2]] }, {}],
    [{ dividends: undefined, cashDividends: [[0.3, 2, 1, 3], [0.6, 1, 1.5, 3]] }, { cashDividends: [[0.3, 1], [0.6, 1.5]] }],
    [{ dividends: 0, vols: undefined, volCurve: [["tenor", "7203", "BRK.B"], ["6M", 0.2, 0.5], ["2Y", 0.3, 0.5]] }, { vols: undefined, volCurve: "6M 20%; 2Y 30%" }],
    [{ dividends: 0, assetRates: [0, 0.01, 0.02], fxVols: [0.2, 0.1, 0], fxCorrelation: [0, -0.3, 0] }, { assetRates: 0.01, fxVols: 0.1, fxCorrelation: -0.3 }],
    [{ dividends: 0, model: "kou", jumpIntensity: [1, 2, 3], jumpUpProbability: 0.3, jumpUpRate: [9, 20, 9], jumpDownRate: 15 },
      { model: "kou", jumpIntensity: 2, jumpUpProbability: 0.3, jumpUpRate: 20, jumpDownRate: 15 }],
  ])("takes its own part of %j", (whole, own) => {
    const found = price({ ...MARKET, ...PUT, ...whole, assets: "7203" });
    expect([found.price, found.warnings]).toEqual([price({ ...PUT, spots: 50, vols: 0.25, rate: 0.03, ...own }).price, []]);
  });

  it.each([
    [{ assets: "BRK-B" }, /^assets: there is no asset "BRK-B". The nearest is "BRK.B"\.$/],
    [{ assets: "SX5E" }, /The nearest is "SX5E Index"/],
    [{ assets: "7203, 7203" }, /^assets: entry 2 repeats/],
    [{ assets: "7203", vols: [0.2, 0.3] }, /^vols: has 2, but the market has 3 assets and the trade picks 1/],
    [{ assets: "7203", names: undefined }, /^assets: picks "7203", but the 3 spots have no names/],
    [{ assets: [...NAMES].reverse(), spotShift: [0.1, 0, 0] }, /^spotShift: may be in the order of the market or of assets/],
    [{ underlying: "GEO", names: ["GEO", "B", "C"] }, /^underlying: "GEO" is both a payoff and an asset/],
    [{ underlying: "baskett" }, /^payoff: .*Did you mean basket/],
  ])("refuses %j", (terms, message) => expect(outcome(() => price({ ...MARKET, ...PUT, ...terms }))).toMatch(message));
});

// prettier-ignore
describe.each(Object.entries(SHEETS))("a market sheet with its names %s", (_name, rows) => {
  it.each(BLANKS)("serves each trade, with blanks as %j", (blank) => {
    expect(priced(rows, { ...PUT, underlying: 7203 }, blank)).toEqual(near(TOYOTA.price));
    expect(priced(rows, { ...SWAP, assets: "SX5E Index; BRK.B" }, blank)).toEqual(near(INDEX_FOR_BRK));
    const contract = [["assets", "SX5E Index", "BRK.B"], ["weights", 1, -1], ["type", "call"], ["strike", 0], ["maturity", 1]];
    expect(price(tradeOfTerms([sheet(contract, blank), sheet(rows, blank)])).price).toBeCloseTo(INDEX_FOR_BRK, 3);
  });

  it("gives a trade its own assets and no more, and takes a what-if on them", () => {
    expect(tradeOfTerms([sheet(rows), ...items({ ticker: "7203", spots: 51 })])).toEqual({
      names: ["7203"], spots: [51], vols: 0.25, dividends: 0.02, correlation: 1, rate: 0.03,
    });
  });

  it("knows names in brackets", async () => {
    const terms = [sheet(rows), ...items({ ...PUT, assets: "BRK.B, 7203", weights: [0, 1] })];
    expect(await riskOfCall([[["delta[7203]"]], terms], here)).toEqual([[expect.closeTo(TOYOTA.delta, 4)]]);
    const { cells } = await gridOfCall([[["price"]], [["spots[7203]"]], [[40]], [["spotShift[7203]"]], [[0.25]], terms], here);
    expect(cells).toEqual([[near(TOYOTA.price)]]);
    expect((await greeksOfCall([terms], here)).slice(6).map(([name]) => name)).toEqual(["BRK.B", "7203"]);
    await expect(riskOfCall([[["vega[BRKB]"]], terms], here)).rejects.toThrow(/nearest is "BRK.B"/);
  });

  it("heads a ladder by the names of a pick, and under a header alone by number", async () => {
    const heads = async (...terms) =>
      (await ladderOfCall([[["strike"]], [[50]], [sheet(rows), ...items({ ...PUT, correlation: 0.3, level: 1 }), ...terms]], here)).columns.map(({ label }) => label);
    expect(await heads(...items({ assets: "7203, BRK.B" }))).toEqual(expect.arrayContaining(["delta[7203]", "cega[7203,BRK.B]", "theta"]));
    for (const header of [[], [sheet([["assets", ...NAMES], ["weights", 1, 1, 1]])]])
      expect((await heads(...header)).slice(2, 5)).toEqual(["delta[1]", "delta[2]", "delta[3]"]);
  });
});

// prettier-ignore
describe("a term sheet that holds both the market and the contract", () => {
  const rows = [...SHEETS.across, ["type", "call"], ["strike", 0], ["maturity", 1], ["tolerance", 1e-9]];
  const pick = ["assets", "SX5E Index, BRK.B"];

  it("reads weights under their names, or else in the order of the pick", () => {
    expect(priced([...rows, ["weights", -1, 5, 1]], { assets: pick[1] })).toEqual(near(INDEX_FOR_BRK));
    expect(priced([...rows, pick, ["weights", -1, _, 1]], {})).toEqual(near(INDEX_FOR_BRK));
    expect(priced([...rows, pick, ["weights", 1, -1]], {})).toEqual(near(INDEX_FOR_BRK));
  });

  it("refuses weights that could be either", () => {
    expect(() => priced([...rows, ["assets", "7203, BRK.B"], ["weights", 1, -1]], {})).toThrow(/^weights: may be in the order/);
  });

  it("does not price one name on another's sheet", () => {
    const one = [["ticker", "AAPL"], ["spots", 50], ["vols", 0.25], ["dividends", 0.02], ["rate", 0.03]];
    expect(priced(one, PUT)).toEqual(near(TOYOTA.price));
    expect(() => priced(one, { ...PUT, ticker: "MSFT" })).toThrow(/no asset "MSFT"/);
  });
});

// prettier-ignore
describe("a book on a market sheet", () => {
  async function book(table, market = SHEETS.across, blank = null) {
    const rows = await bookOfCall([sheet(table, blank), [sheet(market, blank), ...items({ maturity: 1 })]], here);
    return rows.slice(1).map(([value, , message]) => message || value);
  }

  it("lets each row pick, and override what it picks", async () => {
    expect(await book([
      ["Underlying", "type", "strike", "weights[BRK.B]", "weights[SX5E Index]", "vols", "spotShift[7203]"],
      [7203, "put", 52],
      ["BRK.B; SX5E Index", "call", "0", -1, 1, _, 0.5],
      [7203, "put", 52, _, _, 0.4, 0.1],
      [7203, "put", 52, 1],
      [7023, "put", 52],
      [_, "put", 52],
    ])).toEqual([
      near(TOYOTA.price),
      expect.closeTo(INDEX_FOR_BRK, 3),
      near(closedForm({ ...PUT, spots: 55, vols: 0.4, dividends: 0.02, rate: 0.03 }).price),
      expect.stringMatching(/^weights\[BRK.B\]: is 1, but the row's assets do not include/),
      expect.stringMatching(/nearest is "7203"/),
      expect.stringMatching(/^assets: is blank/),
    ]);
  });

  it("fails only the rows that hold a name whose quote is bad", async () => {
    const market = SHEETS.across.map((row) => (row[0] === "vols" ? ["vols", "#N/A", 0.25, _] : row));
    expect(await book([["ticker", "type", "strike"], ...NAMES.map((name) => [name, "put", 52])], market)).toEqual([
      expect.stringMatching(/^vols: .*#N\/A/), near(TOYOTA.price), expect.stringMatching(/^vols: .*blank/),
    ]);
  });

  it("refuses a name in brackets that neither the market nor the row knows", async () => {
    const table = [["ticker", "type", "strike", "spots", "vols", "spotShift[APPL]"], ["AAPL", "put", 52, 50, 0.2, 0.1]];
    expect(await book(table, [["rate", 0.03]])).toEqual([expect.stringMatching(/^spotShift\[APPL\]: is 0.1, but/)]);
    await expect(book(table)).rejects.toThrow(/there is no asset "APPL"/);
  });

  it("gives a row the surface of its own name, and no other", () => {
    const grid = (vol) => [["expiry", 45, 50, 55], [1, vol, vol, vol]];
    const surfaces = items(Object.fromEntries(NAMES.map((name, i) => [`volSurface[${name}]`, grid(VOLS[i])])));
    const [row] = readBook([["ticker"], [7203]], [sheet(SHEETS.across), ...surfaces, ...items(PUT)]).rows;
    const { trade } = row.read();
    expect(trade.volSurface).toEqual([{ asset: "Asset 1", quotes: grid(0.25) }]);
    expect(price(trade).price).toBeCloseTo(TOYOTA.price, 3);
  });

  it("refuses two tickers on one nameless spot", async () => {
    const market = [["spots", 50], ["vols", 0.25], ["dividends", 0.02], ["rate", 0.03]];
    expect(await book([["ticker", "type", "strike"], ["A", "put", 52], ["B", "put", 52]], market)).toEqual([
      near(TOYOTA.price), expect.stringMatching(/"B" would have the same spots as "A"/),
    ]);
  });
});
