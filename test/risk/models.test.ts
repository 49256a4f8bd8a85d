// The risk functions on the volatility models, barriers and FX.
import { expect, it } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { bookOfCall } from "../../functions/book-calls.js";
import { greeksOfCall, gridOfCall, impliedOfCall, ladderOfCall } from "../../functions/risk-calls.js";
import { blackScholesBarrier, fourier, fxEuropean } from "../support/factor-oracles.js";
import { here, items } from "../support/risk.js";

const CALL = { type: "call", spots: [100], strike: 100, maturity: 0.5, rate: 0.03 };
const HESTON = { ...CALL, model: "heston", v0: 0.04, kappa: 2, theta: 0.05, xi: 0.3, rho: -0.6 };
const BARRIER = { ...CALL, vols: 0.2, barrierType: "down-out", barrier: 92 };
const FX = {
  ...CALL,
  model: "fx",
  vols: 0.1,
  foreignRate: 0.01,
  rateKappa: [0.1, 0.1],
  rateTheta: [0.03, 0],
  rateVols: [0.03, 0.02],
};
const near = (value) => expect.closeTo(value, 2);

it("moves today's volatility with volShift", async () => {
  const { cells } = await gridOfCall(["price", "volShift", [[0.1]], "xi", [[0.2]], items(HESTON)], here);
  expect(cells).toEqual([[near(fourier({ ...HESTON, v0: 0.09, xi: 0.2 }))]]);
});

it("varies one of FX's correlations and one of its rates' terms, where the terms give neither in full", async () => {
  const terms = items({ ...FX, rateVols: 0.02, level: 1 });
  const { cells } = await gridOfCall(["price", "correlation[1,2]", [[0.8]], "rateVols[1]", [[0.03]], terms], here);
  // prettier-ignore
  expect(cells).toEqual([[near(fxEuropean({ ...FX, correlation: [[1, 0.8, 0], [0.8, 1, 0], [0, 0, 1]] }))]]);
  const shifted = await gridOfCall(["price", "correlationShift", [[0.5]], "level", [[1]], items(FX)], here);
  expect(shifted.cells).toEqual([[near(fxEuropean({ ...FX, correlation: 0.5 }))]]);
});

it("labels the parameters and FX's cegas", async () => {
  const { columns } = await ladderOfCall(["kappa", 1, items({ ...HESTON, level: 1 })], here);
  expect(columns.slice(-8, -3).map(({ label }) => label)).toEqual(["d/dv0", "d/dkappa", "d/dtheta", "d/dxi", "d/drho"]);
  const labels = (await greeksOfCall([items({ ...FX, maturity: 0 })], here)).map(([label]) => label);
  expect(labels).toEqual(expect.arrayContaining(["d/drateVols[2]", "cega exchange rate, foreign rate"]));
});

it.each([
  ["v0", { ...HESTON, v0: 0.06, level: 1 }, fourier],
  ["barrier", BARRIER, blackScholesBarrier],
])("implies %s with no value to start from", async (name, trade, oracle) => {
  const found = await impliedOfCall([name, oracle(trade), items({ ...trade, [name]: undefined })], here);
  expect(found / trade[name]).toBeCloseTo(1, 3);
});

it("prices a book of several models, with blanks where a row has no such term", async () => {
  const names = Object.keys({ ...HESTON, ...BARRIER });
  const table = [names, ...[HESTON, BARRIER].map((trade) => names.map((name) => [trade[name] ?? 0].flat()[0]))];
  const prices = (await bookOfCall([table, []], here)).map(([cell]) => cell);
  expect(prices).toEqual(["price", near(fourier(HESTON)), near(blackScholesBarrier(BARRIER))]);
});

it("refuses a blank for today's variance in cells", () => {
  expect(() => tradeOfTerms(items({ ...HESTON, v0: 0 }))).toThrow("v0: the value is blank or 0");
});
