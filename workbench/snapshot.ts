// A workbook as plain data, in Univer's own form. Files and the browser's storage are read into it and written from it.
import {
  type ICellData,
  type IRange,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
  VerticalAlign,
} from "@univerjs/presets";
import { SHEET } from "../taskpane/sheet/address.js";

export type Sheet = Partial<IWorksheetData> & { name: string };

export interface Snapshot extends Partial<Omit<IWorkbookData, "sheets" | "custom">> {
  name: string;
  sheetOrder: string[];
  sheets: Record<string, Sheet>;
  /** `sheet` counts from 0. */
  custom?: { cursor?: { sheet: number; cell: string } };
}

/** A snapshot in which each cell has its formula in full and its result, and spilled values fill their cells. */
export interface Calculated {
  readonly snapshot: Snapshot;
  /** By sheet id. Each has its formula in its first cell. */
  readonly spills: Readonly<Record<string, readonly IRange[]>>;
}

export interface DefinedName {
  readonly name: string;
  /** Without the equals sign. */
  readonly formula: string;
  /** The sheet that it belongs to, counted from 0, if not the whole workbook. */
  readonly sheet?: number;
}

export const SHEET_DEFAULTS = {
  rowCount: 2000,
  columnCount: 52,
  defaultColumnWidth: 104,
  defaultRowHeight: 22,
  defaultStyle: { vt: VerticalAlign.MIDDLE },
} satisfies Partial<IWorksheetData>;

const NAMES = "SHEET_DEFINED_NAME_PLUGIN";
const WHOLE_WORKBOOK = "AllDefaultWorkbook";

export function snapshotOf(name: string, sheets: readonly Sheet[], names: readonly DefinedName[] = []): Snapshot {
  const sheetOrder = sheets.map(({ id }, k) => id ?? `sheet${k + 1}`);
  const defined = names.map(({ name, formula, sheet }, k) => ({
    id: `name${k + 1}`,
    name,
    formulaOrRefString: `=${formula}`,
    localSheetId: sheet === undefined ? WHOLE_WORKBOOK : sheetOrder[sheet],
  }));
  return {
    name,
    sheetOrder,
    sheets: Object.fromEntries(sheets.map((sheet, k) => [sheetOrder[k], { ...sheet, id: sheetOrder[k] }])),
    resources: [{ name: NAMES, data: JSON.stringify(Object.fromEntries(defined.map((each) => [each.id, each]))) }],
  };
}

export function namesOf({ resources, sheetOrder }: Snapshot): DefinedName[] {
  type Stored = { name: string; formulaOrRefString: string; localSheetId?: string };
  const stored: Record<string, Stored> = JSON.parse(resources?.find(({ name }) => name === NAMES)?.data || "{}");
  return Object.values(stored).map(({ name, formulaOrRefString, localSheetId = "" }) => {
    const sheet = sheetOrder.indexOf(localSheetId);
    return { name, formula: formulaOrRefString.replace(/^=/, ""), ...(sheet >= 0 && { sheet }) };
  });
}

export function* cellsOf({ cellData = {} }: Sheet): Generator<[row: number, column: number, cell: ICellData]> {
  for (const [row, cells] of Object.entries(cellData)) {
    for (const [column, cell] of Object.entries<ICellData>(cells ?? {})) if (cell) yield [+row, +column, cell];
  }
}

/** A sheet's size, with room to work below and beside this many rows and columns. */
export function roomFor(rows: number, columns: number): Pick<IWorksheetData, "rowCount" | "columnCount"> {
  return {
    rowCount: Math.min(Math.max(SHEET_DEFAULTS.rowCount, rows + 1000), SHEET.rows),
    columnCount: Math.min(Math.max(SHEET_DEFAULTS.columnCount, columns + 26), SHEET.columns),
  };
}

/** A cell's own style, over those of its row, its column and its sheet. A row or column of −1 has none. */
export function styleAt({ styles }: Snapshot, sheet: Sheet, row: number, column: number): IStyleData {
  const layers = [
    sheet.defaultStyle,
    sheet.columnData?.[column]?.s,
    sheet.rowData?.[row]?.s,
    sheet.cellData?.[row]?.[column]?.s,
  ];
  return Object.assign({}, ...layers.map((style) => (typeof style === "string" ? styles?.[style] : style)));
}
