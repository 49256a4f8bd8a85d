// The edge between Excel and the rest: cancellation comes in here, and every result and failure goes out.
import { PricingError } from "../src/trade/errors.js";
import { recordCall } from "./log.js";

export type Table = (number | string)[][];

/** A result that cannot be had though the input is sound. The cell shows #N/A, where bad input shows #VALUE!. */
export class NotAvailable extends Error {}

/** Microsoft documents no limit for a message. This is the usual one for Excel's short texts, and ours fit it. */
export const MAX_MESSAGE_LENGTH = 255;
/** Excel takes 5 MB at a time, and a number with its comma takes up to 25 bytes. */
export const MAX_RESULT_CELLS = 200_000;

function cellError(failure: unknown, signal: AbortSignal): CustomFunctions.Error {
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  let message = String((failure as Partial<Error> | undefined)?.message ?? failure);
  if (signal.aborted) message = "The calculation was cancelled.";
  else if (!(failure instanceof PricingError || failure instanceof NotAvailable)) {
    message = `The calculation failed: ${message}`;
  }
  if (message.length > MAX_MESSAGE_LENGTH) message = `${message.slice(0, MAX_MESSAGE_LENGTH - 1)}…`;
  return new CustomFunctions.Error(failure instanceof PricingError ? invalidValue : notAvailable, message);
}

/** Refuses a result too large for Excel. Call it before the work where the size is known. */
export function checkResultSize(name: string, rows: number, columns: number): void {
  if (rows * columns <= MAX_RESULT_CELLS) return;
  const limit = `a formula may spill ${MAX_RESULT_CELLS.toLocaleString("en-US")}`;
  throw new PricingError(name, `the result would fill ${rows} × ${columns} cells, but ${limit}. Use fewer assets.`);
}

/** Excel would show a NaN or an infinity inside a table as a plain 0. */
function checkResult(id: string, result: number | Table): void {
  const rows = typeof result === "number" ? [[result]] : result;
  checkResultSize(id, rows.length, rows[0].length);
  if (rows.some((row) => row.some((cell) => typeof cell === "number" && !Number.isFinite(cell)))) {
    throw new NotAvailable("The calculation gave a value that is not a finite number.");
  }
}

/**
 * Runs one call of a worksheet function.
 * @param received the function's parameters in order. Excel appends the invocation to however many arguments it
 *   sent, so it is the last one that is defined, whichever parameter that is.
 */
export async function serve<Result extends number | Table>(
  id: string,
  received: readonly unknown[],
  work: (args: readonly unknown[], signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const args = [...received];
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  const invocation = args.pop() as CustomFunctions.CancelableInvocation;
  const controller = new AbortController();
  const record = invocation.address ? recordCall(invocation.address, { id, args }) : undefined;
  // A cancellation can come in the same message as its call, so this precedes the first await.
  invocation.onCanceled = () => {
    controller.abort();
    record?.cancel();
  };
  try {
    const result = await work(args, controller.signal);
    checkResult(id, result);
    return result;
  } catch (failure) {
    throw cellError(failure, controller.signal);
  } finally {
    record?.end();
  }
}
