// What the library exports on every host. The entries, index.ts and browser.ts, add their own createPool.
import { pricing } from "./pricing/price.js";
import type { PriceResult } from "./pricing/result.js";
import { runHere } from "./pricing/run.js";
import type { Trade } from "./trade/trade.js";

export type { Step } from "./grid/computation.js";
export { PricingError } from "./trade/errors.js";
export { WorkerError } from "./workers/errors.js";
export type { PoolOptions, Progress, PublicPool as Pool, RunOptions } from "./workers/pool.js";
export type { PriceResult, Trade };

/**
 * Prices a trade in the calling thread. The same terms always give the same bits, and nothing is cached.
 * @throws PricingError if the trade cannot be priced; its `term` names the term at fault
 */
export function price(trade: Trade): PriceResult {
  return runHere(pricing(trade));
}
