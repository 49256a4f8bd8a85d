// What assets are called where nothing names them.

/** @param index counted from 0 */
export function assetName(index: number): string {
  return `Asset ${index + 1}`;
}

/** The given names if there is one for each asset, and otherwise "Asset 1" and so on. */
export function assetNamesFor(count: number, given: readonly string[] = []): string[] {
  return Array.from({ length: count }, (_, i) => (given.length === count ? given[i] : assetName(i)));
}
