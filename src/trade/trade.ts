import type { Curve } from "../market/curve.js";
import type { DividendModel } from "../market/market.js";
import type { Matrix } from "../math/vectors.js";
import type { ModelName, ModelParameters } from "../models/model.js";
import type { Settings, TimeScheme, Units } from "../models/resolved-trade.js";
import type { Underlying } from "../products/product.js";
import type { Carry, Tables } from "./curves.js";

export type { Matrix, Units };
export type OptionType = "put" | "call";
export type Payoff = Underlying["kind"];
export type Exercise = "european" | "american" | "bermudan";
export type BarrierType = "down-out" | "up-out" | "down-in" | "up-in";
export type Model = ModelName;
export type Method = Settings["method"];

/** A list with one number for each asset, or one number for all. */
export type PerAsset = number | readonly number[];

/** Rows of a time, and then one number or one for each asset. */
export type Table = readonly (readonly number[])[];

/** The terms that belong to one model or a few. `List` is how a number for each asset, or each currency, is held. */
type ModelTerms<List> = {
  readonly [Name in keyof ModelParameters]: Name extends "marketJumpIntensity" | "foreignRate" ? number : List;
};

/** The terms that make a barrier option or a compound. Each group is given whole or not at all. */
export interface ExoticTerms {
  readonly barrierType?: BarrierType;
  /** A level of the spot, watched continuously. */
  readonly barrier?: number;
  /** The right to buy (`call`) or to sell (`put`) the option that the other terms describe. */
  readonly outerType?: OptionType;
  readonly outerStrike?: number;
  /** In years from today. */
  readonly outerMaturity?: number;
}

/** A trade as its user writes it. The table in `terms.ts` gives each term's meaning, range and default. */
export interface Trade extends ModelTerms<PerAsset>, ExoticTerms {
  readonly type: OptionType;
  readonly payoff?: Payoff;
  readonly spots: PerAsset;
  readonly weights?: PerAsset;
  readonly strike: number;
  /** The number of options held, negative if sold. It changes no price and no Greek. */
  readonly position?: number;
  /** In years. */
  readonly maturity: number;
  /** Continuously compounded, as a fraction a year. */
  readonly rate?: number;
  readonly dividends?: PerAsset;
  readonly vols?: PerAsset;
  readonly correlation?: number | Matrix;
  readonly covariance?: Matrix;
  /** Zero rates, in place of `rate`. */
  readonly rateCurve?: Table;
  /** Discount factors, in place of `rate`. */
  readonly discountCurve?: Table;
  /** Zero yields, in place of `dividends`. */
  readonly dividendCurve?: Table;
  /** Forwards or futures prices, in place of `dividends` and `cashDividends`. */
  readonly forwardCurve?: Table;
  /** Implied volatilities, in place of `vols`. */
  readonly volCurve?: Table;
  /** Ex-times and amounts. */
  readonly cashDividends?: Table;
  readonly dividendModel?: DividendModel;
  /** The rate of each asset's own currency. */
  readonly assetRates?: PerAsset;
  /** Of each asset's exchange rate, in payoff currency per unit of the asset's currency. */
  readonly fxVols?: PerAsset;
  readonly fxCorrelation?: PerAsset;
  /** Added to the rate for discounting only. */
  readonly fundingSpread?: number;
  readonly exercise?: Exercise;
  /** In years from today. Maturity always counts. */
  readonly exerciseTimes?: number | readonly number[];
  readonly model?: Model;
  readonly method?: Method;
  /** The wanted error, as a fraction of notional. */
  readonly tolerance?: number;
  /** A fixed grid level in place of a tolerance; 1 is the coarsest. */
  readonly level?: number;
  /** Price the approximation that keeps this many principal axes of the covariance. */
  readonly rank?: number;
  /** The order of its corrections for the other axes: 0, 1 or 2. */
  readonly order?: number;
  /** How the `galerkin` method steps through time. */
  readonly timeScheme?: TimeScheme;
  /** The units of the Greeks. */
  readonly units?: Units;
}

/** Terms that have passed validation, with defaults filled in and every per-asset term a list. */
export interface CheckedTerms extends ModelTerms<readonly number[]>, ExoticTerms, Tables, Settings {
  readonly type: OptionType;
  readonly payoff: Payoff;
  readonly spots: readonly number[];
  readonly weights: readonly number[];
  readonly strike: number;
  readonly maturity: number;
  /** The flat terms, where they were given. Only `carry` is priced. */
  readonly rate?: number;
  readonly dividends: readonly number[];
  readonly carry: Carry;
  /** Under a volatility model they follow from `v0` or `y0`. */
  readonly vols: readonly Curve[];
  readonly correlation: Matrix;
  readonly exercise: Exercise;
  /** Ascending, distinct, and ending with maturity. */
  readonly exerciseTimes: readonly number[];
  readonly model: Model;
}
