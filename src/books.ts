// Net risk and stress tests as the library offers them, in the calling thread and on a pool.
import { netGreeks } from "./pricing/greeks.js";
import { repricing } from "./pricing/repricing.js";
import { runHere } from "./pricing/run.js";
import type { PortfolioResult, StressResult } from "./terms/book.js";
import type { Pool } from "./workers/pool.js";
import { type LibraryPool, publicPart, type RunOptions } from "./workers/public.js";
import { bookOfObjects, entriesOf } from "./risk/book-objects.js";
import type { Book } from "./risk/book.js";
import { movesOfObjects } from "./risk/moves.js";
import { Portfolio } from "./risk/portfolio.js";
import { Stress, stressResults } from "./risk/stress.js";
import { totalHere, totalOnPool } from "./risk/totals.js";

function bookOf(trades: unknown, terms: unknown): Book {
  return bookOfObjects(trades, entriesOf(terms ?? {}, "terms"));
}

function stressOf(scenarios: unknown, { names }: Book): Stress {
  return new Stress(movesOfObjects(scenarios, names), names);
}

export function portfolioHere(trades: unknown, terms: unknown): PortfolioResult {
  const book = bookOf(trades, terms);
  return totalHere(book.rows, new Portfolio(book.names), (trade) => runHere(netGreeks(trade)));
}

export function stressHere(scenarios: unknown, trades: unknown, terms: unknown): StressResult[] {
  const book = bookOf(trades, terms);
  return stressResults(totalHere(book.rows, stressOf(scenarios, book), (input) => runHere(repricing(input))));
}

function reporter({ length }: readonly unknown[], { onProgress }: RunOptions) {
  return (done: number) => onProgress?.({ steps: [], jobsDone: done, jobsTotal: length });
}

export function libraryPool(pool: Pool): LibraryPool {
  return {
    ...publicPart(pool),
    async portfolio(trades, terms, options = {}) {
      const book = bookOf(trades, terms);
      const context = { pool, signal: options.signal };
      return totalOnPool(book.rows, new Portfolio(book.names), context, reporter(trades, options));
    },
    async stress(scenarios, trades, terms, options = {}) {
      const book = bookOf(trades, terms);
      const context = { pool, signal: options.signal };
      return stressResults(await totalOnPool(book.rows, stressOf(scenarios, book), context, reporter(trades, options)));
    },
  };
}
