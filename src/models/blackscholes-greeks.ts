// From the derivatives by the legs to the Greeks of a Black–Scholes trade.
import { dot, sum } from "../math/vectors.js";
import type { Sensitivities } from "../trade/sensitivities.js";
import type { ValidTrade } from "../trade/trade.js";
import { type LegSensitivities, legsOf } from "./lognormal-sum.js";

type AssetSensitivities = Omit<LegSensitivities, "byYields">;

/** The chain rule from a geometric basket's one leg to its assets. An arithmetic basket's legs are its assets. */
export function byAssets({ payoff, weights }: ValidTrade, found: LegSensitivities): LegSensitivities {
  if (payoff !== "geometric") return found;
  const [first, byYield] = [found.first[0], found.byYields[0]];
  const matrix = (curvature: number, slope: number): number[][] =>
    weights.map((a, i) => weights.map((b, j) => a * b * (curvature + slope) - (i === j ? a * slope : 0)));
  return {
    ...found,
    first: weights.map((weight) => weight * first),
    second: matrix(found.second[0][0], first),
    byCovariance: matrix(found.byCovariance[0][0], -byYield),
    byYields: weights.map((weight) => weight * byYield),
    byRate: found.byRate + (1 - sum(weights)) * byYield,
  };
}

/** What the pricing equation leaves for the passing of time. */
function thetaOf(
  { vols, correlation, dividends, rate }: ValidTrade,
  { price, first, second }: AssetSensitivities,
): number {
  const diffusion = sum(second.map((row, i) => vols[i] * sum(row.map((g, j) => g * correlation[i][j] * vols[j]))));
  return dot(first, dividends) + rate * (price - sum(first)) - diffusion / 2;
}

/** The sensitivities of the exercise value. */
function exercised(trade: ValidTrade): LegSensitivities {
  const { amounts } = legsOf({ ...trade, maturity: 0 });
  const first = Array.from(amounts.subarray(0, -1));
  const zeros = first.map(() => 0);
  const none = first.map(() => zeros);
  return byAssets(trade, {
    price: sum(amounts),
    first,
    second: none,
    byCovariance: none,
    byYields: zeros,
    byRate: 0,
    isExercised: true,
  });
}

export function blackScholesGreeks(
  trade: ValidTrade,
  found: AssetSensitivities,
  theta = thetaOf(trade, found),
): Sensitivities {
  const { spots, vols, correlation, maturity } = trade;
  const { first, second, byCovariance, byRate } = found.isExercised ? exercised(trade) : found;
  // A basket's price is convex in the spots, so a diagonal entry below zero is the rounding of a far tail.
  const least = trade.payoff === "basket" ? 0 : -Infinity;
  return {
    delta: first.map((value, i) => value / spots[i]),
    gamma: second.map((row, i) => row.map((g, j) => (i === j ? Math.max(least, g) : g) / (spots[i] * spots[j]))),
    vega: byCovariance.map((row, i) => maturity * sum(row.map((h, j) => h * correlation[i][j] * vols[j]))),
    cega: byCovariance.map((row, i) => row.map((h, j) => (i === j ? 0 : maturity * h * (vols[i] * vols[j])))),
    // An American never gains from having less time.
    theta: found.isExercised ? 0 : trade.exercise === "american" ? Math.min(0, theta) : theta,
    rho: maturity * byRate,
    parameters: {},
  };
}
