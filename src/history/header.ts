// What the rows above a history call its columns. One row may name the assets, and another their fields.
import { type Cell, isFilled } from "../text/grid.js";
import { isDateText, isGap, isNumeric } from "./cell.js";
import { fieldOf, isDateHeading, isKeyHeading, isNameHeading } from "./fields.js";
import { countFilled, firstFilled, refuseText, type Row, type Table } from "./table.js";

/** No vendor's header is deeper. */
const MOST_ROWS = 4;
/** A setting in a vendor's preamble, such as "Start Date". */
const SETTING = /^(start|end|from|to)( date)?:?$/i;

function isFieldRow(row: Row): boolean {
  const { cells } = row;
  // After "Ticker", LOW is Lowe's.
  if (isNameHeading(firstFilled(row)) && !cells.some(isDateHeading)) return false;
  const headings = cells.filter((cell) => isFilled(cell) && !isDateHeading(cell) && !isKeyHeading(cell));
  return 2 * headings.filter(fieldOf).length > headings.length;
}

/** The row that has a heading for each column, if any does. */
export function findHeader({ above, body }: Table): Row | undefined {
  const width = body.slice(0, 20).reduce((most, row) => Math.max(most, countFilled(row)), 0);
  const full = above
    .filter((row) => countFilled(row) >= Math.max(Math.min(2, width), width - 1) && !row.cells.every(isGap))
    .filter((row) => !SETTING.test(String(firstFilled(row))))
    .reverse();
  const leads = (row: Row, test: (cell: Cell) => boolean) => countFilled(row) >= width && test(firstFilled(row));
  const isDistinct = (row: Row) => new Set(row.cells.filter(isFilled)).size === countFilled(row);
  const near = full.slice(0, MOST_ROWS).filter((row) => !row.cells.some(isNumeric));
  const header =
    near.find(isFieldRow) ??
    full.find((row) => leads(row, isNameHeading)) ??
    full.find((row) => leads(row, isDateHeading) && width > 1) ??
    (full[0] === near[0] ? near.find(isDistinct) : undefined) ??
    full[0];
  const merged = header && !isDistinct(header) && !isFieldRow(header) && above.slice(-MOST_ROWS).find(isFieldRow);
  if (merged) return { ...merged, cells: spread(merged).map((heading) => heading ?? 0) };
  if (!header?.cells.some(isNumeric)) return header;
  if (isDateHeading(firstFilled(header)) || isNameHeading(firstFilled(header))) return header;
  return countFilled(header) >= width ? refuseText(header) : undefined;
}

/** A name stands for the columns to its right too, as a merged cell does. */
function spread({ cells }: Row): (string | undefined)[] {
  let name: string | undefined;
  return cells.map((cell, j) => (name = isFilled(cell) && !(j === 0 && isKeyHeading(cell)) ? String(cell) : name));
}

/**
 * The asset of each of these columns, where the header names fields and another row the assets.
 * @param columns those that hold no dates
 */
export function findAssetNames({ above }: Table, header: Row | undefined, columns: readonly number[]) {
  const titles = columns.map((j) => header?.cells[j] ?? 0);
  const areFields = titles.every(fieldOf);
  const repeats = new Set(titles).size < titles.length;
  if (!(header && isFieldRow(header)) && !repeats) return undefined;
  const others = above.filter((row) => row !== header && !isFieldRow(row) && !row.cells.some(isDateText)).reverse();
  const isHeaded = (row: Row) => isKeyHeading(String(firstFilled(row)));
  // "Currency, USD" has a word over the dates and another over the prices. A row of names has one or the other.
  const isNames = ({ cells }: Row) =>
    !cells.some(isDateHeading) && new Set(cells.flatMap((c, j) => (isFilled(c) ? columns.includes(j) : []))).size === 1;
  for (const row of [...others.filter(isHeaded), ...others.slice(0, MOST_ROWS).filter(isNames)]) {
    const all = spread(row);
    const names = columns.map((j) => all[j]);
    if (!names.every((name) => name !== undefined)) continue;
    const tellsApart = new Set(names.map((name, k) => `${name}\n${titles[k]}`)).size === names.length;
    const isTitle = !isHeaded(row) && countFilled(row) === 1;
    if (tellsApart && (!isTitle || (areFields && row.number + 1 === header?.number))) return names;
  }
  return undefined;
}
