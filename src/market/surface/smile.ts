// A rough reading of one expiry's quotes, for first guesses.

/** Linear between the quotes, and flat beyond them. @param strikes ascending */
export function quoteAt(strikes: readonly number[], vols: readonly number[], x: number): number {
  const k = strikes.findIndex((strike) => strike > x);
  if (k <= 0) return vols[k === 0 ? 0 : vols.length - 1];
  return vols[k - 1] + ((vols[k] - vols[k - 1]) * (x - strikes[k - 1])) / (strikes[k] - strikes[k - 1]);
}
