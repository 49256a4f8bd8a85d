import { describe, expect, it } from "vitest";
import { price } from "../../src/library.js";
import { levelSize } from "../../src/pricing/price.js";
import { validate } from "../../src/terms/validate.js";
import { seeds } from "../support/trades.js";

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
  [{ ...HESTON, ...assets(21) }, "spots: there are 21 assets, but model heston is limited to 20"],
  [{ ...HESTON, ...assets(2), exercise: "american" }, "american exercise with model heston is limited to 1"],
  [
    { ...SCOTT, payoff: "best" },
    "payoff: a best-of is not offered with model scott. It is offered with model blackscholes, model localvol, model heston or model kou.",
  ],
  [{ ...HESTON, method: "quadrature" }, "method: quadrature cannot price this trade"],
  [{ ...HESTON, timeScheme: "hpdg" }, "timeScheme: applies only when method is galerkin"],
  [
    { ...KOU, exercise: "american" },
    "exercise: american exercise is not offered with model kou. It is offered with model blackscholes,",
  ],
  [{ ...KOU, jumpUpRate: 1 }, "jumpUpRate: the value is 1, but must be above 1"],
  [{ ...KOU, marketJumpUpRate: 3 }, "marketJumpIntensity: is required with marketJumpUpRate"],
  [{ ...FX, dividends: 0.01 }, "dividends: applies only when model is"],
  [{ ...FX, ...assets(2) }, "model fx is limited to 1"],
  [{ ...FX, correlation: [[1]] }, "correlation: must be a 3 × 3 matrix, one row and column for each of exchange rate"],
  [{ ...FX, correlation: -0.6 }, "correlation: must be positive semidefinite"],
  [{ ...FX, rateVols: [1, 1] }, "rateVols: entry 1 is 1, which is 100% a year"],
  [{ ...FX, ...OUTER }, "outerType: applies only when model is"],
  [
    { ...PLAIN, barrier: 80 },
    "barrier: applies only when barrierType is down-out, up-out, down-in or up-in, but it is not given",
  ],
  [{ ...PLAIN, barrierType: "up-in" }, "barrier: is required"],
  [{ ...PLAIN, ...BARRIER, ...assets(21) }, "barrierType: there are 21 assets, but a knock-out is limited to 20"],
  [{ ...PLAIN, ...BARRIER, rank: 1 }, "rank: "],
  [
    { ...PLAIN, ...BARRIER, barrierType: "down-in", exercise: "american" },
    "exercise: american exercise is not offered with a knock-in. It is offered with a knock-out",
  ],
  [
    { ...PLAIN, ...BARRIER, ...OUTER },
    "outerType: a compound is not offered with a knock-out. It is offered without it",
  ],
  [{ ...PLAIN, ...OUTER, exercise: "american" }, "exercise: american exercise is not offered with a compound"],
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

describe("a geometric call that a random volatility makes infinite", () => {
  const POWER = { ...HESTON, type: "call", payoff: "geometric", spots: [1], strike: 1, kappa: 1, xi: 1, weights: -1 };
  const PAIR = { ...POWER, spots: [1, 1], weights: 1, rho: 0.3, maturity: 30 };
  const normal = (model, terms) => ({ ...POWER, model, v0: undefined, y0: 0.2, theta: 0.2, xi: 0.5, ...terms });
  const accepts = (trade) => expect(levelSize(trade).points).toBeGreaterThan(0);

  /** The time that b′ = w(w − 1)/2 + (ρξw − κ)b + ξ²b²/2 takes from 0 to infinity, by quadrature in atan b. */
  function explosion({ kappa, xi, rho, weights: w }) {
    const step = Math.PI / 2 / 4000;
    return seeds(4000).reduce((time, k) => {
      const b = Math.tan((k + 0.5) * step);
      return time + (step * (1 + b * b)) / ((w * (w - 1)) / 2 + (rho * xi * w - kappa) * b + (xi * b) ** 2 / 2);
    }, 0);
  }

  // The square of a normal volatility has twice its κ and ξ.
  const squared = (trade) => ({ ...trade, kappa: 2 * trade.kappa, xi: 2 * trade.xi });
  it.each(
    [
      [POWER],
      [{ ...POWER, weights: 2, rho: 0.9, kappa: 0.1 }],
      [{ ...POWER, weights: 6, exercise: "american" }],
      [{ ...POWER, barrierType: "up-in", barrier: 1.2 }],
      [{ ...POWER, spots: [1, 1], weights: [0.5, -1], correlation: 0 }, POWER],
      [normal("schobelzhu", { weights: -2 }), squared(normal("schobelzhu", { weights: -2 }))],
      // Where y is negative, the volatility rises with the asset.
      [normal("steinstein", { weights: 2 }), squared(normal("steinstein", { weights: 2, rho: 0.7 }))],
    ].map(([trade, like = trade]) => [trade, explosion(like)]),
  )("%# is refused from the time that it is", (trade, time) => {
    accepts({ ...trade, maturity: 0.95 * time });
    expect(() => price({ ...trade, maturity: 1.01 * time })).toThrow(
      new RegExp(`^weights: .* becomes infinite at ${Number(time.toPrecision(3))} years`),
    );
  });

  it("two copies of one asset explode as their product does", () => {
    const one = { ...POWER, weights: 2, rho: 1 };
    const copies = { ...PAIR, rho: 1, correlation: 1 };
    accepts({ ...copies, maturity: 0.93 * explosion(one) });
    expect(() => price({ ...copies, maturity: 0.98 * explosion(one) })).toThrow(
      /^weights: they are 1, 1, .* may become infinite/,
    );
  });

  it.each([
    { ...POWER, type: "put" },
    { ...POWER, xi: 0 },
    { ...POWER, v0: 0, theta: 0 },
    { ...POWER, kappa: 3 },
    { ...POWER, weights: 2 },
    { ...POWER, barrierType: "down-out", barrier: 0.8 },
    { ...POWER, outerType: "put", outerStrike: 0.1, outerMaturity: 29 },
    { ...PAIR, correlation: 0 },
    // Two copies of one asset, whose ratio never moves, though the inverse of either has no mean.
    { ...PAIR, weights: [1, -1], rho: -1, correlation: 1 },
    { ...normal("schobelzhu"), spots: [1, 1], weights: [1, -1], rho: -1, correlation: 1 },
    { ...PAIR, correlation: -0.5 },
    { ...PAIR, weights: [0.5001, 0.5], xi: [2, 0.1], rho: -0.5, correlation: 1 },
  ])("%# stays finite, and is not refused", (trade) => accepts({ ...trade, maturity: 30 }));
});
