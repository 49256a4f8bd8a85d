// The workbook that the workbench opens on. Its one sheet is the first of the pane's examples.
import { type IWorkbookData, type IWorksheetData, VerticalAlign } from "@univerjs/presets";
import { basket } from "../taskpane/examples/basket.js";
import { cellMatrix } from "./univer-cells.js";

export const SHEET_DEFAULTS: Partial<IWorksheetData> = {
  rowCount: 2000,
  columnCount: 52,
  defaultColumnWidth: 104,
  defaultRowHeight: 22,
  defaultStyle: { vt: VerticalAlign.MIDDLE },
};

/** Where the cursor starts, so that the pane has a price to show. */
export const EXAMPLE_CURSOR = basket.cursor;

export function exampleWorkbook(): Partial<IWorkbookData> {
  const sheet = {
    ...SHEET_DEFAULTS,
    id: "basket",
    name: basket.sheet,
    columnData: Object.fromEntries(basket.widths.map((w, j) => [j, { w }])),
    rowData: { 0: { h: 40 } },
    cellData: cellMatrix({ row: 0, column: 0 }, basket.cells),
  };
  return { id: "workbench", name: "sgpricer", sheetOrder: [sheet.id], sheets: { [sheet.id]: sheet } };
}
