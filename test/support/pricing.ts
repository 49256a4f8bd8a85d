import { expect } from "vitest";

/** Holds a result to a value from elsewhere: the two error bars must meet. */
export function expectWithin(result, expected, ownError = 0) {
  const figures = `${result.price} ± ${result.error} against ${expected} ± ${ownError}`;
  expect(Math.abs(result.price - expected), figures).toBeLessThanOrEqual(result.error + ownError);
}

/** Holds numbers, in any nesting, to within a share of the largest expected one. */
export function expectClose(found, expected, share, floor = 0) {
  const [got, want] = [[found].flat(3), [expected].flat(3)];
  const allowed = share * Math.max(floor, ...want.map(Math.abs));
  expect(got).toHaveLength(want.length);
  want.forEach((value, k) => expect(Math.abs(got[k] - value), `${got} against ${want}`).toBeLessThanOrEqual(allowed));
}
