// What the library exports on every host. The entries, index.ts and browser.ts, add their own createPool.
import { cashflows as expectedCashflows } from "./pricing/cashflows.js";
import { risk } from "./pricing/greeks.js";
import { pricing } from "./pricing/price.js";
import type { Cashflow, CashflowsResult, GreeksResult, PriceResult } from "./pricing/result.js";
import { runHere } from "./pricing/run.js";
import type { Table, Time, Trade } from "./terms/trade.js";

export type { Step } from "./methods/computation.js";
export { PricingError } from "./errors.js";
export { WorkerError } from "./workers/errors.js";
export type { PoolOptions, Progress, PublicPool as Pool, RunOptions } from "./workers/public.js";
export type { Cashflow, CashflowsResult, GreeksResult, PriceResult, Table, Time, Trade };

/**
 * Prices a trade in the calling thread. The same terms always give the same bits, and nothing is cached.
 * @throws PricingError if the trade cannot be priced; its `term` names the term at fault
 */
export function price(trade: Trade): PriceResult {
  return runHere(pricing(trade));
}

/**
 * The price and all its Greeks, in the calling thread. The price is the one that `price` gives.
 * @throws PricingError as `price` does
 */
export function greeks(trade: Trade): GreeksResult {
  return runHere(risk(trade));
}

/**
 * A note's price, with what it is expected to pay at each observation, in the calling thread.
 * @throws PricingError as `price` does, and if the trade is no note
 */
export function cashflows(trade: Trade): CashflowsResult {
  return runHere(expectedCashflows(trade));
}
