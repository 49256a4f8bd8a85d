// The text in which the browser keeps a workbook. Every later release must open every earlier version, so a change of
// form, one that comes with a new Univer included, needs a new number and a step from the old form in `decode`.
import type { Snapshot } from "../snapshot.js";

const FORMAT = "sgpricer workbook";
const VERSION = 1;

export function encode(workbook: Snapshot): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, workbook });
}

const isObject = (x: unknown): x is Record<string, unknown> => typeof x === "object" && x !== null;

function isSheet(sheet: unknown): boolean {
  if (!isObject(sheet) || typeof sheet.name !== "string") return false;
  const { cellData = {} } = sheet;
  const isRow = (row: unknown) => isObject(row) && Object.values(row).every((cell) => typeof cell === "object");
  return isObject(cellData) && Object.values(cellData).every((row) => row === null || isRow(row));
}

function isSnapshot(workbook: unknown): workbook is Snapshot {
  if (!isObject(workbook)) return false;
  const { name, sheetOrder, sheets } = workbook;
  if (typeof name !== "string" || !Array.isArray(sheetOrder) || !isObject(sheets)) return false;
  return sheetOrder.length > 0 && sheetOrder.every((id) => isSheet(sheets[id]));
}

function parse(text: unknown): unknown {
  try {
    return JSON.parse(text as string);
  } catch {
    return undefined;
  }
}

export function decode(text: unknown): Snapshot {
  const stored = parse(text);
  if (isObject(stored) && stored.format === FORMAT) {
    if (Number(stored.version) > VERSION) throw new Error("A newer release of sgpricer stored it.");
    if (stored.version === VERSION && isSnapshot(stored.workbook)) return stored.workbook;
  }
  throw new Error("Its data is damaged.");
}
