// Spilled values, which Univer keeps apart from a sheet's cells.
import { FormulaDataModel, ISheetClipboardService } from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  type FUniver,
  type ICellData,
  type IRange,
  isDefaultFormat,
  type Univer,
  type Worksheet,
} from "@univerjs/presets";
import { type Conventions, showNumber } from "./entry/conventions.js";

export function holds({ startRow, startColumn, endRow, endColumn }: IRange, row: number, column: number): boolean {
  return row >= startRow && row <= endRow && column >= startColumn && column <= endColumn;
}

/** Where a sheet's formulas spill, or would if nothing were in the way. */
export function spillsOf(model: FormulaDataModel, sheet: Worksheet): IRange[] {
  const byRow = model.getArrayFormulaRange()[sheet.getUnitId()]?.[sheet.getSheetId()] ?? {};
  return Object.values(byRow).flatMap((row) => Object.values<IRange>(row));
}

/** A cell, with the value that has spilled into it if one has. */
export function cellWithSpill(model: FormulaDataModel, sheet: Worksheet, row: number, column: number): ICellData {
  const own = sheet.getCellRaw(row, column) ?? {};
  const spilled = model.getArrayFormulaCellData()[sheet.getUnitId()]?.[sheet.getSheetId()]?.[row]?.[column];
  return spilled?.v == null || (own.v ?? "") !== "" ? own : { ...own, v: spilled.v, t: spilled.t };
}

/** Makes copies hold spilled values, and every digit of a number that has no format. */
export function copySpills(univer: Univer, api: FUniver, conventions: Conventions): void {
  const model = univer.__getInjector().get(FormulaDataModel);
  let copying: { sheet: Worksheet; withFormula: IRange[] } | undefined;

  function textOf(sheet: Worksheet, row: number, column: number, { v, t }: ICellData): string {
    if (t === CellValueType.BOOLEAN) return v ? "TRUE" : "FALSE";
    if (typeof v !== "number") return String(v);
    const isGeneral = isDefaultFormat(sheet.getComposedCellStyle(row, column).n?.pattern ?? "General");
    return isGeneral ? showNumber(Number(v.toPrecision(15)), conventions) : String(sheet.getCell(row, column)?.v);
  }

  univer
    .__getInjector()
    .get(ISheetClipboardService)
    .addClipboardHook({
      id: "sgpricer-spills",
      priority: -1,
      onBeforeCopy(unitId, sheetId, range) {
        const sheet = api.getWorkbook(unitId)?.getSheetBySheetId(sheetId)?.getSheet();
        const hasFormula = ({ startRow, startColumn }: IRange) => holds(range, startRow, startColumn);
        copying = sheet && { sheet, withFormula: spillsOf(model, sheet).filter(hasFormula) };
      },
      onAfterCopy: () => void (copying = undefined),
      getCellValueBySpecialMatrix(row, column) {
        if (!copying || copying.sheet.getMergedCell(row, column)) return undefined;
        const { sheet, withFormula } = copying;
        const cell = cellWithSpill(model, sheet, row, column);
        if (cell.v == null || cell.p) return undefined;
        const spillsAgain =
          cell !== sheet.getCellRaw(row, column) && withFormula.some((each) => holds(each, row, column));
        return { ...cell, displayV: textOf(sheet, row, column, cell), ...(spillsAgain && { custom: { spillsAgain } }) };
      },
      onCopyCellContent(row, column) {
        const cell = copying && cellWithSpill(model, copying.sheet, row, column);
        const isPlainNumber =
          typeof cell?.v === "number" &&
          isDefaultFormat(copying?.sheet.getComposedCellStyle(row, column).n?.pattern ?? "General");
        return copying && isPlainNumber ? textOf(copying.sheet, row, column, cell) : "";
      },
      // Pasted with its formula, a spill's old values would stand in the way of its new ones.
      onPasteCells(_from, _to, cells) {
        cells.forValue((row, column, cell) => {
          if (cell?.custom?.spillsAgain) cells.setValue(row, column, { ...cell, v: null, t: null, custom: null });
        });
        return { redos: [], undos: [] };
      },
    });
}
