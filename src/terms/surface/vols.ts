// A surface's volatilities, as fractions or in percent. A few slips are left out and named; many are refused.
import { percent, rounded, show } from "../../errors.js";
import { readNumber } from "../../text/number.js";
import { USUAL_VOLS } from "../table-warnings.js";
import { MAX_VOL, type Range } from "../term.js";
import { describeRange, isInside } from "../values.js";
import { isTime, isWord, refuse, SURFACE } from "./cells.js";
import type { Setting, TypedQuote } from "./layout.js";
import { besideStrikes } from "./strikes.js";

/** More than this share of unreadable quotes is no slip of the hand. */
const MOST_SLIPS = 0.2;
/** Under a header in percent, a middle quote above this was typed in points, and was not formatted as a percentage. */
const LEAST_POINTS = 2;
/** Between this and that it could be either: a pegged currency's 0.9%, or a young stock's 90%. */
const DOUBTFUL_POINTS = 0.8;

export const placeOf = ({ expiry, strike }: TypedQuote) =>
  `the quote at expiry ${show(expiry)} and strike ${show(strike)}`;

function numberIn(cell: unknown, quote: TypedQuote): number {
  if (typeof cell === "number") return cell;
  return typeof cell !== "string" || isWord(cell) || isTime(cell)
    ? NaN
    : readNumber(SURFACE, cell, () => placeOf(quote));
}

const isBare = (cell: unknown) => typeof cell !== "string" || !cell.endsWith("%");

function median(values: readonly number[]): number {
  return (
    Float64Array.from(values.filter((x) => x > 0))
      .sort()
      .at(values.filter((x) => x > 0).length >> 1) ?? NaN
  );
}

function fault(quote: TypedQuote, vol: number, range: Range): string {
  const found = `${placeOf(quote)} is ${show(quote.vol)}`;
  if (Number.isNaN(vol)) return `${found}, but must be a number.`;
  if (vol < MAX_VOL || !isInside(vol / 100, range))
    return `${found}, but must be ${describeRange(range)}, where 1 is 100%.`;
  return `${found}, which is ${percent(vol)} a year. For ${rounded(vol)}% enter ${rounded(vol / 100)}, or if all are in percent put vol % in the header.`;
}

/** One for each quote, or NaN where it is left out. */
export function readVols(quotes: readonly TypedQuote[], words: string, range: Range, { warn }: Setting): number[] {
  const numbers = quotes.map((quote) => numberIn(quote.vol, quote));
  const saysPercent = /%|\b(points|pts)\b/.test(besideStrikes(words));
  const middle = saysPercent ? median(numbers.filter((_, k) => isBare(quotes[k].vol))) : NaN;
  const scaled = (cell: unknown, x: number) =>
    middle > LEAST_POINTS && isBare(cell) ? Number(`${x}e-2`) || x / 100 : x;
  if (middle > DOUBTFUL_POINTS && middle <= LEAST_POINTS) {
    warn(
      `under a header in percent, ${show(middle)} is read as ${percent(middle)}. For ${show(middle)}% enter ${rounded(middle / 100)}.`,
    );
  }
  const slips: number[] = [];
  const vols = quotes.map((quote, k) => {
    const bid = scaled(quote.vol, numbers[k]);
    const ask = quote.ask === undefined ? bid : scaled(quote.ask, numberIn(quote.ask, quote));
    const vol = (bid + ask) / 2;
    if (bid === 0 || ask === 0) return NaN;
    if (isInside(vol, range)) return vol;
    slips.push(k);
    return NaN;
  });
  const good = vols.filter((vol) => vol > 0);
  if (slips.length > 0) {
    // A listed chain shows a tiny volatility where it could imply none.
    const gross = slips.filter((k) => !(numbers[k] > 0 && numbers[k] < range.min));
    const k = gross[0] ?? slips[0];
    const problem = fault(quotes[k], scaled(quotes[k].vol, numbers[k]), range);
    if (good.length === 0 || gross.length > MOST_SLIPS * quotes.length) refuse(problem);
    warn(`${problem} It is left out${slips.length > 1 ? `, with ${slips.length - 1} more` : ""}.`);
  }
  if (good.filter((vol) => vol > USUAL_VOLS.max).length > good.length / 2) {
    const high = median(good);
    warn(
      `its middle quote is ${show(high)}, which is ${percent(high)} a year. For ${show(high)}% put vol % in the header.`,
    );
  }
  return vols;
}
