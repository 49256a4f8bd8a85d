// A note's cash flows and fair terms. With no autocall and a knock-in at maturity, each payment has a closed form.
import { expect, it } from "vitest";
import { impliedOfCall } from "../../functions/risk-calls.js";
import { cashflowsTable } from "../../functions/tables.js";
import { cashflows } from "../../src/library.js";
import { closedForm, here, items } from "../support/risk.js";

const MARKET = { spots: 100, vols: 0.3, rate: 0.03 };
// prettier-ignore
const NOTE = {
  ...MARKET, type: "note", maturity: 1, observationTimes: "semiannual", coupon: 0.04, couponBarrier: 0.8, knockIn: 0.7,
  strike: 1, barrierTimes: "maturity", tolerance: 1e-4,
};

/** Today's values of 1 and of the share, each paid if the share is then at or above the level. */
function above(level, maturity) {
  const { rho, delta } = closedForm({ ...MARKET, type: "call", strike: 100 * level, maturity });
  return { cash: rho / (100 * level * maturity), share: delta };
}

function valuesOf({ coupon, couponBarrier, knockIn, strike }) {
  const repaid = above(knockIn, 1).cash + (1 - above(knockIn, 1).share) / strike;
  return [0.5, 1].map((time) => 100 * (coupon * above(couponBarrier, time).cash + (time === 1 ? repaid : 0)));
}

const near = (x) => expect.closeTo(x, 2);

it("gives each date's chances and value, which add up to the price", () => {
  const result = cashflows(NOTE);
  const rows = valuesOf(NOTE).map((value, k) => {
    const [time, growth] = [(k + 1) / 2, Math.exp(0.015 * (k + 1))];
    return [time, near(above(0.8, time).cash * growth), 0, near(value * growth), near(value)];
  });
  expect(cashflowsTable(result)).toEqual([
    ["time", "coupon chance", "call chance", "expected payment", "value"],
    ...rows,
    ["chance of loss", near(1 - above(0.7, 1).cash * Math.exp(0.03)), "", "", ""],
    ["expected life", 1, "", "", ""],
  ]);
  expect(result.observations[0].value + result.observations[1].value).toBeCloseTo(result.price, 11);
});

it("shortens the life by the chance of a call, and gives dates as dates", () => {
  const dated = { valuationDate: "2027-03-15", maturity: "2028-03-15", autocallBarrier: 1, days: 10 };
  const result = cashflows({ ...NOTE, ...dated });
  const chance = above(1, 174 / 365).cash * Math.exp((0.03 * 174) / 365);
  expect(result.observations[0]).toMatchObject({ date: "2027-09-15", callChance: near(chance) });
  expect(result.expectedLife).toBeCloseTo((356 - 182 * chance) / 365, 3);
  expect(cashflowsTable(result)[1][0]).toBe(46_645);
});

it.each([
  ["coupon", 0.0613, 3],
  ["knockIn", 0.55, 10],
  ["couponBarrier", 0.93, 10],
  ["strike", 0.85, 10],
])("implies a %s of %d in at most %d prices", async (term, value, most) => {
  let count = 0;
  const pool = { ...here.pool, price: (trade) => (count++, here.pool.price(trade)) };
  const [first, last] = valuesOf({ ...NOTE, [term]: value });
  const found = await impliedOfCall([term, first + last, items({ ...NOTE, [term]: undefined })], { pool });
  expect(found).toBeCloseTo(value, 3);
  expect(count).toBeLessThanOrEqual(most);
});
