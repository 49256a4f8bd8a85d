import type { SurfacePart } from "../terms/surface/parts.js";
import type { Term, TermName } from "../terms/terms.js";
import type { Cell, Grid } from "../text/grid.js";

/** What a term sheet as a whole says about each of its terms. */
export interface SheetLayout {
  /** How many spots the sheet lists, and whether along a row; absent if it lists none. */
  readonly spots?: { readonly count: number; readonly across: boolean };
  /** From a header row, if there is one. */
  readonly assetNames: readonly string[];
  /** A header of one cell that reads like a ticker. */
  readonly loneName?: string;
}

/** One mention of a term, with its cells not yet read, so that a value which is overridden need not be valid. */
export interface Entry {
  readonly term: Term;
  readonly cells: Grid;
  /** Set when the cells come from a term sheet, where they are padded to its width and down to the next name. */
  readonly sheet?: SheetLayout;
  /** Of a table in a term sheet: what lies below its name, in the column of names. */
  readonly margin?: readonly Cell[];
  /** The call's assets in their order, if another of its ranges names them. */
  readonly assetNames?: readonly string[];
  /** The argument that held the cells, where it is not named after the term. */
  readonly argument?: string;
  /** What stood in the brackets of a surface's name. */
  readonly asset?: string;
  /** The assets, from 0, whose entries a what-if will set, and which may therefore be blank. */
  readonly varied?: readonly number[];
  /** Whether it is of the market that ends a calibration's sheet. */
  readonly isOfFit?: boolean;
  /** Of the `model` in such a sheet: the names of the assets that were fitted, if they had any. */
  readonly fittedTo?: readonly string[];
  /** Gives the value in place of the cells. */
  readonly read?: (mention: Entry, assets: number) => Value;
}

/** A blank is null. */
export type TableCells = (Cell | null)[][];
export type Value = string | number | number[] | number[][] | (string | number)[] | TableCells | readonly SurfacePart[];

/** A term that comes as a value, as the library and JSON give it. It is checked when its trade is. */
export function entryWith(term: Term, value: unknown): Entry {
  return { term, cells: [[1]], read: () => value as Value };
}

/** The last mention of a term. */
export function lastOf(entries: readonly Entry[], term: Term | TermName): Entry | undefined {
  return entries.filter((entry) => entry.term === term || entry.term.name === term).at(-1);
}
