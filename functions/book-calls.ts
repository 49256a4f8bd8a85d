// SGPORTFOLIO and SGSTRESS: their cells read into a book and scenarios, and their totals laid out. Nothing here needs Office.
import { requiredTermGrid } from "../src/cells/items.js";
import { PricingError } from "../src/errors.js";
import type { Context } from "../src/risk/concurrency.js";
import { unitsNote } from "../src/risk/measure.js";
import { type Moves, movesOfTable, SCENARIOS } from "../src/risk/moves.js";
import { NotAvailable } from "../src/risk/outcome.js";
import { NET_GREEKS, Portfolio } from "../src/risk/portfolio.js";
import { Stress, type StressReport } from "../src/risk/stress.js";
import { totalOnPool } from "../src/risk/totals.js";
import { BookError, type PortfolioResult } from "../src/terms/book.js";
import { cellMessage, checkResultSize, type MixedTable, type Table } from "./edge.js";
import type { Call } from "./log.js";
import { readBook } from "./risk-calls.js";
import { asResult } from "./risk-tables.js";

type Args = readonly unknown[];
type Log = Pick<Call, "book">;

/** SGBOOK shows every row's. */
const MOST_WARNINGS_SHOWN = 5;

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

export async function portfolioOfCall([table, terms]: Args, context: Context, log: Log = {}): Promise<Table> {
  const { rows, names } = readBook(table, terms);
  if (rows.length === 0) throw new PricingError("table", "has a header, but no trade below it.");
  const net = await logged(log, totalOnPool(rows, new Portfolio(names), context));
  log.book = { net, failures: [], failed: 0 };
  return portfolioTable(net);
}

export async function stressOfCall([range, table, terms]: Args, context: Context, log: Log = {}): Promise<MixedTable> {
  const { rows, names } = readBook(table, terms);
  if (rows.length === 0) throw new PricingError("table", "has a header, but no trade below it.");
  const cells = requiredTermGrid(SCENARIOS, range);
  checkResultSize(SCENARIOS, cells.length, 4, "Use fewer scenarios.");
  const moves = movesOfTable(cells, names, "zero");
  const report = await logged(log, totalOnPool(rows, new Stress(moves, names), context));
  log.book = { failures: [], failed: 0 };
  return stressTable(report, moves, cells.length - moves.headerRow);
}
