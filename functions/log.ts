// Remembers which calls each cell made last, so that the pane can explain the selected cell.
//
// `@cancelable` and `@requiresAddress` may be combined, also with a repeating parameter. Microsoft's metadata
// generator accepts a CancelableInvocation for both, its reference forbids only `stream` with `cancelable`, and its
// runtime gives the address to cancelable calls and appends the invocation after the one array of repeated values.
// Whether Excel sends an address has not been seen, and the record is lost when the runtime restarts, so a reader
// must cope with finding nothing.
import { LRUCache } from "lru-cache";
import type { StressRow } from "../src/risk/stress.js";
import type { PortfolioResult, RowFailure } from "../src/terms/book.js";

/** What a function of a book found. It is kept because a book may take minutes, and outgrow the pool's cache. */
export interface BookRecord {
  /** Of SGPORTFOLIO, if no row failed. */
  readonly net?: PortfolioResult;
  /** Of SGBOOK, if no row failed. */
  readonly prices?: Pick<PortfolioResult, "value" | "error" | "trades">;
  /** Of SGSTRESS, if no row failed. */
  readonly scenarios?: readonly StressRow[];
  /** The first thousand of those that `failed`. A row is counted within the table's range, its header included. */
  readonly failures: readonly RowFailure[];
  readonly failed: number;
  readonly warnings?: readonly string[];
  /** The first rows of the table that it gave, by which to know it in the sheet. */
  readonly head?: readonly (readonly (number | string | Error)[])[];
}

export interface Call {
  /** The function's name, as in "SGPUT". */
  readonly id: string;
  /** As Excel passed them, without the invocation. */
  readonly args: readonly unknown[];
  /** The message of the error that it gave, once it has failed. */
  problem?: string;
  /** Set once a function of a book has ended. Listeners are then called again. */
  book?: BookRecord;
  /** Whether it gave a table in which some cells are errors. */
  hasErrors?: boolean;
}

export interface Failure {
  readonly address: string;
  /** Whether the formula gave a table, some of whose cells are errors. */
  readonly isPartial: boolean;
}

interface Logged {
  readonly call: Call;
  readonly size: number;
  running: boolean;
}

const MAX_ADDRESSES = 20_000;
/** Over all addresses; some tens of megabytes. */
const MAX_VALUES = 2_000_000;
const MAX_CALLS_PER_ADDRESS = 8;

const log = new LRUCache<string, Logged[]>({
  max: MAX_ADDRESSES,
  maxSize: MAX_VALUES,
  sizeCalculation: (calls) => calls.reduce((sum, { size }) => sum + size, 1),
});
/** The addresses whose latest calculation failed, in whole or in part. */
const failed = new LRUCache<string, Failure>({ max: MAX_ADDRESSES });
const listeners = new Set<(address: string) => void>();

/** Hosts differ on quoting a sheet's name, and Excel ignores its case. */
function keyOf(address: string): string {
  const split = address.lastIndexOf("!") + 1;
  const sheet = address.slice(0, split).replace(/^'(.*)'!$/, (_, name: string) => `${name.replaceAll("''", "'")}!`);
  return (sheet + address.slice(split).replaceAll("$", "")).toUpperCase();
}

function countValues(value: unknown): number {
  // One of Excel's data types may hold hundreds of fields.
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return countValues(Object.values(value));
  if (!Array.isArray(value)) return typeof value === "string" ? 1 + (value.length >> 2) : 1;
  let count = 1;
  for (let i = 0; i < value.length; i++) count += countValues(value[i]);
  return count;
}

function store(address: string, calls: Logged[]): void {
  log.set(keyOf(address), calls);
  // A listener runs apart from the call, so that its failure cannot become the cell's.
  for (const listener of listeners) queueMicrotask(() => listeners.has(listener) && listener(address));
}

/** The calls of a cell's latest calculation, oldest first. The address is as in "Sheet1!B2". */
export function lastCalls(address: string): readonly Call[] {
  return log.get(keyOf(address))?.map(({ call }) => call) ?? [];
}

/** Oldest first. A formula that has been deleted since is still among them, as no function hears of that. */
export function lastFailures(): Failure[] {
  return [...failed.rvalues()] as Failure[];
}

/** Calls the listener whenever `lastCalls` of an address changes, until the returned function is called. */
export function onCall(listener: (address: string) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Records a call. Calls that overlap in time belong to one calculation of their cell; one that ended before does not. */
export function recordCall(address: string, call: Call): { end(): void; cancel(): void } {
  const current = () => log.peek(keyOf(address)) ?? [];
  const logged: Logged = { call, size: countValues(call.args), running: true };
  const overlapping = current().filter(({ running }) => running);
  if (overlapping.length === 0 && failed.size > 0) failed.delete(keyOf(address));
  store(address, [...overlapping, logged].slice(-MAX_CALLS_PER_ADDRESS));
  return {
    end() {
      logged.running = false;
      const isPartial = call.problem === undefined;
      if (!isPartial || call.hasErrors) failed.set(keyOf(address), { address, isPartial });
      if (call.book && current().includes(logged)) store(address, current());
    },
    cancel() {
      if (current().includes(logged))
        store(
          address,
          current().filter((other) => other !== logged),
        );
    },
  };
}
