// Finds the rows of a history's data, among titles, headers, notes and other tables.
import { dateOf } from "../time/date.js";
import { type Cell, filledLength, type Grid, isFilled, showCell } from "../text/grid.js";
import { PricingError } from "../errors.js";
import { isDateText, isGap, isNumeric, isWord, PRICES } from "./cell.js";
import { isDateHeading } from "./fields.js";

export interface Row {
  /** Counted from 1 at the top of the range or file. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

export interface Table {
  /** Titles and headers. Empty rows are left out, here and in the body. */
  readonly above: readonly Row[];
  readonly body: readonly Row[];
  /** Rows among or below the data that hold something else: notes, totals, a repeated header. */
  readonly notes: readonly Row[];
  /** Whether rows start with text, such as a ticker, and have their date further on. */
  readonly isTextLed: boolean;
  /** The row in which the data of another table starts. */
  readonly otherTable?: number;
}

const SAMPLE = 25;

export const countFilled = ({ cells }: Row) => cells.filter(isFilled).length;
export const firstFilled = ({ cells }: Row) => cells.find(isFilled) ?? 0;
const isValue = (cell: Cell) => isNumeric(cell) || isDateText(cell);
const isDate = (cell: Cell) => dateOf(cell, "ymd") !== undefined || isDateText(cell);

export function refuseText({ number, cells }: Row): never {
  const first = showCell(cells.find((cell) => !isGap(cell)) ?? 0);
  throw new PricingError(PRICES, `row ${number} holds numbers, but starts with ${first}, which is no date or price.`);
}

/** The column of dates, if most rows have text to the left of one. Otherwise 0. */
function findLead(rows: readonly Row[]): number {
  const step = Math.ceil(rows.length / SAMPLE);
  const sample = rows.filter(({ cells }, i) => i % step === 0 && cells.some(isNumeric));
  const mostly = (test: (cells: readonly Cell[]) => boolean) =>
    2 * sample.filter(({ cells }) => test(cells)).length > sample.length;
  if (!mostly((cells) => isWord(cells.find((cell) => !isGap(cell)) ?? 0))) return 0;
  const columns = sample[0].cells.map((_, j) => j);
  const lead =
    columns.find((j) => mostly((cells) => isDateText(cells[j]))) ??
    columns.find((j) => mostly((cells) => isDate(cells[j])));
  return lead ?? 0;
}

function refuseEmpty(rows: readonly Row[]): never {
  const last = rows.at(-1);
  const across = rows.find(({ cells }) => cells.filter(isDateText).length > 2);
  if (across) {
    const cure = "Each date needs a row of its own: use TRANSPOSE, or paste the table transposed";
    throw new PricingError(PRICES, `the dates run along row ${across.number}. ${cure}.`);
  }
  const isHeader = last && (isDateHeading(firstFilled(last)) || !last.cells.some((c) => /\d[.,]\d/.test(String(c))));
  if (isHeader && rows.every(({ cells }) => !cells.some(isNumeric))) {
    throw new PricingError(PRICES, `there is a header in row ${last.number}, but no row of prices below it.`);
  }
  const found = last ? `row ${last.number} starts with ${showCell(firstFilled(last))}` : "there are none";
  throw new PricingError(PRICES, `each row must be a date and prices, or prices alone, but ${found}.`);
}

/** Whether a row under a second header carries on from the rows before, as on a new page, or starts another table. */
function carriesOn(row: Row, earlier: readonly Row[], lead: number): boolean {
  const dateIn = ({ cells }: Row) => cells.slice(lead).find(isFilled) ?? 0;
  const form = (cell: Cell) => (isDateText(cell) ? "text" : /^\d{4,}$/.test(String(cell)) && String(cell).length);
  const [date, last] = [dateIn(row), dateIn(earlier[earlier.length - 1])];
  if (form(date) !== form(last)) return false;
  if (!form(date) || date === last) return true;
  const tickers = ({ cells }: Row) => cells.filter(isWord).join();
  return !earlier.some((other) => dateIn(other) === date && tickers(other) === tickers(row));
}

interface Section {
  readonly above: Row[];
  readonly body: Row[];
  readonly notes: Row[];
}

function splitSections(rows: readonly Row[], lead: number): Section[] {
  // A long table has each date many times.
  const known = new Map<Cell, boolean>();
  const isData = ({ cells }: Row) => {
    const first = cells.find((cell, j) => j >= lead && !isGap(cell));
    if (first === undefined) return lead === 0;
    if (!known.has(first)) known.set(first, isValue(first));
    return known.get(first) === true;
  };
  // A lone date or number above a header is a title, and a rule of dashes is nothing.
  const starts = (row: Row, next?: Row) =>
    !row.cells.every(isGap) && (lead > 0 ? countFilled(row) > 2 : countFilled(row) > 1 || !next || isData(next));
  const isHeader = ({ cells }: Row) => cells.filter(isWord).length > 1 && !cells.some(isNumeric);
  const sections: Section[] = [];
  let text: Row[] = [];
  rows.forEach((row, i) => {
    const open = sections.at(-1);
    if (!isData(row) || (!open && !starts(row, rows[i + 1]))) return void text.push(row);
    if (!open || (text.some(isHeader) && !carriesOn(row, open.body, lead))) {
      sections.push({ above: text, body: [row], notes: [] });
    } else {
      open.body.push(row);
      for (const note of text) open.notes.push(note);
    }
    text = [];
  });
  for (const note of text) sections.at(-1)?.notes.push(note);
  return sections;
}

/** Of several tables, one above the other, the longest. */
export function findTable(grid: Grid): Table {
  const rows = grid.map((cells, i) => ({ number: i + 1, cells })).filter(({ cells }) => filledLength(cells) > 0);
  const lead = findLead(rows);
  const sections = splitSections(rows, lead);
  if (sections.length === 0) refuseEmpty(rows);
  const main = sections.reduce((best, next) => (next.body.length > best.body.length ? next : best));
  // Undated figures above the history are a vendor's summary of it.
  const isHistory = ({ body }: Section) => isDate(body[0].cells.slice(lead).find(isFilled) ?? 0) && body.length > 2;
  const other = sections.find((section) => section !== main && isHistory(section));
  const end = main.body[main.body.length - 1].number;
  const isRepeat = (row: Row) => main.above.some(({ cells }) => cells.every((cell, j) => cell === row.cells[j]));
  const stray = main.notes.find((row) => row.number < end && row.cells.some(isNumeric) && !isRepeat(row));
  if (stray) refuseText(stray);
  return { ...main, isTextLed: lead > 0, otherTable: other?.body[0].number };
}
