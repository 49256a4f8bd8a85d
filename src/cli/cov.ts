// sgpricer cov
import { checkTotalSize, MAX_HISTORY_BYTES } from "../csv/size.js";
import { csvLine } from "../csv/write.js";
import type { Estimate } from "../history/estimate.js";
import type { HistoryOptions } from "../history/options.js";
import { describeEstimate } from "../history/report.js";
import { createPool } from "../workers/node.js";
import { readInput } from "./input.js";
import { STATUS } from "./status.js";
import { printable } from "./terminal.js";

function asCsv({ names, covariance }: Estimate): string {
  return [["", ...names], ...covariance.map((row, i) => [names[i], ...row])].map(csvLine).join("");
}

function asJson({ names, covariance, vols, correlation, rowsUsed, periodsPerYear, taken, warnings }: Estimate): string {
  return `${JSON.stringify({ names, covariance, vols, correlation, rowsUsed, periodsPerYear, taken, warnings })}\n`;
}

export async function covCommand(paths: string[], { json, ...options }: HistoryOptions & { json?: boolean }) {
  const files: { name?: string; csv: string }[] = [];
  for (const path of paths) {
    files.push({ name: path === "-" ? undefined : path, csv: await readInput(path, MAX_HISTORY_BYTES) });
    checkTotalSize(files);
  }
  const [first, ...join] = files;
  const pool = createPool({ workers: 1 });
  const estimate = await pool.run({ kind: "history", input: { ...first, join, ...options } }).finally(pool.close);
  process.stdout.write(json ? asJson(estimate) : asCsv(estimate));
  for (const line of describeEstimate(estimate)) console.error(printable(line));
  return STATUS.done;
}
