// The quick kinds of `npm run calibrate`, on a few seeds. The other engines' own tests hold slices of theirs.
import { expect, it } from "vitest";
import { price } from "../../src/library.js";
import { earlyExercise } from "../support/early-oracles.js";
import { fixture, seeds } from "../support/trades.js";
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
