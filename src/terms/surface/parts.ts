// Whose quotes are whose. A surface may come in parts, each for one asset or for all that it names, and later parts
// override earlier ones. No number is read here, so a fault in one asset's quotes fails only the trades that hold it.
import { show } from "../../errors.js";
import { attached } from "../../math/remembered.js";
import { assetName } from "../../text/assets.js";
import type { AssetNames } from "../assets.js";
import { findTerm } from "../names.js";
import { assetOf } from "../table.js";
import { type Cells, cellsOf, isRecord, isWord, refuse, SURFACE } from "./cells.js";
import { assetColumn, HEAD_ROWS, roleOf, upright } from "./labels.js";

export interface SurfacePart {
  /** A name, or a number from 1. */
  readonly asset?: string | number;
  readonly quotes: unknown;
  /** Whether it names no asset, and comes from a market of more assets than the trade has. */
  readonly isOfMarket?: boolean;
}

/** One asset's quotes. */
export interface OwnQuotes extends Omit<SurfacePart, "asset"> {
  /** Whether they are there for every asset, and name none. */
  readonly isForAll?: boolean;
}

/** What stands in the brackets of a name such as `volSurface[AAPL]`. Undefined for any other name. */
export function surfaceAsset(name: string): string | undefined {
  const [, term, asset] = (name.endsWith("]") && name.length < 120 && /^([^[]+)\[([^[]+)\]$/.exec(name)) || [];
  return term && findTerm(term)?.name === SURFACE ? asset.trim().replace(/^["'](.*)["']$/, "$1") : undefined;
}

export const isParts = (value: unknown): value is readonly SurfacePart[] =>
  Array.isArray(value) && Array.from(value).every((part) => isRecord(part) && "quotes" in part);

/** Whether a value is a list with a surface, or nothing, for each asset. */
function isOneEach(value: unknown): value is readonly unknown[] {
  const isSurface = (one: unknown) =>
    typeof one === "string" || (Array.isArray(one) && one.some((row) => Array.isArray(row) || isRecord(row)));
  return Array.isArray(value) && value.some(isSurface) && value.every((one) => !one || isSurface(one));
}

/** @param picked the names of the trade's assets, if it picks them from a market of so many */
export function partsOf(value: unknown, assets: number, picked?: readonly string[]): readonly SurfacePart[] {
  if (isParts(value)) return value;
  if (isRecord(value)) return Object.entries(value).flatMap(([asset, quotes]) => (quotes ? { asset, quotes } : []));
  if (!isOneEach(value)) return [{ quotes: value }];
  const isPicked = value.length !== assets && value.length === picked?.length;
  if (value.length !== assets && !isPicked) refuse(`is a list of ${value.length} surfaces, but spots has ${assets}.`);
  return value.flatMap((quotes, i) => (quotes ? { asset: isPicked ? picked[i] : assetName(i), quotes } : []));
}

interface Split {
  readonly cells: Cells;
  /** The rows under each label of a column of assets, with the header and without that column. */
  readonly byLabel?: ReadonlyMap<unknown, Cells>;
}

function split(value: unknown): Split {
  const cells = upright(cellsOf(value));
  const top = cells
    .slice(0, HEAD_ROWS)
    .findIndex((row) => assetColumn(row) >= 0 && row.some((cell) => roleOf(cell) === "expiry"));
  if (top < 0) return { cells };
  const column = assetColumn(cells[top]);
  const rest = (row: readonly unknown[]) => row.filter((_, j) => j !== column);
  const head = cells.slice(0, top + 1).map(rest);
  const byLabel = new Map<unknown, (readonly unknown[])[]>();
  for (const row of cells.slice(top + 1)) {
    const label = row[column];
    // Two lists, one below the other, each have the header. A remark has one cell.
    if (label === cells[top][column] || row.filter((cell) => cell !== undefined).length < 2) continue;
    if (label === undefined && byLabel.size > 0) {
      refuse(`the row ${show(rest(row).join(" ").trim())} has no asset. Name it in each row, or number it from 1.`);
    }
    if (label === undefined) head.push(rest(row));
    else (byLabel.get(label) ?? byLabel.set(label, [...head]).get(label))?.push(rest(row));
  }
  if (byLabel.size > 0 && head.length > top + 2) refuse("its first rows have no asset. Name it, or number it from 1.");
  // A chain may give each option's own symbol.
  const isOfOptions =
    byLabel.size > 0 &&
    [...byLabel.keys()].every((label) => /\d{6}.*[CP]|[CP] ?\d{2}/.test(String(label)) && String(label).length > 11);
  return isOfOptions ? { cells: cells.map(rest) } : { cells, byLabel };
}

const splitOnce = attached((value: object) => split(value));

/** Whether a surface says whose quotes it has, and so may have none for some assets. */
export function mayLeaveOut(value: unknown): boolean {
  return isParts(value) || isRecord(value) || isOneEach(value) || split(value).byLabel !== undefined;
}

/** Assets' places by the labels in a column. Labels of other assets are left out. */
function placesOf(labels: readonly unknown[], names: AssetNames, assets: number): Map<unknown, number> {
  const places = new Map<unknown, number>();
  for (const label of labels) {
    const place = names.find(String(label));
    if (place !== undefined) places.set(label, place);
  }
  const exact = new Set(places.values());
  // Beside tickers that are numbers, other numbers are tickers too.
  const mayCount = ![...places.keys()].some((label) => typeof label === "number");
  const near = new Map<number, unknown>();
  for (const label of labels.filter((one) => !places.has(one))) {
    const number = mayCount ? Number(/^(?:asset ?)?(\d{1,3})$/i.exec(String(label))?.[1]) : NaN;
    if (number >= 1 && number <= assets) places.set(label, number - 1);
    const place = exact.size < names.list.length && isWord(label) ? assetOf(label, names.list) : -1;
    if (place < 0 || exact.has(place) || places.has(label)) continue;
    if (near.has(place))
      refuse(
        `both ${show(near.get(place))} and ${show(label)} may be ${show(names.list[place])}. Use one's full name.`,
      );
    near.set(place, label);
    places.set(label, place);
  }
  if (names.list.length > 0 || !labels.some(isWord) || places.size > 0) return places;
  if (assets === 1 && labels.length === 1) return places.set(labels[0], 0);
  return refuse(
    `has quotes for ${show(labels.join(", "))}, but the spots have no names. Name them in a term sheet's header, or with names.`,
  );
}

/** The one asset that a title or a corner names. */
function titleOwner(cells: Cells, { list }: AssetNames): number | undefined {
  const titles =
    list.length > 1
      ? cells
          .slice(0, 3)
          .flat()
          .filter((cell) => isWord(cell) && cell.length > 1)
      : [];
  const named = new Set(titles.map((title) => assetOf(title, list)).filter((place) => place >= 0));
  return named.size === 1 ? [...named][0] : undefined;
}

function placeOf(asset: string | number, names: AssetNames, assets: number): number {
  const number = /^Asset (\d+)$/.exec(String(asset))?.[1];
  const place = names.find(asset) ?? (number ? Number(number) - 1 : names.place(`${SURFACE}[${asset}]`, asset));
  if (place >= 0 && place < assets) return place;
  return refuse(`there is no ${SURFACE}[${asset}], as assets are counted from 1 to ${assets}.`);
}

/** The quotes that one part has for each asset. */
function share(
  part: SurfacePart,
  { cells, byLabel }: Split,
  names: AssetNames,
  assets: number,
): (OwnQuotes | undefined)[] {
  const { asset } = part;
  const own = new Array<OwnQuotes | undefined>(assets).fill(undefined);
  const titled = byLabel ? undefined : titleOwner(cells, names);
  const place = asset === undefined ? titled : placeOf(asset, names, assets);
  if (titled !== undefined && titled !== place)
    refuse(`the quotes given for ${asset} are headed ${show(names.list[titled])}.`);
  if (!byLabel)
    return own.map((_, i) =>
      place === undefined ? { ...part, quotes: cells, isForAll: true } : i === place ? { quotes: cells } : undefined,
    );
  const labels = [...byLabel.keys()];
  const isLone = place !== undefined && labels.length === 1 && names.find(String(labels[0])) === undefined;
  for (const [label, i] of isLone ? [[labels[0], place] as const] : placesOf(labels, names, assets)) {
    const rows = byLabel.get(label) as Cells;
    const earlier = (own[i]?.quotes ?? []) as Cells;
    // One asset may be spelt in two ways. Their rows share the header.
    if ((place ?? i) === i) own[i] = { quotes: [...earlier, ...rows.filter((row, k) => row !== earlier[k])] };
  }
  if (place !== undefined && !own[place])
    refuse(`the quotes given for ${asset} are those of ${show(labels.join(", "))}.`);
  return own;
}

export interface ByAsset {
  /** Each asset's quotes, as cells, or undefined if it has none. */
  readonly own: readonly (OwnQuotes | undefined)[];
  /** Whether they were looked for in a list, where a name may be misspelt unseen. */
  readonly isListed: boolean;
}

/** @param isKept whether the parts' cells will not change, and so need splitting only once */
export function quotesByAsset(
  parts: readonly SurfacePart[],
  names: AssetNames,
  assets: number,
  isKept = false,
): ByAsset {
  // The one asset of a trade needs no name.
  const isLone =
    assets === 1 && names.list.length === 0 && new Set(parts.flatMap(({ asset }) => asset ?? [])).size === 1;
  let own = new Array<OwnQuotes | undefined>(assets).fill(undefined);
  let isListed = false;
  for (let k = parts.length - 1; k >= 0 && own.includes(undefined); k--) {
    const part = isLone && isWord(parts[k].asset) ? { ...parts[k], asset: 1 } : parts[k];
    const cells = isKept && Array.isArray(part.quotes) ? splitOnce(part.quotes) : split(part.quotes);
    const shared = share(part, cells, names, assets);
    own = own.map((later, i) => later ?? shared[i]);
    isListed ||= cells.byLabel !== undefined && part.asset === undefined;
  }
  return { own, isListed };
}

/** The parts of a market's surface for the assets at these places, in their order. */
export function partsAt({ own: market, isListed }: ByAsset, places: readonly number[]): SurfacePart[] {
  const own = places.map((place) => market[place]);
  const all = own.find((one) => one?.isForAll);
  const each = own.flatMap((one, i) => (one && !one.isForAll ? { asset: assetName(i), quotes: one.quotes } : []));
  if (all)
    return [{ quotes: all.quotes, isOfMarket: market.filter((one) => one?.isForAll).length > places.length }, ...each];
  return isListed && own.includes(undefined) ? [{ quotes: [["asset", "expiry", "strike", "vol"]] }, ...each] : each;
}
