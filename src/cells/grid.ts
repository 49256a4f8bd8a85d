// Cells as every reader sees them. A blank reaches a function as 0 on the desktop and as null on the web, so all
// blanks become the number 0 here, before anything is read. No reader can then give the two hosts different answers.
import { PricingError, show } from "../trade/errors.js";

/** The number 0 is a blank or a zero. The text "0" is a zero for certain. An error value is its text, as "#N/A". */
export type Cell = number | string | boolean;
/** A rectangle of at least one cell. */
export type Grid = readonly (readonly Cell[])[];

/** Holds a labelled 500 × 500 matrix inside a term sheet, and is well short of a whole column. */
export const MAX_CELLS = 400_000;
/** Nearly eight years of daily prices for 500 assets, and still short of a whole column. */
export const MAX_HISTORY_CELLS = 1_000_000;

const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;

export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return 0;
  // Adding 0 turns −0 into 0.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : "#NUM!";
  if (typeof value === "boolean") return value;
  if (typeof value === "string") return value.replace(INVISIBLE, "").trim() || 0;
  const { code } = value as { code?: unknown };
  return typeof code === "string" && isErrorValue(code) ? code : "#VALUE!";
}

function asRow(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [value];
}

/** A range, or a bare value, as a grid. One of more than `limit` cells is refused before any is read. */
export function toGrid(name: string, range: unknown, limit = MAX_CELLS): Grid {
  const rows = asRow(range);
  // Plain loops, because a sheet's first burst of calls runs before the compiler has warmed to this code.
  let width = 1;
  for (let i = 0; i < rows.length; i++) width = Math.max(width, asRow(rows[i]).length);
  if (rows.length * width > limit) {
    const size = `the range has ${rows.length} × ${width} cells, but the limit is ${limit.toLocaleString("en-US")}`;
    throw new PricingError(name, `${size}. Select the filled cells, not whole columns or rows.`);
  }
  if (rows.length === 0) return [[0]];
  const grid = new Array<Cell[]>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const values = asRow(rows[i]);
    grid[i] = new Array<Cell>(width);
    for (let j = 0; j < width; j++) grid[i][j] = toCell(values[j]);
  }
  return grid;
}

export function isFilled(cell: Cell): boolean {
  return cell !== 0;
}

/** Whether a cell shows one of Excel's errors, such as #N/A or #DIV/0!. */
export function isErrorValue(cell: Cell): boolean {
  return typeof cell === "string" && /^#(N\/A|GETTING_DATA|[A-Z][A-Z/0]*[!?])$/.test(cell);
}

export function isSingle(grid: Grid): boolean {
  return grid.length === 1 && grid[0].length === 1;
}

export function column(grid: Grid, index: number): Cell[] {
  return grid.map((row) => row[index]);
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
