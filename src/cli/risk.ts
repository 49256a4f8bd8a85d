// sgpricer risk
import { csvLine } from "../csv/write.js";
import { unitsNote } from "../risk/measure.js";
import type { Moves } from "../risk/moves.js";
import { NET_GREEKS, Portfolio } from "../risk/portfolio.js";
import { Stress, type StressRow } from "../risk/stress.js";
import { nameOfRow, type Total, totalOnPool } from "../risk/totals.js";
import type { TaskKind } from "../pricing/tasks.js";
import { BookError, type PortfolioResult } from "../terms/book.js";
import { type BookOptions, runOnBook } from "./book-run.js";
import { readScenarioFile } from "./market-file.js";
import { STATUS } from "./status.js";
import { counted } from "../errors.js";

const OF_BOOK = ["value", "error", "theta", "rho"] as const;

/** One rectangle: a row for the whole book, and one for each name. */
function portfolioCsv(result: PortfolioResult): string {
  const heads = [...OF_BOOK, ...NET_GREEKS].map((name) => name + unitsNote(name, result.units));
  const blanks = ({ length }: readonly unknown[]) => new Array<undefined>(length).fill(undefined);
  return [
    ["asset", ...heads],
    ["total", ...OF_BOOK.map((name) => result[name]), ...blanks(NET_GREEKS)],
    ...result.assets.map((net) => [net.name, ...blanks(OF_BOOK), ...NET_GREEKS.map((name) => net[name])]),
  ]
    .map(csvLine)
    .join("");
}

function stressCsv(rows: readonly StressRow[], { labelHead }: Moves): string {
  const line = ({ label, outcome }: StressRow, k: number) => [
    labelHead === undefined ? k + 1 : String(label ?? ""),
    ...(outcome instanceof Error
      ? [undefined, undefined, outcome.message]
      : [outcome.profit, outcome.error, outcome.warnings.join(" ")]),
  ];
  return [[labelHead ?? "scenario", "profit", "error", "message"], ...rows.map(line)].map(csvLine).join("");
}

function stressJson(rows: readonly StressRow[]): string {
  const recordOf = ({ label, row, outcome }: StressRow) =>
    outcome instanceof Error ? { label, row, message: outcome.message } : { label, ...outcome };
  return `[\n${rows.map((row) => `  ${JSON.stringify(recordOf(row))}`).join(",\n")}\n]\n`;
}

/** Resolves to the exit status. */
export function riskCommand(path: string, options: BookOptions): Promise<number> {
  const { scenarios, json } = options;
  return runOnBook(path, options, async ({ rows, names, count }, context, printer) => {
    async function sum<Kind extends TaskKind, Result extends { warnings: readonly string[] }>(
      total: Total<Kind, Result>,
    ) {
      // A long run says at once that it will have no total.
      total.notes.onFailure = (failure) => printer.complain(`${nameOfRow(failure)}: ${failure.message}`);
      const result = await totalOnPool(rows, total, context, (done) => (printer.done = done));
      for (const warning of result.warnings) printer.complain(`warning: ${warning}`);
      return result;
    }
    try {
      if (scenarios === undefined) {
        const net = await sum(new Portfolio(names));
        await printer.print(json ? `${JSON.stringify(net)}\n` : portfolioCsv(net), context.signal);
        return STATUS.done;
      }
      const moves = await readScenarioFile(scenarios, names);
      const found = (await sum(new Stress(moves, names))).scenarios;
      await printer.print(json ? stressJson(found) : stressCsv(found, moves), context.signal);
      const failed = found.filter(({ outcome }) => outcome instanceof Error);
      for (const { row, outcome } of failed) printer.complain(`scenario in row ${row}: ${(outcome as Error).message}`);
      return failed.length > 0 ? STATUS.rowsFailed : STATUS.done;
    } catch (error) {
      if (!(error instanceof BookError)) throw error;
      printer.complain(`There is no total, as ${counted(error.count)} of ${counted(count)} trades failed.`);
      return STATUS.rowsFailed;
    }
  });
}
