// Finds a book's header, and what each of its columns holds.
import { type Cell, isFilled, showCell } from "../cells/grid.js";
import { isHeading } from "../cells/matrix.js";
import { isLabel } from "../cells/number.js";
import { bareName } from "../cells/sheet.js";
import { PricingError } from "../trade/errors.js";
import { foldName } from "../trade/names.js";
import { isVariable, requireVariable, type Variable } from "./variable.js";

export const BOOK = "table";

/** Undefined under a blank header. */
export type Column = Variable | "id" | undefined;

export interface Header {
  /** Counted from 1. */
  readonly row: number;
  readonly columns: readonly Column[];
}

/** Rows above the header are titles. A table that has none by here has none. */
const LAST_HEADER_ROW = 50;

function isId(text: string): boolean {
  return /^(trade)?id$/.test(foldName(text));
}

function isKnown(cell: Cell): boolean {
  return isLabel(cell) && (isId(bareName(cell)) || isVariable(bareName(cell)));
}

/** A comma inside `correlation[1,2]` cuts it in two where a file was typed without quotes. */
function rejoin(cells: readonly Cell[]): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = String(joined.at(-1));
    if (/\[\s*\d+$/.test(last) && /^\d+\s*\]$/.test(String(cell))) joined[joined.length - 1] = `${last},${cell}`;
    else joined.push(cell);
  }
  return joined;
}

function readColumns(cells: readonly Cell[]): Column[] {
  const places = new Map<string, number>();
  return cells.map((cell, j) => {
    if (!isFilled(cell)) return undefined;
    if (!isLabel(cell)) {
      const found = `column ${j + 1} is headed ${showCell(cell)}`;
      throw new PricingError(BOOK, `the first row must name each column's term, such as strike, but ${found}.`);
    }
    const column = isId(bareName(cell)) ? "id" : requireVariable(bareName(cell));
    const name = column === "id" ? column : column.name;
    if (places.has(name)) {
      throw new PricingError(name, `heads both column ${places.get(name)} and column ${j + 1}. Remove one.`);
    }
    places.set(name, j + 1);
    return column;
  });
}

/** Whether a row below the header is another, as where two files were joined: no number, and two names or more. */
export function isHeader(row: readonly Cell[]): boolean {
  return isHeading(row) && rejoin(row).filter(isKnown).length >= 2;
}

/** Whether a second header names the same columns as the first. */
export function repeats(row: readonly Cell[], { columns }: Header): boolean {
  const nameOf = (column: Column) => (typeof column === "object" ? column.name : column);
  try {
    return readColumns(rejoin(row)).every((column, j) => nameOf(column) === nameOf(columns[j]));
  } catch (error) {
    if (error instanceof PricingError) return false;
    throw error;
  }
}

/** Titles and empty rows above it are skipped. An unknown name is refused, with the nearest known one. */
export function findHeader(rows: Iterable<readonly Cell[]>): Header {
  const above: { row: number; cells: Cell[] }[] = [];
  let row = 0;
  for (const raw of rows) {
    if (++row > LAST_HEADER_ROW) break;
    const cells = rejoin(raw);
    const filled = cells.filter(isFilled);
    if (filled.length === 0) continue;
    const known = filled.filter(isKnown).length;
    if (known < Math.min(2, filled.length)) {
      above.push({ row, cells });
      continue;
    }
    const stray = above.find(({ cells }) => cells.some(isKnown));
    if (!stray) return { row, columns: readColumns(cells) };
    const found = `row ${stray.row}, above the header, holds the term ${showCell(stray.cells.find(isKnown) ?? 0)}`;
    throw new PricingError(BOOK, `${found}, which would be ignored. Give it a column.`);
  }
  if (above.length === 0)
    throw new PricingError(BOOK, "is empty, but needs a header of terms and a row for each trade.");
  // No row is a sound header, so the likeliest is read for its fault.
  const likeliest = above.find(({ cells }) => cells.filter(isFilled).length > 1) ?? above[0];
  return { row: likeliest.row, columns: readColumns(likeliest.cells) };
}
