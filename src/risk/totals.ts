// What net risk and stress tests share: a task for each row of a book, added up in the order of the rows, so that the
// bits do not depend on who solved what. The pool and the calling thread are two ways to run the same thing.
import { counted, PricingError, show } from "../errors.js";
import type { Task, TaskKind, TaskOutcome } from "../pricing/tasks.js";
import type { AssetNames } from "../terms/assets.js";
import type { Trade } from "../terms/trade.js";
import { assetName } from "../text/assets.js";
import type { Holding } from "./book-row.js";
import { BookError, type RowFailure } from "../terms/book.js";
import type { BookRow } from "./book.js";
import { type Context, spread } from "./concurrency.js";
import { asOutcome, type Outcome, outcomeOf } from "./outcome.js";

export type RowName = Pick<BookRow, "row" | "id">;

/** One row's part in a total. */
export interface Part<Kind extends TaskKind> {
  readonly task: Task<Kind>;
  /** Called in the order of the rows. It throws, having added nothing, if the outcome is not fit to be shown. */
  add(outcome: TaskOutcome<Kind>): void;
}

export interface Total<Kind extends TaskKind, Result> {
  readonly notes: RowNotes;
  partOf(row: RowName, holding: Holding): Part<Kind>;
  /** @throws BookError if any row failed */
  result(): Result;
}

/** A book may be long, and what is kept of its rows must not grow with it. */
const MOST_KEPT = { failures: 1000, warnings: 100 };

export function nameOfRow({ row, id }: RowName): string {
  return `row ${row}${id ? ` (id ${show(id)})` : ""}`;
}

export function failureOf({ row, id }: RowName, error: Error): RowFailure {
  const term = error instanceof PricingError ? error.term : undefined;
  return { row, id: id || undefined, term, message: error.message };
}

/** @param count of all the failures, of which these are the first */
export function bookError(failures: readonly RowFailure[], count: number, what = "There is no total"): BookError {
  const others = count > 1 ? ` and ${counted(count - 1)} more` : "";
  return new BookError(
    `${what}, as ${nameOfRow(failures[0])}${others} failed. ${failures[0].message}`,
    failures,
    count,
  );
}

/** The rows that failed, and the warnings on the others. */
export class RowNotes {
  readonly failures: RowFailure[] = [];
  failed = 0;
  onFailure?: (failure: RowFailure) => void;
  private readonly kept: string[] = [];
  private warned = 0;

  fail(row: RowName, error: Error): void {
    const failure = failureOf(row, error);
    if (this.failed++ < MOST_KEPT.failures) this.failures.push(failure);
    this.onFailure?.(failure);
  }

  warn(row: RowName, warnings: readonly string[]): void {
    for (const warning of warnings) {
      if (this.warned++ < MOST_KEPT.warnings) this.kept.push(`${nameOfRow(row)}: ${warning}`);
    }
  }

  get warnings(): string[] {
    const more = this.warned - this.kept.length;
    return more > 0 ? [...this.kept, `There are ${counted(more)} more warnings.`] : [...this.kept];
  }

  check(): void {
    if (this.failed > 0) throw bookError(this.failures, this.failed);
  }
}

/** A trade's own names, or the market's if it holds them all, or else "Asset 1" and so on. */
export function namesOfTrade({ names, spots }: Trade, market: AssetNames): readonly string[] {
  const count = typeof spots === "object" ? spots.length : 1;
  const own = typeof names === "string" ? (count > 1 ? names.split(/[,;]/) : [names]) : names;
  if (own?.length === count) return own.map((name) => String(name).trim());
  return market.list.length === count ? market.list : Array.from({ length: count }, (_, i) => assetName(i));
}

function attempt(notes: RowNotes, row: RowName, step: () => void): void {
  try {
    step();
  } catch (error) {
    notes.fail(row, asOutcome(error));
  }
}

/** @param run solves a task in the calling thread */
export function totalHere<Kind extends TaskKind, Result>(
  rows: Iterable<BookRow>,
  total: Total<Kind, Result>,
  run: (input: Task<Kind>["input"]) => TaskOutcome<Kind>,
): Result {
  for (const row of rows) {
    attempt(total.notes, row, () => {
      const part = total.partOf(row, row.read());
      part.add(run(part.task.input));
    });
  }
  return total.result();
}

/** @param onRow called after each row, in order, with the rows done */
export async function totalOnPool<Kind extends TaskKind, Result>(
  rows: Iterable<BookRow>,
  total: Total<Kind, Result>,
  { pool, signal }: Context,
  onRow?: (done: number) => void,
): Promise<Result> {
  async function work(row: BookRow, signal: AbortSignal): Promise<[RowName, Outcome<() => void>]> {
    const solve = async () => {
      const part = total.partOf(row, row.read());
      const outcome = await pool.run(part.task, { signal });
      return () => part.add(outcome);
    };
    return [row, await outcomeOf(solve)];
  }
  let done = 0;
  for await (const [row, add] of spread(rows, work, signal)) {
    if (add instanceof Error) total.notes.fail(row, add);
    else attempt(total.notes, row, add);
    onRow?.(++done);
  }
  return total.result();
}
