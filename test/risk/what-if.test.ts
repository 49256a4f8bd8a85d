import { describe, expect, it } from "vitest";
import { greeksOfCall, gridOfCall, ladderOfCall, riskOfCall } from "../../functions/risk-calls.js";
import { closedForm, EXCHANGE, exchangePrice, here, items, ONE } from "../support/risk.js";

const close = (value) => expect.closeTo(value, 5);
const grid = (measure, rows, columns, terms, context = here) =>
  gridOfCall([measure, rows[0], [rows[1]], columns[0], [columns[1]], items(terms)], context);
const ladder = (term, values, terms, context = here) => ladderOfCall([term, [values], items(terms)], context);
const risk = (measure, terms, context = here) => riskOfCall([measure, items(terms)], context);
const failure = (message) => expect.objectContaining({ message: expect.stringMatching(message) });

/** Fails the test if any work is asked for. */
const IDLE = { pool: {} };
const MANY = { ...ONE, spots: Array(500).fill(1), correlation: 0.5 };

describe("a grid", () => {
  // prettier-ignore
  const covariance = [[0.09, 0.024], [0.024, 0.04]];
  const markets = [EXCHANGE, { ...EXCHANGE, vols: undefined, correlation: undefined, covariance }];

  it.each([
    [["spots[2]", [90, 110]], ["correlation[1,2]", [-0.5, 0, 0.7]], (s, c) => ({ spots: [100, s], correlation: c })],
    [
      ["volShift", [-0.1, 0]],
      ["correlationShift", [0.3]],
      (v, c) => ({ vols: [0.3 + v, 0.2 + v], correlation: 0.4 + c }),
    ],
    [["spotShift", [0.5]], ["spots[1]", [80, 90]], (k, s) => ({ spots: [s * (1 + k), 95 * (1 + k)] })],
    [["vols[2]", [0.1]], ["vol", [0.25, 0.5]], (second, all) => ({ vols: [all, second] })],
    [["spots", [50]], ["correlation", [0.1]], (s, c) => ({ spots: [s, s], correlation: c })],
  ])("varies %j and %j as Margrabe's formula does, however the market is given", async (rows, columns, changes) => {
    const expected = rows[1].map((a) => columns[1].map((b) => close(exchangePrice({ ...EXCHANGE, ...changes(a, b) }))));
    for (const terms of markets) expect((await grid("price", rows, columns, terms)).cells).toEqual(expected);
  });

  it("changes one entry of a number given for all, and of a default", async () => {
    const { cells } = await grid("price", ["vols[1]", [0.3]], ["weights[2]", [-0.5]], {
      ...EXCHANGE,
      vols: 0.2,
      weights: undefined,
    });
    expect(cells).toEqual([[close(exchangePrice(EXCHANGE) / 2)]]);
  });

  it("varies choices and terms that are otherwise missing, and describes itself", async () => {
    const terms = { ...ONE, type: undefined, spots: undefined, units: "desk" };
    expect(await grid("Vega", ["type", ["put", "Call"]], ["spot", ["90"]], terms)).toEqual({
      label: "vega (per point)",
      rows: { name: "type", values: ["put", "Call"] },
      columns: { name: "spots", values: [90] },
      cells: Array(2).fill([close(closedForm({ ...ONE, spots: 90 }).vega / 100)]),
    });
  });

  it("leaves each bad cell its own failure, and repairs nothing", async () => {
    const { cells } = await grid("price", ["correlationShift", [0, 0.7]], ["volShift", [0, -0.25]], EXCHANGE);
    expect(cells).toEqual([
      [close(exchangePrice(EXCHANGE)), failure(/^volShift: -0.25 takes vols\[2\] from 0.2 to -0.05, but/)],
      [failure(/^correlationShift: 0.7 leaves .* the value is 1.1/), failure(/^volShift: /)],
    ]);
  });

  it.each([
    ["delta", "strike", "rate", EXCHANGE, /delta has 2 numbers.*as in delta\[1\]/],
    ["cega", "strike", "rate", EXCHANGE, /as in cega\[1,2\]/],
    ["delta[3]", "strike", "rate", EXCHANGE, /number of assets is only 2/],
    ["price", "corr[1,2]", "correlation[2,1]", EXCHANGE, /both are correlation\[1,2\]/],
    ["price", "level", "tolerance", ONE, /only one can vary/],
    ["price", "units", "rate", ONE, /^units: cannot be varied/],
    ["price", "correlation[1,1]", "rate", EXCHANGE, /diagonal is always 1/],
    ["price", 5, "rate", ONE, /^rowTerm: must be a name/],
  ])("refuses %s by %s and %s before any work", (measure, rows, columns, terms, message) =>
    expect(grid(measure, [rows, [1]], [columns, [1]], terms, IDLE)).rejects.toThrow(message),
  );

  it("says once what is wrong with every cell", () =>
    expect(grid("price", ["strike", [1, 2]], ["vols", [0.1]], { ...ONE, rate: undefined })).rejects.toThrow(
      /^rate: is req/,
    ));
});

describe("a ladder", () => {
  it("has the price and the Greeks of Black and Scholes in each row", async () => {
    const { name, values, columns, rows } = await ladder("spotShift", [-0.1, 0, 0.2], ONE);
    expect({ name, values }).toEqual({ name: "spotShift", values: [-0.1, 0, 0.2] });
    [90, 100, 120].forEach((spots, i) => {
      const row = Object.fromEntries(columns.map(({ label }, j) => [label, rows[i][j]]));
      for (const [label, value] of Object.entries(closedForm({ ...ONE, spots })))
        expect(row[label]).toEqual(close(value));
    });
  });

  it("numbers the assets, and states desk units", async () => {
    const { columns } = await ladder("strike", [0], { ...EXCHANGE, units: "desk" });
    expect(columns.map(({ label }) => label).join()).toBe(
      "price,error,delta[1],delta[2],gamma[1],gamma[2],vega[1] (per point),vega[2] (per point)," +
        "theta (per calendar day),rho (per basis point),gamma[1,2],cega[1,2] (per point)," +
        "cashDelta[1],cashDelta[2],cashGamma[1],cashGamma[2],dividendRho[1] (per basis point),dividendRho[2] (per basis point)",
    );
  });

  it("refuses too many cells before any work", () =>
    expect(ladder("strike", Array(200).fill(1), MANY, IDLE)).rejects.toThrow(/^values: .* 201 × 1505 cells.*200,000/));
});

describe("one trade's Greeks", () => {
  // An exchange option is a call on the first asset, struck at the second, with the volatility of their ratio.
  const vol = Math.sqrt(0.09 + 0.04 - 2 * 0.024);
  const call = closedForm({ type: "call", spots: 100, strike: 95, maturity: 1, rate: 0, vols: vol });
  const ratio = 100 / 95;
  const delta = [call.delta, (call.price - 100 * call.delta) / 95];
  const [cross, cega] = [-ratio * call.gamma, (-0.06 / vol) * call.vega];
  const vega = [0.3 - 0.4 * 0.2, 0.2 - 0.4 * 0.3].map((slope) => (slope / vol) * call.vega);
  const closeAll = (rows) =>
    rows.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 4) : cell)));

  // prettier-ignore
  it.each([
    ["price", [[call.price]]],
    ["delta", [[delta[0]], [delta[1]]]],
    ["gamma", [[call.gamma, cross], [cross, ratio ** 2 * call.gamma]]],
    ["gamma[2]", [[ratio ** 2 * call.gamma]]],
    ["Cross-gamma[2, 1]", [[cross]]],
    ["d/dvols", [[vega[0]], [vega[1]]]],
    ["cega", [[0, cega], [cega, 0]]],
    ["rho", [[0]]],
  ])("come bare as %s", async (measure, expected) => expect(await risk(measure, EXCHANGE)).toEqual(closeAll(expected)));

  // prettier-ignore
  it("come as a table, under the term sheet's names for the assets", async () => {
    const sheet = [["Asset", "Oil", "Gas"], ["spots", 100, 95]];
    const blanks = Array(9).fill("");
    expect(await greeksOfCall([[...items({ ...EXCHANGE, units: "desk" }), sheet]], here)).toEqual(closeAll([
      ["price", call.price, ...blanks],
      ["error", 0, ...blanks],
      ["theta (per calendar day)", (-vol * call.vega) / 2 / 365, ...blanks],
      ["rho (per basis point)", 0, ...blanks],
      ["greeksError", expect.closeTo(0, 3), ...blanks],
      ["asset", "delta", "gamma", "vega (per point)", "cross-gamma Oil", "cross-gamma Gas", "cega Oil (per point)", "cega Gas (per point)", "cashDelta", "cashGamma", "dividendRho (per basis point)"],
      ["Oil", delta[0], call.gamma, vega[0] / 100, call.gamma, cross, 0, cega / 100, 100 * delta[0], 100 * call.gamma, -delta[0] / 100],
      ["Gas", delta[1], ratio ** 2 * call.gamma, vega[1] / 100, cross, ratio ** 2 * call.gamma, cega / 100, 0, 95 * delta[1], 100 * call.gamma, (-95 * delta[1]) / 1e4],
    ]));
  });

  it("are not shown if the price has not converged", async () => {
    const strict = { ...ONE, tolerance: 1e-30 };
    await expect(risk("delta", strict)).rejects.toThrow(/^tolerance: not met/);
    await expect(greeksOfCall([items(strict)], here)).rejects.toThrow(/^tolerance: not met/);
  });

  it.each([
    ["gama", ONE, /The nearest is gamma/],
    ["constructor", ONE, /^measure: must be price/],
    ["theta[1]", ONE, /theta is one number/],
    ["cega[1]", EXCHANGE, /named as in cega\[1,2\]/],
    ["d/dstrike", ONE, /must be followed by one of a model's own terms/],
    ["gamma", MANY, /500 × 500 cells.*"gamma\[1,2\]"/],
  ])("refuse %s before any work", (measure, terms, message) =>
    expect(risk(measure, terms, IDLE)).rejects.toThrow(message),
  );
});
