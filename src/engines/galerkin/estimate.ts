// The error of the last of a sequence of stages. Their meshes are not nested, and the error changes sign erratically as
// it falls, so nothing is extrapolated, and one small change alone is not believed.

interface Trust {
  /** The multiples of the last change, and of those before it, that the error is taken to be at least. */
  readonly changes: readonly number[];
  /** A further factor while there are only two changes, between spaces too coarse to show a trend. */
  readonly atFirst: number;
}

/** The error falls by a factor of about 4 a stage; with several volatility factors, of about 2. */
const USUAL: Trust = { changes: [2, 1, 0.3], atFirst: 3 };
const SEVERAL_FACTORS: Trust = { changes: [2, 1.5, 0.5, 0.05], atFirst: 5 };

/** @param factors the model's axes that are not log prices */
export function errorOf(prices: readonly number[], factors: number): number {
  const { changes, atFirst } = factors > 1 ? SEVERAL_FACTORS : USUAL;
  const last = prices.length - 1;
  const bounds = changes.slice(0, last).map((share, k) => share * Math.abs(prices[last - k] - prices[last - k - 1]));
  return (last > 2 ? 1 : atFirst) * Math.max(...bounds);
}
