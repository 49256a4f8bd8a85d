// Best-of and worst-of options with early exercise, against published intervals, a tree, and smaller problems.
import { describe, expect, it } from "vitest";
import { price } from "../../../src/library.js";
import { expectEveryLevel, expectWithin } from "../../support/pricing.js";
import { extrapolatedTree, KINDS, randomEarlyRainbow } from "../../support/rainbows.js";
import { fixture, seeds } from "../../support/trades.js";

const MARKET = { strike: 100, maturity: 1, rate: 0.05, exercise: "american" };
const TWO = { ...MARKET, spots: [97, 104], vols: [0.2, 0.3], dividends: [0.06, 0.03], correlation: 0.4 };

function expectMeets(trade, truth, tolerance = 1e-4) {
  const result = price({ ...trade, tolerance });
  expect(result.converged).toBe(true);
  expectEveryLevel(result, truth.price, truth.error, tolerance);
}

it.each(fixture("rainbows").filter(({ trade }) => trade.exercise))("lies in the interval of $id", (reference) => {
  const [accuracy, widest] = reference.trade.spots.length > 3 ? [{ level: 1 }, 2e-3] : [{ tolerance: 1e-4 }, 1e-4];
  const result = price({ ...reference.trade, ...accuracy });
  expect(result.error).toBeLessThanOrEqual(widest * result.notional);
  expect(Math.abs(result.price - reference.price)).toBeLessThanOrEqual(reference.error);
});

it.each(seeds(4, 4))("covers a tree's price of random trade %i", (seed) => {
  const trade = randomEarlyRainbow(seed, 2, { mild: true });
  expectMeets(trade, extrapolatedTree(trade, 400), 2e-4);
});

describe.each(KINDS)("a $type on the $payoff", (kind) => {
  const two = { ...TWO, ...kind };
  const tree = extrapolatedTree(two, 320);

  it("meets the tree", () => expectMeets(two, tree));

  it.each([
    ["opposite assets", { correlation: -1 }],
    ["a riskless asset", { vols: [0, 0.3] }],
    ["negative rates", { rate: -0.02, dividends: [-0.05, 0.01] }],
    ["uneven dates from today", { exercise: "bermudan", exerciseTimes: [0, 0.04, 0.5, 0.54] }],
  ])("meets the tree with %s", (_, change) => {
    expectMeets({ ...two, ...change }, extrapolatedTree({ ...two, ...change }, 200), 2e-4);
  });

  it("ignores two more assets that are too far off to lead", () => {
    const far = kind.payoff === "best" ? 22 : 450;
    const four = { spots: [97, far, 104, far], vols: [0.2, 0.25, 0.3, 0.2], dividends: [0.06, 0, 0.03, 0] };
    expectMeets({ ...two, ...four }, tree, 1e-3);
  });

  it("on identical assets is the American on one", () => {
    const one = { ...MARKET, type: kind.type, spots: [100], vols: 0.3, dividends: 0.06 };
    expectMeets({ ...one, ...kind, spots: [100, 100, 100], correlation: 1 }, price(one), 1e-5);
  });

  it("with no risk is the best of its exercise values", () => {
    const trade = { ...two, vols: 0, maturity: 30, strike: kind.type === "call" ? 60 : 160, dividends: [0.01, 0.03] };
    const values = seeds(30001).map((k) => {
      const assets = trade.spots.map((spot, i) => spot * Math.exp((-trade.dividends[i] * k) / 1000));
      const gain = (kind.payoff === "best" ? Math.max : Math.min)(...assets) - trade.strike * Math.exp(-k / 20000);
      return kind.type === "call" ? gain : -gain;
    });
    expectWithin(price(trade), Math.max(...values), 2e-3);
  });
});

it("exercises a call on the worst where the assets tie, even without dividends", () => {
  const trade = { ...TWO, type: "call", payoff: "worst", dividends: 0, strike: 90 };
  expectMeets(trade, extrapolatedTree(trade, 400));
  expect(price({ ...trade, level: 1 }).price).toBeGreaterThan(price({ ...trade, exercise: "european" }).price + 1);
});

it.each([
  { type: "call", payoff: "worst", strike: 53, rate: 0.009, dividends: [0.014, 0.058] },
  { type: "put", payoff: "best", strike: 124, rate: 0.053, dividends: [0.058, 0.044] },
])("exercises a $type on the $payoff today if its assets only drift from a tie", (terms) => {
  const trade = { ...MARKET, ...terms, spots: [100, 100], vols: 1e-7, correlation: 0, maturity: 5, level: 2 };
  expectEveryLevel(price(trade), Math.abs(trade.strike - 100), 1e-4, 5e-3);
});

it("prices a call on the best without dividends as its European", () => {
  const trade = { ...TWO, type: "call", payoff: "best", dividends: 0 };
  expect(price(trade).price).toBe(price({ ...trade, exercise: "european" }).price);
});

it("skips dates that are closer than its steps, and still covers the price", () => {
  const trade = {
    ...TWO,
    type: "put",
    payoff: "worst",
    exercise: "bermudan",
    exerciseTimes: seeds(100, 1).map((k) => k / 100),
  };
  expectMeets(trade, extrapolatedTree(trade, 400));
});

it("is sure of a put struck far above its assets", () => {
  const result = price({ ...TWO, type: "put", payoff: "worst", strike: 1e6, tolerance: 1e-3 });
  expect(result).toMatchObject({ price: 1e6 - 97, converged: true });
});

it("takes what today pays, deep in the money", () => {
  for (const change of [{}, { exercise: "bermudan", exerciseTimes: [0, 0.5] }]) {
    expect(
      price({ ...TWO, type: "put", payoff: "worst", spots: [20, 104], dividends: 0, tolerance: 1e-3, ...change }).price,
    ).toBe(80);
  }
});
