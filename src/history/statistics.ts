// Measures of a column that a few wild entries do not move.

/** The lower of the two in the middle, or NaN of none. */
export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? NaN;
}

/** The share of the items that pass a test, or NaN of none. */
export function share<T>(items: readonly T[], test: (item: T, i: number) => boolean): number {
  return items.filter(test).length / items.length;
}

/** The log changes from each positive value to the next. */
export function logChanges(values: readonly number[]): number[] {
  const positive = values.filter((value) => value > 0);
  return positive.slice(1).map((value, i) => Math.log(value / positive[i]));
}
