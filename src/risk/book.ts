// A book: many trades, each priced or refused by itself, with the results in their order.
import type { Entry } from "../cells/entry.js";
import { type Cell, isFilled } from "../cells/grid.js";
import type { PriceResult } from "../pricing/result.js";
import { PricingError } from "../trade/errors.js";
import type { Trade } from "../trade/trade.js";
import { BOOK, type Header, isHeader, repeats } from "./book-header.js";
import { type Blanks, RowReader } from "./book-row.js";
import { type Outcome, outcomeOf, settledGreeks, settledPrice } from "./outcome.js";
import { type Context, spread } from "./spread.js";

export interface BookRow {
  /** Counted from 1, as its source shows it. */
  readonly row: number;
  readonly id?: Cell;
  /** Throws a PricingError if the row cannot be read. */
  trade(): Trade;
}

export interface PricedRow extends Omit<BookRow, "trade"> {
  readonly outcome: Outcome<PriceResult>;
}

function refuse(problem: string): never {
  throw new PricingError(BOOK, problem);
}

/**
 * The rows below a header, but for empty ones.
 * @param table all the rows, from the first
 * @param shared terms for every row, which the row's own override
 */
export function* rowsOfTable(
  table: Iterable<readonly Cell[]>,
  header: Header,
  shared: readonly Entry[],
  blanks: Blanks,
): Generator<BookRow> {
  const reader = new RowReader(header.columns, shared, blanks);
  const idColumn = header.columns.indexOf("id");
  let row = 0;
  // Under a header in another order, a strike would be read as a spot.
  let misfit: string | undefined;
  for (const cells of table) {
    if (++row <= header.row || !cells.some(isFilled)) continue;
    let problem = misfit;
    if (isHeader(cells)) {
      const isRepeat = repeats(cells, header);
      misfit = isRepeat
        ? undefined
        : `row ${row} is a second header, with other columns. Price its trades as a book of their own.`;
      problem = misfit ?? `row ${row} repeats the header, and is no trade.`;
    }
    const id = idColumn < 0 ? undefined : (cells[idColumn] ?? 0);
    yield { row, id, trade: () => (problem ? refuse(problem) : reader.trade(cells)) };
  }
}

/** With `greeks`, each result is a GreeksResult. */
export function priceBook(
  rows: Iterable<BookRow>,
  method: "price" | "greeks",
  { pool, signal }: Context,
): AsyncGenerator<PricedRow> {
  const settled = method === "greeks" ? settledGreeks : settledPrice;
  async function work({ row, id, trade }: BookRow, signal: AbortSignal) {
    return { row, id, outcome: await outcomeOf(async () => settled(trade(), { pool, signal })) };
  }
  return spread(rows, work, signal);
}
