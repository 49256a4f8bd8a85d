// Every kind of Greek from the solvers that are too dear to difference entry by entry. Each kind is summed along one
// move of the whole market, and held to the slope of an independent price along that move.
import { expect, it } from "vitest";
import { greeks } from "../../src/library.js";
import { earlyExercise } from "../support/early-oracles.js";
import { equalAssets } from "../support/equal-assets.js";
import { mellinPrice } from "../support/mellin.js";
import { expectClose } from "../support/pricing.js";
import { factorIntegral } from "../support/rainbows.js";
import { seeds } from "../support/trades.js";

const PUT = { type: "put", strike: 105, maturity: 1, rate: 0.05, dividends: 0.01 };
const STILL = { spot: 100, vol: 0.25, correlation: 1, rate: 0.05, age: 0 };
const total = (values) => [values].flat(2).reduce((a, b) => a + b);

/** `tradeAt` and `value` take a market like STILL, whose `correlation` multiplies that of every pair. */
function expectTotals(tradeAt, value, share) {
  const trade = tradeAt(STILL);
  const found = greeks(trade);
  const at = (name, by) =>
    value(tradeAt({ ...STILL, [name]: STILL[name] + by }), { ...STILL, [name]: STILL[name] + by });
  const slope = (name, h) => (at(name, h) - at(name, -h)) / (2 * h);
  const pairs = found.cega.map((row, i) =>
    row.map((cega, j) => cega * (trade.correlation?.[i]?.[j] ?? trade.correlation ?? 0)),
  );
  expectClose(total(found.delta), slope("spot", 0.2), share);
  expectClose(total(found.gamma), (at("spot", 0.5) - 2 * at("spot", 0) + at("spot", -0.5)) / 0.25, share);
  expectClose(total(found.vega), slope("vol", 2e-3), share);
  expectClose(total(pairs) / 2, slope("correlation", 0.01), share, 1e-6);
  expectClose(found.rho, slope("rate", 1e-3), share);
  expectClose(found.theta, slope("age", 5e-3), share);
  expect(found.greeksError).toSatisfy((change) => change > 0 && change < 0.05);
  return { found, vega: slope("vol", 2e-3) };
}

const onAssets = (count, { spot, rate, age }) => ({
  ...PUT,
  spots: new Array(count).fill(spot),
  rate,
  maturity: 1 - age,
});
const heston = (vol) => ({ model: "heston", v0: vol ** 2, kappa: 2, theta: 0.06, xi: 0.3, rho: -0.5 });

it("a basket by sampled quadrature", () => {
  const tradeAt = (market) => ({ ...onAssets(16, market), vols: market.vol, correlation: 0.3 * market.correlation });
  expectTotals(tradeAt, (trade) => equalAssets(trade), 2e-3);
});

it.each([
  ["the one-factor integral", seeds(7).map(() => [0.7]), 5e-4],
  ["Genz's sampling", seeds(10).map((i) => [0.6, i % 2 ? 0.4 : -0.3]), 5e-3],
])("a worst-of by %s", (_, exposures, share) => {
  const scaled = ({ correlation }) => exposures.map((row) => row.map((x) => x * Math.sqrt(correlation)));
  const tradeAt = (market) => ({
    ...{ ...onAssets(exposures.length, market), payoff: "worst", vols: market.vol, level: 1 },
    correlation: scaled(market).map((a, i, all) => all.map((b, j) => (i === j ? 1 : total(a.map((x, k) => x * b[k]))))),
  });
  expectTotals(tradeAt, (trade, market) => factorIntegral(trade, scaled(market), 0.7, 40), share);
});

it.each(["american", "bermudan"])("a steady Heston %s on ADI grids", (exercise) => {
  const tradeAt = (market) => ({
    ...{ ...onAssets(1, market), ...heston(market.vol), theta: market.vol ** 2, kappa: 0, xi: 0, exercise, level: 3 },
    ...(exercise === "bermudan" && { exerciseTimes: [0.25, 0.5, 1].map((time) => time - market.age) }),
  });
  const { found, vega } = expectTotals(tradeAt, (trade, { vol }) => earlyExercise({ ...trade, vols: vol }).price, 5e-3);
  expectClose(found.parameters.v0, vega / (2 * STILL.vol), 5e-3);
});

it("Heston by Galerkin", () => {
  const tradeAt = (market) => ({ ...onAssets(1, market), ...heston(market.vol), method: "galerkin", level: 3 });
  expectTotals(tradeAt, (trade) => mellinPrice(trade), 5e-3);
});
