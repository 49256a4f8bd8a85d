export type OptionType = "put" | "call";
export type Payoff = "basket" | "geometric" | "best" | "worst";
export type Exercise = "european" | "american" | "bermudan";
export type Model = "blackscholes";
export type Method = "auto" | "quadrature" | "combination";
export type Units = "plain" | "desk";

/** A list with one number for each asset, or one number for all. */
export type PerAsset = number | readonly number[];
export type Matrix = readonly (readonly number[])[];

/** A trade as its user writes it. The table in `terms.ts` gives each term's meaning, range and default. */
export interface Trade {
  readonly type: OptionType;
  readonly payoff?: Payoff;
  readonly spots: PerAsset;
  readonly weights?: PerAsset;
  readonly strike: number;
  /** In years. */
  readonly maturity: number;
  /** Continuously compounded, as a fraction a year. */
  readonly rate: number;
  readonly dividends?: PerAsset;
  readonly vols?: PerAsset;
  readonly correlation?: number | Matrix;
  readonly covariance?: Matrix;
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
  /** The units of the Greeks. */
  readonly units?: Units;
}

/** A trade that has passed validation, with defaults filled in and every per-asset term a list. */
export interface ValidTrade {
  readonly type: OptionType;
  readonly payoff: Payoff;
  readonly spots: readonly number[];
  readonly weights: readonly number[];
  readonly strike: number;
  readonly maturity: number;
  readonly rate: number;
  readonly dividends: readonly number[];
  readonly vols: readonly number[];
  /** Exactly symmetric with a unit diagonal, and positive semidefinite to rounding. */
  readonly correlation: Matrix;
  readonly exercise: Exercise;
  /** When a European or Bermudan may be exercised: ascending, distinct, and ending with maturity. */
  readonly exerciseTimes: readonly number[];
  readonly model: Model;
  readonly method: Method;
  readonly units: Units;
  readonly tolerance?: number;
  readonly level?: number;
  readonly rank?: number;
  readonly order?: number;
}
