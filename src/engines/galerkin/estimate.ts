// The error of the last of a sequence of stages. Their meshes are not nested, and the error changes sign erratically as
// it falls by a factor of 3 to 5 a stage, so nothing is extrapolated, and one small change alone is not believed.

/** The multiples of the last change, and of those before it, that the error is taken to be at least. */
const TRUST = [2, 1, 0.3];

export function errorOf(prices: readonly number[]): number {
  const last = prices.length - 1;
  return Math.max(...TRUST.slice(0, last).map((share, k) => share * Math.abs(prices[last - k] - prices[last - k - 1])));
}
