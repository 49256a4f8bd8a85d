// A file of trades, in JSON or CSV, as a book.
import { type Cell, isFilled, toCell } from "../text/grid.js";
import { type Entry, lastOf } from "../cells/entry.js";
import { picked } from "../cells/pick.js";
import { readValue } from "../cells/value.js";
import { isListText, splitList } from "../cells/list.js";
import type { DecimalMark } from "../text/number.js";
import { MarkPoll, toNumber } from "../csv/numbers.js";
import { type CsvFile, openCsv } from "../csv/table.js";
import { DateOrderPoll } from "../risk/book-dates.js";
import {
  BOOK,
  type Column,
  findHeader,
  hasNames,
  type Header,
  isNumeric,
  QUANTITY,
  UNDERLYING,
} from "../risk/book-header.js";
import { HoldingReader } from "../risk/book-holding.js";
import { bookOfObjects, isRecord } from "../risk/book-objects.js";
import { type Book as Rows, type BookRow, rowsOfTable } from "../risk/book.js";
import { PricingError, show } from "../errors.js";
import { findTerm, requireTerm } from "../terms/names.js";
import { ASSETS, isPayoff, termFor } from "../terms/pick.js";
import { MAX_ASSETS, type Term } from "../terms/terms.js";
import { refuseCutValue } from "./cut-values.js";
import { isJson, parseJson } from "./input.js";

/** One number with a decimal point, and a thousand times that with a decimal comma. */
const POINT_OR_THOUSANDS = /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/;

const SPOTS = requireTerm("spots");

export interface Book extends Rows {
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

/** How many assets a list of spots, or of names, is for. */
function countIn(value: unknown): number {
  return Math.min(MAX_ASSETS, Array.isArray(value) ? value.length : String(value).split(/[,;]/).filter(Boolean).length);
}

/** Of a trade that gives no assets of its own. */
function sharedAssets(shared: readonly Entry[]): number {
  const spots = lastOf(picked(shared), SPOTS);
  return spots ? countIn(readValue(spots, 0)) : 1;
}

/** Of a trade as JSON gives it, or undefined if it leaves them to the market. */
function assetsOf(item: Record<string, unknown>): number | undefined {
  const given = Object.entries(item).filter(([name, value]) => value !== null && findTerm(name));
  const [, value] =
    given.find(([name, value]) => termFor(name, value) === ASSETS) ??
    given.find(([name]) => findTerm(name) === SPOTS) ??
    [];
  return value === undefined ? undefined : Array.isArray(value) && value.length > MAX_ASSETS ? 1 : countIn(value);
}

function jsonBook(text: string, shared: readonly Entry[]): Book {
  const parsed = parseJson("file", text);
  const items: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
  const records = items.filter(isRecord);
  const terms = new Set(shared.map(({ term }) => term));
  for (const item of records) for (const term of Object.keys(item).map(findTerm)) if (term) terms.add(term);
  const counts = new Set(records.map(assetsOf));
  const assets = Math.max(1, ...[...counts].map((count) => count ?? sharedAssets(shared)));
  const [isSingle, hasPositions] = [!Array.isArray(parsed), [...terms].some(({ name }) => name === "position")];
  const hasId = records.some((item) => "id" in item);
  return {
    ...bookOfObjects(items, shared),
    count: items.length,
    hasId,
    hasPositions,
    remarks: [],
    isSingle,
    assets,
    terms,
  };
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

/** By the columns of spots, or by the longest list of them or of names, or else by the market. */
function mostAssets(file: CsvFile, { columns, row: headerRow }: Header, shared: readonly Entry[]): number {
  const spots = columns.filter(isNumeric).filter(({ term }) => term === SPOTS);
  let most = Math.max(0, ...spots.flatMap((one) => (one.kind === "entry" ? one.at : []))) + 1;
  const whole = columns.findIndex((one) => isNumeric(one) && one.term === SPOTS && one.kind === "term");
  const picks = columns.flatMap((one, j) =>
    one === UNDERLYING || (typeof one === "object" && one.term === ASSETS) ? j : [],
  );
  let [row, isShared] = [0, whole < 0 && picks.length === 0];
  for (const fields of isShared ? [] : file) {
    if (++row <= headerRow) continue;
    const names = picks.map((j) => fields[j] ?? "").filter((field) => !isPayoff(field));
    isShared ||= names.length === 0 && whole < 0 && fields.some((field) => field.trim());
    most = Math.max(most, entriesIn(fields[whole] ?? "").length, ...names.map(countIn));
  }
  return Math.min(Math.max(most, isShared ? sharedAssets(shared) : 1), MAX_ASSETS);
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

function csvBook(text: string, shared: readonly Entry[]): Book {
  const file = openCsv(BOOK, text, delimiterOfHeader(text));
  const header = findHeader(mapRows(file, (fields) => fields.map(toCell)));
  const { columns } = header;
  const [holdings, dates] = [new HoldingReader(columns, shared, "missing"), new DateOrderPoll(columns, shared)];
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
  const terms = new Set([...shared, ...variables].map(({ term }) => term));
  const [hasId, remarks] = [columns.includes("id"), header.remarks.map(({ name }) => name)];
  const [{ names }, assets] = [reader, mostAssets(file, header, shared)];
  return { rows: rows(), names, count, hasId, hasPositions, remarks, isSingle: false, assets, terms, warning };
}

/** @param shared the terms of a market, which the trades' own override */
export function openBook(path: string, text: string, shared: readonly Entry[] = []): Book {
  if (!/\S/.test(text)) throw new PricingError("file", "is empty, but must hold trades in JSON or CSV.");
  return isJson(path, text) ? jsonBook(text, shared) : csvBook(text, shared);
}
