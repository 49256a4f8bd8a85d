import type { Step } from "../methods/computation.js";
import type { GridReport } from "../methods/scheme.js";
import type { Sensitivities } from "../models/sensitivities.js";
import type { Method, Units } from "../terms/trade.js";

export type { GridReport, Sensitivities };

export interface PriceResult {
  readonly price: number;
  /** Meant to cover the whole distance from the model's true price. In the price's units. */
  readonly error: number;
  /** Whether the accuracy asked for was met. A fixed level always counts as converged. */
  readonly converged: boolean;
  /** The engine that gave the price. */
  readonly method: Exclude<Method, "auto">;
  /** The amount that `tolerance` is a fraction of. */
  readonly notional: number;
  /** Sentences on terms that are valid and probably not meant. An ordinary trade has none. */
  readonly warnings: readonly string[];
  /** Coarsest first. The last holds `price` and `error`. */
  readonly steps: readonly Step[];
}

export interface GreeksResult extends PriceResult, Sensitivities {
  /** Delta × spot, for each asset. */
  readonly cashDelta: readonly number[];
  /** What gamma adds to each cash delta when its own spot rises by 1%. */
  readonly cashGamma: readonly number[];
  /** With a surface, the expiry of each entry of `vegaByTime`: a date, or without a valuation date years, as in 0.5Y. */
  readonly expiries?: readonly string[];
  readonly units: Units;
  /**
   * How much the Greeks changed from a coarser grid, as a share of the largest of their kind. It is a guide to their
   * accuracy, not a bound. By paths it is a standard error.
   */
  readonly greeksError: number;
}

/** What a note is expected to do at an observation or an issuer's call. Chances are under the pricing measure. */
export interface Cashflow {
  /** In years from today. */
  readonly time: number;
  /** As in 2027-03-15, if the terms give the note's times as dates. */
  readonly date?: string;
  readonly couponChance: number;
  /** That the note is called then, automatically or by its issuer. */
  readonly callChance: number;
  /** The expected coupons and principal, not discounted. The last includes what is repaid at maturity. */
  readonly payment: number;
  /** Of that payment, today. The values add up to the price. */
  readonly value: number;
}

export interface CashflowsResult extends PriceResult {
  /** Those still to come, by time. */
  readonly observations: readonly Cashflow[];
  /** That the note reaches maturity knocked in and below its strike. */
  readonly lossChance: number;
  /** The mean years until it is called or matures. */
  readonly expectedLife: number;
}

export interface Diagnosis extends PriceResult {
  /** The grids that contributed most, largest first; a few hundred at most. */
  readonly grids: readonly GridReport[];
  /** How many grids there were in all. */
  readonly gridCount: number;
  /** Other engines that can price the same trade, for a cross-check. */
  readonly otherMethods: readonly PriceResult["method"][];
}

/** The size of a fixed level, known without solving anything. */
export interface LevelSize {
  readonly level: number;
  readonly method: PriceResult["method"];
  readonly points: number;
  /** The base-10 logarithm of the points in the full grid that is as fine on every axis. */
  readonly log10FullPoints: number;
  /** False if the level is past the work limit, and so would be refused. */
  readonly affordable: boolean;
}
