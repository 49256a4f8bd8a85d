// Net risk and stress tests, against Black and Scholes' formula and against prices found one by one.
import { describe, expect, it } from "vitest";
import { portfolioOfCall, stressOfCall } from "../../functions/book-calls.js";
import { libraryPool } from "../../src/books.js";
import { BookError, portfolio, price, stress } from "../../src/library.js";
import { NotAvailable } from "../../src/risk/outcome.js";
import { MARKET, NOTE, PUT } from "../support/books.js";
import { _, BLANKS, pad, withBlanks } from "../support/cells.js";
import { expectClose, expectWithin } from "../support/pricing.js";
import { closedForm, exchangePrice, here, items } from "../support/risk.js";

const put = (terms) => closedForm({ ...PUT, spots: 100, vols: 0.3, rate: 0.03, ...terms });
const near = (x) => expect.closeTo(x, 5);

// prettier-ignore
describe("a stress test", () => {
  const profits = (scenarios, trade) => stress(scenarios, [trade], MARKET).map(({ profit }) => profit);
  const today = (trade) => price({ ...MARKET, ...trade }).price;

  it("gives exactly 0, and prices nothing again, where a trade is not moved", async () => {
    const sent = [];
    const pool = libraryPool({ run: (task) => (sent.push(task.input), here.pool.run(task)) });
    const scenarios = [{ spotShift: 0 }, { "spotShift[IDLE]": -0.5, correlationShift: 0.1 }, { days: 1 }, { days: 1, "volShift[BOLT]": 0.1 }];
    const found = await pool.stress(scenarios, [PUT], MARKET);
    expect(found.slice(0, 2)).toEqual(Array(2).fill({ profit: 0, error: 0, warnings: [] }));
    expect(found).toEqual(stress(scenarios, [PUT], MARKET));
    expect(sent).toEqual([{ trade: expect.objectContaining({ names: ["ACME"], spots: [100] }), shifts: [{ days: 1 }] }]);
  });

  it("is no noise on paths, where the error of a price dwarfs the profit", () => {
    const trade = { ...PUT, method: "paths", averageTimes: "quarterly", tolerance: 1e-3 };
    const { cashDelta } = portfolio([{ ...trade, method: "auto", tolerance: 1e-6 }], MARKET).assets[0];
    expectClose(profits([{ spotShift: 1e-5 }], trade), 1e-5 * cashDelta, 2e-2);
  });

  it("covers the profit of an exchange, on today's grids or on new ones", () => {
    const swap = { assets: "ACME, CORE", type: "call", weights: [1, -1], strike: 0, maturity: 1 };
    const value = (move, vol, correlation) => exchangePrice({ spots: [100 * (1 + move), 80], vols: [0.3 + vol, 0.2 + vol], correlation: 0.4 + correlation, maturity: 1 });
    const moves = [[1e-4, 0, 0], [-0.05, 0.01, 0], [0.1, -0.02, 0], [-0.6, 0.2, 0], [0.01, 0, 0.3]];
    const found = stress(moves.map(([move, volShift, correlationShift]) => ({ "spotShift[ACME]": move, volShift, correlationShift })), [swap], MARKET);
    found.forEach(({ profit, error }, k) => expectWithin({ price: profit, error, notional: 180 }, value(...moves[k]) - value(0, 0, 0), 1e-12));
  });

  it("holds a note's initial spots, and counts what it pays while days pass", () => {
    const struck = { ...NOTE, initialSpots: 100 };
    expect(profits([{ spotShift: -0.25 }, { days: 100 }, { days: 100, spotShift: 0.1 }, { days: 400 }, { days: 400, spotShift: -0.4 }], NOTE)).toEqual(
      [today({ ...struck, spotShift: -0.25 }), 2 + today({ ...struck, days: 100 }), 102, 108, 60].map((value) => expect.closeTo(value - today(NOTE), 2)),
    );
    expect(stress([{ days: 100 }], [{ ...NOTE, id: "N1", position: 3 }], MARKET)[0].warnings).toEqual([
      'days: the profit counts 6 that falls due meanwhile, from row 1 (id "N1").',
    ]);
  });

  it("settles an option that expires, and keeps a barrier that is met", () => {
    expect(profits([{ days: 365, spotShift: -0.2 }, { days: 500 }], PUT)).toEqual([near(15 - put().price), near(-put().price)]);
    const out = { ...PUT, barrierType: "down-out", barrier: 80 };
    expect(profits([{ spotShift: -0.25 }], out)).toEqual([near(-today(out))]);
    expect(profits([{ spotShift: 0.2 }], { ...out, barrier: 105 })).toEqual([0]);
    expectClose(profits([{ spotShift: 0.2 }], { ...out, barrierType: "down-in", barrier: 105 }), put({ spots: 120 }).price - put().price, 1e-3);
  });

  it.each([
    [{ label: "Calm", volShift: -0.35 }, /^Scenario Calm has no total, as row 1 failed. volShift: -0.35 takes vols from 0.3 to -0.05/],
    [{ "spotShift[ACNE]": 0.1 }, /nearest is "ACME"/],
    [{ spotShift: -10 }, /^spotShift: in scenario 1, the value is -10.* For -10% enter -0.1/],
    [{ ACME: 0.1 }, /"ACME" is no shift. Did you mean spotShift\[ACME\]/],
    [{ vol: 0.1 }, /Did you mean volShift/],
  ])("refuses %j", (scenario, message) => expect(() => stress([scenario], [PUT], MARKET)).toThrow(message));

  it("does not knock in a note whose looks at the barrier are all past", () => {
    const note = { type: "note", assets: "ACME", maturity: 1, coupon: 0.08, knockIn: 0.7, barrierTimes: [-0.5, 0] };
    const bond = (rate) => 108 * Math.exp(-rate);
    const [crash, rise] = profits([{ spotShift: -0.2 }, { rateShift: 0.01 }], note);
    expect(crash).toBeCloseTo(0, 3);
    expect(rise).toBeCloseTo(bond(0.04) - bond(0.03), 3);
  });

  it("finds a misspelt name where only the trades name their assets", () => {
    const own = [{ ...PUT, spots: 100, vols: 0.3, rate: 0.03 }];
    expect(stress([{ "spotShift[acme]": 0.1 }], own)[0].profit).toEqual(near(put({ spots: 110 }).price - put().price));
    expect(() => stress([{ "spotShift[ACNE]": 0.1 }], own)).toThrow(/nearest is "ACME"/);
  });
});

// prettier-ignore
describe("a book's total", () => {
  it("leaves out no row", () => {
    const book = [PUT, { ...PUT, id: "T2", assets: "BOLD" }, { ...PUT, strike: "x" }];
    const failures = [{ row: 2, id: "T2", term: "assets" }, { row: 3, term: "strike" }];
    for (const total of [() => portfolio(book, MARKET), () => stress([{ days: 1 }], book, MARKET)]) {
      expect(total).toThrow(BookError);
      expect(total).toThrow(/^There is no total, as row 2 \(id "T2"\) and 1 more failed. assets: .*nearest is "BOLT"/);
      expect(total).toThrow(expect.objectContaining({ count: 2, failures: failures.map((one) => expect.objectContaining(one)) }));
    }
  });

  it("shares terms that only some rows use", () => {
    const { knockIn, barrierTimes, ...note } = NOTE;
    const heston = { v0: 0.09, kappa: 1, theta: 0.09, xi: 0.3, rho: 0 };
    const book = [PUT, note].map((trade) => ({ ...trade, model: "blackscholes" }));
    expect(portfolio(book, { ...MARKET, ...heston, knockIn, barrierTimes }).value).toEqual(near(put().price + price({ ...MARKET, ...NOTE }).price));
  });

  it("warns of one name at two spots", () => {
    expect(portfolio([PUT, { ...PUT, spots: 90 }], MARKET).warnings).toEqual([expect.stringMatching(/^row 2: spots: ACME is at 90 here and 100 in row 1/)]);
  });
});

// prettier-ignore
describe.each(BLANKS)("in cells, with blanks as %j", (blank) => {
  const cells = (rows) => withBlanks(pad(rows), blank);
  const market = cells([[_, "ACME", "BOLT"], ["spots", 100, 50], ["vols", 0.3, 0.25], ["rate", 0.03], ["maturity", 1]]);
  const rows = [["Trade", "Ticker", "Type", "Strike", "Quantity"], ["A", "BOLT", "put", 50, 10], [], ["B", "ACME", "put", 95, -2]];
  const bolt = (terms) => put({ spots: 50, vols: 0.25, strike: 50, ...terms });
  const value = (a, b) => 10 * bolt(b).price - 2 * put(a).price;

  it("SGPORTFOLIO nets by name, and logs what it found", async () => {
    const log = {};
    const line = (name, n, { delta, gamma, vega }, spot) => [name, ...[delta, delta * spot, gamma, vega / 100, (gamma * spot ** 2) / 100].map((x) => expect.closeTo(n * x, 3))];
    const table = await portfolioOfCall([cells(rows), [market, ...items({ units: "desk" })]], here, log);
    expect(table.map(([label]) => label).slice(0, 4)).toEqual(["value", "error", "theta (per calendar day)", "rho (per basis point)"]);
    expect([table[0][1], table[3][1]]).toEqual([near(value()), near((10 * bolt().rho - 2 * put().rho) / 1e4)]);
    expect(table.slice(4)).toEqual([
      ["asset", "delta", "cashDelta", "gamma", "vega (per point)", "cashGamma"], line("ACME", -2, put(), 100), line("BOLT", 10, bolt(), 50),
    ]);
    expect(log.book).toMatchObject({ net: { value: table[0][1] }, failed: 0 });
  });

  it("SGPORTFOLIO has no total beside a price that did not converge", async () => {
    const [log, pool] = [{}, { run: async (task) => ({ ...(await here.pool.run(task)), converged: task.input.strike === 50, error: 0.1 }) }];
    const total = portfolioOfCall([cells(rows), [market]], { pool }, log);
    await expect(total).rejects.toThrow(NotAvailable);
    await expect(total).rejects.toThrow(/row 4 \(id "B"\) failed. tolerance: not met/);
    expect(log.book).toMatchObject({ failures: [{ row: 4, id: "B" }], failed: 1 });
  });

  it("SGSTRESS answers each scenario by itself", async () => {
    const scenarios = [["Stress tests"], ["Date", "Spot shift", "volShift[BOLT]", "Rate shift", "Why"], [46_000, "-10%", _, "25 bp", "Crash"], [46_001, _, -0.3], [46_002], [46_003, _, "5%"]];
    expect(await stressOfCall([cells(scenarios), cells(rows), [market]], here)).toEqual([
      ["Date", "profit", "error", "message"],
      [46_000, near(value({ spots: 90, rate: 0.0325 }, { spots: 45, rate: 0.0325 }) - value()), near(0), ""],
      [46_001, expect.any(Error), "", expect.stringMatching(/row 2 \(id "A"\) failed. volShift/)],
      [46_002, 0, 0, ""],
      [46_003, near(value({}, { vols: 0.3 }) - value()), near(0), ""],
    ]);
  });
});
