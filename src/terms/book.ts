// A book as the library takes it, and its totals. The package's types reach this file.
import { PricingError } from "../errors.js";
import type { Trade, Units } from "./trade.js";

/** A trade of a book, which may leave to the shared terms whatever they give. */
export interface BookTrade extends Partial<Trade> {
  /** Names the trade in messages. */
  readonly id?: string | number;
}

/** Moves of the market. A name in brackets moves one asset, in place of the move of all: `"spotShift[AAPL]": -0.1`. */
export interface Scenario {
  readonly label?: string | number;
  /** A share of the spot. */
  readonly spotShift?: number;
  readonly volShift?: number;
  readonly dividendShift?: number;
  readonly correlationShift?: number;
  readonly rateShift?: number;
  /** Calendar days that pass. */
  readonly days?: number;
  readonly [byName: `${"spotShift" | "volShift" | "dividendShift"}[${string}]`]: number | undefined;
}

/** The sums of position × Greek over the trades that hold one asset. */
export interface NetRisk {
  readonly name: string;
  readonly delta: number;
  /** Delta × spot. */
  readonly cashDelta: number;
  /** By this asset's own spot. */
  readonly gamma: number;
  readonly vega: number;
  /** What gamma adds to the cash delta when the spot rises by 1%. */
  readonly cashGamma: number;
}

export interface PortfolioResult {
  /** Σ position × price. */
  readonly value: number;
  /** Σ |position| × error. */
  readonly error: number;
  readonly theta: number;
  readonly rho: number;
  /** The assets that any trade holds, in the market's order. */
  readonly assets: readonly NetRisk[];
  readonly units: Units;
  /** How many trades were added up. */
  readonly trades: number;
  /** Each names its row. */
  readonly warnings: readonly string[];
}

export interface StressResult {
  readonly label?: string | number;
  /** The book's value in the scenario, and what it is paid while days pass, less its value today. */
  readonly profit: number;
  /** The sum of |position| × the errors of both prices, over the trades that the scenario moves. */
  readonly error: number;
  readonly warnings: readonly string[];
}

export interface RowFailure {
  /** Counted from 1: in a table as it shows them, its header included. */
  readonly row: number;
  readonly id?: string | number | boolean;
  /** The term at fault. Absent if the terms are sound, but gave no result that can be shown. */
  readonly term?: string;
  readonly message: string;
}

/** A book has no total, as some of its rows failed. Its `term` is that of the first. */
export class BookError extends PricingError {
  /** @param failures the first thousand of `count` */
  constructor(
    message: string,
    readonly failures: readonly RowFailure[],
    readonly count: number,
  ) {
    super(failures[0].term ?? "tolerance", message);
    this.message = message;
  }
}
