// What was taken from a history and what was not, in the words that cells, the pane and the command share.
import type { Candidate } from "./assets.js";
import type { Estimate } from "./estimate.js";

export interface Origin {
  /** Given where there are several ranges or files. */
  readonly file?: string;
  /** Counted from 1. */
  readonly column: number;
  /** Empty if it has none. */
  readonly heading: string;
}

export interface HistoryReport {
  /** From the header, a ticker or the file, or "Asset 1" and so on. */
  readonly names: string[];
  /** Where each asset's numbers came from. */
  readonly taken: Origin[];
  /** The other columns, by the reason for leaving them out. */
  readonly ignored: { readonly reason: string; readonly columns: string[] }[];
  readonly rowsUsed: number;
  /** Titles, the header and empty rows do not count. */
  readonly rowsSkipped: number;
  /** The first of the skipped rows, up to a hundred, each counted from 1 at the top of its range or file. */
  readonly skipped: { readonly file?: string; readonly row: number; readonly reason: string }[];
  /** Undated rows are taken as oldest first. */
  readonly order: "oldest first" | "newest first" | "undated";
  /** The oldest and newest dates used, as in 2024-01-31. Absent if there are none, or they are ambiguous. */
  readonly span?: readonly [string, string];
  /** Absent if there are no dates, or they are ambiguous or less than a day apart. */
  readonly suggestedPeriodsPerYear?: number;
  /** What was done about gaps, stale prices and splits. */
  readonly notes: string[];
  /** What may not be as the user meant. */
  readonly warnings: string[];
}

const MOST_LISTED = 12;
const SKIPS_SHOWN = 10;

export function ignoredColumns(all: readonly Candidate[], taken: readonly Candidate[], arePicked: boolean) {
  const used = new Set(taken.map(({ series }) => series));
  const usedHeadings = new Set(taken.map(({ series }) => series.heading));
  const living = new Set(taken.map(({ asset }) => asset));
  const byReason = new Map<string, Set<string>>();
  for (const { series, reason: against, asset } of all) {
    if (used.has(series)) continue;
    const reason = arePicked || !against ? "not picked" : against;
    const heading = series.heading || `column ${series.column}`;
    const label =
      asset === undefined
        ? heading
        : !living.has(asset)
          ? asset
          : usedHeadings.has(heading)
            ? `${heading} of ${asset}`
            : heading;
    byReason.set(reason, (byReason.get(reason) ?? new Set<string>()).add(label));
  }
  return [...byReason].map(([reason, columns]) => ({ reason, columns: [...columns] }));
}

/** At most a dozen items, and a count of the rest. */
function some(items: readonly string[]): string {
  const rest = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export function describeOrigin({ file, column, heading }: Origin): string {
  return `${heading ? `${heading}, ` : ""}column ${column}${file ? ` of ${file}` : ""}`;
}

export function describeSkip({ file, row, reason }: HistoryReport["skipped"][number]): string {
  return `${row}${file ? ` of ${file}` : ""}: ${reason}`;
}

function describeRows({ rowsUsed, span, periodsPerYear }: Estimate): string {
  return `Used ${rowsUsed} rows${span ? `, ${span.join(" to ")}` : ""}, at ${periodsPerYear} periods a year.`;
}

/** A sentence on the columns that were taken, and one for each reason to ignore others. */
export function describeColumns({ names, taken, ignored }: HistoryReport): string[] {
  const headings = new Set(taken.map(({ heading }) => heading));
  const [first] = headings;
  const each = taken.map(({ heading, column }, j) =>
    heading === names[j] ? heading : `${heading || `column ${column}`} for ${names[j]}`,
  );
  const isOneField = headings.size === 1 && first && !names.includes(first);
  return [
    `Took ${isOneField ? `${first} for ${some(names)}` : some(each)}.`,
    ...ignored.map(({ reason, columns }) => `Ignored ${some(columns)}: ${reason}.`),
  ];
}

/** All that there is to say, a sentence to a line. */
export function describeEstimate(estimate: Estimate): string[] {
  const { skipped, rowsSkipped, notes, warnings } = estimate;
  const listed = skipped.slice(0, SKIPS_SHOWN).map((skip) => `Skipped row ${describeSkip(skip)}.`);
  const unlisted = rowsSkipped > listed.length ? [`Skipped ${rowsSkipped - listed.length} more.`] : [];
  return [describeRows(estimate), ...listed, ...unlisted, ...describeColumns(estimate), ...notes, ...warnings];
}
