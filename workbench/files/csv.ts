// A CSV file as a workbook of one sheet, and a sheet's values as a CSV file.
import { CellValueType, type ICellData, numfmt } from "@univerjs/presets";
import { decodeText } from "../../src/csv/decode.js";
import { openCsv } from "../../src/csv/table.js";
import { csvLine } from "../../src/csv/write.js";
import { SHEET } from "../../taskpane/sheet/address.js";
import { blockReader, type BlockReader } from "../entry/block.js";
import type { Conventions } from "../entry/conventions.js";
import { DATE_TIME_FORMAT } from "../entry/entry.js";
import { cellsOf, roomFor, type Sheet, SHEET_DEFAULTS, type Snapshot, snapshotOf, styleAt } from "../snapshot.js";
import { typeOf } from "../univer-cells.js";
import { cellAddress, checkCellCount, type Opened, some, valueOf, WAITING, type Written } from "./file.js";

/** The apostrophe with which `csvLine` keeps text from being taken for a formula. */
const GUARD = /(^|[;\t\n])'(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;
/** A CSV file spells out its empty cells too. */
const MAX_FIELDS = 20_000_000;
const WIDE_ENOUGH_FOR_TIMES = 160;

function cellOf(field: string, block: BlockReader): ICellData {
  const entry = block.read(field);
  if (entry) return { v: entry.value, t: CellValueType.NUMBER, ...(entry.format && { s: entry.format }) };
  if (/^(TRUE|FALSE)$/.test(field)) return { v: Number(field === "TRUE"), t: CellValueType.BOOLEAN };
  const text = field.replace(GUARD, "$1");
  return { v: text, t: typeOf(text) };
}

export function readCsv(name: string, bytes: Uint8Array, conventions: Conventions): Opened {
  const notes: string[] = [];
  const onGuess = () => notes.push("The file is not UTF-8, and was read as Windows-1252. Check any accented letters.");
  const file = openCsv(name, decodeText(name, bytes, onGuess));
  const fields: [row: number, column: number, text: string][] = [];
  let [row, columns] = [0, 0];
  for (const line of file) {
    line.forEach((text, column) => text.trim() && fields.push([row, column, text]));
    checkCellCount(fields.length);
    [row, columns] = [row + 1, Math.max(columns, (fields.at(-1)?.[1] ?? 0) + 1)];
  }
  if (fields.length === 0) throw new Error("It is empty.");
  const rows = fields[fields.length - 1][0] + 1;
  if (rows > SHEET.rows || columns > SHEET.columns) {
    throw new Error(`It has ${rows} rows of ${columns} columns, but a sheet holds ${SHEET.rows} of ${SHEET.columns}.`);
  }

  // Whoever separates fields with commas writes decimals with points.
  const usual: Conventions = file.delimiter === "," ? { ...conventions, decimal: ".", group: "," } : conventions;
  const block = blockReader(
    fields.map(([, , text]) => text),
    usual,
  );
  const sheet = {
    ...SHEET_DEFAULTS,
    ...roomFor(rows, columns),
    name: "Sheet1",
    cellData: {},
    columnData: {},
  } as Required<Sheet>;
  // A style's id is its number format.
  const styles: Snapshot["styles"] = {};
  for (const [i, j, text] of fields) {
    const cell = ((sheet.cellData[i] ??= {})[j] = cellOf(text, block));
    if (typeof cell.s === "string") styles[cell.s] ??= { n: { pattern: cell.s } };
    if (cell.s === DATE_TIME_FORMAT) sheet.columnData[j] = { w: WIDE_ENOUGH_FOR_TIMES };
  }
  return {
    snapshot: { ...snapshotOf(name, [sheet]), styles },
    notes: [...notes, ...block.departures, ...block.assumptions],
  };
}

/** A date goes out year first, and any other number with all its digits and a decimal point. */
function fieldOf(cell: ICellData, pattern = "General"): number | string | undefined {
  const value = valueOf(cell);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value !== "number" || value < 0) return value;
  const { type } = numfmt.getFormatInfo(pattern);
  if (type === "time") return numfmt.format("[hh]:mm:ss", value);
  if (type !== "date" && type !== "datetime") return value;
  return numfmt.format(Number.isInteger(value) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss", value, {
    dateErrorNumber: true,
  });
}

export function writeCsv(snapshot: Snapshot, sheet: Sheet): Written {
  const rows: (number | string | undefined)[][] = [];
  const waiting: string[] = [];
  let [width, hasFormulas] = [0, false];
  for (const [row, column, cell] of cellsOf(sheet)) {
    const field = fieldOf(cell, styleAt(snapshot, sheet, row, column).n?.pattern);
    hasFormulas ||= Boolean(cell.f);
    if (cell.f && (field ?? WAITING) === WAITING) waiting.push(cellAddress(sheet.name, row, column));
    if ((field ?? "") === "") continue;
    (rows[row] ??= [])[column] = field;
    width = Math.max(width, column + 1);
  }
  if (rows.length * width > MAX_FIELDS) {
    throw new Error(
      `The sheet spans ${rows.length} rows of ${width} columns, which is too many for CSV. Save it as .xlsx.`,
    );
  }
  const lines = Array.from(rows, (fields = []) => csvLine(Array.from({ length: width }, (_, j) => fields[j])));
  const isPartial = hasFormulas || snapshot.sheetOrder.length > 1;
  return {
    // Without the byte-order mark, Excel would not take the file for UTF-8.
    contents: `\ufeff${lines.join("")}`,
    notes: [
      ...(waiting.length > 0 ? [`Still being calculated, and so without a value: ${some(waiting)}.`] : []),
      ...(isPartial
        ? [`A CSV file holds only the values of ${sheet.name}. For formulas and all sheets, save as .xlsx.`]
        : []),
    ],
  };
}
