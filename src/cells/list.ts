// Single values and lists.
import { PricingError } from "../trade/errors.js";
import type { Term } from "../trade/terms.js";
import { type Cell, column, type Grid, isSingle } from "./grid.js";
import { readNumber } from "./number.js";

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

export function readNumbers(name: string, cells: readonly Cell[]): number[] {
  return cells.map((cell, i) => readNumber(name, cell, () => (cells.length > 1 ? `entry ${i + 1}` : "the value")));
}
