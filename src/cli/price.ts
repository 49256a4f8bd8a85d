// sgpricer price
import { priceBook } from "../risk/book.js";
import { counted, show } from "../errors.js";
import { type BookOptions, runOnBook } from "./book-run.js";
import { csvFormat, jsonFormat } from "./formats.js";
import { STATUS } from "./status.js";

export interface PriceOptions extends BookOptions {
  readonly greeks?: boolean;
}

const asWarning = (warning: string) => `warning: ${warning}`;

/** Resolves to the exit status. */
export function priceCommand(path: string, options: PriceOptions): Promise<number> {
  const { greeks = false, json } = options;
  return runOnBook(path, options, async (book, context, printer) => {
    const format = json ? jsonFormat(book) : csvFormat(book, greeks);
    const { signal } = context;
    let failed = 0;
    await printer.print(format.head, signal);
    for await (const priced of priceBook(book.rows, greeks ? "greeks" : "price", context)) {
      await printer.print(format.row(priced, printer.done++), signal);
      const { row, id, outcome } = priced;
      if (outcome instanceof Error) failed++;
      for (const message of outcome instanceof Error ? [outcome.message] : outcome.warnings.map(asWarning)) {
        printer.complain(`row ${row}${id === undefined ? "" : ` (id ${show(id)})`}: ${message}`);
      }
    }
    await printer.print(format.tail, signal);
    if (failed === 0) return STATUS.done;
    if (book.count > 1) printer.complain(`${counted(failed)} of ${counted(book.count)} trades failed.`);
    return STATUS.rowsFailed;
  });
}
