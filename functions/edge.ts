// The edge between Excel and the rest: cancellation comes in here, and every result and failure goes out.
import { NotAvailable } from "../src/risk/outcome.js";
import { counted, PricingError } from "../src/errors.js";
import { timeSliced } from "../src/workers/time-slice.js";
import { needsDateSystem, withDateSystem } from "./date-system.js";
import { type Call as LoggedCall, recordCall } from "./log.js";
import { roomFor } from "./outbox.js";

export type Table = (number | string)[][];
/** A table in which a cell may fail by itself. Excel shows that as an error value with its own message. */
export type MixedTable = readonly (readonly (number | string | Error)[])[];

/** Microsoft documents no limit for a message. This is the usual one for Excel's short texts, and ours fit it. */
export const MAX_MESSAGE_LENGTH = 255;
/** Excel takes 5 MB at a time, and a number with its comma takes up to 25 bytes. */
export const MAX_RESULT_CELLS = 200_000;
const BYTES = { most: 5e6, error: 170, row: 3, table: 50 };
const PLAIN_TEXT = /^[\w .,:;()%-]*$/;

/** A failure as a cell words it. */
export function cellMessage(failure: unknown): string {
  const { message = String(failure) } = (failure ?? {}) as Partial<Error>;
  const isExpected = failure instanceof PricingError || failure instanceof NotAvailable;
  const whole = isExpected || message.startsWith("The calculation") ? message : `The calculation failed: ${message}`;
  return whole.length > MAX_MESSAGE_LENGTH ? `${whole.slice(0, MAX_MESSAGE_LENGTH - 1)}…` : whole;
}

function cellError(failure: unknown, message = cellMessage(failure)): CustomFunctions.Error {
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(failure instanceof PricingError ? invalidValue : notAvailable, message);
}

/** Refuses a result too large for Excel. Call it before the work where the size is known. */
export function checkResultSize(name: string, rows: number, columns: number, cure = "Use fewer assets."): void {
  if (rows * columns <= MAX_RESULT_CELLS) return;
  const limit = `a formula may spill ${counted(MAX_RESULT_CELLS)}`;
  throw new PricingError(name, `the result would fill ${rows} × ${columns} cells, but ${limit}. ${cure}`);
}

/** Excel would show a NaN or an infinity inside a table as a plain 0. */
function checkFinite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new NotAvailable("The calculation gave a value that is not a finite number.");
}

/** With its quotes and its comma, in a request that is itself sent as JSON text. */
function textBytes(text: string): number {
  if (PLAIN_TEXT.test(text)) return text.length + 5;
  return new TextEncoder().encode(JSON.stringify(JSON.stringify(text))).length;
}

/** A failure that fills several cells side by side gives its message once. */
function toCells(id: string, table: MixedTable): { cells: unknown[][]; bytes: number; hasErrors: boolean } {
  checkResultSize(id, table.length, table[0].length);
  let bytes = BYTES.table + BYTES.row * table.length;
  let first: Error | undefined;
  function toCell(cell: number | string | Error, j: number, row: MixedTable[number]): unknown {
    if (typeof cell === "number") bytes += String(cell).length + 1;
    else if (typeof cell === "string") bytes += textBytes(cell);
    else bytes += BYTES.error + (row[j - 1] === cell ? 0 : textBytes(cell.message));
    if (bytes > BYTES.most) {
      const cause = first ? `too many cells failed. The first: ${first.message}` : "it holds too much text.";
      throw new PricingError(id, `the result is over Excel's limit of ${BYTES.most / 1e6} MB, as ${cause}`);
    }
    if (typeof cell !== "object") return typeof cell === "number" ? checkFinite(cell) : cell;
    first ??= cell;
    return row[j - 1] === cell ? cellError(cell, "") : cellError(cell);
  }
  const cells = table.map((row) => row.map(toCell));
  return { cells, bytes, hasErrors: first !== undefined };
}

type Work<Result> = (args: readonly unknown[], signal: AbortSignal, logged: LoggedCall) => Promise<Result>;
type Shown<Result> = Result extends number ? number : unknown[][];

/**
 * Runs one call of a worksheet function. Thousands can come in one message, so all that can wait does, for its turn.
 * @param received the function's parameters in order. Excel appends the invocation to however many arguments it
 *   sent, so it is the last one that is defined, whichever parameter that is.
 */
export function serve<Result extends number | MixedTable>(
  id: string,
  received: readonly unknown[],
  work: Work<Result>,
): Promise<Shown<Result>> {
  let last = received.length - 1;
  while (last > 0 && received[last] === undefined) last--;
  const invocation = received[last] as CustomFunctions.CancelableInvocation;
  const call: Call = { id, received, invocation, work, isCancelled: false };
  // A cancellation can come in the same message as its call, so this is set before anything waits.
  invocation.onCanceled = () => {
    call.isCancelled = true;
    call.stop?.();
  };
  return timeSliced(run, call) as Promise<Shown<Result>>;
}

interface Call {
  readonly id: string;
  readonly received: readonly unknown[];
  readonly invocation: CustomFunctions.CancelableInvocation;
  readonly work: Work<number | MixedTable>;
  isCancelled: boolean;
  /** Set once the work has begun. */
  stop?: () => void;
}

async function run(call: Call): Promise<number | unknown[][]> {
  const { id, received, invocation, work } = call;
  const sent = received.slice(0, received.lastIndexOf(invocation));
  const args = needsDateSystem(id, sent) ? await withDateSystem(sent) : sent;
  const cancelled = () => cellError(undefined, "The calculation was cancelled.");
  if (call.isCancelled) throw cancelled();
  const controller = new AbortController();
  const logged: LoggedCall = { id, args };
  const record = invocation.address ? recordCall(invocation.address, logged) : undefined;
  call.stop = () => {
    controller.abort();
    record?.cancel();
  };
  try {
    const result = await work(args, controller.signal, logged);
    if (typeof result === "number") return checkFinite(result);
    const { cells, bytes, hasErrors } = toCells(id, result);
    await roomFor(cells, bytes, controller.signal);
    if (hasErrors) logged.hasErrors = true;
    return cells;
  } catch (failure) {
    throw call.isCancelled ? cancelled() : cellError(failure, (logged.problem = cellMessage(failure)));
  } finally {
    record?.end();
    // Microsoft's runtime keeps an invocation until it is cancelled, and with its handler would keep the arguments.
    invocation.onCanceled = undefined;
  }
}
