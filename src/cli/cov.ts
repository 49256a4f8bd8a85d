// sgpricer cov
import type { Estimate, EstimateOptions } from "../cells/history-task.js";
import { MAX_HISTORY_BYTES } from "../csv/size.js";
import { csvLine } from "../csv/write.js";
import { createPool } from "../workers/node.js";
import { readInput } from "./input.js";
import { STATUS } from "./status.js";
import { printable } from "./terminal.js";

const SKIPS_SHOWN = 10;

function report({ rowsUsed, rowsSkipped, skipped, ignoredColumns, span, periodsPerYear, warning }: Estimate): string[] {
  const unlisted = rowsSkipped - SKIPS_SHOWN;
  return [
    `Used ${rowsUsed} rows${span ? `, ${span.join(" to ")}` : ""}, at ${periodsPerYear} periods a year.`,
    ...skipped.slice(0, SKIPS_SHOWN).map(({ row, reason }) => `Skipped row ${row}: ${reason}.`),
    ...(unlisted > 0 ? [`Skipped ${unlisted} more.`] : []),
    ...ignoredColumns.map((name) => `Ignored the column ${name}, which holds no prices.`),
    ...(warning ? [warning] : []),
  ];
}

function asCsv({ names, covariance }: Estimate): string {
  return [["", ...names], ...covariance.map((row, i) => [names[i], ...row])].map(csvLine).join("");
}

function asJson({ names, covariance, vols, correlation, rowsUsed, periodsPerYear }: Estimate): string {
  return `${JSON.stringify({ names, covariance, vols, correlation, rowsUsed, periodsPerYear })}\n`;
}

export async function covCommand(path: string, { json, ...options }: EstimateOptions & { json?: boolean }) {
  const csv = await readInput(path, MAX_HISTORY_BYTES);
  const pool = createPool({ workers: 1 });
  const estimate = await pool.run({ kind: "history", input: { csv, ...options } }).finally(pool.close);
  process.stdout.write(json ? asJson(estimate) : asCsv(estimate));
  for (const line of report(estimate)) console.error(printable(line));
  return STATUS.done;
}
