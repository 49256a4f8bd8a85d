import { expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";

const TERMS = { type: "call", spots: 1.56, strike: 1.6, maturity: 0.5, rate: 0.06, vols: 0.12 };
const CALL = { ...TERMS, foreignRate: 0.08 };

it("prices a currency option as Haug's Garman–Kohlhagen example does", () => {
  expect(price(CALL).price).toBeCloseTo(0.0291, 4);
});

it.each([
  {},
  { method: "combination" },
  { method: "galerkin" },
  { exercise: "american" },
  { exercise: "american", type: "put", strike: 3, rate: 0.15 },
  { exercise: "american", rate: -0.01, maturity: 2 },
  { exercise: "bermudan", exerciseTimes: [0.2, 0.4] },
  { payoff: "geometric", weights: 2, strike: 2.4 },
  { payoff: "worst", exercise: "american" },
  { barrierType: "up-out", barrier: 1.8 },
  { outerType: "call", outerStrike: 0.02, outerMaturity: 0.25 },
  { maturity: 0 },
])("the foreign rate of %o is a yield, and its Greek is the slope of the price", (terms) => {
  const withYield = (dividends) => price({ ...TERMS, ...terms, dividends, tolerance: 1e-6 }).price;
  const result = greeks({ ...CALL, ...terms });
  expect(result.price).toBeCloseTo(withYield(0.08), 4);
  const slope = (withYield(0.083) - withYield(0.077)) / 0.006;
  expect(Math.abs(result.parameters.foreignRate[0] - slope)).toBeLessThanOrEqual(0.01 * Math.abs(slope) + 1e-9);
});

it.each([
  [{ spots: [1, 1], correlation: 0 }, "foreignRate: is the yield of one currency, but spots has 2"],
  [{ dividends: 0.01 }, "foreignRate: stands in place of dividends"],
  [{ model: "kou" }, "foreignRate: applies only when model is blackscholes, localvol or fx"],
  [{ model: "fx", foreignRate: undefined }, "foreignRate: is required"],
])("%o is refused by name", (terms, message) => expect(() => price({ ...CALL, ...terms })).toThrow(message));
