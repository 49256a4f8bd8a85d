// The pane's Workbook on Univer.
import { deserializeRangeWithSheet, type FWorkbook } from "@univerjs/preset-sheets-core";
import type { Workbook } from "../taskpane/workbook.js";
import type { FunctionHost } from "./function-host.js";
import { BUSY } from "./univer-functions.js";

export function univerWorkbook(book: FWorkbook, host: FunctionHost): Workbook {
  return {
    async activeCell() {
      const sheet = book.getActiveSheet();
      const cursor = sheet.getSelection()?.getCurrentCell();
      const cell = cursor ? sheet.getRange(cursor.startRow, cursor.startColumn) : sheet.getRange(0, 0);
      const value = cell.getRawValue() ?? null;
      return {
        address: cell.getA1Notation(true),
        formula: cell.getFormula() || undefined,
        value,
        busy: value === BUSY,
      };
    },
    async recalculate(address) {
      const { sheetName, range } = deserializeRangeWithSheet(address);
      const sheetId = book.getSheetByName(sheetName)?.getSheetId();
      if (sheetId) host.recalculate({ unitId: book.getId(), sheetId, row: range.startRow, column: range.startColumn });
    },
    onChange(listener) {
      // Selecting, editing and writing a calculation's results are all commands.
      const subscription = book.onCommandExecuted(listener);
      return () => subscription.dispose();
    },
  };
}
