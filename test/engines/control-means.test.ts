import { expect, it } from "vitest";
import { optionMeans } from "../../src/engines/paths/control-means.js";
import { fitMultiples } from "../../src/engines/paths/controls.js";
import { fourier } from "../support/factor-oracles.js";
import { randomKouTrade } from "../support/galerkin-trades.js";
import { mellinPrice } from "../support/mellin.js";
import { blackScholes } from "../support/oracles.js";
import { resolved } from "../support/resolved.js";
import { seeded, seeds } from "../support/trades.js";

const UNIT = { type: "put", spots: [1], strike: 0.9, maturity: 2, rate: 0 };
const HESTON = { ...UNIT, model: "heston", v0: 0.04, kappa: 0.8, theta: 0.05, xi: 0.9, rho: -0.7 };
const at = (time, power, asset = 0) => ({ time, asset, power });

it.each([
  ["put", -1],
  ["call", 1],
])("chains Heston's transform over dates into the plain %s", (type, side) => {
  const terms = [at(0.3, 0), at(1.1, 0), at(2, 1)];
  expect(optionMeans(resolved(HESTON), terms, side, [0.9])[0]).toBeCloseTo(fourier({ ...HESTON, type }), 8);
});

it.each([
  ["heston", { ...HESTON, v0: 0.09, theta: 0.09, xi: 1e-9 }],
  ["blackscholes", { ...UNIT, vols: 0.3 }],
])("gives a geometric average of steady volatility its lognormal price under %s", (_, trade) => {
  // Half of each of two log prices, at 1 and 2 years, has the variance (1 + 2 + 2)/4 σ² and the mean −3σ²/4.
  const [variance, mean] = [1.25 * 0.09, -0.75 * 0.09];
  const expected = blackScholes({
    ...UNIT,
    maturity: 1,
    spots: [Math.exp(mean + variance / 2)],
    vols: variance ** 0.5,
  });
  expect(optionMeans(resolved(trade), [at(1, 0.5), at(2, 0.5)], -1, [0.9])[0]).toBeCloseTo(expected, 8);
});

it.each(seeds(3))("prices Kou's geometric basket %i", (seed) => {
  const trade = { ...randomKouTrade(seed, 3, "geometric"), spots: [1, 1, 1], strike: 1.05, rate: 0, dividends: 0 };
  const terms = trade.weights.map((weight, asset) => at(trade.maturity, weight, asset));
  const [found] = optionMeans(resolved(trade), terms, trade.type === "call" ? 1 : -1, [1.05]);
  expect(found).toBeCloseTo(mellinPrice(trade), 7);
});

it("fits multiples, and copes with a control that is doubled, still or seldom seen", () => {
  const { normal } = seeded(1);
  const rows = seeds(200).map((n) => [normal(), normal(), 0, Number(n === 7)]);
  const multiples = fitMultiples(
    rows.map(([a, b]) => 5 + 2 * a - 3 * b),
    rows.map((row) => [...row, row[0]]),
  );
  [1, -3, 0, 0, 1].forEach((expected, k) => expect(multiples[k]).toBeCloseTo(expected, 9));
});
