import { expect, test } from "vitest";
import {
  bandReach,
  checkBy,
  fittedSteps,
  nextRefinement,
  observedOrder,
  plottable,
  project,
} from "../../taskpane/result/convergence.js";

const stepsOf = (errors) => errors.map((error, i) => ({ level: i + 1, points: 10 ** i, price: 1, error, ms: 0 }));
const orderOf = (errors) => observedOrder(fittedSteps(plottable(stepsOf(errors))));

test("the observed order leaves out the levels whose error is only a bound", () => {
  expect(orderOf([9, 9, 9, 1e-3, 1e-5, 1e-7])).toBeCloseTo(2, 12);
  expect(orderOf([1, 1e-1, 1e-2])).toBeCloseTo(1, 12);
  expect([orderOf([9, 9, 9, 1e-3]), orderOf([9, 9]), orderOf([0])]).toEqual([undefined, undefined, undefined]);
});

test("the band plot has room for the last errors and not for a loose bound, and never has no height", () => {
  expect(bandReach(stepsOf([9, 9, 1e-5, 1e-6]))).toBe(1e-5);
  expect(bandReach([{ price: 0, error: 0 }])).toBeGreaterThan(0);
});

test.each([
  [{}, 9e-4, { term: "tolerance", value: 1e-6 }],
  [{ tolerance: 1e-4 }, 3e-6, { term: "tolerance", value: 1e-8 }],
  [{ level: 4 }, 1, { term: "level", value: 5 }],
  [{ level: 20 }, 1, "This is the finest level."],
  [{}, 0, expect.stringContaining("exact")],
])("%j with an error of %d on a notional of 100 is refined to %j", (trade, error, next) => {
  expect(nextRefinement(trade, { error, notional: 100, converged: true })).toEqual(next);
});

test("grids are seen along the two axes that were refined most", () => {
  const grids = [
    [[1], 8],
    [[1, 3], -2],
    [[1, 5], 1],
    [[1, 1, 3], 0.5],
    [[1, 1, 1, 3], -0.25],
  ];
  const { axes, cells } = project(grids.map(([nodes, contribution]) => ({ nodes, contribution })));
  expect(axes).toEqual([
    { axis: 1, nodes: [1, 3, 5] },
    { axis: 2, nodes: [1, 3] },
  ]);
  expect(cells.map((row) => row.map(({ size }) => size))).toEqual([
    [8.25, 2, 1],
    [0.5, 0, 0],
  ]);
});

test("a second engine is asked for no more than it can give", () => {
  const asked = (method, tolerance) => checkBy(method, { tolerance, level: 3 });
  expect(asked("combination", 1e-9)).toEqual({ method: "combination", tolerance: 1e-6 });
  expect(asked("paths", 1e-5)).toEqual({ method: "paths" });
  expect(asked("paths", 0.01).tolerance).toBe(0.01);
});
