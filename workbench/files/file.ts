// What the readers and writers of files share.
import { CellValueType, type ICellData } from "@univerjs/presets";
import { addressOf } from "../../taskpane/sheet/address.js";
import type { Snapshot } from "../snapshot.js";

export const MAX_FILE_BYTES = 10_000_000;
const MAX_FILE_CELLS = 500_000;
/** What a cell shows until its price is in. */
export const WAITING = "#GETTING_DATA";

/** A result that a file holds for a formula. `sheet` counts from 0. */
export interface SavedResult {
  readonly sheet: number;
  readonly row: number;
  readonly column: number;
  readonly value: Value;
}

export interface Opened {
  readonly snapshot: Snapshot;
  /** What could not be carried, or had to be assumed. */
  readonly notes: readonly string[];
  readonly results?: readonly SavedResult[];
}

export interface Written {
  readonly contents: BlobPart;
  readonly notes: readonly string[];
}

export type Value = number | string | boolean;

export function checkCellCount(count: number): void {
  if (count <= MAX_FILE_CELLS) return;
  throw new Error(`It has more than the limit of ${MAX_FILE_CELLS.toLocaleString("en-US")} cells.`);
}

/** Text in several styles comes out plain. */
export function valueOf({ v, t, p }: ICellData): Value | undefined {
  if (p?.body) return p.body.dataStream.replace(/\r\n$/, "").replaceAll("\r", "\n");
  if (v == null) return undefined;
  return t === CellValueType.BOOLEAN ? Boolean(v) : v;
}

export function cellAddress(sheet: string, row: number, column: number): string {
  return addressOf({ sheet, row, column, rows: 1, columns: 1 });
}

/** As in "A, B, C and 4 more". */
export function some(items: readonly string[]): string {
  const shown = items.slice(0, 4).join(", ");
  return items.length > 4 ? `${shown} and ${items.length - 4} more` : shown;
}
