// Rows as CSV that a spreadsheet can open without running anything.
import Papa from "papaparse";

/** Where a spreadsheet may start a cell: a field's start, or, in another locale or program, after these delimiters. */
const FORMULA = /(^|[;\t\r\n])(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])|^(?=[\t\r])/g;
const NUMBER = /^-\d+(\.\d+)?$/;

/** An apostrophe keeps text that looks like a formula text. */
function inert(text: string): string {
  return NUMBER.test(text) ? text : text.replace(FORMULA, "$1'");
}

/** One line, with its end. Numbers keep all their digits. */
export function csvLine(fields: readonly (number | string | undefined)[]): string {
  const row = fields.map((field) => (typeof field === "string" ? inert(field) : field));
  return `${Papa.unparse([row], { quotes: (field) => typeof field === "string" && /[;\t]/.test(field) })}\n`;
}
