// A file of trades, in JSON or CSV, as a book.
import { type Cell, isFilled, toCell } from "../cells/grid.js";
import { MarkPoll, toNumber } from "../csv/numbers.js";
import { type CsvFile, openCsv } from "../csv/table.js";
import { BOOK, type Column, findHeader, type Header } from "../risk/book-header.js";
import { type BookRow, rowsOfTable } from "../risk/book.js";
import { PricingError, show } from "../trade/errors.js";
import { findTerm } from "../trade/names.js";
import { MAX_ASSETS, type Term } from "../trade/terms.js";
import type { Trade } from "../trade/trade.js";
import { messageOf } from "../workers/errors.js";

/** One number with a decimal point, and a thousand times that with a decimal comma. */
const POINT_OR_THOUSANDS = /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/;

export interface Book {
  readonly rows: Iterable<BookRow>;
  readonly count: number;
  readonly hasId: boolean;
  /** A JSON trade that is in no list. */
  readonly isSingle: boolean;
  /** The most that any trade has. */
  readonly assets: number;
  /** Those that any trade gives. */
  readonly terms: ReadonlySet<Term>;
  /** Present if the file's numbers could have been read another way. */
  readonly warning?: string;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : ` at line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new PricingError("file", `is not valid JSON${line}: ${messageOf(error)}`);
  }
}

function jsonRow(item: unknown, index: number): BookRow {
  const { id, ...terms } = isRecord(item) ? item : {};
  const shown = typeof id === "object" && id !== null ? JSON.stringify(id) : ((id ?? undefined) as Cell | undefined);
  return { row: index + 1, id: shown, trade: () => (isRecord(item) ? terms : item) as Trade };
}

function jsonBook(text: string): Book {
  const parsed = parseJson(text);
  const items: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
  const terms = new Set<Term>();
  let [assets, hasId] = [1, false];
  for (const [name, value] of items.filter(isRecord).flatMap((item) => Object.entries(item))) {
    const term = findTerm(name);
    if (term) terms.add(term);
    if (term?.name === "spots" && Array.isArray(value) && value.length <= MAX_ASSETS) {
      assets = Math.max(assets, value.length);
    }
    hasId ||= name === "id";
  }
  function* rows() {
    for (const [index, item] of items.entries()) yield jsonRow(item, index);
  }
  return { rows: rows(), count: items.length, hasId, isSingle: !Array.isArray(parsed), assets, terms };
}

function* mapRows<From>(rows: Iterable<readonly From[]>, change: (cell: From, column: number) => Cell) {
  for (const row of rows) yield row.map(change);
}

function isNumeric(column: Column): boolean {
  return typeof column === "object" && column.term.shape !== "choice";
}

/** Under a list's own name, 100,105 and 100 105 are more likely two numbers than one, and are left to be refused. */
function mayBeList(column: Column, cell: Cell, mark: string): boolean {
  if (typeof column !== "object" || column.kind !== "term" || column.term.shape === "number") return false;
  return typeof cell === "string" && !cell.includes(mark) && /\d[, ]\d/.test(cell);
}

/** Semicolons are the delimiter where the comma is the decimal mark, so there a point may group thousands. */
function doubtOverThousands(file: CsvFile, { row: headerRow, columns }: Header): string | undefined {
  let row = 0;
  for (const fields of file) {
    const field = ++row > headerRow && fields.find((text, j) => isNumeric(columns[j]) && POINT_OR_THOUSANDS.test(text));
    if (!field) continue;
    const [small, large] = [Number(field), Number(field.replace(".", ""))];
    return `row ${row} holds ${show(field.trim())}, which is read as ${small}. If it means ${large}, take the points out.`;
  }
  return undefined;
}

function csvBook(text: string): Book {
  const file = openCsv(BOOK, text);
  const header = findHeader(mapRows(file, toCell));
  const { columns } = header;
  // A first reading counts the trades, and finds a fault in the file before any result is printed.
  const poll = new MarkPoll();
  let [row, count] = [0, 0];
  for (const fields of file) {
    if (++row <= header.row || !fields.some((field) => isFilled(toCell(field)))) continue;
    count++;
    if (!poll.isSettled) fields.forEach((field, j) => isNumeric(columns[j]) && poll.count(toCell(field)));
  }
  if (count === 0) throw new PricingError(BOOK, `there is a header in row ${header.row}, but no trade below it.`);

  const { mark } = poll;
  const warning = !mark && file.delimiter === ";" ? doubtOverThousands(file, header) : undefined;
  const table = mapRows(file, (field, j) => {
    const cell = toCell(field);
    if (columns[j] === "id") return isFilled(cell) ? field : cell;
    return mark && isNumeric(columns[j]) && !mayBeList(columns[j], cell, mark) ? toNumber(cell, mark) : cell;
  });
  function* rows(): Generator<BookRow> {
    for (const one of rowsOfTable(table, header, [], "missing")) yield one.id === 0 ? { ...one, id: undefined } : one;
  }
  const variables = columns.filter((column) => typeof column === "object");
  const places = variables.flatMap((one) => (one.kind === "entry" && one.term.name === "spots" ? one.at : []));
  const [assets, terms] = [Math.max(0, ...places) + 1, new Set(variables.map(({ term }) => term))];
  return { rows: rows(), count, hasId: columns.includes("id"), isSingle: false, assets, terms, warning };
}

/** JSON is told by its first character, unless the file's name says CSV. */
export function openBook(path: string, text: string): Book {
  if (!/\S/.test(text)) throw new PricingError("file", "is empty, but must hold trades in JSON or CSV.");
  const isJson = /\.json$/i.test(path) || (/^\s*[[{]/.test(text) && !/\.[ct]sv$/i.test(path));
  return isJson ? jsonBook(text) : csvBook(text);
}
