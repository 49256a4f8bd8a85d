import { expect, it } from "vitest";
import { price } from "../../src/library.js";
import { validate } from "../../src/trade/validate.js";

const PUT = { type: "put", spots: [100], strike: 100, maturity: 1, rate: 0.05 };
const PLAIN = { ...PUT, vols: 0.2 };
const HESTON = { ...PUT, model: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
const SCOTT = { ...HESTON, model: "scott", v0: undefined, y0: -1.6, theta: -1.6 };
const KOU = { ...PLAIN, model: "kou", jumpIntensity: 1, jumpUpProbability: 0.5, jumpUpRate: 5, jumpDownRate: 5 };
const FX = { ...PLAIN, model: "fx", foreignRate: 0.01, rateKappa: 0.1, rateTheta: [0.04, 0.02], rateVols: 0.01 };
const BARRIER = { barrierType: "down-out", barrier: 80 };
const OUTER = { outerType: "call", outerStrike: 2, outerMaturity: 0.5 };
const assets = (count) => ({ spots: new Array(count).fill(100), correlation: 0 });

it.each([
  [{ ...HESTON, vols: 0.2 }, "vols: applies only when model is blackscholes, kou or fx, but it is heston"],
  [{ ...PLAIN, kappa: 2 }, "kappa: applies only when model is heston"],
  [{ ...HESTON, y0: 0.2, v0: undefined }, "y0: applies only when model is steinstein"],
  [{ ...HESTON, xi: undefined }, "xi: is required"],
  [{ ...HESTON, rank: 1 }, "rank: applies only when model is blackscholes"],
  [{ ...HESTON, theta: -0.1 }, "theta: the value is -0.1, but under heston must be at least 0"],
  [{ ...HESTON, rho: -70 }, "rho: the value is -70, but must be from -1 to 1. For -70% enter -0.7"],
  [{ ...HESTON, v0: 20, maturity: 10 }, "v0: volatility × √maturity is limited to 8"],
  [{ ...SCOTT, y0: 20 }, "for 20% enter -1.61"],
  [{ ...HESTON, spots: [1, 1] }, "correlation: is required with 2 assets"],
  [{ ...HESTON, ...assets(4) }, "spots: there are 4 assets, but model heston with european exercise is limited to 3"],
  [{ ...HESTON, ...assets(2), exercise: "american" }, "american exercise is limited to 1"],
  [{ ...HESTON, payoff: "best" }, "payoff: best is offered only when model is blackscholes"],
  [{ ...HESTON, method: "quadrature" }, "method: quadrature cannot price this trade"],
  [{ ...HESTON, timeScheme: "hpdg" }, "timeScheme: applies only when method is galerkin"],
  [{ ...KOU, exercise: "american" }, "exercise: must be european for model kou"],
  [{ ...KOU, ...BARRIER }, "barrierType: applies only when model is"],
  [{ ...KOU, jumpUpRate: 1 }, "jumpUpRate: the value is 1, but must be above 1"],
  [{ ...KOU, marketJumpUpRate: 3 }, "marketJumpIntensity: is required with marketJumpUpRate"],
  [{ ...FX, dividends: 0.01 }, "dividends: applies only when model is"],
  [{ ...FX, ...assets(2) }, "model fx with european exercise is limited to 1"],
  [{ ...FX, correlation: [[1]] }, "correlation: must be a 3 × 3 matrix, one row and column for each of exchange rate"],
  [{ ...FX, correlation: -0.6 }, "correlation: must be positive semidefinite"],
  [{ ...FX, rateVols: [1, 1] }, "rateVols: entry 1 is 1, which is 100% a year"],
  [{ ...FX, ...OUTER }, "outerType: applies only when model is"],
  [
    { ...PLAIN, barrier: 80 },
    "barrier: applies only when barrierType is down-out, up-out, down-in or up-in, but it is not given",
  ],
  [{ ...PLAIN, barrierType: "up-in" }, "barrier: is required"],
  [{ ...PLAIN, ...BARRIER, ...assets(2) }, "barrierType: is offered on one asset, but spots has 2"],
  [{ ...PLAIN, ...BARRIER, payoff: "worst" }, "barrierType: applies only when payoff is basket or geometric"],
  [{ ...PLAIN, ...BARRIER, rank: 1 }, "rank: "],
  [{ ...PLAIN, ...BARRIER, barrierType: "down-in", exercise: "american" }, "exercise: must be european for a knock-in"],
  [{ ...PLAIN, ...BARRIER, ...OUTER }, "outerType: a compound on a barrier option is not offered"],
  [{ ...PLAIN, ...OUTER, exercise: "american" }, "exercise: must be european for the inner option"],
  [{ ...PLAIN, ...OUTER, outerMaturity: 2 }, "outerMaturity: the value is 2, but must be at most the maturity, 1"],
])("%# is refused by name", (trade, message) => expect(() => price(trade)).toThrow(message));

it("reads names as people write them, and fills in what a model implies", () => {
  expect(validate({ ...PLAIN, "Barrier type": "Up-and-Out", barrier: 120 }).barrierType).toBe("up-out");
  expect(validate({ ...SCOTT, model: "Schöbel-Zhu", y0: -0.3, theta: 0.2 })).toMatchObject({
    model: "schobelzhu",
    vols: [0.3],
  });
  // prettier-ignore
  expect(validate(FX)).toMatchObject({ rateKappa: [0.1, 0.1], correlation: [[1, 0, 0], [0, 1, 0], [0, 0, 1]] });
});
