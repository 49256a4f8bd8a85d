// The assets of one or more ranges or files: those that the user picks or else all, each with its name.
import { assetName } from "../text/assets.js";
import { PricingError, show } from "../errors.js";
import { foldName } from "../terms/names.js";
import { PRICES } from "./cell.js";
import { checkOneEach, type Choice, isOpen } from "./choose.js";
import { fieldOf } from "./fields.js";

export interface Candidate extends Choice {
  /** The range or file that it is in, from 0. */
  readonly source: number;
}

export interface Asset extends Candidate {
  readonly name: string;
}

const NAMES_SHOWN = 8;

const stem = (path: string) => path.replace(/^.*[\\/]|\.(csv|tsv|txt)$/gi, "");

/** A file of one asset that says no more than "Close" gives its own name. */
function nameAll(candidates: readonly Candidate[], files: readonly (string | undefined)[]): Asset[] {
  const open = files.map((_, k) => candidates.filter((candidate) => candidate.source === k && isOpen(candidate)));
  const isAlone = candidates.length === 1;
  let count = 0;
  return candidates.map((candidate) => {
    const { asset, series, source } = candidate;
    const place = isOpen(candidate) ? assetName(count++) : "";
    const file = files[source];
    const isVague = !series.heading || fieldOf(series.heading) !== undefined;
    if (asset !== undefined) return { ...candidate, name: asset };
    if (isVague && file && open[source].length === 1 && !isAlone) return { ...candidate, name: stem(file) };
    const isShared =
      isVague && open.flat().some((other) => other !== candidate && other.series.heading === series.heading);
    return { ...candidate, name: (isShared ? "" : series.heading) || place || series.heading };
  });
}

function refuseUnknown(item: string, all: readonly Asset[]): never {
  const names = [...all.filter(isOpen).map(({ name }) => name), ...all.map(({ series }) => series.heading)];
  const known = [...new Set(names)].filter(Boolean);
  const list = known.slice(0, NAMES_SHOWN).join(", ") + (known.length > NAMES_SHOWN ? "…" : "");
  throw new PricingError(
    "columns",
    `${show(item)} is no asset, heading or number of a column of prices. There are: ${list}`,
  );
}

/** Each item names an asset, or else a column by its heading or number. Columns named beside assets are their fields. */
function pick(all: readonly Asset[], items: readonly string[]): Asset[] {
  const found = items.map((item) => {
    const is = (text: string) => foldName(text) === foldName(item);
    const tests: [boolean, (asset: Asset) => boolean][] = [
      [false, ({ series, asset, field }) => (asset !== undefined || field !== undefined) && is(series.heading)],
      [true, (asset) => isOpen(asset) && is(asset.name)],
      [false, ({ series }) => is(series.heading) || is(String(series.column))],
      // AAPL for "AAPL US Equity" and "AAPL.O".
      [true, (asset) => isOpen(asset) && is(asset.name.split(/[\s.]/)[0])],
      [true, ({ name }) => is(name)],
    ];
    const [isAsset, test] = tests.find(([, test]) => all.some(test)) ?? refuseUnknown(item, all);
    return { isAsset, matches: all.filter(test) };
  });
  const fields = found.flatMap(({ isAsset, matches }) => (isAsset ? [] : matches));
  const isSibling = (a: Asset, b: Asset) => a.source === b.source && a.name === b.name;
  const assets = found.flatMap(({ isAsset, matches }) => (isAsset ? matches : []));
  const isField = (matches: readonly Asset[]) => matches.some((a) => assets.some((b) => isSibling(a, b)));
  const picked = found.flatMap(({ isAsset, matches }) => {
    if (!isAsset) return isField(matches) ? [] : matches;
    return matches.flatMap((asset) => {
      const own = fields.filter((field) => isSibling(field, asset));
      return own.length > 0 ? own : asset;
    });
  });
  return [...new Set(picked)].map((asset, k, list) => {
    const hasTwin = list.some((other) => other !== asset && isSibling(other, asset));
    const name = hasTwin ? `${asset.name} ${asset.series.heading}`.trim() : asset.name;
    return { ...asset, name: name || assetName(k) };
  });
}

/**
 * @param files the name of each source that has one
 * @param columns what the user picked, in the order wanted
 */
export function takeAssets(
  candidates: readonly Candidate[],
  files: readonly (string | undefined)[],
  columns: readonly string[] = [],
): Asset[] {
  const all = nameAll(candidates, files);
  if (columns.length > 0) return pick(all, columns);
  files.forEach((file, k) => {
    const own = all.filter((asset) => asset.source === k && isOpen(asset));
    const where = files.length > 1 ? ` in ${file ?? `range ${k + 1}`}` : "";
    if (own.length === 0) throw new PricingError(PRICES, `there is no column of prices${where}.`);
    checkOneEach(own);
  });
  return all.filter(isOpen);
}
