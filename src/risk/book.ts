// A book: many trades, each priced or refused by itself, with the results in their order.
import type { Entry } from "../cells/entry.js";
import { type Cell, isFilled } from "../cells/grid.js";
import type { PriceResult } from "../pricing/result.js";
import type { Trade } from "../trade/trade.js";
import type { Header } from "./book-header.js";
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

/**
 * The rows below a header, but for empty ones.
 * @param table all the rows, from the first
 * @param shared terms for every row, which the row's own override
 */
export function* rowsOfTable(
  table: Iterable<readonly Cell[]>,
  { row: headerRow, columns }: Header,
  shared: readonly Entry[],
  blanks: Blanks,
): Generator<BookRow> {
  const reader = new RowReader(columns, shared, blanks);
  const idColumn = columns.indexOf("id");
  let row = 0;
  for (const cells of table) {
    if (++row <= headerRow || !cells.some(isFilled)) continue;
    yield { row, id: idColumn < 0 ? undefined : (cells[idColumn] ?? 0), trade: () => reader.trade(cells) };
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
