// Areas, and their addresses in A1 notation.
import type { Area, Block, Position } from "../workbook.js";

/** The size of Excel's sheets. */
export const SHEET = { rows: 1_048_576, columns: 16_384 };

function letters(column: number): string {
  return (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

/** As in "B2:C5", or with `mark` "$", "$B$2:$C$5". */
export function localAddress({ row, column, rows, columns }: Area, mark = ""): string {
  const cell = (i: number, j: number) => `${mark}${letters(j)}${mark}${i + 1}`;
  return cell(row, column) + (rows * columns > 1 ? `:${cell(row + rows - 1, column + columns - 1)}` : "");
}

/** With its sheet, which is quoted unless it is plainly a word and not a cell's address. */
export function addressOf(area: Area, mark = ""): string {
  const isPlain = /^[a-z]{4,}\d*$/i.test(area.sheet) && !/^(true|false)$/i.test(area.sheet);
  return `${isPlain ? area.sheet : `'${area.sheet.replaceAll("'", "''")}'`}!${localAddress(area, mark)}`;
}

const RANGE = /^(?:(?:'((?:[^']|'')+)'|([^'!(),]+))!)?\$?([a-z]{1,3})\$?(\d+)(?::\$?([a-z]{1,3})\$?(\d+))?$/i;

/** The area that text names, if it is a cell or a rectangle. `home` is the sheet of an address that names none. */
export function parseAddress(text: string, home = ""): Area | undefined {
  const match = RANGE.exec(text.trim());
  if (!match) return undefined;
  const [, quoted, plain, left, top, right = left, bottom = top] = match;
  const index = (name: string) => [...name.toUpperCase()].reduce((n, c) => 26 * n + c.charCodeAt(0) - 64, 0) - 1;
  return {
    sheet: quoted?.replaceAll("''", "'") ?? plain ?? home,
    row: Math.min(Number(top), Number(bottom)) - 1,
    column: Math.min(index(left), index(right)),
    rows: Math.abs(Number(bottom) - Number(top)) + 1,
    columns: Math.abs(index(right) - index(left)) + 1,
  };
}

/** The area of a cell that the host has named. */
export function cellAt(address: string): Area {
  const area = parseAddress(address);
  if (area) return area;
  throw new Error(`${address} is not the address of a cell.`);
}

/** The area this far down and right of a corner. */
export function areaFrom(corner: Position, down: number, right: number, rows = 1, columns = 1): Area {
  return { sheet: corner.sheet, row: corner.row + down, column: corner.column + right, rows, columns };
}

export function areaOf(corner: Position, block: Block): Area {
  const width = block.reduce((most, row) => Math.max(most, row.length), 1);
  return areaFrom(corner, 0, 0, block.length, width);
}

/** An area without what lies below or to the right of another. Its corner stays, so that rows keep their numbers. */
export function clip(area: Area, bounds: Area): Area {
  const rows = Math.min(area.rows, bounds.row + bounds.rows - area.row);
  const columns = Math.min(area.columns, bounds.column + bounds.columns - area.column);
  return { ...area, rows: Math.max(rows, 1), columns: Math.max(columns, 1) };
}
