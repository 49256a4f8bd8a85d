// Follows the selected cell, and finds out which calls gave it its value.
//
// The log of calls is kept by address, so its record is missing after a workbook is reopened, and is another cell's
// after rows move. A record is therefore believed only if it was made while we watched the cell, or if it gives the
// cell's value to the last bit. Otherwise the cell is recalculated, once, and makes a new record. A book may take
// minutes, so its record is checked against the cells that it spilled, and it is recalculated only when the user asks.
import type { Call } from "../functions/log.js";
import { messageOf } from "../src/workers/errors.js";
import { functionsIn, isBareCall } from "./formula.js";
import type { Outcome } from "./outcome.js";
import { areaFrom, cellAt } from "./sheet/address.js";
import { BUSY, type Cell, type Workbook } from "./workbook.js";

export type Selection =
  | { readonly state: "unreadable"; readonly problem: string }
  /**
   * `other` holds nothing to explain. `unexplained` has a call in its formula, but no call accounts for its value.
   * `unrecorded` has a book, which would have to be calculated again.
   */
  | { readonly state: "other" | "busy" | "unexplained" | "unrecorded"; readonly cell: Cell }
  /** `isValue` says that the one outcome is what the cell shows, rather than a part of a larger formula or table. */
  | { readonly state: "priced"; readonly cell: Cell; readonly outcomes: readonly Outcome[]; readonly isValue: boolean };

export interface CallSource {
  lastCalls(address: string): readonly Call[];
  onCall(listener: () => void): () => void;
  /** Whether the pane has anything to show of a function, other than why it failed. */
  isShown(id: string): boolean;
  isBook(id: string): boolean;
  outcomeOf(call: Call, signal: AbortSignal): Promise<Outcome | undefined>;
}

/** Events come in bursts, and each look is a round trip to Excel. */
const SETTLE_MS = 30;
/** Excel promises no event when a function's result arrives. */
const POLL_MS = 300;
/** How long a recalculated cell gets to make its call before the pane says that there is none. */
const PATIENCE_MS = 1500;
/** A host may round a spilled number, by no more than this share. */
const ROUNDING = 1e-10;

/** One formula at one address, for as long as it stays selected. */
interface Watch {
  readonly address: string;
  readonly formula?: string;
  /** Calls that may belong to something else. */
  doubted: readonly Call[];
  recalculatedAt?: number;
  /** The calls that were last taken to account for a value. */
  explained?: { readonly calls: readonly Call[]; readonly value: Cell["value"]; readonly selection: Selection };
}

const sameCalls = (a: readonly Call[], b: readonly Call[]) => a.length === b.length && a.every((x, i) => x === b[i]);
const isError = (value: Cell["value"]) => typeof value === "string" && value.startsWith("#");

function describe(cell: Cell, isBare: boolean, outcomes: readonly Outcome[]): Selection {
  if (outcomes.length === 0) return { state: "unexplained", cell };
  // Text is the corner of a table, and several outcomes come from a range given in place of one number.
  const isScalar = typeof cell.value === "number" || isError(cell.value);
  const isValue = isBare && isScalar && outcomes.length === 1;
  const [{ result, problem, first = result?.price }] = outcomes;
  const agrees = problem !== undefined || first instanceof Error ? isError(cell.value) : cell.value === first;
  return isValue && !agrees ? { state: "unexplained", cell } : { state: "priced", cell, outcomes, isValue };
}

function looksSame(a: Selection, b: Selection): boolean {
  if (a.state === "priced" || a.state === "unreadable" || a.state !== b.state) return a === b;
  return a.cell.address === b.cell.address && a.cell.formula === b.cell.formula;
}

/** Reports the selection now and whenever it changes, until the returned function is called. */
export function followSelection(workbook: Workbook, source: CallSource, listener: (selection: Selection) => void) {
  let watch: Watch | undefined;
  let looking = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let seenCalls: readonly Call[] = [];
  let seenCell: Cell | undefined;
  let reported: Selection | undefined;

  /** Most events change nothing here, and a sheet that is calculating sends hundreds. */
  function report(selection: Selection): void {
    if (!reported || !looksSame(reported, selection)) listener((reported = selection));
  }

  function lookSoon(): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      void look();
    }, SETTLE_MS);
  }

  function watchOf({ address, formula, value, busy }: Cell, calls: readonly Call[]): Watch {
    // A value that changes with no new call came from elsewhere: an error in an input, say, or another branch of an IF.
    const overtaken =
      !busy && watch?.explained && watch.explained.value !== value && sameCalls(watch.explained.calls, calls);
    return watch?.address === address && watch.formula === formula && !overtaken
      ? watch
      : { address, formula, doubted: calls };
  }

  /** Whether the cells from this one on hold the numbers and the errors that a book's call gave. */
  async function spills({ address }: Cell, { book }: Call): Promise<boolean> {
    const head = book?.head;
    if (!head) return false;
    const { values } = await workbook.read(areaFrom(cellAt(address), 0, 0, head.length, head[0].length));
    const agrees = (given: number | string | Error, value: Cell["value"]) =>
      typeof given === "string" ||
      (given instanceof Error ? isError(value) : Math.abs(given - Number(value)) <= ROUNDING * Math.abs(given));
    return head.every((row, i) => row.every((given, j) => agrees(given, values[i][j])));
  }

  async function explain(cell: Cell, signal: AbortSignal): Promise<Selection> {
    const calls = source.lastCalls(cell.address);
    const current = watchOf(cell, calls);
    const isNews = current !== watch || !sameCalls(seenCalls, calls);
    [watch, seenCalls] = [current, calls];
    const functions = functionsIn(cell.formula ?? "");
    if (!cell.formula || functions.length === 0) return { state: "other", cell };
    if (cell.busy) return { state: "busy", cell };
    if (!functions.some(source.isShown) && !isError(cell.value)) return { state: "other", cell };
    const { explained } = current;
    // A call that accounted for nothing may have been still running, behind the error that it has now given again.
    const stands = explained?.value === cell.value && explained.selection.state !== "unexplained";
    if (stands && sameCalls(explained.calls, calls)) return explained.selection;
    // What follows may take long, and the last cell's price must not stand in the meantime.
    if (isNews) report({ state: "busy", cell });

    const isBare = isBareCall(cell.formula);
    const describeAll = async (some: readonly Call[]) => {
      const outcomes = await Promise.all(some.map((call) => source.outcomeOf(call, signal)));
      signal.throwIfAborted();
      return describe(
        cell,
        isBare,
        outcomes.filter((outcome) => outcome !== undefined),
      );
    };

    const witnessed = calls.filter((call) => !current.doubted.includes(call));
    // Every worthless option has the price 0, so that proves nothing.
    const isCheckable = isBare && calls.length === 1 && typeof cell.value === "number" && cell.value !== 0;
    const isUnseenBook = witnessed.length === 0 && functions.some(source.isBook) && !isError(cell.value);
    if (isUnseenBook && !(isBare && calls.length === 1 && (await spills(cell, calls[0])))) {
      return { state: "unrecorded", cell };
    }
    if (witnessed.length > 0 || isCheckable || isUnseenBook) {
      const selection = await describeAll(witnessed.length > 0 ? witnessed : calls);
      if (witnessed.length > 0 || selection.state === "priced") {
        current.explained = { calls, value: cell.value, selection };
        return selection;
      }
    }
    if (current.recalculatedAt === undefined) {
      current.recalculatedAt = Date.now();
      await workbook.recalculate(cell.address);
    }
    return { state: Date.now() - current.recalculatedAt < PATIENCE_MS ? "busy" : "unexplained", cell };
  }

  /** A table vanishes while it is calculated. A cursor inside it still means its formula, and not an empty cell. */
  async function selectedCell(): Promise<Cell> {
    const [last, cell] = [seenCell, await workbook.activeCell()];
    if (last?.cursor !== cell.address) return cell;
    const [[value]] = (await workbook.read(cellAt(last.address))).values;
    return BUSY.includes(value) ? { ...last, value, busy: true } : cell;
  }

  async function look(): Promise<void> {
    looking.abort();
    const { signal } = (looking = new AbortController());
    try {
      const cell = await selectedCell();
      signal.throwIfAborted();
      seenCell = cell;
      const selection = await explain(cell, signal);
      signal.throwIfAborted();
      report(selection);
      if (selection.state === "busy") poll(signal);
    } catch (failure) {
      if (!signal.aborted) report({ state: "unreadable", problem: messageOf(failure) });
    }
  }

  function poll(signal: AbortSignal): void {
    const next = setTimeout(lookSoon, POLL_MS);
    signal.addEventListener("abort", () => clearTimeout(next));
  }

  const stops = [
    workbook.onChange(lookSoon),
    source.onCall(() => !timer && watch && !sameCalls(seenCalls, source.lastCalls(watch.address)) && lookSoon()),
  ];
  void look();
  return () => {
    for (const stop of stops) stop();
    clearTimeout(timer);
    looking.abort();
  };
}
