// A workbook as an .xlsx file, with the results of its formulas for programs that cannot calculate them.
import { NEW_EXCEL_FUNCTIONS } from "@univerjs/preset-sheets-core";
import { CellValueType, type IRange } from "@univerjs/presets";
import type { Cell, WriteSheet } from "hucre";
import { writeXlsx as pack } from "hucre/xlsx";
import { isErrorValue } from "../../src/text/grid.js";
import { localAddress } from "../../taskpane/sheet/address.js";
import { type Calculated, cellsOf, namesOf, type Sheet, SHEET_DEFAULTS, type Snapshot, styleAt } from "../snapshot.js";
import { cellAddress, some, type Value, valueOf, WAITING, type Written } from "./file.js";
import { exportFormula, type Vocabulary } from "./xlsx-formulas.js";
import { PIXELS, writeStyle } from "./xlsx-styles.js";

function layout({
  name,
  hidden,
  freeze,
  showGridlines,
  mergeData = [],
  rowData = {},
  columnData = {},
  ...sheet
}: Sheet): WriteSheet {
  const { columnCount, defaultColumnWidth } = { ...SHEET_DEFAULTS, ...sheet };
  const rows = Object.entries(rowData).map(([row, line]) => {
    const { h, hd } = line ?? {};
    return [Number(row), { height: h && h / PIXELS.perPoint, hidden: Boolean(hd) }] as const;
  });
  return {
    name,
    hidden: Boolean(hidden),
    view: { showGridLines: showGridlines !== 0 },
    ...(freeze && freeze.xSplit + freeze.ySplit > 0 && { freezePane: { rows: freeze.ySplit, columns: freeze.xSplit } }),
    merges: mergeData.map(({ startRow, endRow, startColumn, endColumn }) => ({
      startRow,
      endRow,
      startCol: startColumn,
      endCol: endColumn,
    })),
    rowDefs: new Map(rows),
    columns: Array.from({ length: columnCount }, (_, j) => ({
      width: (columnData[j]?.w ?? defaultColumnWidth) / PIXELS.perCharacter,
      hidden: Boolean(columnData[j]?.hd),
    })),
  };
}

/** In a file, _x0041_ stands for the letter A. The library leaves such text as it is. */
function escaped(value: Value | undefined): Value | null {
  return typeof value === "string" ? value.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_") : (value ?? null);
}

function cellsToWrite(
  snapshot: Snapshot,
  sheet: Sheet,
  spills: readonly IRange[],
  vocabulary: Vocabulary,
): Map<string, Partial<Cell>> {
  const spillFrom = new Map(spills.map((range) => [`${range.startRow},${range.startColumn}`, range]));
  const cells = new Map<string, Partial<Cell>>();
  for (const [row, column, cell] of cellsOf(sheet)) {
    const [key, value] = [`${row},${column}`, escaped(valueOf(cell))];
    const style = writeStyle(styleAt(snapshot, sheet, row, column));
    const isError = value !== null && isErrorValue(value);
    if (!cell.f) {
      // The library writes text that spells an error as that error, but not if it is rich text.
      const isText = isError && cell.t === CellValueType.FORCE_STRING;
      cells.set(key, isText ? { style, richText: [{ text: String(value) }] } : { style, value });
      continue;
    }
    const { formula, isDynamic } = exportFormula(cell.f, vocabulary);
    const { endRow = row, endColumn = column } = spillFrom.get(key) ?? {};
    const formulaRef = localAddress({
      sheet: "",
      row,
      column,
      rows: endRow - row + 1,
      columns: endColumn - column + 1,
    });
    const array = { formulaType: "array", formulaDynamic: true, formulaRef } as const;
    cells.set(key, { style, formula, formulaResult: isError ? null : value, ...(isDynamic && array) });
  }
  return cells;
}

export async function writeXlsx({ snapshot, spills }: Calculated): Promise<Written> {
  const sheets = snapshot.sheetOrder.map((id) => snapshot.sheets[id]);
  const names = namesOf(snapshot);
  const vocabulary = {
    recent: new Set(Array.from(NEW_EXCEL_FUNCTIONS, String)),
    names: new Set(names.map(({ name }) => name.toUpperCase())),
  };
  const bytes = await pack({
    sheets: snapshot.sheetOrder.map((id, k) => ({
      ...layout(sheets[k]),
      cells: cellsToWrite(snapshot, sheets[k], spills[id] ?? [], vocabulary),
    })),
    namedRanges: names.map(({ name, formula, sheet }) => ({
      name,
      range: exportFormula(formula, vocabulary).formula,
      scope: sheet === undefined ? undefined : sheets[sheet].name,
    })),
    activeSheet: snapshot.custom?.cursor?.sheet,
    defaultFont: { name: "Arial", size: 10 },
  });
  const waiting = sheets.flatMap((sheet) =>
    [...cellsOf(sheet)].flatMap(([row, column, { v }]) => (v === WAITING ? cellAddress(sheet.name, row, column) : [])),
  );
  const notes =
    waiting.length > 0 ? [`Still being calculated, and so saved as formulas without values: ${some(waiting)}.`] : [];
  return { contents: bytes as Uint8Array<ArrayBuffer>, notes };
}
