// The pane's Workbook on Univer.
import type { FormulaDataModel, FRange, FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { CellValueType, type FUniver, type IRange } from "@univerjs/presets";
import { addressOf, areaFrom, areaOf, cellAt } from "../taskpane/sheet/address.js";
import type { Area, Contents, Position, Workbook } from "../taskpane/workbook.js";
import type { FunctionHost } from "./function-host.js";
import { SHEET_DEFAULTS } from "./snapshot.js";
import { cellMatrix } from "./univer-cells.js";
import { BUSY } from "./univer-functions.js";
import { holds, spillsOf } from "./univer-spills.js";

function areaIn(sheet: FWorksheet, { startRow, startColumn, endRow, endColumn }: IRange): Area {
  const size = { rows: endRow - startRow + 1, columns: endColumn - startColumn + 1 };
  return { sheet: sheet.getSheetName(), row: startRow, column: startColumn, ...size };
}

/** @param book gives the workbook that is open now */
export function univerWorkbook(
  api: FUniver,
  book: () => FWorkbook,
  host: FunctionHost,
  model: FormulaDataModel,
): Workbook {
  function sheetOf(name: string): FWorksheet {
    const sheet = book().getSheetByName(name);
    if (sheet) return sheet;
    throw new Error(`There is no longer a sheet called ${name}.`);
  }

  /** Univer's sheets are small, so one grows to hold the area. */
  function rangeOf({ sheet: name, row, column, rows, columns }: Area): FRange {
    const sheet = sheetOf(name);
    if (row + rows > sheet.getMaxRows()) sheet.setRowCount(row + rows);
    if (column + columns > sheet.getMaxColumns()) sheet.setColumnCount(column + columns);
    return sheet.getRange(row, column, rows, columns);
  }

  const spills = (sheet: FWorksheet) => spillsOf(model, sheet.getSheet());

  function read(area: Area): Contents {
    const [range, cells] = [rangeOf(area), sheetOf(area.sheet).getSheet()];
    // Univer keeps TRUE as 1.
    const isBoolean = (i: number, j: number) =>
      cells.getCellRaw(area.row + i, area.column + j)?.t === CellValueType.BOOLEAN;
    return {
      values: range
        .getValues()
        .map((row, i) =>
          row.map((value, j) => (value == null || value === "" ? null : isBoolean(i, j) ? Boolean(value) : value)),
        ),
      formulas: range.getFormulas().map((row) => row.map((formula) => formula || undefined)),
    };
  }

  /** Univer's own data region takes no notice of spilled values. */
  function regionAround({ sheet: name, row, column }: Position): Area {
    const sheet = sheetOf(name);
    const spilled = spills(sheet);
    const isFilled = (i: number, j: number) =>
      (sheet.getSheet().getCellRaw(i, j)?.v ?? "") !== "" || spilled.some((range) => holds(range, i, j));
    const region = { startRow: row, endRow: row, startColumn: column, endColumn: column };
    const some = (from: number, to: number, test: (k: number) => boolean) => {
      for (let k = from - 1; k <= to + 1; k++) if (test(k)) return true;
      return false;
    };
    const inRow = (i: number) => some(region.startColumn, region.endColumn, (j) => isFilled(i, j));
    const inColumn = (j: number) => some(region.startRow, region.endRow, (i) => isFilled(i, j));
    for (;;) {
      if (inRow(region.startRow - 1)) region.startRow--;
      else if (inRow(region.endRow + 1)) region.endRow++;
      else if (inColumn(region.startColumn - 1)) region.startColumn--;
      else if (inColumn(region.endColumn + 1)) region.endColumn++;
      else return areaIn(sheet, region);
    }
  }

  return {
    async activeCell() {
      const sheet = book().getActiveSheet();
      const { startRow = 0, startColumn = 0 } = sheet.getSelection()?.getCurrentCell() ?? {};
      const own = sheet.getRange(startRow, startColumn);
      const spill = own.getRawValue() == null && spills(sheet).find((range) => holds(range, startRow, startColumn));
      const cell = spill ? sheet.getRange(spill.startRow, spill.startColumn) : own;
      const value = cell.getRawValue() ?? null;
      return {
        address: cell.getA1Notation(true),
        formula: cell.getFormula() || undefined,
        value,
        busy: value === BUSY,
        cursor: spill ? own.getA1Notation(true) : undefined,
      };
    },
    async recalculate(address) {
      const { sheet, row, column } = cellAt(address);
      host.recalculate({ unitId: book().getId(), sheetId: sheetOf(sheet).getSheetId(), row, column });
    },
    onChange(listener) {
      // Selecting, editing and writing a calculation's results are all commands.
      const subscription = api.addEvent(api.Event.CommandExecuted, listener);
      return () => subscription.dispose();
    },
    async selection() {
      const sheet = book().getActiveSheet();
      const ranges = sheet.getSelection()?.getActiveRangeList() ?? [];
      return (ranges.length > 0 ? ranges : [sheet.getRange(0, 0)]).map((range) => areaIn(sheet, range.getRange()));
    },
    async select(area) {
      book().setActiveSheet(sheetOf(area.sheet));
      rangeOf(area).activate();
    },
    regionAround: async (cell) => regionAround(cell),
    async usedArea(name) {
      const sheet = sheetOf(name);
      const ranges = [sheet.getDataRange().getRange(), ...spills(sheet)];
      const end = (side: "endRow" | "endColumn") => ranges.reduce((most, range) => Math.max(most, range[side] + 1), 1);
      return areaFrom({ sheet: name, row: 0, column: 0 }, 0, 0, end("endRow"), end("endColumn"));
    },
    read: async (area) => read(area),
    write: async (corner, block) => void rangeOf(areaOf(corner, block)).setValues(cellMatrix(corner, block)),
    insertRows: async (sheet, row, count) => void sheetOf(sheet).insertRowsBefore(row, count),
    sheetNames: async () =>
      book()
        .getSheets()
        .map((sheet) => sheet.getSheetName()),
    async addSheet(name, widths) {
      const columnData = Object.fromEntries(widths.map((w, j) => [j, { w }]));
      book().insertSheet(name, { sheet: { ...SHEET_DEFAULTS, columnData } });
    },
    findName: async (name) => book().getDefinedName(name)?.getFormulaOrRefString().replace(/^=/, ""),
    async setName(name, area) {
      const defined = book().getDefinedName(name);
      if (defined) defined.setRef(addressOf(area, "$"));
      else book().insertDefinedName(name, addressOf(area, "$"));
    },
  };
}
