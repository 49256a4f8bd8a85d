// The independent prices on curves and dividends, against figures from elsewhere and against each other.
import { expect, it } from "vitest";
import { bridgedBarrier } from "../support/bridged-barrier.js";
import { convolvedPair } from "../support/convolution-pair.js";
import { convolved } from "../support/convolution.js";
import { blackScholesBarrier, fourier } from "../support/factor-oracles.js";
import { hestonEarly } from "../support/heston-early.js";
import { notionalOf } from "../support/oracles.js";
import { expectWithin } from "../support/pricing.js";
import { resolved } from "../support/resolved.js";
import { fixture, seeds } from "../support/trades.js";
import { MARKETS } from "./kinds/markets.js";

const QUICK = /^hhl|rates-turn|vol-curve-american|bermudan|american-put|basket-american|futures|quanto-put/;

it.each(fixture("markets").filter(({ id }) => QUICK.test(id)))("meets $id", ({ trade, price, error }) => {
  const found = trade.spots.length === 1 ? convolved(trade) : convolvedPair(trade, 100);
  expectWithin({ ...found, notional: notionalOf(trade) }, price, error);
});

it.each([
  ["down-out", 85],
  ["up-in", 120],
])("meets the closed form of a %s barrier", (barrierType, barrier) => {
  const trade = { type: "put", spots: [100], vols: 0.3, strike: 105, maturity: 1, rate: 0.05, barrierType, barrier };
  const rateCurve = [0.3, 0.7].map((time) => [time, 0.05]);
  const found = { ...bridgedBarrier({ ...trade, rateCurve }), notional: 100 };
  expectWithin(found, blackScholesBarrier({ ...trade, dividends: 0 }));
});

it("draws only valid trades, and at least 400", () => {
  const trades = Object.values(MARKETS).flatMap(({ count, draw }) => seeds(count).map(draw));
  expect(trades.map(resolved).length).toBeGreaterThanOrEqual(400);
});

it("has early exercise under Heston meet Fourier inversion without dates, and a published American", () => {
  const { trade, price, error } = fixture("factors").find(({ id }) => id === "heston-american");
  expectWithin({ ...hestonEarly(trade), notional: 10 }, price, error);
  const european = { ...trade, exercise: undefined, type: "call", kappa: 1, theta: 0.05, rho: -0.7, dividends: 0.06 };
  expect(Math.abs(hestonEarly(european).price - fourier(european))).toBeLessThan(3e-7 * trade.spots[0]);
});
