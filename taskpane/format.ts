// Numbers as the pane writes them.

const MOST_DIGITS = 12;

/** The error to two digits, rounded up so that it still covers. */
export function formatError(error: number): string {
  if (error === 0) return "0";
  const nearest = Number(error.toPrecision(2));
  const exponent = Number(nearest.toExponential().split("e")[1]);
  const bound = nearest >= error ? nearest : nearest + 10 ** (exponent - 1);
  return bound < 1e-3 ? bound.toExponential(1) : String(Number(bound.toPrecision(2)));
}

/** The price down to the second digit of its error, so that rounding adds little to it. */
export function formatPrice(price: number, error: number): string {
  if (price === 0) return "0";
  if (error === 0) return String(Number(price.toPrecision(MOST_DIGITS)));
  const magnitude = (x: number) => Math.floor(Math.log10(Math.abs(x)));
  const decimals = Math.min(1 - magnitude(error), MOST_DIGITS - 1 - magnitude(price));
  return decimals > 14 ? price.toExponential(2) : price.toFixed(Math.max(decimals, 0));
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function formatDuration(ms: number): string {
  if (ms < 1) return "under 1 ms";
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}
