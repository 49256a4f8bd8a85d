import type { Matrix } from "../math/vectors.js";

/**
 * Plain derivatives of the price: per unit of spot, of volatility, of correlation and of rate, and per year of passing
 * time. With `units: "desk"`, those by volatility and correlation are per point, those by a rate or a yield per basis
 * point, and theta is per calendar day.
 */
export interface Sensitivities {
  readonly delta: readonly number[];
  readonly gamma: readonly (readonly number[])[];
  /** Each moves the asset's whole curve in parallel, as do `rho` and `dividendRho`. */
  readonly vega: readonly number[];
  /** Entry (i, j) moves ρᵢⱼ and ρⱼᵢ together. The diagonal is 0. */
  readonly cega: readonly (readonly number[])[];
  /** With every date and curve fixed in the calendar. */
  readonly theta: number;
  readonly rho: number;
  /** By each asset's yield. */
  readonly dividendRho: readonly number[];
  /** By the zero rate of each row of the curve. A flat rate has none. */
  readonly rhoByTime: readonly number[];
  /** By the volatilities of each row of the curve, all assets' together. Flat volatilities have none. */
  readonly vegaByTime: readonly number[];
  /** By each of the model's own terms, an entry for each of its numbers. Black–Scholes has only `foreignRate`, if given. */
  readonly parameters: Readonly<Record<string, readonly number[]>>;
}

/** The derivatives of a price P by the legs of the assets, with amounts a and covariance C = V Vᵀ. */
export interface LegSensitivities {
  readonly price: number;
  /** aᵢ ∂P/∂aᵢ. */
  readonly first: readonly number[];
  /** aᵢ aⱼ ∂²P/∂aᵢ∂aⱼ. */
  readonly second: readonly (readonly number[])[];
  /** The symmetric H with dP = Σ Hᵢⱼ dCᵢⱼ / 2. */
  readonly byCovariance: readonly (readonly number[])[];
  /** By each asset's yield. */
  readonly byYields: readonly number[];
  /** By the yield of the strike's leg. */
  readonly byRate: number;
  /** Whether the holder exercises today. If so, the rest does not apply. */
  readonly isExercised: boolean;
  /** Present if the legs have a timeline. */
  readonly byPeriod?: PeriodSensitivities;
}

/** What the holder takes within a period is shared between its two ends. Each list runs over those, period by period. */
export interface PeriodSensitivities {
  /** By the logarithm of each of the period's terms. */
  readonly byTerms: Matrix;
  /** As in `LegSensitivities`, by the covariance gathered until then. It is empty unless the timeline has a clock. */
  readonly byCovariance: readonly Matrix[];
  /** Under proportional dividends, `second` along the spots' own directions, if the legs were linear in the spots. */
  readonly bySpots?: Matrix;
}
