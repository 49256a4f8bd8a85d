// Tables and lists of times as they are typed or pasted in the form.
import { isLabel, parseNumber, withUnitsJoined } from "../../src/text/number.js";
import { isDate, isTimeText } from "../../src/time/moment.js";
import { PricingError, show } from "../../src/errors.js";
import type { Term } from "../../src/terms/terms.js";
import { exactText, readTyped } from "../typed.js";
import type { TableCells } from "../../src/cells/entry.js";

/** Tenors, dates and names stay text, for the trade's own reader. */
export function readWord(term: Term, text: string): number | string {
  return isLabel(text.trim()) ? text.trim() : readTyped(term.name, text);
}

/** Cuts at spaces, but not inside a time such as "10 May 2027" or "3 months". */
function wordsOf(text: string): string[] {
  const words = withUnitsJoined(text)
    .split(/[,:=]?\s+/)
    .filter(Boolean);
  const cells: string[] = [];
  while (words.length > 0) {
    const isTime = (part: string[]) => part.some((word) => /^\p{L}{3,}\.?$/u.test(word)) && isTimeText(part.join(" "));
    const count = [3, 2].find((count) => count <= words.length && isTime(words.slice(0, count))) ?? 1;
    cells.push(words.splice(0, count).join(" "));
  }
  return cells;
}

/** A column of cells that is pasted into one line has only spaces between its entries. */
export function readTimes(term: Term, text: string): (number | string)[] {
  if (!/\d/.test(text)) return [text];
  const [, , joined] = /(^|[\s,])(\d+,\d{1,3})(?!\d)/.exec(text) ?? [];
  if (joined && !text.includes(";")) {
    throw new PricingError(term.name, `${show(joined)} may be one number or two. Put a space after each comma.`);
  }
  const marked = /[;\t]/.test(text) ? text.split(/[;\t]/) : text.split(/,(?!\s*\d{4}\s*(?:,|$))/);
  const entries = marked.map((entry) => entry.trim()).filter(Boolean);
  return entries.flatMap((entry) => (isTimeText(entry) ? entry : wordsOf(entry))).map((entry) => readWord(term, entry));
}

function rowsOf(term: Term, text: string): string[][] {
  const lines = text.split(text.includes("\n") ? /;?[ \r]*\n/ : ";");
  const mark = ["|", "\t", ";"].find((mark) => lines.some((line) => line.includes(mark)));
  if (mark) return lines.map((line) => line.split(mark));
  const rows = lines.map((line) => (/\S\s+\S/.test(line) ? wordsOf(line) : line.split(",")));
  const filled = rows.filter((row) => row.join("").trim());
  const odd = filled.find(({ length }) => length !== filled[0].length);
  if (!odd) return rows;
  // Spaces cannot show which cell is blank, or which words of a header belong together.
  const found = `row ${rows.indexOf(odd) + 1} has ${odd.length} cells, but the first has ${filled[0].length}`;
  throw new PricingError(term.name, `${found}. Put | between the cells of each row.`);
}

/** An amount without the sign of its currency. */
function bare(cell: string): string {
  const amount = cell.trim().replace(/^(?:US)?[$€£¥]\s?|\s?(?:[$€£¥]|dividend)$/i, "");
  return parseNumber(amount, ".") === undefined && parseNumber(amount, ",") === undefined ? cell.trim() : amount;
}

export function readTable(term: Term, text: string): TableCells {
  const rows = rowsOf(term, text).map((row) => row.map(bare));
  const width = Math.max(...rows.map(({ length }) => length));
  return rows.map((row) => Array.from({ length: width }, (_, j) => (row[j] ? readWord(term, row[j]) : null)));
}

/** Without its empty rows, and the empty columns on either side. */
export function tidied(cells: TableCells): TableCells {
  const rows = cells.filter((row) => row.some((cell) => cell !== null));
  const filled = rows.flatMap((row) => row.flatMap((cell, j) => (cell === null ? [] : j)));
  const left = filled.reduce((least, j) => Math.min(least, j), Infinity);
  const right = filled.reduce((most, j) => Math.max(most, j), 0);
  return rows.map((row) => Array.from({ length: right - left + 1 }, (_, j) => row[left + j] ?? null));
}

/** @param times the places of the cells that are no rates */
export function tableText(term: Term, cells: TableCells, times: readonly (readonly number[])[]): string {
  const isTime = new Set(times.map(String));
  const textOf = (cell: TableCells[number][number], place: number[]) =>
    typeof cell === "number" ? exactText(cell, term.unit === "annual" && !isTime.has(String(place))) : (cell ?? "");
  return cells.map((row, i) => row.map((cell, j) => String(textOf(cell, [i, j]))).join(" | ")).join("\n");
}

/**
 * The columns of a vendor's list of dividends that say when and how much. Its other dates and its remarks are left
 * out, but only if the header tells the ex-date from them.
 */
function dividendColumns([head, ...body]: readonly string[][]): number[] | undefined {
  const columns = head.map((_, j) => j);
  const holds = (j: number, test: (cell: string) => boolean) => body.some((row) => row[j] && test(row[j]));
  const dates = columns.filter((j) => holds(j, (cell) => isLabel(cell) && isDate(cell)));
  const exDates = dates.filter((j) => /^ex(\b|div|date|_)/i.test(head[j]));
  if (exDates.length !== 1) return undefined;
  const amounts = columns.filter((j) => !dates.includes(j) && holds(j, (cell) => !isLabel(cell)));
  // A column that is empty may be an asset that pays nothing.
  const isRemark = (j: number) => j !== exDates[0] && !amounts.includes(j) && holds(j, () => true);
  return [exDates[0], ...columns.filter((j) => j !== exDates[0] && !isRemark(j))];
}

/** Cells from the clipboard as the field shows them, so that the user sees what was taken. */
export function pastedTable(term: Term, text: string): string {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r?\n/);
  const rows = lines.map((line) => line.split(/[\t|]/).map(bare));
  const kept = term.name === "cashDividends" ? dividendColumns(rows) : undefined;
  return rows.map((row) => (kept?.map((j) => row[j] ?? "") ?? row).join(" | ")).join("\n");
}
