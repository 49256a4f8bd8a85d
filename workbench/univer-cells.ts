// The pane's cells as Univer's.
import {
  BooleanNumber,
  BorderStyleTypes,
  CellValueType,
  HorizontalAlign,
  type ICellData,
  type IStyleData,
} from "@univerjs/presets";
import type { Block, CellValue, Position, Style, Written } from "../taskpane/workbook.js";

function styleData({ bold, size, color, fill, rule, right, format }: Style): IStyleData {
  return {
    ...(bold && { bl: BooleanNumber.TRUE }),
    ...(size && { fs: size }),
    ...(color && { cl: { rgb: color } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(rule && { bd: { b: { s: BorderStyleTypes.THIN, cl: { rgb: rule } } } }),
    ...(right && { ht: HorizontalAlign.RIGHT }),
    ...(format && { n: { pattern: format } }),
  };
}

export function typeOf(value: CellValue): CellValueType | null {
  if (typeof value === "number") return CellValueType.NUMBER;
  if (typeof value === "boolean") return CellValueType.BOOLEAN;
  if (value === null) return null;
  // A forced string is what typing an apostrophe gives, and stays text when the cell is edited.
  return /^([=+\-'.\d]|true$|false$)/i.test(value) ? CellValueType.FORCE_STRING : CellValueType.STRING;
}

function cellData({ value = null, formula, style }: Written): ICellData {
  return { v: value, t: typeOf(value), f: formula ?? null, si: null, p: null, ...(style && { s: styleData(style) }) };
}

/** A block's cells by row and column of the sheet. */
export function cellMatrix(corner: Omit<Position, "sheet">, block: Block): Record<number, Record<number, ICellData>> {
  return Object.fromEntries(
    block.map((cells, i) => [
      corner.row + i,
      Object.fromEntries(cells.flatMap((cell, j) => (cell ? [[corner.column + j, cellData(cell)]] : []))),
    ]),
  );
}
