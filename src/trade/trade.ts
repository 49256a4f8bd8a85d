export type OptionType = "put" | "call";
export type Payoff = "basket" | "geometric" | "best" | "worst";
export type Exercise = "european" | "american" | "bermudan";
export type BarrierType = "down-out" | "up-out" | "down-in" | "up-in";
export type VolatilityModel = "heston" | "steinstein" | "schobelzhu" | "scott";
export type Model = "blackscholes" | VolatilityModel | "kou" | "fx";
export type Method = "auto" | "quadrature" | "combination" | "galerkin";
export type TimeScheme = "theta" | "hpdg";
export type Units = "plain" | "desk";

/** A list with one number for each asset, or one number for all. */
export type PerAsset = number | readonly number[];
export type Matrix = readonly (readonly number[])[];

/** The terms that belong to one model or a few. `List` is how a number for each asset, or each currency, is held. */
export interface ModelTerms<List> {
  /** Today's variance, under `heston`. */
  readonly v0?: List;
  /** Today's volatility factor, under the other volatility models. */
  readonly y0?: List;
  readonly kappa?: List;
  readonly theta?: List;
  readonly xi?: List;
  readonly rho?: List;
  readonly jumpIntensity?: List;
  readonly jumpUpProbability?: List;
  readonly jumpUpRate?: List;
  readonly jumpDownRate?: List;
  readonly marketJumpIntensity?: number;
  readonly marketJumpUpProbability?: List;
  readonly marketJumpUpRate?: List;
  readonly marketJumpDownRate?: List;
  /** Under `blackscholes`, the yield of a currency. A valid trade then has it as its `dividends` too. */
  readonly foreignRate?: number;
  /** Domestic, then foreign, as are the next two. */
  readonly rateKappa?: List;
  readonly rateTheta?: List;
  readonly rateVols?: List;
}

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
  /** How the `galerkin` method steps through time. */
  readonly timeScheme?: TimeScheme;
  /** The units of the Greeks. */
  readonly units?: Units;
}

/**
 * A trade that has passed validation, with defaults filled in and every per-asset term a list. It has the terms of its
 * own model and no other's. It is plain data, so a worker can be sent it.
 */
export interface ValidTrade extends ModelTerms<readonly number[]>, ExoticTerms {
  readonly type: OptionType;
  readonly payoff: Payoff;
  readonly spots: readonly number[];
  readonly weights: readonly number[];
  readonly strike: number;
  readonly maturity: number;
  readonly rate: number;
  readonly dividends: readonly number[];
  /** Under a volatility model, today's volatilities. They follow from `v0` or `y0`, which the model reads instead. */
  readonly vols: readonly number[];
  /**
   * Exactly symmetric with a unit diagonal, and positive semidefinite to rounding. It is d × d, but under `fx` 3 × 3:
   * the exchange rate, the domestic rate and the foreign rate.
   */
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
  readonly timeScheme?: TimeScheme;
}
