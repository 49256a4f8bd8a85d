// A book: many trades, each priced or refused by itself, with the results in their order.
import { type Cell, isFilled } from "../text/grid.js";
import type { PriceResult } from "../pricing/result.js";
import { PricingError } from "../errors.js";
import type { AssetNames } from "../terms/assets.js";
import { BOOK, type Header, isHeader, repeats } from "./book-header.js";
import type { HoldingReader } from "./book-holding.js";
import { warningOfSide } from "./book-remarks.js";
import type { Holding } from "./book-row.js";
import { type Outcome, outcomeOf, settledGreeks, settledPrice } from "./outcome.js";
import { type Context, spread } from "./concurrency.js";

export interface BookRow {
  /** Counted from 1, as its source shows it. */
  readonly row: number;
  readonly id?: Cell;
  /** One for each of the header's. */
  readonly remarks?: readonly Cell[];
  /** Whether the row, or what the rows share, has a place for a position. */
  readonly hasPosition: boolean;
  /** Throws a PricingError if the row cannot be read. */
  read(): Holding;
}

export interface Book {
  readonly rows: Iterable<BookRow>;
  /** Of the shared market's assets. */
  readonly names: AssetNames;
}

/** A row's result. Its warnings are those on the row's cells too. */
export interface Valued extends PriceResult {
  readonly position: number;
  /** Position × price. */
  readonly value: number;
}

export interface PricedRow extends Omit<BookRow, "read"> {
  readonly outcome: Outcome<Valued>;
}

function refuse(problem: string): never {
  throw new PricingError(BOOK, problem);
}

/**
 * The rows below a header, but for empty ones.
 * @param table all the rows, from the first
 * @param reader of this header's columns
 */
export function* rowsOfTable(
  table: Iterable<readonly Cell[]>,
  header: Header,
  reader: HoldingReader,
): Generator<BookRow> {
  const idColumn = header.columns.indexOf("id");
  const remarkNames = header.remarks.map(({ name }) => name);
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
    const id = idColumn < 0 ? undefined : cells[idColumn] || 0;
    const remarks = header.remarks.map(({ column }) => cells[column] ?? 0);
    const hasPosition = reader.hasPosition(cells);
    const read = () => {
      const { trade, warnings } = problem ? refuse(problem) : reader.read(cells);
      const isLong = hasPosition && (trade.position ?? 1) > 0;
      return { trade, warnings: isLong ? [...warnings, ...warningOfSide(remarkNames, remarks)] : warnings };
    };
    yield { row, id, remarks, hasPosition, read };
  }
}

/** With `greeks`, each result is a GreeksResult. */
export function priceBook(
  rows: Iterable<BookRow>,
  method: "price" | "greeks",
  { pool, signal }: Context,
): AsyncGenerator<PricedRow> {
  const settled = method === "greeks" ? settledGreeks : settledPrice;
  async function value({ trade, warnings }: Holding, signal: AbortSignal): Promise<Valued> {
    const result = await settled(trade, { pool, signal });
    const { position = 1 } = trade;
    // Adding 0 turns −0 into 0.
    return { ...result, warnings: [...warnings, ...result.warnings], position, value: position * result.price + 0 };
  }
  async function work({ read, ...row }: BookRow, signal: AbortSignal) {
    return { ...row, outcome: await outcomeOf(async () => value(read(), signal)) };
  }
  return spread(rows, work, signal);
}
