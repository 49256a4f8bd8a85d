// What the commands on books share: the book and its market, a pool, a progress bar, and Ctrl+C.
import { MAX_BOOK_BYTES } from "../csv/size.js";
import { counted, PricingError } from "../errors.js";
import type { Context } from "../risk/concurrency.js";
import { createPool } from "../workers/node.js";
import { type Book, openBook } from "./book-file.js";
import { readInput } from "./input.js";
import { readMarketFile } from "./market-file.js";
import { STATUS } from "./status.js";
import { Printer } from "./terminal.js";

export interface BookOptions {
  readonly market?: string;
  readonly scenarios?: string;
  readonly json?: boolean;
  readonly workers?: number;
}

/** A book asks for each trade once, so a larger cache would only hold memory. */
const CACHE_BYTES = 2 ** 20;

/** Resolves to the exit status that `work` gives, unless it is interrupted. */
export async function runOnBook(
  path: string,
  { market, scenarios, workers }: BookOptions,
  work: (book: Book, context: Required<Context>, printer: Printer) => Promise<number>,
): Promise<number> {
  if ([path, market, scenarios].filter((one) => one === "-").length > 1) {
    throw new PricingError("file", "only one of the files can be standard input.");
  }
  const pool = createPool({ workers }, CACHE_BYTES);
  const book = openBook(path, await readInput(path, MAX_BOOK_BYTES), await readMarketFile(market));
  const printer = new Printer(book.count);
  const controller = new AbortController();
  const { signal } = controller;
  process.once("SIGINT", () => controller.abort());
  try {
    if (book.warning) printer.complain(book.warning);
    return await work(book, { pool, signal }, printer);
  } catch (error) {
    if (!signal.aborted) throw error;
    printer.complain(`Stopped after ${counted(printer.done)} of ${counted(book.count)} trades.`);
    return STATUS.interrupted;
  } finally {
    printer.close();
    await pool.close();
  }
}
