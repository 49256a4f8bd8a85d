// Single values and lists.
import { PricingError } from "../errors.js";
import type { Term } from "../terms/terms.js";
import { readTermNumber } from "../terms/values.js";
import { type Cell, column, filledLength, type Grid, isSingle, showCell } from "../text/grid.js";
import { readNumber } from "../text/number.js";

function size(grid: Grid): string {
  return `${grid.length} × ${grid[0].length} cells`;
}

export function isMatrix(term: Term): boolean {
  return term.shape === "matrix" || term.shape === "pairwise";
}

export function singleCell(name: string, grid: Grid): Cell {
  if (isSingle(grid)) return grid[0][0];
  throw new PricingError(name, `must be one value, but is a range of ${size(grid)}.`);
}

export function readScalar(name: string, grid: Grid): number {
  return readNumber(name, singleCell(name, grid), () => "the value");
}

export function isLine(grid: Grid): boolean {
  return grid.length === 1 || grid[0].length === 1;
}

/** The cells of a range that is one row or one column. */
export function lineCells(name: string, grid: Grid): readonly Cell[] {
  if (!isLine(grid)) throw new PricingError(name, `must be one row or one column, but is a range of ${size(grid)}.`);
  return grid.length === 1 ? grid[0] : column(grid, 0);
}

export function isListText(cell: Cell): cell is string {
  return typeof cell === "string" && cell.includes(";");
}

/** The entries of a list in one cell, as in "100; 105". A semicolon may end it. */
export function splitList(text: string): string[] {
  return text
    .replace(/;$/, "")
    .split(";")
    .map((entry) => entry.trim());
}

/** The cells of a list, which are its entries if it is all in the first one. */
export function listCells(name: string, cells: readonly Cell[]): readonly Cell[] {
  const [first] = cells;
  if (!isListText(first) || filledLength(cells) > 1) return cells;
  const entries = splitList(first);
  const gap = entries.indexOf("");
  if (gap < 0) return entries;
  throw new PricingError(name, `entry ${gap + 1} of ${showCell(first)} is empty, but must be a number.`);
}

export function readNumbers(name: string, cells: readonly Cell[]): number[] {
  return cells.map((cell, i) => readTermNumber(name, cell, () => (cells.length > 1 ? `entry ${i + 1}` : "the value")));
}
