// From the derivatives by the legs to the Greeks of a Black–Scholes trade.
import { dot, sum } from "../math/vectors.js";
import type { Sensitivities } from "../trade/sensitivities.js";
import type { ValidTrade } from "../trade/trade.js";
import { type LegSensitivities, legsOf } from "./blackscholes.js";

/** What the pricing equation leaves for the passing of time. */
function thetaOf(trade: ValidTrade, { price, first, second }: LegSensitivities): number {
  const { vols, correlation, dividends, rate } = trade;
  const diffusion = sum(second.map((row, i) => vols[i] * sum(row.map((g, j) => g * correlation[i][j] * vols[j]))));
  // The price is homogeneous in the legs, which gives the derivative by the strike's.
  const theta = dot(first, dividends) + rate * (price - sum(first)) - diffusion / 2;
  // An American never gains from having less time.
  return trade.exercise === "american" ? Math.min(0, theta) : theta;
}

/** The sensitivities of the exercise value. */
function exercised(trade: ValidTrade): LegSensitivities {
  const { amounts } = legsOf({ ...trade, maturity: 0 });
  const first = Array.from(amounts.subarray(0, -1));
  const none = first.map(() => first.map(() => 0));
  return { price: sum(amounts), first, second: none, byCovariance: none, byRate: 0, isExercised: true };
}

export function blackScholesGreeks(trade: ValidTrade, found: LegSensitivities): Sensitivities {
  const { spots, vols, correlation, maturity } = trade;
  const { first, second, byCovariance, byRate } = found.isExercised ? exercised(trade) : found;
  return {
    delta: first.map((value, i) => value / spots[i]),
    // The price is convex in the spots, so a diagonal entry below zero is the rounding of a far tail.
    gamma: second.map((row, i) => row.map((g, j) => (i === j ? Math.max(0, g) : g) / (spots[i] * spots[j]))),
    vega: byCovariance.map((row, i) => maturity * sum(row.map((h, j) => h * correlation[i][j] * vols[j]))),
    cega: byCovariance.map((row, i) => row.map((h, j) => (i === j ? 0 : maturity * h * (vols[i] * vols[j])))),
    theta: found.isExercised ? 0 : thetaOf(trade, found),
    rho: maturity * byRate,
    parameters: {},
  };
}
