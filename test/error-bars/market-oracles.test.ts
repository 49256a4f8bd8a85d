// The independent prices on curves and dividends, against figures from elsewhere and against each other.
import { expect, it } from "vitest";
import { bridgedBarrier } from "../support/bridged-barrier.js";
import { convolvedPair } from "../support/convolution-pair.js";
import { convolved } from "../support/convolution.js";
import { blackScholesBarrier } from "../support/factor-oracles.js";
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
