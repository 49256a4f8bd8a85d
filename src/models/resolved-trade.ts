// A trade as the engines see it: four parts of plain data, made once from the terms, that a worker can be sent.
import { type FlatMarket, isFlat, lawAt, type Market } from "../market/market.js";
import { attached } from "../math/remembered.js";
import type { Product } from "../products/product.js";
import type { Model } from "./model.js";

export type Method = "quadrature" | "combination" | "galerkin" | "spectral" | "paths" | "analytic";
export type TimeScheme = "theta" | "hpdg";
export type Units = "plain" | "desk";

/** How to solve, and how to report. */
export interface Settings {
  readonly method: Method | "auto";
  readonly tolerance?: number;
  readonly level?: number;
  /** Keep this many principal axes of the covariance, and correct for the others to this `order`. */
  readonly rank?: number;
  readonly order?: number;
  readonly timeScheme?: TimeScheme;
  readonly units: Units;
  /** Whether only the Greeks that a book nets are wanted. An engine may then give 0 for the others. */
  readonly isNetOnly?: boolean;
}

export interface ResolvedTrade {
  readonly product: Product;
  readonly market: Market;
  readonly model: Model;
  readonly settings: Settings;
}

const laws = attached((trade: ResolvedTrade) => lawAt(trade.market, trade.product.maturity));

/** The market's law at the trade's maturity. */
export function lawOf(trade: ResolvedTrade): FlatMarket {
  return isFlat(trade.market) ? trade.market : laws(trade);
}
