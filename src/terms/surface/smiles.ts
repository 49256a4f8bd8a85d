// From one asset's cells to its smiles: in order, without past expiries, and with one quote at each strike.
import { percent, rounded } from "../../errors.js";
import type { Smile } from "../../market/surface/surface.js";
import type { Range } from "../term.js";
import { type Cells, refuse } from "./cells.js";
import { readGrid } from "./grid.js";
import { type Setting, timeOf, type Typed, type TypedQuote, unitOf } from "./layout.js";
import { readList } from "./list.js";
import { readStrikes, type Strikes } from "./strikes.js";
import { placeOf, readVols } from "./vols.js";

/** Of one asset. */
const MAX_QUOTES = 10_000;
const MAX_EXPIRIES = 150;
/** Six hours, in years. Nearer expiries are one that was rounded in two ways, as 0.083 and 1M are. */
const SAME_EXPIRY = 0.25 / 365;
const SAME_STRIKE = 1e-7;
/** Repeated quotes may differ by half a point. More than a tenth that differ by more are two surfaces. */
const REPEATS = { gap: 0.005, share: 0.1 };
/** A surface that starts later than this has its expiries in days or months. */
const LATE_START = 5;

interface Point {
  readonly typed: TypedQuote;
  readonly strike: number;
  readonly vol: number;
}

/** Those to come, by their time. */
function byExpiry({ quotes, words }: Typed, { calendar, warn }: Setting): Map<TypedQuote["expiry"], number> {
  const unit = unitOf(words.expiry);
  const times = new Map<unknown, number>();
  for (const quote of quotes) {
    if (times.has(quote.expiry)) continue;
    if (quote.expiry !== undefined) times.set(quote.expiry, timeOf(quote.expiry, unit, calendar));
    else if (times.size > 0)
      refuse(
        `the quote of ${String(quote.vol)} at strike ${String(quote.strike)} has no expiry. Give each quote its own.`,
      );
    if (times.size > 10 * MAX_EXPIRIES)
      refuse(`has over ${times.size - 1} expiries, but the limit is ${MAX_EXPIRIES}.`);
  }
  if (quotes[0].expiry === undefined)
    warn("its first quotes have an expiry that is blank or 0, and are left out as expired.");
  const coming = [...times].filter(([, time]) => time > SAME_EXPIRY / 6).sort((a, b) => a[1] - b[1]);
  if (coming.length === 0) refuse("every expiry is today or past, but at least one must be to come.");
  coming.forEach((entry, k) => {
    if (k > 0 && entry[1] - coming[k - 1][1] < SAME_EXPIRY) entry[1] = coming[k - 1][1];
  });
  const count = new Set(coming.map(([, time]) => time)).size;
  if (count > MAX_EXPIRIES) refuse(`has ${count} expiries, but the limit is ${MAX_EXPIRIES}.`);
  const isWhole = coming.every(([cell, time]) => cell === time && Number.isInteger(time));
  const isLikeMonths = [3, 6].every((months) => times.has(months)) && !times.has(5) && coming.length > 2;
  if (isWhole && (coming[0][1] > LATE_START || isLikeMonths) && !/\b(years?|yrs)\b/.test(words.expiry)) {
    const last = coming[coming.length - 1][1];
    warn(
      `its expiries are read as years, up to ${last}. If they are days or months, say so in the header, or write ${last}D or ${last}M.`,
    );
  }
  return new Map(coming);
}

/** Of a call and a put at one strike, the one out of the money is the better quote. */
function outOfTheMoney(points: readonly Point[], money: number): readonly Point[] {
  const side = Math.sign(points[0].strike - money);
  const kept = points.filter(({ typed }) => typed.right !== (side < 0 ? "call" : "put"));
  return side === 0 || kept.length === 0 ? points : kept;
}

interface Clash {
  readonly typed: TypedQuote;
  readonly low: number;
  readonly high: number;
}

function smileOf(time: number, points: Point[], money: number, clashes: Clash[]): Smile {
  points.sort((a, b) => a.strike - b.strike);
  const [strikes, vols]: number[][] = [[], []];
  for (let k = 0, end = 1; k < points.length; k = end++) {
    while (end < points.length && points[end].strike <= points[k].strike * (1 + SAME_STRIKE)) end++;
    strikes.push(points[k].strike);
    if (end === k + 1) {
      vols.push(points[k].vol);
      continue;
    }
    const same = outOfTheMoney(points.slice(k, end), money);
    const distinct = [...new Set(same.map(({ vol }) => vol))].sort((a, b) => a - b);
    vols.push(distinct.reduce((sum, vol) => sum + vol) / distinct.length);
    const isPair = same.length === 2 && same[0].typed.right !== same[1].typed.right;
    if (distinct.length > 1 && !isPair)
      clashes.push({ typed: same[0].typed, low: distinct[0], high: distinct[distinct.length - 1] });
  }
  return { time, strikes, vols };
}

function reportClashes(clashes: Clash[], quotes: number, { warn }: Setting): void {
  if (clashes.length === 0) return;
  const [{ typed, low, high }] = clashes.sort((a, b) => b.high - b.low - (a.high - a.low));
  const more = clashes.length > 1 ? `, and ${clashes.length - 1} more are repeated too` : "";
  const found = `${placeOf(typed)} is given as both ${percent(low)} and ${percent(high)}${more}`;
  const wide = clashes.filter((clash) => clash.high - clash.low > REPEATS.gap).length;
  if (wide > REPEATS.share * quotes)
    refuse(`${found}. Keep one, or tell them apart in a column headed asset or call/put.`);
  warn(`${found}. The mean, ${rounded(50 * (low + high), 4)}%, is used.`);
}

/** Strikes are prices, unless the basis is the forward: those are still shares of it. */
export function readSmiles(cells: Cells, range: Range, setting: Setting): { smiles: Smile[]; basis: Strikes["basis"] } {
  const typed = readList(cells, setting) ?? readGrid(cells, setting);
  if (typed.quotes.length === 0) refuse("holds no quote, but needs at least one.");
  if (typed.quotes.length > MAX_QUOTES)
    refuse(`has ${typed.quotes.length} quotes, but the limit is ${MAX_QUOTES} for an asset.`);
  const times = byExpiry(typed, setting);
  const quotes = typed.quotes.filter(({ expiry }) => times.has(expiry));
  const bare = quotes.find(({ strike }) => strike === undefined);
  const labels = [...new Set(quotes.map(({ strike }) => strike ?? 0))];
  // An offset of 0 arrives as a blank.
  if (bare && !labels.some((label) => Number(label) < 0))
    refuse(`a quote of ${String(bare.vol)} at expiry ${String(bare.expiry)} has no strike.`);
  const { basis, values } = readStrikes(labels, typed.words.strike, setting);
  // To 12 digits, so that 110% of 100 is the very number that 110 is.
  const scaled = (x: number) =>
    basis === "price" ? x : Number((basis === "spot" ? x * setting.spot : x).toPrecision(12));
  const strikes = new Map(labels.map((label, k) => [label, values[k] && scaled(values[k])]));
  const used = quotes.filter(({ strike }) => strikes.get(strike ?? 0));
  const vols = readVols(used, typed.words.vol, range, setting);
  const points = new Map([...times.values()].map((time) => [time, [] as Point[]]));
  used.forEach((quote, k) => {
    const strike = strikes.get(quote.strike ?? 0) as number;
    if (vols[k]) points.get(times.get(quote.expiry) as number)?.push({ typed: quote, strike, vol: vols[k] });
  });
  const [money, clashes] = [basis === "forward" ? 1 : setting.spot, [] as Clash[]];
  const smiles = [...points]
    .filter(([, own]) => own.length > 0)
    .map(([time, own]) => smileOf(time, own, money, clashes));
  if (smiles.length === 0) refuse("holds no quote, but needs at least one.");
  reportClashes(
    clashes,
    smiles.reduce((count, smile) => count + smile.vols.length, 0),
    setting,
  );
  return { smiles, basis };
}
