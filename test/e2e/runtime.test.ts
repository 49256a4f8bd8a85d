// The built functions, called through Microsoft's own runtime and priced by the built worker.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { _, pad, withBlanks } from "../support/cells.js";
import { runExample } from "../support/function-examples.js";
import { fourier } from "../support/factor-oracles.js";
import { fixture, toCells } from "../support/histories.js";
import { closeToMatrix } from "../support/matrices.js";
import { openExcel } from "../support/office-runtime.js";
import { closedForm, items, ONE } from "../support/risk.js";
import { surfaceOf } from "../support/smiles.js";

// The five-asset put of Reisinger and Wittum (2007). The European price is by conditional quadrature, good to 1e-10,
// and the American by extrapolated finite differences, good to 2e-6.
const [EUROPEAN, AMERICAN] = [0.17583873292, 0.1811987];
const SPOTS = [1, 1, 1, 1, 1];
const WEIGHTS = [0.381, 0.065, 0.057, 0.27, 0.227];
const VOLS = [0.518, 0.648, 0.623, 0.57, 0.53];
const TRIANGLE = [[1], [0.79, 1], [0.82, 0.73, 1], [0.91, 0.8, 0.77, 1], [0.84, 0.76, 0.72, 0.9, 1]];
const CORRELATION = withBlanks(pad(TRIANGLE), 0);
const COVARIANCE = CORRELATION.map((row, i) => row.map((entry, j) => entry * VOLS[i] * VOLS[j]));
// prettier-ignore
const SHEET = pad([
  ["Five-asset put"], ["type", "put"], ["spots", ...SPOTS], ["weights", ...WEIGHTS], ["strike", 1], ["maturity", 1],
  ["rate", "5%"], [], ["vols", ...VOLS], ["correlation"], ...TRIANGLE.map((row) => [_, ...row]),
], 8);

const ranges = (...values) => values.map((value) => (Array.isArray(value) || value === null ? value : [[value]]));
const option = (vols, ...terms) => [...ranges([SPOTS], [WEIGHTS], 1, 1, 0.05, vols), ranges(...terms)];
const sheet = (...terms) => ranges(withBlanks(SHEET, 0), ...terms);
const refusal = (message) => ({ error: "#VALUE!", message: expect.stringMatching(message) });
const near = (value, tolerance) => expect.toSatisfy((x) => Math.abs(x - value) <= tolerance, `near ${value}`);

let excel;
beforeAll(() => void (excel = openExcel()));
afterAll(() => excel.close());

it("declares every function cancelable, none volatile, and the parameters in their order", () => {
  const { functions } = excel.metadata;
  for (const { options } of functions) expect(options).toEqual({ cancelable: true, requiresAddress: true });
  const option = "spots weights strike maturity rate vols terms…";
  const signature = ({ parameters }) => parameters.map((p) => p.name + (p.repeating ? "…" : "")).join(" ");
  expect(Object.fromEntries(functions.map((entry) => [entry.name, signature(entry)]))).toMatchObject({
    SGPUT: option,
    SGCALL: option,
    SGPRICE: "terms…",
    SGCONVERGENCE: "terms…",
    SGCASHFLOWS: "terms…",
    SGVOL: "strikes expiries terms…",
    SGCALIBRATE: "model terms…",
    SGCOV: "vols correlation",
    SGHISTCOV: "prices periodsPerYear decay options…",
    SGHISTINFO: "prices periodsPerYear decay options…",
    SGNEARESTCORR: "matrix",
    SGPCA: "covariance",
    SGGREEKS: "terms…",
    SGRISK: "measure terms…",
    SGLADDER: "term values terms…",
    SGGRID: "measure rowTerm rowValues columnTerm columnValues terms…",
    SGIMPLY: "term price terms…",
    SGBOOK: "table terms…",
    SGPORTFOLIO: "table terms…",
    SGSTRESS: "scenarios table terms…",
  });
});

// The runtime sends results about twice a second, so calls that can share a batch do.
describe.concurrent("the pricing functions", () => {
  it("each have an example in their description, which gives a result", async () => {
    const { functions } = excel.metadata;
    const shown = await Promise.all(functions.map((declared) => runExample(excel, declared)));
    const failed = functions.filter((_, k) => /#[A-Z/]+/.test(JSON.stringify(shown[k])));
    expect(failed.map((declared) => [declared.name, shown[functions.indexOf(declared)]])).toEqual([]);
  });

  it("price a put from a covariance, and a call at parity with it", async () => {
    const [put, call] = await Promise.all(["SGPUT", "SGCALL"].map((id) => excel.call(id, ...option(COVARIANCE))));
    expect(put).toEqual(near(EUROPEAN, 1e-5));
    expect(call).toEqual(near(EUROPEAN + 1 - Math.exp(-0.05), 1e-5));
  });

  it("price an American", async () => {
    const args = option([VOLS], "correlation", CORRELATION, "exercise", "American");
    expect(await excel.call("SGPUT", ...args)).toEqual(near(AMERICAN, 1.2e-5));
  });

  it("price a term sheet alike on the desktop and the web", async () => {
    const [desktop, web] = await Promise.all(
      [0, null].map((blank) => excel.call("SGPRICE", [withBlanks(SHEET, blank)])),
    );
    expect(desktop).toEqual(near(EUROPEAN, 1e-5));
    expect(web).toBe(desktop);
  });

  it("price a call that Excel sent without its last argument", async () => {
    // Black and Scholes' formula gives 5.573526.
    expect(await excel.callOn({ asGiven: true }, "SGPUT", ...ranges(100, null, 100, 1, 0.05, 0.2))).toEqual(
      near(5.573526, 1e-3),
    );
  });

  it("spill the levels under a header", async () => {
    const [header, ...rows] = await excel.call("SGCONVERGENCE", sheet("tolerance", 1e-7));
    expect(header).toEqual(["level", "points", "price", "error", "milliseconds"]);
    expect(rows.map(([level]) => level)).toEqual(rows.map((__, i) => i + 1));
    expect(rows.at(-1)).toEqual([
      rows.length,
      expect.any(Number),
      near(EUROPEAN, 1e-7),
      near(0, 1e-7),
      expect.any(Number),
    ]);
  });

  it.each([
    [["vols", 25], /^vols: the value is 25, which is 2500% a year/],
    [["rate", 5], /^rate: .*For 5% enter 0.05/],
    [["maturity", 46000], /^maturity: .*looks like a date/],
    [["correlation", COVARIANCE], /^correlation: must have 1 on its diagonal/],
    [["correlation", -0.5], /^correlation: .*smallest eigenvalue is -1\. SGNEARESTCORR/],
    [["strke", 1], /Did you mean strike/],
  ])("show why they refuse %j", async (terms, message) => {
    expect(await excel.call("SGPRICE", sheet(...terms))).toEqual(refusal(message));
  });

  it("show no unconverged price, but a tolerance that is met, and still the levels", async () => {
    const terms = (tolerance) =>
      ranges(
        "type",
        "put",
        "spots",
        100,
        "strike",
        100,
        "maturity",
        1,
        "rate",
        0.05,
        "vols",
        0.2,
        "tolerance",
        tolerance,
      );
    const [cell, table] = await Promise.all(["SGPRICE", "SGCONVERGENCE"].map((id) => excel.call(id, terms(1e-30))));
    expect(cell).toEqual({ error: "#N/A", message: expect.stringMatching(/best price is 5\.573526/) });
    expect(table.at(-1)[2]).toEqual(near(5.573526, 1e-6));
    const offered = Number(/"tolerance", (\S+)\.$/.exec(cell.message)[1]);
    expect(await excel.call("SGPRICE", terms(offered))).toEqual(near(5.573526, 1e-6));
  });
});

describe.concurrent("the covariance functions", () => {
  it("spill a covariance that SGPUT takes", async () => {
    const covariance = await excel.call("SGCOV", [VOLS], CORRELATION);
    expect(await excel.call("SGPUT", ...option(covariance))).toEqual(near(EUROPEAN, 1e-5));
  });

  it("spill one asset's variance so that SGPUT does not take it for a volatility", async () => {
    // Log returns of 0.1 and −0.1 have a sample variance of 0.02: 20% a year at two periods a year.
    const gap = { type: "CustomFunctionError", code: "#N/A" };
    const variance = await excel.call("SGHISTCOV", [["A"], [1], [Math.exp(0.1)], [gap], [1]], [[2]], null);
    expect(variance).toEqual([[near(0.04, 1e-12), "variance"]]);
    expect(await excel.call("SGPUT", ...ranges(100, null, 100, 1, 0.05, variance), [])).toEqual(near(5.573526, 1e-3));
  });

  it("take a vendor's download as saved, and price on it", async () => {
    const cells = (name) =>
      toCells(
        fixture(name)
          .trim()
          .split("\n")
          .map((line) => line.split(",")),
      );
    const yahoo = cells("ohlcv-yahoo.csv");
    const [variance, covariance, info] = await Promise.all([
      excel.call("SGHISTCOV", yahoo, null, null, []),
      excel.call("SGHISTCOV", cells("yfinance-multiheader.csv"), null, null, ranges("columns", "BBB, AAA")),
      excel.call("SGHISTINFO", yahoo, null, null, []),
    ]);
    // With Python's statistics module: Black and Scholes's put at 24.877582%, and Margrabe's exchange of 2 BBB for AAA
    // with 18.759907% and a correlation of 0.895411.
    const prices = [
      excel.call("SGPUT", ...ranges(85, null, 85, 1, 0.05, variance), []),
      excel.call("SGPUT", ...ranges([[43.17, 85]], [[2, -1]], 0, 1, 0.05, covariance), []),
    ];
    expect(await Promise.all(prices)).toEqual([near(6.300726, 1e-3), near(3.335404, 2e-3)]);
    expect(info[1]).toEqual(["Adj Close", 85, near(0.24877582, 1e-8), "Adj Close, column 6"]);
  });

  it("take a pegged asset", async () => {
    const history = [1, Math.exp(0.1), 1].map((price) => [price, 7.8]);
    const covariance = await excel.call("SGHISTCOV", history, [[2]], null, []);
    const labelled = [
      [0, "A", "HKD"],
      ["A", ...covariance[0]],
      ["HKD", ...covariance[1]],
    ];
    const put = (matrix) =>
      excel.call("SGPUT", ...ranges([[100, 7.8]], 1, 107.8 + 7.8 * Math.expm1(0.05), 1, 0.05, matrix), []);
    const [components, repaired, refused, price] = await Promise.all([
      excel.call("SGPCA", labelled),
      excel.call("SGNEARESTCORR", covariance),
      put(covariance),
      put(covariance.map((row) => row.map((entry) => entry + 1e-16))),
    ]);
    expect(components.slice(1)).toEqual(
      closeToMatrix([
        [1, 0.04, 1, 1, 1, 0],
        [2, 0, 0, 1, 0, 1],
      ]),
    );
    expect(repaired).toEqual([
      [1, 0],
      [0, 1],
    ]);
    expect(refused).toEqual(refusal(/If that asset is pegged, add 1E-16/));
    // The pegged asset only moves the strike, to 100.
    expect(price).toEqual(near(5.573526, 2e-3));
  });

  it("spill a repaired correlation that SGPUT takes", async () => {
    const invalid = SPOTS.map((__, i) => SPOTS.map((__, j) => (i === j ? 1 : -0.5)));
    const repaired = await excel.call("SGNEARESTCORR", invalid);
    const prices = [repaired, -0.25].map((value) =>
      excel.call("SGPUT", ...option([VOLS], "correlation", value, "tolerance", 1e-3)),
    );
    expect(await prices[0]).toEqual(near(await prices[1], 2e-3));
  });

  // prettier-ignore
  it("spill labelled components", async () => {
    expect(await excel.call("SGPCA", [["A", "B"], [73, null], [36, 52]])).toEqual([
      ["component", "variance", "share", "cumulative share", "A", "B"],
      ...closeToMatrix([[1, 100, 0.8, 0.8, 0.8, 0.6], [2, 25, 0.2, 1, -0.6, 0.8]]),
    ]);
  });
});

describe.concurrent("the risk functions", () => {
  const one = closedForm(ONE);
  const errorCell = (code, message) =>
    expect.objectContaining({ valueType: "CustomFunctionError", code, message: expect.stringMatching(message) });

  it("spill the Greeks, labelled and bare", async () => {
    const [table, delta] = await Promise.all([
      excel.call("SGGREEKS", items({ ...ONE, units: "desk" })),
      excel.call("SGRISK", [["delta"]], sheet()),
    ]);
    expect(table.slice(-2)).toEqual([
      ["asset", "delta", "gamma", "vega (per point)", "cashDelta", "cashGamma", "dividendRho (per basis point)"],
      // On a spot of 100 over one year, a yield moves the price as the spot's logarithm does, the other way.
      [
        "Asset 1",
        ...[one.delta, one.gamma, one.vega / 100, 100 * one.delta, 100 * one.gamma, -one.delta / 100].map((x) =>
          near(x, 1e-6),
        ),
      ],
    ]);
    expect(delta).toEqual(WEIGHTS.map((weight) => [near(-0.35 * weight, 0.1 * weight)]));
  });

  it("spill a ladder, whose bad row holds errors and no zeros", async () => {
    const [header, good, bad] = await excel.call("SGLADDER", ...ranges("vols", [[0.2], [20]]), items(ONE));
    expect(header).toEqual([
      "vols",
      "price",
      "error",
      "delta",
      "gamma",
      "vega",
      "theta",
      "rho",
      "cashDelta",
      "cashGamma",
      "dividendRho",
    ]);
    expect(good.slice(0, 2)).toEqual([0.2, near(one.price, 1e-6)]);
    expect(bad).toEqual([
      20,
      errorCell("#VALUE!", /For 20% enter 0.2/),
      ...Array(9).fill(expect.objectContaining({ code: "#VALUE!" })),
    ]);
  });

  it("spill a grid, whose refused and unconverged cells have their own messages", async () => {
    const axes = ranges("price", "spotShift", [[0, -10]], "tolerance", [[1e-6, 1e-30]]);
    expect(await excel.call("SGGRID", ...axes, items(ONE))).toEqual([
      [near(one.price, 1e-4), errorCell("#N/A", /^tolerance: not met/)],
      Array(2).fill(errorCell("#VALUE!", /^spotShift: .*For -10% enter -0.1/)),
    ]);
  });

  it("imply a strike, and answer an unreachable price with the range", async () => {
    const [strike, unreachable] = await Promise.all([
      excel.call("SGIMPLY", ...ranges("strike", EUROPEAN), sheet("strike", 2)),
      excel.call("SGIMPLY", ...ranges("vols", 200), items(ONE)),
    ]);
    expect(strike).toEqual(near(1, 1e-4));
    expect(unreachable).toEqual({ error: "#N/A", message: expect.stringMatching(/reachable range is 0 to 93\.9/) });
  });

  it("price a book around a row that holds one of Excel's errors", async () => {
    const missing = { valueType: "CustomFunctionError", type: "CustomFunctionError", code: "#N/A" };
    const table = [
      ["id", "strike"],
      ["a", missing],
      ["b", 1],
    ];
    expect(await excel.call("SGBOOK", table, sheet())).toEqual([
      ["id", "price", "error", "message"],
      ["a", errorCell("#VALUE!", /^strike: /), "", expect.stringMatching(/^strike: the value is the error #N\/A/)],
      ["b", near(EUROPEAN, 1e-5), near(0, 1e-5), ""],
    ]);
  });

  // prettier-ignore
  it("net and stress a book on a market sheet, and give no total beside a failed row", async () => {
    const terms = [[["ticker", "ACME", "BOLT"], ["spots", 100, 50], ["vols", 0.2, 0.3]], ...items({ ...ONE, spots: undefined, vols: undefined })];
    const table = [["ticker", "position"], ["ACME", -3]];
    const [net, stressed, failed] = await Promise.all([
      excel.call("SGPORTFOLIO", table, terms),
      excel.call("SGSTRESS", [["spotShift[ACME]"], [0.1], [-10]], table, terms),
      excel.call("SGPORTFOLIO", [...table, ["BOLD", 1]], terms),
    ]);
    const { price, delta } = closedForm(ONE);
    expect([net[0][1], ...net[5].slice(0, 2)]).toEqual([near(-3 * price, 1e-6), "ACME", near(-3 * delta, 1e-6)]);
    expect(stressed.slice(1).map(([profit]) => profit)).toEqual([
      near(3 * (price - closedForm({ ...ONE, spots: 110 }).price), 1e-6), errorCell("#VALUE!", /For -10% enter -0.1/),
    ]);
    expect(failed).toEqual(refusal(/row 3 failed. assets: .*nearest is "BOLT"/));
  });

  // prettier-ignore
  it("give the cash flows of a note that always pays its coupon", async () => {
    const note = { ...ONE, type: "note", strike: 1, observationTimes: "semiannual", coupon: 0.04, knockIn: 0.6, barrierTimes: "maturity" };
    const [heads, first] = await excel.call("SGCASHFLOWS", items(note));
    expect(heads).toHaveLength(5);
    expect(first).toEqual([0.5, near(1, 1e-4), near(0, 1e-4), near(4, 1e-3), near(4 * Math.exp(-0.025), 1e-3)]);
  });

  it("refuse an oversized grid with the limit", async () => {
    const values = [Array.from({ length: 500 }, (__, i) => 1 + i / 1000)];
    const grid = excel.call("SGGRID", ...ranges("price", "strike", values, "maturity", values), sheet());
    expect(await grid).toEqual(refusal(/500 × 500 cells, but a formula may spill 200,000/));
  });
});

describe.concurrent("cells as Excel sends them", () => {
  const PUT = near(closedForm(ONE).price, 1e-6);
  const money = (basicValue) => ({ type: "FormattedNumber", basicValue, numberFormat: "$0.00" });
  const text = (basicValue) => ({ type: "String", basicType: "String", basicValue });
  const stock = (text) => ({ type: "LinkedEntity", text, basicType: "Error", basicValue: "#VALUE!" });
  const [NA, EMPTY] = [{ type: "Error", basicValue: "#N/A", errorType: "NotAvailable" }, { type: "Empty" }];

  it("data types give the price of their plain values, and names", async () => {
    const spots = { type: "Array", elements: [[money(100), money(100)]] };
    const header = [EMPTY, stock("ACME"), stock("BOLT")];
    const [put, delta, greeks] = await Promise.all([
      excel.call("SGPUT", spots, EMPTY, money(100), 1, money(0.05), 0.2, [text("correlation"), money(1)]),
      excel.call("SGRISK", text("delta"), items({ ...ONE, spots: money(100) })),
      excel.call("SGGREEKS", [...items({ ...ONE, correlation: 0 }), [header, ["spots", money(100), 90]]]),
    ]);
    expect([put, delta]).toEqual([PUT, [[near(closedForm(ONE).delta, 1e-6)]]]);
    expect(greeks.slice(-2).map(([name]) => name)).toEqual(["ACME", "BOLT"]);
  });

  it.each([null, 0])("skipped weights work as a bare %j", async (weights) => {
    const args = [[[100]], weights, [[100]], [[1]], [[0.05]], [[0.2]], []];
    expect(await excel.callOn({ asGiven: true }, "SGPUT", ...args)).toEqual(PUT);
  });

  it.each([
    [{ strike: EMPTY }, /^strike: the cell is blank/],
    [{ maturity: null }, /^maturity: the cell is blank/],
    [{ spots: stock("ACME") }, /^spots: the value is "ACME", but must be a number/],
  ])("%j is refused by name", async (terms, message) => {
    expect(await excel.call("SGPRICE", items({ ...ONE, ...terms }))).toEqual(refusal(message));
  });

  describe.each([{ dataTypes: true }, { dataTypes: false }])("on a host with %j", (host) => {
    it.each(["type", "spots", "strike", "vols", "correlation"])("an #N/A in %s names that term", async (term) => {
      const cell = await excel.callOn(host, "SGPRICE", sheet(term, NA));
      expect(cell).toEqual(refusal(`^${term}: the value is the error #N/A`));
    });

    it("a history keeps its last rows, and skips an #N/A", async () => {
      // Log returns of 0.1 and −0.1 have a sample variance of 0.02.
      const prices = [["A"], [1], [NA], [money(Math.exp(0.1))], [money(1)]];
      expect(await excel.callOn(host, "SGHISTCOV", prices, money(2), null)).toEqual([[near(0.04, 1e-12), "variance"]]);
    });

    it("a book is priced around its errors", async () => {
      // prettier-ignore
      const table = [["Trade", "strike", "Quantity", "Remarks"], [NA, NA, NA, NA], [text("b "), money(100), money(-2), NA]];
      const [, bad, good] = await excel.callOn(host, "SGBOOK", table, items(ONE));
      expect(bad.slice(0, 4)).toEqual(["#N/A", expect.any(Object), "", expect.stringMatching(/^strike: .*#N\/A/)]);
      expect(good).toEqual(["b ", PUT, near(0, 1e-6), "", near(-2 * closedForm(ONE).price, 1e-5), "#N/A"]);
    });
  });
});

it("large results never share a batch, however slowly Excel takes them", async () => {
  excel.replyAfter(200);
  const vols = [Array.from({ length: 400 }, (__, i) => 0.1 + Math.sqrt(i) / 100)];
  const results = await Promise.all([0.3, 0.4, 0.5].map((correlation) => excel.call("SGCOV", vols, correlation)));
  excel.replyAfter(0);
  expect(JSON.stringify(results[0]).length).toBeGreaterThan(2.5e6);
  expect(results.map((rows) => rows.message ?? rows[0][1])).toEqual([0.3, 0.4, 0.5].map((x) => near(x * 0.011, 1e-12)));
});

describe.concurrent("cancelling", () => {
  const cancelled = { error: "#N/A", message: "The calculation was cancelled." };

  it("works in the same message as the call", async () => {
    const call = excel.prepare("SGPRICE", [sheet("strike", 1.01)]);
    excel.send(call.invoke, call.cancel);
    expect(await call.result).toEqual(cancelled);
  });

  it("spares an identical call that replaced it", async () => {
    const [stale, fresh] = [0, 1].map(() => excel.prepare("SGPRICE", [sheet("tolerance", 2e-6)]));
    excel.send(stale.invoke, fresh.invoke, stale.cancel);
    expect(await stale.result).toEqual(cancelled);
    expect(await fresh.result).toEqual(near(EUROPEAN, 2e-6));
  });

  it("ends a grid of Americans under way", async () => {
    const values = [Array.from({ length: 100 }, (__, i) => 1 + i / 100)];
    const axes = ranges("price", "strike", values, "maturity", values);
    const grid = excel.prepare("SGGRID", [...axes, sheet("exercise", "american")]);
    excel.send(grid.invoke);
    expect(await excel.call("SGPRICE", sheet("tolerance", 4e-6))).toEqual(near(EUROPEAN, 4e-6));
    excel.send(grid.cancel);
    expect(await grid.result).toEqual(cancelled);
  });

  it("reaches a call that is still waiting its turn in a burst", async () => {
    const calls = Array.from({ length: 2000 }, (__, i) =>
      excel.prepare("SGPRICE", [items({ ...ONE, strike: 80 + i / 50 })]),
    );
    const last = calls.pop();
    excel.send(...calls.map(({ invoke }) => invoke), last.invoke, last.cancel);
    expect(await last.result).toEqual(cancelled);
    const expected = calls.map((__, i) => near(closedForm({ ...ONE, strike: 80 + i / 50 }).price, 1e-6));
    expect(await Promise.all(calls.map(({ result }) => result))).toEqual(expected);
  });

  it("ends a long calculation under way, which held up no cheap cell", async () => {
    const spots = Array(40).fill(1);
    const terms = ranges("correlation", 0, "exercise", "american", "tolerance", 1e-12);
    const long = excel.prepare("SGPUT", [...ranges([spots], null, 1, 1, 0.05, 0.4), terms]);
    excel.send(long.invoke);
    expect(await excel.call("SGPRICE", sheet("tolerance", 3e-6))).toEqual(near(EUROPEAN, 3e-6));
    excel.send(long.cancel);
    expect(await long.result).toEqual(cancelled);
  });
});

it("goes from a surface to a model, its price and its volatilities", async () => {
  const market = { spots: [100], rate: 0.03 };
  const heston = { model: "heston", v0: 0.05, kappa: 2, theta: 0.07, xi: 0.6, rho: -0.6 };
  const quotes = surfaceOf({ ...market, ...heston }, fourier, [0.25, 1, 2], [80, 90, 100, 110, 120]);
  const terms = [...items(market), ...ranges("volSurface", quotes)];
  const fit = await excel.call("SGCALIBRATE", [["Heston"]], terms);
  expect(fit[0]).toEqual([expect.stringMatching(/^heston fitted to 15 quotes: misfit 0.0000 vol points/), ""]);
  const call = { type: "call", strike: 95, maturity: 1.5 };
  const answers = await Promise.all([
    excel.call("SGPRICE", [...terms, fit, ...items(call)]),
    excel.call("SGVOL", [["90%", 110]], [["3M"], [2]], [...terms, fit]),
    excel.call("SGVOL", [[100]], [["1Y"]], terms),
    excel.call("SGCALIBRATE", [["scott"]], terms),
  ]);
  expect(answers).toEqual([
    near(fourier({ ...market, ...heston, ...call }), 1e-5),
    [1, 3].map((i) => [2, 4].map((j) => near(quotes[i][j], 1e-6))),
    [[near(quotes[2][3], 1e-3)]],
    refusal(/^model: is scott, but must be heston, schobelzhu or kou/),
  ]);
});
