import { describe, expect, it } from "vitest";
import { layoutOf } from "../../src/engines/adi/layout.js";
import { nodesOf } from "../../src/engines/adi/mesh.js";
import { Sweep } from "../../src/engines/adi/sweep.js";
import { gridsOf } from "../support/adi.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose } from "../support/pricing.js";
import { stulz } from "../support/rainbows.js";
import { resolved } from "../support/resolved.js";

function sweepOf(terms, fineness, fields) {
  const trade = resolved(terms);
  const layout = layoutOf(trade);
  return new Sweep(trade, layout, layout.meshes.map((mesh) => nodesOf(mesh, fineness)), fields); // prettier-ignore
}

const extrapolated = (value, fineness) => (4 * value(2 * fineness) - value(fineness)) / 3;

it("carries every field over a dividend, and lets a date move value between them", () => {
  const market = { spots: 100, vols: 0.2, rate: 0.05, cashDividends: [[0.5, 4]], dividendModel: "spot" };
  const terms = { ...market, type: "put", strike: 100, maturity: 1, exercise: "bermudan", exerciseTimes: [0.25] };
  const sweep = sweepOf(terms, 4, 2);
  const [cash, share] = sweep.steppers.map(({ u }) => u);
  sweep.run(4, {
    onDate({ to }, _before, [prices]) {
      if (to === 1) cash.fill(10);
      if (to === 1) share.set(prices);
      if (to === 0.25) share.forEach((value, j) => (cash[j] += 2 * value));
    },
  });
  const prepaid = 100 - 4 * Math.exp(-0.025);
  expectClose([sweep.read(0).price, sweep.read(1).price], [10 * Math.exp(-0.05) + 2 * prepaid, prepaid], 1e-6);
});

it("follows the diagonal under a strong correlation", () => {
  const exchange = { type: "call", spots: [100, 95], weights: [1, -1], strike: 0, maturity: 1, rate: 0 };
  const { value } = gridsOf({ ...exchange, vols: [0.3, 0.2], correlation: 0.95 });
  const margrabe = blackScholes({
    ...exchange,
    spots: [100],
    weights: [1],
    strike: 95,
    vols: [0.016 ** 0.5],
    dividends: 0,
  });
  expectClose(
    extrapolated((m) => value([m, m, m]), 3),
    margrabe,
    3e-4,
  );
});

it("stays stable along the ridges of three correlated assets", () => {
  const put = { type: "put", payoff: "best", spots: [100, 100, 100], vols: 0.25, correlation: 0.8, strike: 110 };
  const terms = { ...put, maturity: 1, rate: 0.05, exercise: "american" };
  // The lattices give 10.52 ± 0.015.
  expectClose(gridsOf(terms).value([3, 3, 3, 3]), 10.52, 5e-3);
});

describe("kinks that cross two axes leave a grid of second order", () => {
  const pair = { spots: [100, 93], weights: [1, 1], vols: [0.3, 0.2], dividends: [0.01, 0.03], correlation: 0.4 };

  it.each([
    ["call", "best"],
    ["put", "best"],
    ["call", "worst"],
    ["put", "worst"],
  ])("a %s on the %s", (type, payoff) => {
    const terms = { ...pair, type, payoff, strike: 97, maturity: 1, rate: 0.04 };
    const { value } = gridsOf(terms);
    expect(Math.abs(extrapolated((m) => value([m, m, m]), 3) - stulz(terms))).toBeLessThan(1.5e-4);
  });
});
