import { describe, expect, it } from "vitest";
import { bassStep } from "../../src/engines/paths/bass.js";
import { greeks, price } from "../../src/library.js";
import { displacedSurface } from "../support/displaced.js";
import { expectClose, expectEveryLevel } from "../support/pricing.js";
import { displacedBarrier, displacedBasket } from "../support/smile-path-trades.js";

const spline = (vols) => ({ from: -0.3, spacing: 0.04, logVols: vols.map(Math.log) });
const ROUGH = spline([0.3, 0.8, 3.7, 12, 6, 0.26, 1, 0.4, 0.3, 0.22, 2.6, 0.5, 0.05, 0.003]);

describe("a Bass step", () => {
  it("is the lognormal's own under a flat volatility", () => {
    const { enter, leave } = bassStep(spline(Array(9).fill(0.3)), 0.25);
    for (const x of [-9, -0.2, 0, 0.11, 4]) {
      for (const move of [-2, 0.1, 1]) {
        const miss = leave.at(enter.at(x) + move) - (x + 0.3 * move - 0.01125);
        // Past its nodes a table goes on straight, so a miss in its slope grows with the distance.
        expect(Math.abs(miss)).toBeLessThan(5e-6 * Math.max(1, Math.abs(x) / 3));
      }
    }
  });

  it.each([0.001, 0.02, 0.25])("keeps the mean and rises, on a rough surface over %f years", (length) => {
    const { enter, leave } = bassStep(ROUGH, length);
    for (const x of [-0.4, -0.2, -0.1, 0, 0.1, 0.2]) {
      let [mean, before, isRising] = [0, -Infinity, true];
      for (let z = -8; z < 8; z += 0.002) {
        const end = leave.at(enter.at(x) + z * Math.sqrt(length));
        mean += (0.002 * Math.exp(end - x - (z * z) / 2)) / Math.sqrt(2 * Math.PI);
        [before, isRising] = [end, isRising && end > before];
      }
      expect(isRising).toBe(true);
      expect(Math.abs(mean - 1)).toBeLessThan(1e-4);
    }
  });
});

it.each([
  ["a quanto average of four", displacedBasket(4, 4, { isAverage: true }), 1],
  ["a digital", displacedBasket(1, 2, { isDigital: true }), 1],
  ["a barrier on dates", displacedBarrier(2, 2, false), 2],
  ["a continuous barrier", displacedBarrier(3, 1, true), 2],
])("covers the lognormal twin of %s at every level", (_, { trade, twin }, times) => {
  const [found, expected] = [price({ ...trade, method: "paths", level: 3 }), price({ ...twin, tolerance: 1e-4 })];
  expectEveryLevel(found, times * expected.price, times * expected.error + 2e-5 * found.notional, 0.1);
});

it("gives a digital the Greeks of its displaced law, when the smile moves with the spot", () => {
  const terms = { type: "put", payout: 1, spots: [100], maturity: 0.5, rate: 0 };
  const volSurface = displacedSurface([0.24], () => 100, 1, [0.25, 0.5]);
  const found = greeks({ ...terms, strike: 88, volSurface, sticky: "moneyness", method: "paths", level: 3 });
  const at = (spot) => price({ ...terms, strike: 50 + (50 * 88) / spot, vols: 0.12, tolerance: 1e-9 }).price;
  expectClose(found.delta, at(100.5) - at(99.5), 2e-2);
  expectClose(found.gamma[0], 4 * (at(100.5) - 2 * at(100) + at(99.5)), 0.1);
  expect(found.vegaByTime).toHaveLength(2);
  expectClose(found.vega, found.vegaByTime[0] + found.vegaByTime[1], 3e-2);
});
