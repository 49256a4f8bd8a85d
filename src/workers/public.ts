// What the library offers of a pool. The package's types reach this file and no other here, since those name
// packages that are bundled and not installed.
import type { Calibration } from "../calibration/result.js";
import type { Step } from "../methods/computation.js";
import type { CashflowsResult, GreeksResult, PriceResult } from "../pricing/result.js";
import type { BookTrade, PortfolioResult, Scenario, StressResult } from "../terms/book.js";
import type { MarketInput, Named, Trade } from "../terms/trade.js";

export interface Progress {
  /** The levels finished so far. */
  readonly steps: readonly Step[];
  /** Of the level under way. */
  readonly jobsDone: number;
  readonly jobsTotal: number;
}

export interface PoolOptions {
  /** How many workers share hard prices; one more is kept for cheap ones. By default one a core, up to 16. */
  readonly workers?: number;
}

export interface RunOptions {
  /** Aborting rejects the call with the signal's reason, and stops the work unless another call shares it. */
  readonly signal?: AbortSignal;
  /** Called as a hard price advances, and once at the end of any. If it throws, the call rejects with that error. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Each call rejects with a PricingError, the signal's reason, or a WorkerError. */
export interface PublicPool {
  price(trade: Named<Trade>, options?: RunOptions): Promise<PriceResult>;
  greeks(trade: Named<Trade>, options?: RunOptions): Promise<GreeksResult>;
  cashflows(trade: Named<Trade>, options?: RunOptions): Promise<CashflowsResult>;
  calibrate(terms: Named<MarketInput>, options?: RunOptions): Promise<Calibration>;
  /** Rejects what is pending, and whatever comes later, and ends the workers. */
  close(): Promise<void>;
}

/** A book's progress counts its trades as jobs. A failed row rejects with a BookError. */
export interface LibraryPool extends PublicPool {
  portfolio(
    trades: readonly BookTrade[],
    terms?: Named<Partial<Trade>>,
    options?: RunOptions,
  ): Promise<PortfolioResult>;
  stress(
    scenarios: readonly Scenario[],
    trades: readonly BookTrade[],
    terms?: Named<Partial<Trade>>,
    options?: RunOptions,
  ): Promise<StressResult[]>;
}

export function publicPart({ price, greeks, cashflows, calibrate, close }: PublicPool): PublicPool {
  return { price, greeks, cashflows, calibrate, close };
}
