import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/index.js";
import { crankNicolson } from "../support/crank-nicolson.js";
import { displacedSurface } from "../support/displaced.js";
import { raggedSurface } from "../support/smile-trades.js";

const STILL = { rate: 0, method: "combination" } as const;
const DISPLACED = { ...STILL, spots: [100], volSurface: displacedSurface([0.24], () => 100) };
/** With a slice of next to no volatility, between 0.3 and 0.55 years. */
const RAGGED = { ...STILL, spots: [100], volSurface: raggedSurface(1, 1, true) };

function expectCovered(terms) {
  const [result, truth] = [price(terms), crankNicolson(terms, 1)];
  expect(result).toMatchObject({ method: "combination", converged: true });
  expect(Math.abs(result.price - truth.price)).toBeLessThan(result.error + truth.error);
}

describe("other contracts on a ragged surface", () => {
  const option = { ...RAGGED, type: "put", strike: 100, maturity: 0.6, rate: 0.04 };
  const note = {
    type: "note",
    strike: 1,
    coupon: 0.02,
    observationTimes: [0.35, 0.5, 0.6],
    couponBarrier: 0.9,
    knockIn: 0.8,
  };

  it.each(
    Object.entries({
      "an American with a dividend": { exercise: "american", cashDividends: [[0.2, 2]] },
      "a quanto knock-in with a rebate": {
        barrierType: "down-in",
        barrier: 80,
        rebate: 2,
        fxVols: 0.2,
        fxCorrelation: 0.7,
      },
      "a digital with a barrier on dates": {
        payout: 10,
        barrierType: "down-out",
        barrier: 85,
        barrierTimes: [0.3, 0.6],
      },
      "a compound": { outerType: "call", outerStrike: 4, outerMaturity: 0.4 },
      "a callable note with memory": { ...note, memory: true, callTimes: [0.35], barrierTimes: "continuous" },
    }),
  )("%s", (_, terms) => expectCovered({ ...option, ...terms }));

  it("exercises a quanto call early, though at the money its forward grows faster than cash", () => {
    const quanto = { fxVols: 0.5, fxCorrelation: 1, assetRates: 0.125 };
    const call = { ...DISPLACED, ...quanto, type: "call", strike: 40, spots: [100], maturity: 2 } as const;
    const american = { ...call, exercise: "american" } as const;
    expectCovered(american);
    expect(price(american).price).toBeGreaterThan(price(call).price + 0.05);
  });
});

it("gives an American on a flat surface the delta and gamma of the lognormal one", () => {
  const put = { type: "put", exercise: "american", spots: [100], strike: 105, maturity: 0.75, rate: 0.05 } as const;
  const quotes = [0.5, 1].flatMap((expiry) => [70, 85, 100, 115, 130].map((strike) => [expiry, strike, 0.25]));
  const found = greeks({ ...put, volSurface: [["expiry", "strike", "vol"], ...quotes] });
  const flat = greeks({ ...put, vols: 0.25 });
  expect(found.delta[0] / flat.delta[0]).toBeCloseTo(1, 3);
  expect(Math.abs(found.gamma[0][0] / flat.gamma[0][0] - 1)).toBeLessThan(5e-3);
  expect(found.greeksError).toBeLessThan(5e-3);
});
