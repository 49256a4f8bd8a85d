// SGBOOK, SGPORTFOLIO and SGSTRESS: their cells read into a book, and their results laid out. Nothing here needs Office.
import { readItems, requiredTermGrid } from "../src/cells/items.js";
import { PricingError } from "../src/errors.js";
import { DateOrderPoll } from "../src/risk/book-dates.js";
import { findHeader } from "../src/risk/book-header.js";
import { HoldingReader } from "../src/risk/book-holding.js";
import { priceBook, type PricedRow, rowsOfTable } from "../src/risk/book.js";
import { collect, type Context } from "../src/risk/concurrency.js";
import { unitsNote } from "../src/risk/measure.js";
import { type Moves, movesOfTable, SCENARIOS } from "../src/risk/moves.js";
import { NotAvailable } from "../src/risk/outcome.js";
import { NET_GREEKS, Portfolio } from "../src/risk/portfolio.js";
import { Stress, type StressReport } from "../src/risk/stress.js";
import { RowNotes, totalOnPool } from "../src/risk/totals.js";
import { BookError, type PortfolioResult } from "../src/terms/book.js";
import { plainValue } from "../src/text/data-types.js";
import { type Cell, isFilled, rowsOf } from "../src/text/grid.js";
import { cellMessage, checkResultSize, type MixedTable, type Table } from "./edge.js";
import type { BookRecord, Call } from "./log.js";
import { asResult, bookHeads, bookTable } from "./risk-tables.js";

type Args = readonly unknown[];
type Log = Pick<Call, "book">;

/** SGBOOK shows every row's. */
const MOST_WARNINGS_SHOWN = 5;
const HEAD_ROWS = 50;

/** A row whose terms are sound but whose price did not converge makes #N/A, as it would alone. */
function forCell(error: Error): Error {
  return error instanceof BookError && !error.failures[0].term ? new NotAvailable(error.message) : error;
}

async function logged<Result>(log: Log, total: Promise<Result>): Promise<Result> {
  try {
    return await total;
  } catch (error) {
    if (!(error instanceof BookError)) throw error;
    log.book = { failures: error.failures, failed: error.count };
    throw forCell(error);
  }
}

function shortened(warnings: readonly string[]): readonly string[] {
  if (warnings.length <= MOST_WARNINGS_SHOWN) return warnings;
  return [...warnings.slice(0, MOST_WARNINGS_SHOWN), "There are more. SGBOOK shows each row's warnings."];
}

/** The book's own numbers, each beside its label, then a header and a row for each name, and any warnings. */
function portfolioTable(result: PortfolioResult): Table {
  const label = (name: string) => name + unitsNote(name, result.units);
  const heads = ["asset", ...NET_GREEKS.map(label)];
  const rows = [
    ...(["value", "error", "theta", "rho"] as const).map((name) => [label(name), result[name]]),
    heads,
    ...result.assets.map((net) => [net.name, ...NET_GREEKS.map((name) => net[name])]),
    ...shortened(result.warnings).map((warning) => ["warning", warning]),
  ];
  return rows.map((row) => heads.map((_, j) => row[j] ?? ""));
}

/** A header, and a row for each of the scenarios', empty ones too, so that the two tables line up. */
function stressTable({ scenarios, warnings }: StressReport, { labelHead, headerRow }: Moves, height: number) {
  const heads = [...(labelHead === undefined ? [] : [labelHead]), "profit", "error", "message"];
  const rows = new Array<MixedTable[number]>(height).fill(heads.map(() => ""));
  scenarios.forEach(({ row, label = "", outcome }, k) => {
    const cells =
      outcome instanceof Error
        ? [forCell(outcome), "", cellMessage(outcome)]
        : [outcome.profit, outcome.error, [...outcome.warnings, ...(k === 0 ? shortened(warnings) : [])].join(" ")];
    rows[row - headerRow - 1] = labelHead === undefined ? cells : [asResult(label), ...cells];
  });
  return [heads, ...rows];
}

function recorded<Cells extends MixedTable>(log: Log, found: Partial<BookRecord>, table: Cells): Cells {
  const warnings = shortened(found.warnings ?? []);
  log.book = { failures: [], failed: 0, ...found, warnings, head: table.slice(0, HEAD_ROWS) };
  return table;
}

function recordOfPrices(priced: readonly PricedRow[]): BookRecord {
  const [notes, prices] = [new RowNotes(), { value: 0, error: 0, trades: priced.length }];
  for (const { outcome, ...row } of priced) {
    if (outcome instanceof Error) {
      notes.fail(row, outcome);
      continue;
    }
    notes.warn(row, outcome.warnings);
    prices.value += outcome.value;
    prices.error += Math.abs(outcome.position) * outcome.error;
  }
  const { failures, failed, warnings } = notes;
  return { failures, failed, warnings, ...(failed === 0 && { prices }) };
}

export function readBook(range: unknown, terms: unknown) {
  const table = requiredTermGrid("table", range);
  const header = findHeader(table);
  const height = table.length - header.row;
  if (height === 0) throw new PricingError("table", "has a header, but no row below it. Select the trades too.");
  const dates = new DateOrderPoll(header.columns, readItems(terms));
  for (const row of table.slice(header.row)) dates.count(row);
  const reader = new HoldingReader(header.columns, dates.terms, "zero");
  return { header, height, names: reader.names, rows: [...rowsOfTable(table, header, reader)] };
}

export async function bookOfCall([range, terms]: Args, context: Context, log: Log = {}): Promise<MixedTable> {
  const { header, height, rows } = readBook(range, terms);
  const heads = bookHeads(
    header,
    rows.some(({ hasPosition }) => hasPosition),
  );
  checkResultSize("table", height + 1, heads.length, "Price the book in parts.");
  const priced = await collect(priceBook(rows, "price", context));
  // Reading trims text, but an id must come back as it was, or a lookup would miss it. So do remarks.
  const given = rowsOf(range) as unknown[][];
  const echoed = priced.map(({ id, remarks = [], ...one }) => {
    const asTyped = (cell: Cell, column: number) =>
      typeof cell === "string" && isFilled(cell) ? String(plainValue(given[one.row - 1][column])) : cell;
    return {
      ...one,
      id: id === undefined ? id : asTyped(id, header.columns.indexOf("id")),
      remarks: remarks.map((cell, k) => asTyped(cell, header.remarks[k].column)),
    };
  });
  return recorded(log, recordOfPrices(priced), bookTable(echoed, header.row, height, heads));
}

export async function portfolioOfCall([table, terms]: Args, context: Context, log: Log = {}): Promise<Table> {
  const { rows, names } = readBook(table, terms);
  if (rows.length === 0) throw new PricingError("table", "has a header, but no trade below it.");
  const net = await logged(log, totalOnPool(rows, new Portfolio(names), context));
  return recorded(log, { net, warnings: net.warnings }, portfolioTable(net));
}

export async function stressOfCall([range, table, terms]: Args, context: Context, log: Log = {}): Promise<MixedTable> {
  const { rows, names } = readBook(table, terms);
  if (rows.length === 0) throw new PricingError("table", "has a header, but no trade below it.");
  const cells = requiredTermGrid(SCENARIOS, range);
  checkResultSize(SCENARIOS, cells.length, 4, "Use fewer scenarios.");
  const moves = movesOfTable(cells, names, "zero");
  const report = await logged(log, totalOnPool(rows, new Stress(moves, names), context));
  return recorded(log, report, stressTable(report, moves, cells.length - moves.headerRow));
}
