// Greeks from the sensitivity equation, against differences of prices that come from elsewhere.
import { expect, it } from "vitest";
import { impliedOfCall, ladderOfCall } from "../../functions/risk-calls.js";
import { greeks } from "../../src/library.js";
import { differences, expectGreeks } from "../support/differences.js";
import { blackScholesBarrier, blackScholesCompound } from "../support/factor-oracles.js";
import { mellinPrice } from "../support/mellin.js";
import { europeanByConditioning } from "../support/oracles.js";
import { expectClose } from "../support/pricing.js";
import { here, items } from "../support/risk.js";
import { randomTrade } from "../support/trades.js";

const PLAIN = { type: "call", spots: [1], strike: 1.05, maturity: 0.8, rate: 0.03, dividends: 0.01 };
const OWN = { jumpIntensity: [0.7], jumpUpProbability: [0.4], jumpUpRate: [6], jumpDownRate: [4] };
const KOU = { ...PLAIN, model: "kou", method: "galerkin", vols: [0.25], ...OWN };

function expectParameters(found, trade, names, share) {
  expect(Object.keys(found.parameters).sort()).toEqual([...names].sort());
  for (const name of names) {
    const values = [trade[name]].flat();
    const moved = (i, by) =>
      Array.isArray(trade[name]) ? values.map((x, k) => x + (k === i ? by : 0)) : values[0] + by;
    const slopes = values.map(
      (_, i) =>
        (mellinPrice({ ...trade, [name]: moved(i, 1e-4) }) - mellinPrice({ ...trade, [name]: moved(i, -1e-4) })) / 2e-4,
    );
    expectClose(found.parameters[name], slopes, share, 0.01);
  }
}

it.each([undefined, "theta"])("Kou on one asset, time scheme %s", (timeScheme) => {
  const found = greeks({ ...KOU, timeScheme });
  expectGreeks(found, differences(mellinPrice, KOU, 1e-3), 1e-3);
  expectParameters(found, KOU, Object.keys(OWN), 1e-3);
});

it.each([{ jumpIntensity: [0] }, { jumpUpProbability: [1], maturity: 0.05, strike: 0.7 }])(
  "jumps that are switched off still have a Greek: %o",
  (terms) => {
    const trade = { ...KOU, ...terms };
    expectParameters(greeks(trade), trade, Object.keys(OWN), 2e-3);
  },
);

it("Kou on two correlated assets with market jumps", () => {
  const market = { marketJumpIntensity: 0.5, marketJumpUpProbability: [0.3, 0.5], marketJumpUpRate: [8, 9], marketJumpDownRate: [5, 7] }; // prettier-ignore
  const trade = { ...PLAIN, model: "kou", payoff: "geometric", spots: [1, 1.1], vols: [0.25, 0.3], correlation: 0.4, ...market }; // prettier-ignore
  const found = greeks({ ...trade, tolerance: 1e-4 });
  expectGreeks(found, differences(mellinPrice, trade, 1e-3), 2e-3);
  expectParameters(found, trade, Object.keys(market), 2e-3);
});

it("Heston on two assets", () => {
  const model = { v0: [0.09, 0.04], kappa: [2.5, 2], theta: [0.06, 0.05], xi: [0.4, 0.3], rho: [-0.5, -0.7] };
  const trade = { ...PLAIN, model: "heston", payoff: "geometric", spots: [1, 1.1], correlation: 0, ...model };
  const found = greeks({ ...trade, level: 3 });
  const { delta, gamma, theta, rho } = differences(mellinPrice, { ...trade, vols: 1 }, 1e-3);
  expectGreeks(found, { delta, gamma, theta, rho }, 5e-3);
  expectParameters(found, trade, Object.keys(model), 1e-2);
});

it("a Black–Scholes spread on turned axes", () => {
  const trade = { ...randomTrade(2, 2, { mild: true }), weights: [1, -0.7], strike: 20 };
  const expected = differences((moved) => europeanByConditioning(moved, 0.05), trade, 1e-3);
  expectGreeks(greeks({ ...trade, method: "galerkin" }), expected, 2e-3);
});

it("assets that have no risk, or all the same one, against quadrature", () => {
  const trade = { ...PLAIN, spots: [1, 1, 1], vols: [0.2, 0, 0.25], weights: [0.5, 0.2, 0.3], correlation: 1 };
  const { delta, gamma, vega, theta, rho } = greeks(trade);
  expectGreeks(greeks({ ...trade, method: "galerkin" }), { delta, gamma, vega, theta, rho }, 1e-2);
});

it("an option with a day to go and hardly any volatility, against quadrature", () => {
  const trade = { ...PLAIN, type: "put", vols: [0.008], maturity: 0.00375, strike: 0.9993 };
  const { delta, gamma } = greeks(trade);
  expectGreeks(greeks({ ...trade, method: "galerkin" }), { delta, gamma }, 5e-3);
});

it("a barrier option", () => {
  const trade = { ...PLAIN, vols: [0.25], barrierType: "down-in", barrier: 0.9 };
  const value = (moved) => blackScholesBarrier({ ...moved, vols: moved.vols[0], dividends: 0.01 });
  expectGreeks(greeks({ ...trade, method: "galerkin" }), differences(value, trade, 1e-3), 2e-3);
});

it("a compound", () => {
  const trade = { ...PLAIN, vols: [0.25], outerType: "call", outerStrike: 0.06, outerMaturity: 0.3 };
  const value = (moved) =>
    blackScholesCompound({ ...moved, vols: moved.vols[0], dividends: 0.01, outerMaturity: moved.maturity - 0.5 });
  expectGreeks(greeks({ ...trade, method: "galerkin" }), differences(value, trade, 1e-3), 5e-3);
});

it("at expiry the model's terms make no difference", () => {
  expect(greeks({ ...KOU, maturity: 0, strike: 0.9 })).toMatchObject({ delta: [1], parameters: { jumpUpRate: [0] } });
});

it("serves ladders and implied terms", async () => {
  const terms = items(KOU);
  const { columns, rows } = await ladderOfCall(["jumpIntensity", [[0.5], [2]], terms], here);
  const prices = rows.map((row) => row[columns.findIndex(({ label }) => /^price/i.test(label))]);
  expectClose(
    prices,
    [0.5, 2].map((jumpIntensity) => mellinPrice({ ...KOU, jumpIntensity })),
    1e-4,
  );
  const implied = await impliedOfCall(["jumpIntensity", mellinPrice({ ...KOU, jumpIntensity: 1.3 }), terms], here);
  expectClose(implied, 1.3, 1e-3);
});
