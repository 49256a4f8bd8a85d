// All that the pane knows of a spreadsheet. Excel's side is excel-workbook.ts; the workbench brings its own.

/** An error is its text, such as "#VALUE!". A blank is null. */
export type CellValue = string | number | boolean | null;

/** What a cell shows while it waits for a custom function, in newer and older builds of Excel. */
export const BUSY: readonly CellValue[] = ["#BUSY!", "#GETTING_DATA"];

export interface Cell {
  /** With its sheet, as in "Sheet1!B2". */
  readonly address: string;
  /** In English, with its "=". Absent if the cell holds a constant. */
  readonly formula?: string;
  readonly value: CellValue;
  /** Whether the cell is waiting for a function's result. */
  readonly busy: boolean;
  /** The address of the cursor, if that is on another cell that this one spills into. */
  readonly cursor?: string;
}

/** Rows and columns count from 0. */
export interface Position {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

export interface Area extends Position {
  readonly rows: number;
  readonly columns: number;
}

export interface Contents {
  /** Spilled values included. */
  readonly values: readonly (readonly CellValue[])[];
  readonly formulas: readonly (readonly (string | undefined)[])[];
}

export interface Style {
  readonly bold?: boolean;
  /** In points. */
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
  /** The colour of a line under the cell. */
  readonly rule?: string;
  readonly right?: boolean;
  /** A number format, in English. */
  readonly format?: string;
}

/** What goes into a cell. Text stays text, whatever it starts with; with neither value nor formula it is cleared. */
export interface Written {
  readonly value?: CellValue;
  readonly formula?: string;
  readonly style?: Style;
}

/** Rows of any lengths. A cell that is missing is left as it is. */
export type Block = readonly (readonly (Written | undefined)[])[];

export interface Workbook {
  /** The cell that has the cursor or, if its value spilled from a formula, that formula's cell. */
  activeCell(): Promise<Cell>;
  /** Calculates one cell again, so that its functions are called again. It may resolve before they are. */
  recalculate(address: string): Promise<void>;
  /** Calls the listener when the selection or any cell may have changed. Returns the function that stops this. */
  onChange(listener: () => void): () => void;

  /** The selected ranges. There is at least one. */
  selection(): Promise<Area[]>;
  /** Shows the area's sheet too. */
  select(area: Area): Promise<void>;
  /** The block of filled cells around a cell, up to empty rows and columns. */
  regionAround(cell: Position): Promise<Area>;
  /** An area that holds all of a sheet's values. */
  usedArea(sheet: string): Promise<Area>;
  read(area: Area): Promise<Contents>;
  /** Overwrites without asking: go through sheet/place.ts. */
  write(corner: Position, block: Block): Promise<void>;
  /** Inserts whole rows above this one. References that span it grow. */
  insertRows(sheet: string, row: number, count: number): Promise<void>;

  sheetNames(): Promise<string[]>;
  /** @param widths of its first columns, in pixels */
  addSheet(name: string, widths: readonly number[]): Promise<void>;
  /** What a workbook-wide name refers to, if there is such a name. */
  findName(name: string): Promise<string | undefined>;
  /** Defines a name, or points it elsewhere. */
  setName(name: string, area: Area): Promise<void>;
}

declare global {
  interface Window {
    /** Set by a page that stands in for Excel, before the pane's script runs. */
    sgpricerWorkbook?: Promise<Workbook>;
  }
}
