import { expect } from "vitest";

/** The widest bar, as a share of notional, that a price with no tolerance may have and count as converged. */
const WIDEST = 1e-4;

/** The two error bars meet. Any price passes if either is wide enough, so this alone suits only a coarse level. */
export function expectCovers(estimate, expected, ownError = 0) {
  const figures = `${estimate.price} ± ${estimate.error} against ${expected} ± ${ownError}`;
  expect(Math.abs(estimate.price - expected), figures).toBeLessThanOrEqual(estimate.error + ownError);
}

/** Holds a result to a value from elsewhere: the two bars meet, and neither is over `widest` of the notional. */
export function expectWithin(result, expected, ownError = 0, widest = WIDEST) {
  expectCovers(result, expected, ownError);
  const share = Math.max(result.error, ownError) / result.notional;
  expect(share, `the bars ${result.error} and ${ownError}, as a share of notional`).toBeLessThanOrEqual(widest);
}

/** As `expectWithin`, and the bar of every coarser level holds too. */
export function expectEveryLevel(result, expected, ownError = 0, widest = WIDEST) {
  for (const step of result.steps) expectCovers(step, expected, ownError);
  expectWithin(result, expected, ownError, widest);
}

/** The first price is above the second by more than both bars. */
export function expectAbove(higher, lower) {
  expect(higher.price - higher.error).toBeGreaterThan(lower.price + lower.error);
}

/** Holds numbers, in any nesting, to within a share of the largest expected one. */
export function expectClose(found, expected, share, floor = 0) {
  const [got, want] = [[found].flat(3), [expected].flat(3)];
  const allowed = share * Math.max(floor, ...want.map(Math.abs));
  expect(got).toHaveLength(want.length);
  want.forEach((value, k) => expect(Math.abs(got[k] - value), `${got} against ${want}`).toBeLessThanOrEqual(allowed));
}
