// sgpricer price
import { MAX_BOOK_BYTES } from "../csv/size.js";
import { priceBook } from "../risk/book.js";
import { show } from "../errors.js";
import { createPool } from "../workers/node.js";
import { openBook } from "./book-file.js";
import { csvFormat, jsonFormat } from "./formats.js";
import { readInput } from "./input.js";
import { STATUS } from "./status.js";
import { Printer } from "./terminal.js";

export interface PriceOptions {
  readonly greeks?: boolean;
  readonly json?: boolean;
  readonly workers?: number;
}

/** A book asks for each trade once, so a larger cache would only hold memory. */
const CACHE_BYTES = 2 ** 20;

const asWarning = (warning: string) => `warning: ${warning}`;

/** Resolves to the exit status. */
export async function priceCommand(path: string, { greeks = false, json, workers }: PriceOptions): Promise<number> {
  const pool = createPool({ workers }, CACHE_BYTES);
  const book = openBook(path, await readInput(path, MAX_BOOK_BYTES));
  const format = json ? jsonFormat(book) : csvFormat(book, greeks);
  const total = book.count.toLocaleString("en-US");
  const printer = new Printer(book.count);
  const controller = new AbortController();
  const { signal } = controller;
  process.once("SIGINT", () => controller.abort());
  let failed = 0;
  try {
    if (book.warning) printer.complain(book.warning);
    await printer.print(format.head, signal);
    for await (const priced of priceBook(book.rows, greeks ? "greeks" : "price", { pool, signal })) {
      await printer.print(format.row(priced, printer.done++), signal);
      const { row, id, outcome } = priced;
      if (outcome instanceof Error) failed++;
      for (const message of outcome instanceof Error ? [outcome.message] : outcome.warnings.map(asWarning)) {
        printer.complain(`row ${row}${id === undefined ? "" : ` (id ${show(id)})`}: ${message}`);
      }
    }
    await printer.print(format.tail, signal);
    if (failed === 0) return STATUS.done;
    if (book.count > 1) printer.complain(`${failed.toLocaleString("en-US")} of ${total} trades failed.`);
    return STATUS.rowsFailed;
  } catch (error) {
    if (!signal.aborted) throw error;
    printer.complain(`Stopped after ${printer.done.toLocaleString("en-US")} of ${total} trades.`);
    return STATUS.interrupted;
  } finally {
    printer.close();
    await pool.close();
  }
}
