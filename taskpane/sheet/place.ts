// Puts a block of cells into the workbook. Nothing that is there is overwritten unless the user agrees.
import { formatCount, plural } from "../format.js";
import type { Area, Block, Position, Workbook } from "../workbook.js";
import { addressOf, areaFrom, areaOf, SHEET } from "./address.js";

/** Asks the user. It resolves if they agree to `verb`, and otherwise rejects, which ends the action. */
export type Confirm = (question: string, verb: string) => Promise<void>;

export type Destination = "sheet" | "selection";
export const DESTINATIONS = [
  ["sheet", "A new sheet"],
  ["selection", "Selected cell"],
] as const;

/** Adds a sheet called `name`, or `name 2` and so on if that is taken, and gives its first cell. */
export async function freshSheet(workbook: Workbook, name: string, widths: readonly number[]): Promise<Position> {
  const taken = new Set((await workbook.sheetNames()).map((other) => other.toLowerCase()));
  let sheet = name;
  for (let n = 2; taken.has(sheet.toLowerCase()); n++) sheet = `${name} ${n}`;
  await workbook.addSheet(sheet, widths);
  return { sheet, row: 0, column: 0 };
}

export async function cornerOf(
  workbook: Workbook,
  destination: Destination,
  name: string,
  widths: readonly number[],
): Promise<Position> {
  return destination === "sheet" ? freshSheet(workbook, name, widths) : (await workbook.selection())[0];
}

/** Writes the block's whole rectangle, so that nothing old is left inside it. */
export async function place(workbook: Workbook, corner: Position, block: Block, confirm: Confirm): Promise<Area> {
  const area = areaOf(corner, block);
  if (area.row + area.rows > SHEET.rows || area.column + area.columns > SHEET.columns) {
    throw new Error(`${formatCount(area.rows)} × ${area.columns} cells do not fit there. Select a cell further in.`);
  }
  const { values, formulas } = await workbook.read(area);
  const filled = values.flatMap((row, i) => row.filter((value, j) => value !== null || formulas[i][j])).length;
  if (filled > 0) await confirm(`${addressOf(area)} has ${plural(filled, "filled cell")}. Overwrite?`, "Overwrite");
  await workbook.write(
    area,
    block.map((row) => Array.from({ length: area.columns }, (_, j) => row[j] ?? {})),
  );
  return area;
}

export interface Inserted {
  readonly block: Block;
  /** The row and the column of its formula. */
  readonly at: readonly [number, number];
}

/** With fewer empty rows between, what is inserted would pass for a part of what lies above. */
const GAP = 2;

/** Puts a block under all that a sheet holds, where a table has room to spill, and selects its formula. */
export async function placeBelow(
  workbook: Workbook,
  sheet: string,
  layout: (corner: Position) => Inserted,
  confirm: Confirm,
): Promise<void> {
  const used = await workbook.usedArea(sheet);
  const corner = areaFrom(used, used.rows + GAP, 0);
  const { block, at } = layout(corner);
  await place(workbook, corner, block, confirm);
  await workbook.select(areaFrom(corner, ...at));
}

/** Refuses what Excel would refuse as a name, before anything is written. */
export function checkName(name: string): void {
  const rule = !/^[\p{L}_][\p{L}\d_.]{0,254}$/u.test(name)
    ? "must start with a letter, and hold only letters, digits, _ and ."
    : /^([a-z]{1,3}\d+|r\d*(c\d*)?|c\d*|true|false)$/i.test(name) && `reads as a cell or a value. Try ${name}_.`;
  if (rule) throw new Error(`The name "${name}" ${rule}`);
}
