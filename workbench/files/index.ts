// Workbooks to and from files. This folder and its libraries are loaded when first needed.
import { PricingError } from "../../src/errors.js";
import { checkFileSize } from "../../src/csv/size.js";
import { isErrorValue } from "../../src/text/grid.js";
import type { Conventions } from "../entry/conventions.js";
import type { Calculated } from "../snapshot.js";
import { readCsv, writeCsv } from "./csv.js";
import { cellAddress, MAX_FILE_BYTES, type Opened, some, type Value, valueOf, type Written } from "./file.js";
import { readXlsx } from "./xlsx-read.js";
import { writeXlsx } from "./xlsx-write.js";

/** A result may move by this share of itself, as a price does within its error, without a word being said. */
const DRIFT = 1e-4;

/** @param hasFunction whether the spreadsheet can calculate a function */
export async function readFile(
  file: File,
  conventions: Conventions,
  hasFunction: (name: string) => boolean,
): Promise<Opened> {
  try {
    checkFileSize(file.name, file.size, MAX_FILE_BYTES);
    const bytes = await file.arrayBuffer();
    const name = file.name.replace(/(.)\.[^.]*$/, "$1");
    const start = String.fromCharCode(...new Uint8Array(bytes.slice(0, 4)));
    if (start === "\xd0\xcf\x11\xe0") {
      throw new Error("It is an .xls file, or has a password. Save it from Excel as .xlsx, without one.");
    }
    if (start === "PK\x03\x04" || /\.xls[xm]$/i.test(file.name)) return await readXlsx(name, bytes, hasFunction);
    return readCsv(name, new Uint8Array(bytes), conventions);
  } catch (cause) {
    if (!(cause instanceof PricingError)) throw cause;
    throw new Error(cause.problem[0].toUpperCase() + cause.problem.slice(1), { cause });
  }
}

export async function writeFile(
  kind: "xlsx" | "csv",
  title: string,
  workbook: Calculated,
): Promise<Written & { name: string }> {
  if (kind === "xlsx") return { ...(await writeXlsx(workbook)), name: `${title}.xlsx` };
  const { sheets, sheetOrder, custom } = workbook.snapshot;
  const sheet = sheets[sheetOrder[custom?.cursor?.sheet ?? 0]];
  const name = sheetOrder.length > 1 ? `${title} - ${sheet.name}.csv` : `${title}.csv`;
  return { ...writeCsv(workbook.snapshot, sheet), name };
}

function agree(saved: Value, now: Value): boolean {
  if (typeof saved === "number" && typeof now === "number")
    return Math.abs(now - saved) <= DRIFT * Math.abs(saved) + 1e-12;
  return saved === now || isErrorValue(saved);
}

/** Names the formulas whose results here are not those in the file: Univer is not Excel in every corner. */
export function differences({ results = [] }: Opened, { snapshot: { sheets, sheetOrder } }: Calculated): string[] {
  const cells = results.flatMap(({ sheet, row, column, value }) => {
    const { name, cellData } = sheets[sheetOrder[sheet]];
    const now = valueOf(cellData?.[row]?.[column] ?? {}) ?? "";
    return agree(value, now)
      ? []
      : `${cellAddress(name, row, column)} (was ${typeof value === "number" ? Number(value.toPrecision(7)) : value})`;
  });
  return cells.length > 0 ? [`Recalculated, these results differ from those saved in the file: ${some(cells)}.`] : [];
}
