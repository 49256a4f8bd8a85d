// The quick kinds of `npm run check:errors`, on a few seeds. The other engines' own tests hold slices of theirs.
import { expect, it } from "vitest";
import { price } from "../../src/library.js";
import { earlyExercise } from "../support/early-oracles.js";
import { fixture, seeds } from "../support/trades.js";
import { byEstimator, judgeLevels, priceByEstimator } from "./estimators.js";
import { judge, summarise } from "./judge.js";
import { KINDS } from "./kinds.js";

it.each([
  ["basket of 4 to 64 alike", 4],
  ["basket by combination", 10],
  ["early exercise on 1", 24],
  ["geometric, early exercise", 6],
])("keeps every %s inside its bar", (name, count) => {
  const { draw, truth } = KINDS[name];
  const verdicts = seeds(count).map((seed) => judge(price(draw(seed)), truth(draw(seed), seed)));
  expect(summarise(verdicts)).toMatchObject({ trades: count, outside: 0, unconverged: 0 });
});

it("has an oracle for one asset that meets QuantLib's values", () => {
  for (const { trade, price: expected, error } of fixture("prices").filter(({ id }) =>
    /noisy-gamma|zero-rate/.test(id),
  )) {
    expect(Math.abs(earlyExercise(trade).price - expected)).toBeLessThan(error + 1e-8 * trade.strike);
  }
});

it("counts a miss of two bars as outside, and a bar of ten misses as that loose", () => {
  const result = { price: 1, error: 1e-5, notional: 1, converged: true };
  const verdicts = [2e-5, 1e-6, 1e-6].map((miss) => judge(result, { price: 1 + miss, error: 0 }));
  expect(summarise(verdicts)).toMatchObject({ outside: 1, worst: 2, "median bar/miss": 10 });
});

it("names the estimate of each level, and prices as the library does", () => {
  const trade = {
    type: "put",
    spots: [100, 90, 80],
    vols: [0.2, 0.3, 0.4],
    correlation: 0.5,
    strike: 90,
    maturity: 1,
    rate: 0,
  };
  const { steps, price: found } = priceByEstimator({ ...trade, tolerance: 1e-8 });
  expect(found).toBe(price({ ...trade, tolerance: 1e-8 }).price);
  expect(steps[0].estimator).toBe("tensor: a-priori bound");
  expect(steps.at(-2).estimator).toMatch(/^tensor: (decay|forecast)$/);
  expect(steps.at(-1).estimator).toBe("tensor: finer layers");
});

it("gives the factor on an estimate that would cover each share of its levels", () => {
  // Misses of 0.01, 0.02, … 2 bars, and a last bar too fine for the truth to measure.
  const steps = seeds(200, 1).map((level) => ({ estimator: "one", level, price: level / 100, error: 1 }));
  steps.push({ estimator: "other", level: 201, price: 0, error: 2e-9 });
  const table = byEstimator(judgeLevels({ steps, notional: 1 }, { price: 0, error: 1e-9 }));
  expect(table).toEqual({
    one: { levels: 200, last: 0, outside: 100, "50%": 1, "90%": 1.8, "99%": 2, "99.9%": "", worst: 2 },
  });
});
