// A list of strikes as people write it: prices, or percentages of spot. A cell that shows 90% reaches a function as 0.9.
import { isLabel, readNumber } from "../text/number.js";
import { PricingError, rounded, show } from "../errors.js";
import { covers, isLikeShares } from "./surface/strikes.js";

/** Where the middle strike lies, as a share of spot, if the strikes are shares. */
const USUAL = { min: 0.25, max: 2.5 };
/** As a price, the middle strike is doubtful this many times above or below the spot, and then out of the question. */
const FAR = { doubtful: 2, absurd: 10 };

const isAtTheMoney = (entry: number | string) => /^\s*atm\s*$/i.test(String(entry));
const isPercent = (entry: number | string) => String(entry).includes("%") || isAtTheMoney(entry);
const isUsual = (share: number) => share >= USUAL.min && share <= USUAL.max;

/** What one unit of the bare numbers stands for. */
function unitOf(numbers: readonly number[], spot: number): number {
  const middle = [...numbers].sort((a, b) => a - b)[numbers.length >> 1];
  const ratio = Math.max(middle / spot, spot / middle);
  if (ratio > FAR.absurd) return isUsual(middle) ? spot : isUsual(middle / 100) ? spot / 100 : 1;
  // As in a surface, round numbers on both sides of 100 that miss the spot may be percentages.
  const whole = isLikeShares(numbers, 100) && !covers(numbers, spot) ? 100 : 1;
  if (whole === 1 && !(ratio > FAR.doubtful && isUsual(middle))) return 1;
  const found = `with a spot of ${show(spot)}, ${show(middle)} may be a price or a share of the spot`;
  const [asShare, asPrice] = [(100 * middle) / whole, (100 * middle) / spot].map((x) => `"${rounded(x)}%"`);
  throw new PricingError("strikes", `${found}. Enter text: ${asPrice} for the price, or ${asShare} for the share.`);
}

export function readStrikes(entries: readonly (number | string)[], spot: number): number[] {
  const numbers = entries.map((entry, k) => {
    if (isAtTheMoney(entry)) return 1;
    const value = isLabel(entry) ? NaN : readNumber("strikes", entry, () => `entry ${k + 1}`);
    if (value > 0 && value < Infinity) return value;
    const rule = "must be a price above 0, or a percentage of spot such as 90%";
    throw new PricingError("strikes", `entry ${k + 1} is ${show(entry)}, but ${rule}.`);
  });
  const unit = unitOf(
    numbers.filter((_, k) => !isPercent(entries[k])),
    spot,
  );
  return numbers.map((value, k) => value * (isPercent(entries[k]) ? spot : unit));
}
