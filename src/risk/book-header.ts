// Finds a book's header, and what each of its columns holds.
import { type Cell, isFilled, showCell } from "../text/grid.js";
import { isHeading } from "../cells/matrix.js";
import { isLabel } from "../text/number.js";
import { bareName } from "../cells/sheet.js";
import { PricingError } from "../errors.js";
import { findTerm, foldName } from "../terms/names.js";
import { isNumericTerm, isStructured } from "../terms/terms.js";
import { checkRemark } from "./book-remarks.js";
import { isVariable, requireColumn, requireVariable, type Variable } from "./variable.js";

export const BOOK = "table";

/** It can be read more than once. */
type Table = Iterable<readonly Cell[]>;

/** Undefined under a blank header. */
export type Column = Variable | "id" | "remark" | undefined;

/** A bare `quantity`, which in some rows is the position instead. */
export const QUANTITY: Variable = { ...requireVariable("weights"), name: "quantity" };

/** An `underlying`, which in each row is a payoff or else the assets. */
export const UNDERLYING: Variable = { ...requireVariable("payoff"), name: "underlying" };

export interface Header {
  /** Counted from 1. */
  readonly row: number;
  readonly columns: readonly Column[];
  /** The columns that are carried along unread. */
  readonly remarks: readonly { readonly name: string; readonly column: number }[];
}

/** Rows above the header are titles. A table that has none by here has none. */
const LAST_HEADER_ROW = 50;

const ID = /^(trade)?id$/;
/** These head the id where no column is called that. Otherwise they are remarks. */
const OTHER_ID = /^(trade|deal|ref|reference)(id|ref|reference|no\.?|number|#)?$/;

export function isNumeric(column: Column): column is Variable {
  return typeof column === "object" && isNumericTerm(column.term);
}

function nameIn(cell: Cell): string {
  return isLabel(cell) ? foldName(bareName(cell)) : "";
}

function isKnown(cell: Cell): boolean {
  return isLabel(cell) && (ID.test(nameIn(cell)) || isVariable(bareName(cell)));
}

/** Above a header, a word such as Position or Coupon is more likely a title than a book with no other column. */
function mayBeTitle(cell: Cell): boolean {
  const term = isLabel(cell) ? findTerm(bareName(cell)) : undefined;
  return nameIn(cell) === "position" || (term !== undefined && isStructured(term));
}

/** Whether a row has two names or more, of which at least one is sure to head a column. */
export function hasNames(cells: readonly Cell[]): boolean {
  const known = cells.filter(isKnown).length;
  return known >= 2 || (known === 1 && cells.some((cell) => !isKnown(cell) && OTHER_ID.test(nameIn(cell))));
}

/** A comma inside `correlation[1,2]` cuts it in two where a file was typed without quotes. */
function rejoin(cells: readonly Cell[]): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = String(joined.at(-1));
    if (/\[[^\]]+$/.test(last) && /^[^[]+\]$/.test(String(cell))) joined[joined.length - 1] = `${last},${cell}`;
    else joined.push(cell);
  }
  return joined;
}

/** Every name that is no term is taken for a remark, which `headerAt` then checks. */
function readColumns(cells: readonly Cell[]): Column[] {
  const places = new Map<string, number>();
  const names = cells.map(nameIn);
  const otherId = names.some((name) => ID.test(name)) ? -1 : names.findIndex((name) => OTHER_ID.test(name));
  const hasPosition = cells.some((cell) => isLabel(cell) && findTerm(bareName(cell))?.name === "position");
  const headsPayoff = names.includes("payoff");
  const twoWays = [QUANTITY, headsPayoff ? { ...requireVariable("assets"), name: UNDERLYING.name } : UNDERLYING];
  return cells.map((cell, j) => {
    if (!isFilled(cell)) return undefined;
    if (!isLabel(cell)) {
      const found = `column ${j + 1} is headed ${showCell(cell)}`;
      throw new PricingError(BOOK, `the first row must name each column's term, such as strike, but ${found}.`);
    }
    const isId = j === otherId || ID.test(names[j]);
    if (!isId && !isKnown(cell)) return "remark";
    const column = isId ? "id" : (twoWays.find(({ name }) => name === names[j]) ?? requireColumn(bareName(cell)));
    // Beside a position, a quantity can only be the weights.
    const name = column === "id" ? column : column === QUANTITY && hasPosition ? "weights" : column.name;
    if (places.has(name)) {
      throw new PricingError(name, `heads both column ${places.get(name)} and column ${j + 1}. Remove one.`);
    }
    places.set(name, j + 1);
    return column;
  });
}

function* cellsBelow(table: Table, row: number, column: number): Generator<Cell> {
  let count = 0;
  for (const cells of table) if (++count > row) yield cells[column] ?? 0;
}

/** A lookup by heading must not find a remark in place of a result, or of another remark. */
function withOwnNames(remarks: Header["remarks"]): Header["remarks"] {
  const taken = new Set(["price", "error", "message", "value"]);
  return remarks.map(({ name, column }) => {
    const own = taken.has(name.toLowerCase()) ? `${name} (column ${column + 1})` : name;
    taken.add(own.toLowerCase());
    return { name: own, column };
  });
}

function headerAt(row: number, cells: readonly Cell[], table: Table): Header {
  const columns = readColumns(cells);
  const variables = columns.filter((column) => typeof column === "object");
  const remarks = columns.flatMap((kind, column) => (kind === "remark" ? { name: String(cells[column]), column } : []));
  for (const { name, column } of remarks) {
    if (!OTHER_ID.test(nameIn(name))) checkRemark(bareName(name), cellsBelow(table, row, column), variables);
  }
  if (variables.length > 0 || remarks.length === 0) return { row, columns, remarks: withOwnNames(remarks) };
  const found = `row ${row} starts with ${showCell(cells.find(isFilled) ?? 0)}`;
  throw new PricingError(BOOK, `needs a header of terms, such as strike, but has none: ${found}.`);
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

/** Titles and empty rows above it are skipped. A name that is neither a term nor a remark is refused. */
export function findHeader(rows: Table): Header {
  const above: { row: number; cells: Cell[]; isTitle: boolean }[] = [];
  let row = 0;
  for (const raw of rows) {
    if (++row > LAST_HEADER_ROW) break;
    const cells = rejoin(raw);
    const filled = cells.filter(isFilled);
    if (filled.length === 0) continue;
    const known = filled.filter(isKnown);
    const isTitle = known.length === 1 && mayBeTitle(known[0]) && isHeading(filled) && !hasNames(filled);
    if (isTitle || !(filled.length === 1 ? isKnown(filled[0]) : hasNames(filled))) {
      above.push({ row, cells, isTitle });
      continue;
    }
    const stray = above.find(({ cells, isTitle }) => !isTitle && cells.some(isKnown));
    if (!stray) return headerAt(row, cells, rows);
    const found = `row ${stray.row}, above the header, holds the term ${showCell(stray.cells.find(isKnown) ?? 0)}`;
    throw new PricingError(BOOK, `${found}, which would be ignored. Give it a column.`);
  }
  if (above.length === 0)
    throw new PricingError(BOOK, "is empty, but needs a header of terms and a row for each trade.");
  // No row is a sound header, so the likeliest is read for its fault.
  const likeliest = above.find(({ cells }) => cells.filter(isFilled).length > 1) ?? above[0];
  return headerAt(likeliest.row, likeliest.cells, rows);
}
