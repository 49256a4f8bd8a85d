// Numbers as the pane writes them.

const MOST_DIGITS = 12;
/** With more, a number is written with an exponent. */
const MOST_DECIMALS = 14;
/** For a price whose error is not known. */
const USUAL_DIGITS = 6;

/** The error to two digits, rounded up so that it still covers. */
export function formatError(error: number): string {
  if (error === 0) return "0";
  if (!Number.isFinite(error)) return "unknown";
  const nearest = Number(error.toPrecision(2));
  const exponent = Number(nearest.toExponential().split("e")[1]);
  const bound = nearest >= error ? nearest : nearest + 10 ** (exponent - 1);
  return bound < 1e-3 ? bound.toExponential(1) : String(Number(bound.toPrecision(2)));
}

/** The price down to the second digit of its error, so that rounding adds little to it. */
export function formatPrice(price: number, error: number): string {
  if (price === 0) return "0";
  if (error === 0) return String(Number(price.toPrecision(MOST_DIGITS)));
  if (!Number.isFinite(error)) return formatNumber(price, USUAL_DIGITS);
  const magnitude = (x: number) => Math.floor(Math.log10(Math.abs(x)));
  const decimals = Math.min(1 - magnitude(error), MOST_DIGITS - 1 - magnitude(price));
  if (decimals <= MOST_DECIMALS) return price.toFixed(Math.max(decimals, 0));
  return price.toExponential(Math.max(decimals + magnitude(price), 0));
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function formatDuration(ms: number): string {
  if (ms < 1) return "under 1 ms";
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** To so many significant digits, with an exponent only where plain digits would be long. */
export function formatNumber(x: number, digits = 4): string {
  const rounded = Number(x.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential().replace("+", "");
}

export function formatPercent(share: number, decimals = 1): string {
  return `${Number((100 * share).toFixed(decimals))}%`;
}

/** The same with its trailing zeros, so that a column lines up. */
export function formatDigits(x: number, digits = 4): string {
  const size = Math.abs(x);
  if (size === 0 || size >= 10 ** (digits - 1)) return formatNumber(x, digits);
  return size < 1e-3 ? x.toExponential(digits - 1) : x.toPrecision(digits);
}

/** With a true minus sign, which is as wide as a digit. */
export const withMinus = (text: string) => text.replace(/^-/, "−");

/** A change, which says so by its sign. */
export const withSign = (text: string) => (parseFloat(text) > 0 ? `+${text}` : withMinus(text));

export function formatDecimals(x: number, decimals: number): string {
  const text = x.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return withMinus(/[1-9]/.test(text) ? text : text.replace("-", ""));
}

/** Money or a Greek, to four digits or to the unit, and with an exponent only if it is next to nothing. */
export function formatAmount(x: number): string {
  const size = Math.abs(Number(x.toPrecision(4)));
  if (size < 1e-6) return withMinus(formatDigits(x, 2));
  return formatDecimals(x, Math.max(0, 3 - Math.floor(Math.log10(size))));
}

/** Smaller amounts of money are written with more than cents. */
const LEAST_IN_CENTS = 10;

/** To the cent, or to the second digit of a larger error. */
export function formatMoney(x: number, error = 0): string {
  if (Math.abs(x) < LEAST_IN_CENTS) return formatAmount(x);
  return formatDecimals(x, Math.max(0, Math.min(2, 1 - Math.floor(Math.log10(error)))));
}

/** The error beside such an amount, rounded up to a cent. */
export const formatMoneyError = (x: number, error: number) =>
  formatError(Math.abs(x) < LEAST_IN_CENTS ? error : Math.max(error, 0.01));

/** Numbers to the same decimals, so that they line up and the small ones take no more room than the largest, which has `digits`. */
export function formatColumn(values: readonly number[], digits?: number): string[] {
  const largest = values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  if (largest < 1e-6) return values.map(formatAmount);
  const decimals = Math.max(0, (digits ?? (largest < 0.1 ? 3 : 4)) - 1 - Math.floor(Math.log10(largest)));
  return values.map((x) => formatDecimals(x, decimals));
}

/** A power of ten. Superscripts are missing from some fonts. */
export function formatPower(exponent: number): string {
  return exponent >= 0 && exponent < 12
    ? `${10 ** (exponent % 3)}${["", "k", "M", "G"][Math.floor(exponent / 3)]}`
    : `1e${exponent}`;
}

/** A count known by its base-10 logarithm, which may be past the largest number. */
export function formatHugeCount(log10: number): string {
  if (log10 < 12) return formatCount(Math.round(10 ** log10));
  const exponent = Math.floor(log10 + Math.log10(10 / 9.95));
  return `${(10 ** (log10 - exponent)).toFixed(1)}e${exponent}`;
}
