// Cells as every reader sees them. A blank reaches a function as 0 on the desktop and as null on the web, so every
// reader takes the two alike, and the hosts cannot get different answers. Only `blanks.ts` tells them apart, to refuse.
import { counted, PricingError, show } from "../errors.js";
import { elementsOf, isErrorValue, plainValue } from "./data-types.js";

export { isErrorValue };

/** The number 0 is a blank or a zero. The text "0" is a zero for certain. An error value is its text, as "#N/A". */
export type Cell = number | string | boolean;
/** A rectangle of at least one cell. */
export type Grid = readonly (readonly Cell[])[];

/** Holds a labelled 500 × 500 matrix inside a term sheet, and is well short of a whole column. */
export const MAX_CELLS = 400_000;
/** Nearly eight years of daily prices for 500 assets, and still short of a whole column. */
export const MAX_HISTORY_CELLS = 1_000_000;

const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;

/** A blank that the host shows as such. Only a term's cells keep it apart from 0. */
export const BLANK = "";

/** A cell of a term. */
export function toTermCell(given: unknown): Cell {
  const value = plainValue(given) ?? BLANK;
  // Adding 0 turns −0 into 0.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : "#NUM!";
  return typeof value === "string" ? value.replace(INVISIBLE, "").trim() : value;
}

export function toCell(value: unknown): Cell {
  const cell = toTermCell(value);
  return cell === BLANK ? 0 : cell;
}

function asRow(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [value];
}

/** The rows of a range, of a bare value, or of an array that one cell holds. */
export function rowsOf(range: unknown): readonly unknown[] {
  const rows = asRow(range);
  return (rows.length === 1 && asRow(rows[0]).length === 1 && elementsOf(asRow(rows[0])[0])) || rows;
}

/** A range, or a bare value, as a grid. One of more than `limit` cells is refused before any is read. */
export function toGrid(name: string, range: unknown, limit = MAX_CELLS, read = toCell): Grid {
  const rows = rowsOf(range);
  // Plain loops, because a sheet's first burst of calls runs before the compiler has warmed to this code.
  let width = 1;
  for (let i = 0; i < rows.length; i++) width = Math.max(width, asRow(rows[i]).length);
  if (rows.length * width > limit) {
    const size = `the range has ${rows.length} × ${width} cells, but the limit is ${counted(limit)}`;
    throw new PricingError(name, `${size}. Select the filled cells, not whole columns or rows.`);
  }
  if (rows.length === 0) return [[0]];
  const grid = new Array<Cell[]>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const values = asRow(rows[i]);
    grid[i] = new Array<Cell>(width);
    for (let j = 0; j < width; j++) grid[i][j] = read(values[j]);
  }
  return grid;
}

/** The cells of terms, with their blanks. */
export function toTermGrid(name: string, range: unknown): Grid {
  return toGrid(name, range, MAX_CELLS, toTermCell);
}

export function isFilled(cell: Cell): boolean {
  return cell !== 0 && cell !== BLANK;
}

export function isSingle(grid: Grid): boolean {
  return grid.length === 1 && grid[0].length === 1;
}

export function column(grid: Grid, index: number): Cell[] {
  return grid.map((row) => row[index]);
}

export function transposed<Item>(rows: readonly (readonly Item[])[]): Item[][] {
  return (rows[0] ?? []).map((_, j) => rows.map((row) => row[j]));
}

/** How many cells there are up to the last filled one. */
export function filledLength(cells: readonly Cell[]): number {
  let length = cells.length;
  while (length > 0 && !isFilled(cells[length - 1])) length--;
  return length;
}

/** The grid without the empty columns on its left and right. An empty grid keeps one column. */
export function trimColumns(grid: Grid): Grid {
  let [first, end] = [Infinity, 0];
  for (const row of grid) {
    const length = filledLength(row);
    if (length > 0) [first, end] = [Math.min(first, row.findIndex(isFilled)), Math.max(end, length)];
  }
  return grid.map((row) => (end === 0 ? [0] : row.slice(first, end)));
}

/** A cell as a message quotes it. */
export function showCell(cell: Cell): string {
  if (!isFilled(cell)) return "blank or 0";
  if (typeof cell === "boolean") return String(cell).toUpperCase();
  return isErrorValue(cell) ? `the error ${cell}` : show(cell);
}
