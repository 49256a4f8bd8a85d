// A volatility surface in cells. The trade's own reader lays it out; what is settled here is where it ends in a term
// sheet, and which other terms it overrides or is overridden by.
import { AssetNames } from "../terms/assets.js";
import { findTerm, requireTerm } from "../terms/names.js";
import { cellsOf, clean, isDatum, isTime, isWord } from "../terms/surface/cells.js";
import { isListHeader, roleOf, upright } from "../terms/surface/labels.js";
import { partsOf, quotesByAsset, surfaceAsset } from "../terms/surface/parts.js";
import type { Term } from "../terms/terms.js";
import { type Cell, filledLength, type Grid, isFilled, isSingle, transposed } from "../text/grid.js";
import { isSerial } from "../time/moment.js";
import type { Entry, Value } from "./entry.js";

export const VOL_SURFACE = requireTerm("volSurface");
const [MODEL, STICKY, VOLS] = ["model", "sticky", "vols"].map(requireTerm);

/** Labels that stand among the strikes when those run down the side. */
const BESIDE_STRIKES = /^(imp(lied)? ?)?(fwd|forward)( price)?$|^\d/i;

/**
 * How many rows of a term sheet a surface takes, its name's included, or 0 if it holds nothing. It may lie beside its
 * name, or below it, where words of its header such as expiry and strike must not pass for terms.
 * @param top the row of its name
 */
export function surfaceHeight(sheet: Grid, top: number, assetNames: readonly string[]): number {
  const names = new AssetNames(assetNames);
  const cellsAt = (i: number) => (sheet[i] ?? []).map((cell, j) => (i === top && j === 0 ? undefined : clean(cell)));
  const count = (row: readonly unknown[]) => row.filter((cell) => cell !== undefined).length;
  const isTerm = (word: string) => (findTerm(word.replace(/:$/, "")) ?? surfaceAsset(word)) !== undefined;
  const repeats = (i: number) => [i - 2, i - 1, i + 1, i + 2].some((k) => k > top && sheet[k]?.[0] === sheet[i][0]);
  const first = cellsAt(top);
  let [hasHead, hasData] = [isListHeader(first) || first.some(isDatum), first.some(isDatum)];
  let [hasBody, hasWordsDown] = [false, false];
  let end = top + 1;
  for (; end < sheet.length; end++) {
    const row = cellsAt(end);
    const [name] = row;
    const isData = row.some(isDatum);
    if (!isWord(name)) {
      if (hasBody && !isData && count(row) > 1 && !isListHeader(row)) break;
      hasBody ||= hasHead && isData;
    } else if (hasWordsDown && isData && count(row) > 1) {
      // T and K are tickers as well as terms.
      const isTicker = /^[A-Z][A-Z\d.]{0,3}$/.test(name) || (!isTerm(name) && /^[A-Z\d.^]{2,}\b/.test(name));
      const isKnown = names.find(name) !== undefined || repeats(end);
      if (!(isTerm(name) ? isTicker && isKnown : isKnown || isTicker || /^(call|put)$/i.test(name))) break;
      hasBody = true;
    } else if (hasBody) {
      if (!isData || isTerm(name) || !BESIDE_STRIKES.test(name)) break;
    } else if (
      isListHeader(row) ||
      (count(row) > 2 && row.some((cell) => roleOf(cell) === "asset") && row.some((cell) => roleOf(cell) === "expiry"))
    ) {
      hasWordsDown = true;
    } else {
      // No term's row starts with a number or a time, so the row above one is a header.
      const isFree = !isTerm(name) || (roleOf(name) !== undefined && findTerm(name)?.shape !== "table");
      const isAboveData = isFree && (count(row) === 1 ? !isData : isDatum(cellsAt(end + 1)[0]));
      const isLabel = roleOf(name) === "expiry" || roleOf(name) === "strike";
      const isTitle = !isTerm(name) && (!isData || BESIDE_STRIKES.test(name));
      if (surfaceAsset(name) ?? !(isAboveData || isTitle || (isLabel && count(row) > 2))) break;
    }
    hasHead ||= isData || isListHeader(row);
    hasData ||= isData;
  }
  return hasData && (hasBody || end > top + 1) ? end - top : 0;
}

/**
 * Whether a range that stands for `vols` is a surface. A curve for several assets has the same shape, but its header
 * holds names, and never prices around the spot or 100%.
 */
export function isSurfaceRange(range: Grid, spots: readonly Cell[]): boolean {
  if (range.length < 2 || range[0].length < 2) return false;
  const cells = upright(cellsOf(range));
  const words = cells.slice(0, 3).flat().filter(isWord);
  if (cells.some(isListHeader) || words.some((word) => word.length > 1 && roleOf(word) === "strike")) return true;
  return [cells, transposed(cells)].some((lines) => {
    const [[corner, ...edge], rows] = [lines.at(0) ?? [], lines.slice(1)];
    const isTimed = roleOf(corner) === "expiry" || rows.every(([time]) => isTime(time) || isSerial(time));
    if (isDatum(corner) || !isTimed || edge.length < 2 || !edge.every((cell) => isDatum(cell) && !isTime(cell)))
      return false;
    const numbers = edge.map(Number);
    // Tickers may be numbers, as in Tokyo.
    const mayBeNames =
      edge.length === spots.length && numbers.every((x) => Number.isInteger(x) && (x % 5 !== 0 || x > 999));
    const isAround = Math.min(...numbers) <= Number(spots[0]) && Math.max(...numbers) >= Number(spots[0]);
    return !mayBeNames && (isAround || edge.some((cell) => /^(1|100(\.0*)?%?|atm.*)$/i.test(String(cell))));
  });
}

export function readSurfaceCells({ cells, margin, sheet, asset }: Entry): Value {
  const typed = margin?.some(isFilled) ? cells.map((row, i) => [margin[i], ...row]) : cells;
  const filled = typed.flatMap((row) => row.filter(isFilled));
  const isText = filled.length === 1 && typeof filled[0] === "string" && (sheet !== undefined || isSingle(typed));
  const width = typed.reduce((most, row) => Math.max(most, filledLength(row)), 1);
  const rows = typed.map((row) => row.slice(0, width).map((cell): Cell | null => (isFilled(cell) ? cell : null)));
  while (rows.length > 1 && rows[rows.length - 1].every((cell) => cell === null)) rows.pop();
  const quotes = isText ? String(filled[0]) : rows;
  return asset === undefined ? quotes : [{ asset, quotes }];
}

type Read = (entry: Entry, assets: number) => Value;

const isFlat = ({ term }: Entry) => VOL_SURFACE.replaces?.includes(term.name) ?? false;
const isSurface = ({ term }: Entry) => term === VOL_SURFACE;
const lastIndex = (entries: readonly Entry[], is: (entry: Entry) => boolean) => entries.map(is).lastIndexOf(true);

/**
 * The entries without those that belonged to an overridden way of giving volatility: later `vols` end a surface and its
 * model, a later model ends the surface, and a surface ends the Black–Scholes of the `vols` before it.
 * @param counts whether a table is filled in
 */
export function withoutOutdated(
  all: readonly Entry[],
  read: Read,
  counts: (entry: Entry) => boolean,
): readonly Entry[] {
  if (!all.some(isSurface)) return all;
  const isOnly = !all.some((entry) => isFlat(entry) || (isSurface(entry) && counts(entry)));
  const entries = all.filter(
    (entry) => isOnly || !(isSurface(entry) || entry.term.name === "volCurve") || counts(entry),
  );
  const [surface, flat] = [lastIndex(entries, isSurface), lastIndex(entries, isFlat)];
  if (surface < 0) return entries;
  const chosen = lastIndex(entries, ({ term }) => term === MODEL);
  const model = chosen < 0 ? undefined : read(entries[chosen], 0);
  const without = (isGone: (term: Term, k: number) => boolean) => entries.filter(({ term }, k) => !isGone(term, k));
  if (chosen > surface && model !== "localvol") {
    const takesVols = VOLS.models?.some((one) => one === model);
    return without(
      (term, k) =>
        term === VOL_SURFACE ||
        (term === STICKY && k < chosen) ||
        (!takesVols && k < surface && isFlat(entries[k]) && term.name !== "covariance"),
    );
  }
  if (flat > surface) {
    return without(
      (term, k) =>
        term === VOL_SURFACE ||
        (k < flat && (term === STICKY || (term === MODEL && model === "localvol" && chosen < flat))),
    );
  }
  return without(
    (term, k) => (term === VOL_SURFACE && k < flat) || (term === MODEL && model === "blackscholes" && flat >= 0),
  );
}

/**
 * The surface that all its mentions make, and for assets that it leaves out the entry of the volatilities before it.
 * @param entries as `withoutOutdated` leaves them
 */
export function mergeSurfaces(
  entries: readonly Entry[],
  read: Read,
  assets: number,
  names?: readonly string[],
): { value: Value; flat?: Entry } {
  const values = entries.filter(isSurface).map((entry) => read(entry, assets));
  const parts = values.flatMap((value) => partsOf(value, assets));
  const value = values.length === 1 ? values[0] : parts;
  const flat = entries[lastIndex(entries, isFlat)] as Entry | undefined;
  if (!flat) return { value };
  const { own } = quotesByAsset(parts, new AssetNames(names), assets, true);
  if (!own.includes(undefined)) return { value };
  return { value, flat: { ...flat, varied: own.flatMap((one, asset) => (one ? asset : [])) } };
}
