// A file of trades, in JSON or CSV, as a book.
import { type Cell, isFilled, toCell } from "../text/grid.js";
import { isListText, splitList } from "../cells/list.js";
import type { DecimalMark } from "../text/number.js";
import { MarkPoll, toNumber } from "../csv/numbers.js";
import { type CsvFile, openCsv } from "../csv/table.js";
import { DateOrderPoll } from "../risk/book-dates.js";
import { BOOK, type Column, findHeader, hasNames, type Header, isNumeric, QUANTITY } from "../risk/book-header.js";
import { HoldingReader } from "../risk/book-holding.js";
import { type BookRow, rowsOfTable } from "../risk/book.js";
import { PricingError, show } from "../errors.js";
import { findTerm } from "../terms/names.js";
import { MAX_ASSETS, type Term } from "../terms/terms.js";
import type { Trade } from "../terms/trade.js";
import { messageOf } from "../workers/errors.js";
import { refuseCutValue } from "./cut-values.js";

/** One number with a decimal point, and a thousand times that with a decimal comma. */
const POINT_OR_THOUSANDS = /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/;

export interface Book {
  readonly rows: Iterable<BookRow>;
  readonly count: number;
  readonly hasId: boolean;
  readonly hasPositions: boolean;
  /** The names of the columns that are carried along. */
  readonly remarks: readonly string[];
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
  const held = Object.keys(terms).find((name) => terms[name] !== null && findTerm(name)?.name === "position");
  // The value needs the position under its own name.
  const named = held && !(held !== "position" && "position" in terms) && { [held]: undefined, position: terms[held] };
  const trade = (isRecord(item) ? { ...terms, ...named } : item) as Trade;
  return { row: index + 1, id: shown, hasPosition: held !== undefined, read: () => ({ trade, warnings: [] }) };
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
  const [isSingle, hasPositions] = [!Array.isArray(parsed), [...terms].some(({ name }) => name === "position")];
  return { rows: rows(), count: items.length, hasId, hasPositions, remarks: [], isSingle, assets, terms };
}

function mapRows(file: CsvFile, change: (fields: string[]) => Cell[]): Iterable<Cell[]> {
  return {
    *[Symbol.iterator]() {
      for (const fields of file) yield change(fields);
    },
  };
}

/** The header is looked for in this many characters. */
const HEAD = 1 << 14;

/** Lists and remarks may put a semicolon in every row, so the delimiter is the one between the header's names. */
function delimiterOfHeader(text: string): string | undefined {
  for (const line of text.slice(0, HEAD).split(/[\r\n]/)) {
    const splits = (delimiter: string) => hasNames(line.replaceAll('"', "").split(delimiter).map(toCell));
    const delimiter = ["\t", ";", "|", ","].find(splits);
    if (delimiter) return delimiter;
  }
  return undefined;
}

/** The numbers of a field, as text. */
function entriesIn(field: string): Cell[] {
  const cell = toCell(field);
  return isListText(cell) ? splitList(cell) : [cell];
}

/** Under a list's own name, 100,105 and 100 105 are more likely two numbers than one, and are left to be refused. */
function mayBeList(column: Column, cell: Cell, mark: string): boolean {
  if (typeof column !== "object" || column.kind !== "term" || column.term.shape === "number") return false;
  return column !== QUANTITY && typeof cell === "string" && !cell.includes(mark) && /\d[, ]\d/.test(cell);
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

/** By the columns of spots, or by the longest list of them. */
function mostAssets(file: CsvFile, { columns }: Header): number {
  const spots = columns.filter(isNumeric).filter(({ term }) => term.name === "spots");
  let most = Math.max(0, ...spots.flatMap((one) => (one.kind === "entry" ? one.at : []))) + 1;
  const whole = spots.find(({ kind }) => kind === "term");
  if (!whole) return most;
  for (const fields of file) most = Math.max(most, entriesIn(fields[columns.indexOf(whole)] ?? "").length);
  return Math.min(most, MAX_ASSETS);
}

function cellOf(field: string, column: Column, mark: DecimalMark | undefined): Cell {
  const cell = toCell(field);
  if (column === "id" || column === "remark") return isFilled(cell) ? field : cell;
  if (!mark || !isNumeric(column)) return cell;
  if (!isListText(cell)) return mayBeList(column, cell, mark) ? cell : toNumber(cell, mark);
  return `${splitList(cell)
    .map((entry) => toNumber(entry, mark))
    .join(";")};`;
}

function csvBook(text: string): Book {
  const file = openCsv(BOOK, text, delimiterOfHeader(text));
  const header = findHeader(mapRows(file, (fields) => fields.map(toCell)));
  const { columns } = header;
  const [holdings, dates] = [new HoldingReader(columns, [], "missing"), new DateOrderPoll(columns, [])];
  // A first reading counts the trades, and finds a fault in the file before any result is printed.
  const poll = new MarkPoll();
  let [row, count, hasPositions] = [0, 0, false];
  for (const fields of file) {
    const cells = ++row > header.row ? fields.map(toCell) : [];
    if (!cells.some(isFilled)) continue;
    count++;
    hasPositions ||= holdings.hasPosition(cells);
    dates.count(cells);
    if (poll.isSettled) continue;
    for (const entry of fields.filter((_, j) => isNumeric(columns[j])).flatMap(entriesIn)) poll.count(entry);
  }
  if (count === 0) throw new PricingError(BOOK, `there is a header in row ${header.row}, but no trade below it.`);

  const reader = new HoldingReader(columns, dates.terms, "missing");
  const { mark } = poll;
  const warning = !mark && file.delimiter === ";" ? doubtOverThousands(file, header) : undefined;
  const cellsOf = (fields: readonly string[]) => fields.map((field, j) => cellOf(field, columns[j], mark));
  function* rows(): Generator<BookRow> {
    // Each row is made as soon as its fields have been read.
    let latest: readonly string[] = [];
    const table = mapRows(file, (fields) => cellsOf((latest = fields)));
    for (const one of rowsOfTable(table, header, reader)) {
      const fields = latest;
      const read = () => {
        refuseCutValue(fields, columns, file.delimiter, (row) => reader.read(cellsOf(row)).trade);
        return one.read();
      };
      yield { ...one, id: one.id === 0 ? undefined : one.id, read };
    }
  }
  const variables = columns.filter((column) => typeof column === "object");
  const terms = new Set(variables.map(({ term }) => term));
  const [hasId, remarks] = [columns.includes("id"), header.remarks.map(({ name }) => name)];
  const assets = mostAssets(file, header);
  return { rows: rows(), count, hasId, hasPositions, remarks, isSingle: false, assets, terms, warning };
}

/** JSON is told by its first character, unless the file's name says CSV. */
export function openBook(path: string, text: string): Book {
  if (!/\S/.test(text)) throw new PricingError("file", "is empty, but must hold trades in JSON or CSV.");
  const isJson = /\.json$/i.test(path) || (/^\s*[[{]/.test(text) && !/\.[ct]sv$/i.test(path));
  return isJson ? jsonBook(text) : csvBook(text);
}
