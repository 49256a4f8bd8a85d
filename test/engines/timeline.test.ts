// Early exercise on curves and cash dividends, in the basket sweep and the rainbow lattices.
import { describe, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { convolved } from "../support/convolution.js";
import { expectClose, expectWithin } from "../support/pricing.js";

// prettier-ignore
const [rateCurve, volCurve, cashDividends] = [
  [[0.3, -0.01], [0.6, 0.04], [1.5, 0.05]],
  [[0.25, 0.3], [0.7, 0.25], [1.2, 0.27]],
  [[1 / 365, 2], [0.55, 3], [1, 2]],
];
const terms = {
  spots: [100],
  strike: 100,
  maturity: 1,
  exercise: "american",
  rateCurve,
  dividends: 0.01,
  method: "combination",
};
const stock = { ...terms, vols: [0.3], cashDividends };

describe("one asset, with ex-times tomorrow and at expiry and a rate that changes sign", () => {
  it.each([
    ["put", "escrowed", {}],
    ["call", "escrowed", {}],
    ["put", "proportional", { vols: undefined, volCurve }],
    ["call", "proportional", { exercise: "bermudan", exerciseTimes: [0.5, 0.55, 0.9, 1] }],
  ])("prices a %s with %s dividends as a convolution does", (type, dividendModel, more) => {
    const trade = { ...stock, type, dividendModel, ...more };
    const expected = convolved(trade);
    expectWithin(price(trade), expected.price, expected.error);
  });
});

describe("with no volatility", () => {
  const still = { spots: [100], vols: [0], maturity: 1, rate: 0.05, exercise: "american", cashDividends: [[0.4, 8]] };

  it("exercises a call just before the ex-time, and a put just after", () => {
    const call = greeks({ ...still, type: "call", strike: 90 });
    expectClose([call.price, call.delta, call.rho], [100 - 90 * Math.exp(-0.02), 1, 36 * Math.exp(-0.02)], 1e-8);
    expectClose(price({ ...still, type: "put", strike: 110 }).price, 118 * Math.exp(-0.02) - 100, 1e-12);
  });

  it("exercises a call on the best of two before the leader's ex-time", () => {
    const pair = { spots: [100, 95], vols: [0, 0], correlation: 0, cashDividends: [[0.4, 8, 0]] };
    const call = greeks({ ...still, ...pair, payoff: "best", type: "call", strike: 90 });
    expectClose([call.price, call.delta, call.dividendRho], [100 - 90 * Math.exp(-0.02), 1, 0, -40, 0], 1e-8);
  });
});

describe("the Greeks are the slopes of the price", () => {
  const moved = (table, row, by) => table.map(([time, value], k) => [time, value + (k === row ? by : 0)]);
  const slope = (value, step) => (value(step) - value(-step)) / (2 * step);
  const bend = (value, step) => (value(step) - 2 * value(0) + value(-step)) / step ** 2;

  it.each([
    ["put", "escrowed"],
    ["call", "proportional"],
  ])("of a %s with %s dividends on a volatility curve", (type, dividendModel) => {
    const trade = { ...terms, volCurve, cashDividends, type, dividendModel };
    const at = (change) => price({ ...trade, ...change, level: 4 }).price;
    const found = greeks(trade);
    expectClose(
      found.delta,
      slope((by) => at({ spots: [100 + by] }), 0.5),
      1e-3,
    );
    expectClose(
      found.gamma,
      bend((by) => at({ spots: [100 + by] }), 2),
      1e-2,
    );
    expectClose(
      found.dividendRho,
      slope((by) => at({ dividends: 0.01 + by }), 1e-3),
      2e-3,
    );
    expectClose(
      found.rhoByTime[1],
      slope((by) => at({ rateCurve: moved(rateCurve, 1, by) }), 1e-3),
      5e-3,
    );
    expectClose(
      found.vegaByTime[1],
      slope((by) => at({ volCurve: moved(volCurve, 1, by) }), 3e-3),
      1e-2,
    );
  });

  it.each([
    ["put", "worst"],
    ["put", "best"],
  ])("by the yields, of a %s on the %s of two", (type, payoff) => {
    const pair = { spots: [100, 95], vols: [0.3, 0.2], correlation: 0.3, rateCurve: undefined, rate: 0.05 };
    const trade = { ...terms, ...pair, type, payoff, level: 1 };
    const at = (first, second) => price({ ...trade, dividends: [0.01 + first, 0.01 + second] }).price;
    expectClose(greeks(trade).dividendRho, [slope((by) => at(by, 0), 5e-3), slope((by) => at(0, by), 5e-3)], 2e-2);
  });
});

it("prices a rainbow whose rival all but never leads as the one asset", () => {
  const expected = convolved({ ...stock, type: "call" });
  const pair = { spots: [100, 20], vols: [0.3, 0.2], correlation: 0.5 };
  const dividends = cashDividends.map((row) => [...row, 0]);
  const found = price({ ...stock, ...pair, cashDividends: dividends, type: "call", payoff: "best", tolerance: 1e-4 });
  expectWithin(found, expected.price, expected.error);
});
