// All that the pane knows of a spreadsheet. Excel's side is excel-workbook.ts; the workbench brings its own.

/** An error is its text, such as "#VALUE!". A blank is null. */
export type CellValue = string | number | boolean | null;

export interface Cell {
  /** With its sheet, as in "Sheet1!B2". */
  readonly address: string;
  /** In English, with its "=". Absent if the cell holds a constant. */
  readonly formula?: string;
  readonly value: CellValue;
  /** Whether the cell is waiting for a function's result. */
  readonly busy: boolean;
}

export interface Workbook {
  /** The cell that has the cursor. */
  activeCell(): Promise<Cell>;
  /** Calculates one cell again, so that its functions are called again. It may resolve before they are. */
  recalculate(address: string): Promise<void>;
  /** Calls the listener when the selection or any cell may have changed. Returns the function that stops this. */
  onChange(listener: () => void): () => void;
}

declare global {
  interface Window {
    /** Set by a page that stands in for Excel, before the pane's script runs. */
    sgpricerWorkbook?: Promise<Workbook>;
  }
}
