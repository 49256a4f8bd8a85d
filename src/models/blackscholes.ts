// The Black–Scholes model as a heat equation (Reisinger and Wittum 2007, (21) and (22)). In today's money, exercise
// at the share t of the maturity pays
//
//   Σ amountᵢ · exp(−yieldᵢ t) · exp(Vᵢ·z(t) − |Vᵢ|² t / 2),   z a standard Brownian motion,
//
// if that is positive. The strike is one more leg of the sum, with no risk and the interest rate as its yield.
import { pivotedCholesky } from "../covariance/factor.js";
import { direction } from "../trade/payoff.js";
import type { ValidTrade } from "../trade/trade.js";

export interface Legs {
  /** Today's value of what the holder receives (positive) or gives (negative). The strike comes last. */
  readonly amounts: Float64Array;
  /** Dividend yield or interest rate, times the maturity. */
  readonly yields: Float64Array;
  /** The columns of V, one for each independent source of risk. V Vᵀ is the covariance times the maturity. */
  readonly axes: readonly Float64Array[];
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
  /** By the yield of the strike's leg. */
  readonly byRate: number;
  /** Whether the holder exercises today. If so, the rest does not apply. */
  readonly isExercised: boolean;
}

export function legsOf(trade: ValidTrade): Legs {
  const { spots, weights, vols, correlation, maturity } = trade;
  const amounts = [...spots.map((spot, i) => weights[i] * spot), -trade.strike];
  const risky = spots.map((_, i) => i).filter((i) => weights[i] !== 0 && vols[i] * maturity > 0);
  const { columns } = pivotedCholesky(risky.map((i) => risky.map((j) => correlation[i][j])));
  return {
    amounts: Float64Array.from(amounts.map((amount) => direction(trade) * amount)),
    yields: Float64Array.from([...trade.dividends, trade.rate].map((rate) => rate * maturity)),
    axes: columns.map((column) => {
      const axis = new Float64Array(amounts.length);
      risky.forEach((i, k) => (axis[i] = vols[i] * Math.sqrt(maturity) * column[k]));
      return axis;
    }),
  };
}

/** Today's value of each leg delivered at the share `time` of the maturity. */
export function forwards({ amounts, yields }: Legs, time = 1): Float64Array {
  return amounts.map((amount, i) => amount * Math.exp(-yields[i] * time));
}

/** What the holder who lets the option lapse at maturity saves on each leg. */
export function owedAtMaturity(legs: Legs): Float64Array {
  return forwards(legs).map((value) => -value);
}

/** The yield that each leg pays between two times, in today's money. */
export function carry({ amounts, yields }: Legs, from: number, to: number): Float64Array {
  return amounts.map((amount, i) => -amount * Math.exp(-yields[i] * from) * Math.expm1(-yields[i] * (to - from)));
}

/** The most that the legs are worth together, without their signs. */
export function grossValue({ amounts, yields }: Legs): number {
  return amounts.reduce((sum, amount, i) => sum + Math.abs(amount) * Math.exp(Math.max(0, -yields[i])), 0);
}

/** What rounding may cost a price that is summed over many points. */
export function roundingError(legs: Legs): number {
  return 1e-13 * grossValue(legs);
}

/** Whether waiting can cost anything: some leg received pays a yield, or some leg given has a negative one. */
export function earlyExerciseCanPay({ amounts, yields }: Legs): boolean {
  return amounts.some((amount, i) => amount * yields[i] > 0);
}
