import { expect, it } from "vitest";
import { planLevels, refineToError, refineToLevel, WORK_LIMIT } from "../../src/methods/refine.js";

/** Level n costs cost × 2ⁿ, and has the error rate⁻ⁿ. */
function scheme({ price = 1, rate = 2, cost = 1, levels = Infinity, floor = 0 }) {
  let [planned, absorbed] = [0, 0];
  return {
    problem: { kernel: "made up" },
    floor,
    plan: () => (planned < levels ? { jobs: [{ cost: cost * 2 ** ++planned }], points: planned } : undefined),
    absorb: () => ({ price, error: rate ** -++absorbed }),
  };
}

function run(computation) {
  let [state, work] = [computation.next(), 0];
  while (!state.done) {
    work += state.value.jobs[0].cost;
    state = computation.next({ values: [[0]], ms: 1 });
  }
  return { ...state.value, work };
}

const unchanged = (estimate) => estimate;
const toError = (schemes, target) => run(refineToError(schemes.values(), target, unchanged));

it("stops at the first level that meets the target", () => {
  expect(toError([scheme({})], 0.1).steps.map((step) => step.error)).toEqual([0.5, 0.25, 0.125, 0.0625]);
});

it("stops before the work limit, not after it", () => {
  const { work, error } = toError([scheme({ cost: WORK_LIMIT / 100 })], 1e-9);
  expect([work, error]).toEqual([0.62 * WORK_LIMIT, 1 / 32]);
});

it("goes past an error that is enough only while that is cheap", () => {
  const errorAt = (cost) => run(refineToError([scheme({ cost })].values(), 1e-3, unchanged, 0.1)).error;
  expect([1, 1e6, 1e8].map(errorAt)).toEqual([2 ** -10, 2 ** -7, 2 ** -4]);
});

it("solves the first level even past the work limit", () => {
  expect(toError([scheme({ cost: WORK_LIMIT })], 1e-9).steps).toHaveLength(1);
});

it("stops once only rounding is left", () => {
  expect(toError([scheme({ rate: 10, floor: 2e-3 })], 1e-9).steps).toHaveLength(3);
});

it("lets a later scheme take over from a slow one", () => {
  const fast = scheme({ rate: 8, cost: 1e6 });
  expect(toError([scheme({ rate: 1.1, cost: 1e6 }), fast], 1e-6).scheme).toBe(fast);
});

it("covers both schemes when their error bars do not meet", () => {
  const { error } = toError([scheme({ rate: 4, cost: 1e7 }), scheme({ price: 3, cost: 1e7 })], 1e-4);
  expect(error).toBeGreaterThan(2);
});

it("ends on a more certain level only if the later ones agree with it", () => {
  const ending = (lastPrice) => {
    const estimates = [
      [1, 0.5],
      [1, 0.01],
      [lastPrice, 0.02],
    ].map(([price, error]) => ({ price, error }));
    return toError([{ ...scheme({ levels: 3 }), absorb: () => estimates.shift() }], 1e-9);
  };
  expect(ending(1.02)).toMatchObject({ price: 1, error: 0.01 });
  expect(ending(1.04)).toMatchObject({ price: 1.04, error: 0.02 });
});

it("repeats a scheme's finest level past its end", () => {
  const short = scheme({ levels: 2 });
  const { steps } = run(refineToLevel(short, planLevels(short, 4).plans, 4, unchanged));
  expect(steps.map(({ level, error }) => [level, error])).toEqual([
    [1, 0.5],
    [2, 0.25],
    [3, 0.25],
    [4, 0.25],
  ]);
});

it("never passes on a price that is not a number", () => {
  expect(() => toError([scheme({ price: NaN })], 1)).toThrow("NaN");
});
