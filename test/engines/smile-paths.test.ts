import { describe, expect, it } from "vitest";
import { bassStep } from "../../src/engines/paths/bass.js";
import { cashflows, price } from "../../src/library.js";
import { expectEveryLevel } from "../support/pricing.js";
import { displacedBarrier, displacedBasket, rippledNote } from "../support/smile-path-trades.js";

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

  it("is joined to the next, on another surface, by one table", () => {
    const wider = { ...spline([0.6, 0.2, 0.5, 0.15, 0.3]), from: -2, spacing: 1 };
    for (const [first, second] of [
      [ROUGH, ROUGH],
      [ROUGH, wider],
      [wider, ROUGH],
    ]) {
      const [{ leave }, { enter }] = [bassStep(first, 0.004), bassStep(second, 0.02)];
      const joined = leave.followedBy(enter);
      for (let x = -2.5; x < 0.2; x += 0.0137) expect(joined.at(leave.inverse(x))).toBeCloseTo(enter.at(x), 5);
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

it("covers a digital on a rippled smile, whose bias the first halving of the steps does not show", () => {
  const { spots, volSurface, rate, maturity } = rippledNote(6, 1);
  const trade = { type: "put", strike: 84, payout: 100, spots, volSurface, rate, maturity };
  const [found, expected] = [
    price({ ...trade, method: "paths", tolerance: 1e-3 }),
    price({ ...trade, tolerance: 5e-5 }),
  ];
  expect(expected.method).toBe("combination");
  expectEveryLevel(found, expected.price, expected.error, 1e-3);
});

it("gives a note on two smiles the grids' price and chances, by strata", () => {
  const note = { ...rippledNote(1, 2), initialSpots: [125, 115], barrierTimes: "maturity" };
  const [found, expected] = [
    cashflows({ ...note, method: "paths", level: 3 }),
    cashflows({ ...note, tolerance: 5e-4 }),
  ];
  expect(expected.method).toBe("combination");
  expectEveryLevel(found, expected.price, expected.error, 5e-3);
  expect(Math.abs(found.lossChance - expected.lossChance)).toBeLessThan(0.01);
});
