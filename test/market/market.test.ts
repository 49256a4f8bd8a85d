import { describe, expect, it } from "vitest";
import { agedCurve, cutAtPillars, integral, meanOver, pillarsOf, shifted } from "../../src/market/curve.js";
import * as market from "../../src/market/market.js";
import { agedMarket, shiftedMarket } from "../../src/market/shifts.js";
import { earlyExerciseCanPay } from "../../src/models/early-exercise.js";
import { convolved } from "../support/convolution.js";
import { marketOf } from "../support/market-oracles.js";
import { onMarket, plainTrade } from "../support/market-trades.js";
import { resolved } from "../support/resolved.js";
import { seeds } from "../support/trades.js";

const close = (values) => values.map((value) => expect.closeTo(value, 12));

describe("a curve", () => {
  const curve = { times: [1, 2], values: [0.02, 0.03] };

  it("is linear in value × time from 0, and holds its last value", () => {
    expect([0, 0.5, 1, 1.5, 2, 4].map((time) => integral(curve, time))).toEqual(
      close([0, 0.01, 0.02, 0.04, 0.06, 0.12]),
    );
  });

  it("is linear in variance × time", () => {
    const vols = { times: [1, 2], values: [0.3, 0.25] };
    expect([integral(vols, 1.5, 2), meanOver(vols, 1, 2, 2)]).toEqual(close([0.1075, Math.sqrt(0.035)]));
  });

  it("gives an empty interval the forward that follows it", () => expect(meanOver(curve, 1, 1)).toBeCloseTo(0.04, 8));

  it("moves whole or at one pillar", () => {
    expect(shifted(curve, 0.01).values).toEqual(close([0.03, 0.04]));
    expect(shifted(curve, 0.01, 2).values).toEqual(close([0.02, 0.04]));
    expect([shifted(0.02, 0.01), shifted(0.02, 0.01, 2)]).toEqual(close([0.03, 0.02]));
  });

  it("keeps its forwards in the calendar as it ages, even past its end", () => {
    const aged = agedCurve(agedCurve(curve, 0.5), 1);
    expect([meanOver(aged, 0, 0.5), meanOver(aged, 0.5, 3)]).toEqual(close([0.04, 0.03]));
    expect(cutAtPillars([aged, 0.1], 0, 3)).toEqual([0, 0.5, 3]);
    expect(integral(agedCurve(curve, 3), 1)).toBeCloseTo(0.03, 12);
    expect(pillarsOf([aged, 0.1, { times: [0.5, 2], values: [0, 0] }])).toEqual([0.5, 1, 2]);
  });
});

describe("a market", () => {
  const options = { models: [undefined, "escrowed", "proportional"], shapes: [undefined, "same", "different"] };
  const trades = seeds(40).map((seed) => onMarket(plainTrade(seed, 2), seed, options));

  it("has the discount factors and forwards of the definitions, on both sides of each ex-time", () => {
    for (const trade of trades) {
      const [found, expected] = [resolved(trade).market, marketOf(trade)];
      for (const time of [0, trade.maturity / 3, ...expected.breaks, trade.maturity]) {
        expect(market.discountFactor(found, time)).toBeCloseTo(expected.discount(time), 12);
        for (const [i, isCum] of [
          [0, false],
          [0, true],
          [1, false],
          [1, true],
        ]) {
          // prettier-ignore
          const escrow = expected.escrow(i, time, isCum);
          expect(market.escrow(found, i, time, isCum)).toBeCloseTo(escrow, 10);
          expect(market.forward(found, i, time, isCum)).toBeCloseTo(expected.risky(i, time, isCum) + escrow, 6);
        }
      }
    }
  });

  it("is flat between two times with the same discounting and covariance", () => {
    for (const trade of trades) {
      const [from, to, expected] = [trade.maturity / 4, trade.maturity, marketOf(trade)];
      const { rate, vols, correlation } = market.flatBetween(resolved(trade).market, from, to);
      expect(Math.exp(-rate * (to - from))).toBeCloseTo(expected.discount(to) / expected.discount(from), 12);
      const covariance = expected.covariance(0, 1, to) - expected.covariance(0, 1, from);
      expect(correlation[0][1] * vols[0] * vols[1] * (to - from)).toBeCloseTo(covariance, 8);
    }
  });

  // prettier-ignore
  const terms = {
    type: "put", spots: [100, 50], correlation: 0.5, strike: 70, maturity: 1, vols: 0.2,
    rateCurve: [[0.5, 0.02], [2, 0.03]], cashDividends: [[-0.1, 9, 9], [0, 9, 9], [0.25, 2, 0], [1, 0, 1], [1.1, 9, 9]],
  };
  const { market: paying } = resolved(terms);

  it("breaks at pillars, and at ex-times after today and up to maturity", () => {
    expect(market.exTimes(paying)).toEqual([0.25, 1]);
    expect(market.breakTimes(paying, 1)).toEqual([0, 0.25, 0.5, 1]);
  });

  it("has paid a dividend once its ex-time has come", () => {
    expect(agedMarket(paying, 0.25).cashDividends.schedules).toEqual([[], [{ time: 0.75, amount: 1 }]]);
  });

  it("moves one asset's curve alone", () => {
    expect(shiftedMarket(paying, "vols", 0.1, { asset: 1 }).vols).toEqual(close([0.2, 0.3]));
  });

  // prettier-ignore
  it.each([
    ["curves in proportion", [[0.5, 0.2, 0.3], [1, 0.3, 0.45]], true],
    ["curves that part only after maturity", [[1, 0.2, 0.3], [2, 0.3, 0.3]], true],
    ["curves that cross", [[0.5, 0.2, 0.3], [1, 0.3, 0.25]], false],
    ["variance that stands still", [[0.25, 0.4, 0.4], [1, 0.2, 0.2]], false],
  ])("knows whether one clock serves %s", (_, volCurve, expected) => {
    expect(market.hasCommonClock(resolved({ ...terms, vols: undefined, volCurve }).market, 1)).toBe(expected);
  });
});

describe("early exercise", () => {
  const option = { spots: [100], vols: 0.25, maturity: 1, exercise: "american" };
  const [call, put] = [{ ...option, type: "call", strike: 70 }, { ...option, type: "put", strike: 140 }]; // prettier-ignore
  const cashDividends = [[0.5, 4]];

  // prettier-ignore
  it.each([
    ["a call while forward rates stay positive", { ...call, rateCurve: [[0.5, 0.04], [1, 0.025]] }, false],
    ["a call once they turn negative", { ...call, rateCurve: [[0.5, 0.04], [1, 0.005]] }, true],
    ["a call with a dividend at expiry", { ...call, rate: 0.03, cashDividends: [[1, 1]] }, true],
    ["a call with a funding spread", { ...call, rate: 0.01, fundingSpread: 0.02 }, true],
    ["a quanto call that drifts down", { ...call, rate: 0.01, fxVols: 0.2, fxCorrelation: 0.6 }, true],
    ["a put with dividends and negative rates", { ...put, rate: -0.01, cashDividends }, false],
    ["a put whose zero rates are negative, but not its forwards", { ...put, rateCurve: [[0.5, -0.04], [1, -0.005]] }, true],
  ])("is judged rightly for %s", (_, trade, canPay) => {
    const [bermudan, european] = [{ exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75, 0.99] }, { exercise: "european" }];
    const premium = convolved({ ...trade, ...bermudan }).price - convolved({ ...trade, ...european }).price;
    expect([earlyExerciseCanPay(resolved(trade)), premium > 1e-5]).toEqual([canPay, canPay]);
  });
});
