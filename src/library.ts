// What the library exports on every host. The entries, index.ts and browser.ts, add their own createPool.
import { portfolioHere, stressHere } from "./books.js";
import { calibrate as calibrated } from "./calibration/calibrate.js";
import type { Calibration, FittedQuote } from "./calibration/result.js";
import { cashflows as expectedCashflows } from "./pricing/cashflows.js";
import { risk } from "./pricing/greeks.js";
import { pricing } from "./pricing/price.js";
import type { Cashflow, CashflowsResult, GreeksResult, PriceResult } from "./pricing/result.js";
import { runHere } from "./pricing/run.js";
import type { BookTrade, PortfolioResult, Scenario, StressResult } from "./terms/book.js";
import type { MarketInput, Named, Table, Time, Trade } from "./terms/trade.js";

export type { Step } from "./methods/computation.js";
export type { Calibration, FittedQuote, MarketInput, Named };
export { PricingError } from "./errors.js";
export { BookError } from "./terms/book.js";
export type { BookTrade, NetRisk, PortfolioResult, RowFailure, Scenario, StressResult } from "./terms/book.js";
export { WorkerError } from "./workers/errors.js";
export type { PoolOptions, Progress, LibraryPool as Pool, RunOptions } from "./workers/public.js";
export type { Cashflow, CashflowsResult, GreeksResult, PriceResult, Table, Time, Trade };

/**
 * Prices a trade in the calling thread. The same terms always give the same bits, and nothing is cached.
 * @throws PricingError if the trade cannot be priced; its `term` names the term at fault
 */
export function price(trade: Named<Trade>): PriceResult {
  return runHere(pricing(trade));
}

/**
 * The price and all its Greeks, in the calling thread. The price is the one that `price` gives.
 * @throws PricingError as `price` does
 */
export function greeks(trade: Named<Trade>): GreeksResult {
  return runHere(risk(trade));
}

/**
 * A note's price, with what it is expected to pay at each observation, in the calling thread.
 * @throws PricingError as `price` does, and if the trade is no note
 */
export function cashflows(trade: Named<Trade>): CashflowsResult {
  return runHere(expectedCashflows(trade));
}

/**
 * A book's net value and its net Greeks by name, in the calling thread.
 * @param terms what the trades share, such as a market that each picks its `assets` from
 * @throws BookError if any trade is refused or does not converge; its `failures` name them
 */
export function portfolio(trades: readonly BookTrade[], terms?: Named<Partial<Trade>>): PortfolioResult {
  return portfolioHere(trades, terms);
}

/**
 * A book's profit or loss in each scenario, in the calling thread.
 * @throws BookError as `portfolio` does, and if any trade fails in any scenario
 */
export function stress(
  scenarios: readonly Scenario[],
  trades: readonly BookTrade[],
  terms?: Named<Partial<Trade>>,
): StressResult[] {
  return stressHere(scenarios, trades, terms);
}

/**
 * Fits `model`, which is heston, schobelzhu or kou, to `volSurface`, in the calling thread. No contract is needed.
 * @throws PricingError as `price` does, and if an asset has fewer quotes than the model has parameters
 */
export function calibrate(terms: Named<MarketInput>): Calibration {
  return calibrated(terms);
}
