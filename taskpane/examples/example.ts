import type { Block } from "../workbook.js";

/** A sheet that the pane can insert. Its formulas refer only to its own cells. */
export interface Example {
  /** The new sheet's name. */
  readonly sheet: string;
  readonly title: string;
  readonly summary: string;
  /** Of the first columns, in pixels. */
  readonly widths: readonly number[];
  /** From A1. */
  readonly cells: Block;
  /** The cell to select, which the pane then explains. */
  readonly cursor: string;
}
