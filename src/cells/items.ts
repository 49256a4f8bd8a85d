// The items of a `terms…` argument: each is a name followed by its value, or a term sheet.
import { PricingError } from "../errors.js";
import { requireTerm } from "../terms/names.js";
import { surfaceAsset } from "../terms/surface/parts.js";
import { type Entry, lastOf } from "./entry.js";
import { withFitMarketFirst } from "./fit.js";
import { type Grid, isFilled, isSingle, showCell, toGrid, toTermGrid } from "../text/grid.js";
import { isLabel } from "../text/number.js";
import { bareName, mentionOf, readSheet } from "./sheet.js";
import { VOL_SURFACE } from "./surface.js";

/** An argument left out of a formula is null. A blank cell is not: it comes inside a range. */
export function isOmitted(argument: unknown): argument is null | undefined {
  return argument === null || argument === undefined;
}

function required(name: string, range: unknown): unknown {
  if (isOmitted(range)) throw new PricingError(name, "has no value, but needs one.");
  return range;
}

/** The cells of an argument that cannot be left out. */
export function requiredGrid(name: string, range: unknown, limit?: number): Grid {
  return toGrid(name, required(name, range), limit);
}

/** The same, for cells that hold the values of terms. */
export function requiredTermGrid(name: string, range: unknown): Grid {
  return toTermGrid(name, required(name, range));
}

/** The term with this name, given these cells. */
export function entryOf(name: string, range: unknown): Entry {
  const asset = surfaceAsset(name);
  const term = asset === undefined ? requireTerm(name) : VOL_SURFACE;
  const cells = requiredTermGrid(term.name, range);
  if (asset !== undefined) return { term, cells, asset };
  return { ...mentionOf(term, name, cells), cells };
}

/** The header over the spots, or failing that the first header, gives the order that every other range must keep. */
function withAssetNames(entries: Entry[]): Entry[] {
  const named = entries.filter(({ sheet }) => sheet?.assetNames.length);
  const leader = (lastOf(named, "spots") ?? named[0])?.sheet;
  if (!leader) return entries;
  return entries.map((entry) => (entry.sheet === leader ? entry : { ...entry, assetNames: leader.assetNames }));
}

/** Every mention of a term among the items, in order. */
export function readItems(terms: unknown): Entry[] {
  const items: readonly unknown[] = Array.isArray(terms) ? terms : [terms];
  const entries: Entry[][] = [];
  for (let i = 0; i < items.length; i++) {
    const grid = toTermGrid("terms", items[i]);
    const first = grid[0][0];
    if (!isSingle(grid)) entries.push(readSheet(grid));
    else if (isLabel(first)) entries.push([entryOf(bareName(first), items[++i])]);
    else if (isFilled(first)) {
      const rule = 'Each value follows its name, as in "strike", 100';
      throw new PricingError(
        "terms",
        `item ${i + 1} is ${showCell(first)}, but must be a name or a term sheet. ${rule}.`,
      );
    }
  }
  return withAssetNames(withFitMarketFirst(entries.flat()));
}
