// From the derivatives by the legs to the Greeks of a Black–Scholes trade.
import { dot, sum } from "../math/vectors.js";
import { isAmerican } from "../products/product.js";
import { legsAlong } from "./lognormal-sum.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";
import type { LegSensitivities, Sensitivities } from "./sensitivities.js";

type AssetSensitivities = Omit<LegSensitivities, "byYields">;

/** The chain rule from a geometric basket's one leg to its assets. An arithmetic basket's legs are its assets. */
export function byAssets({ product }: ResolvedTrade, found: LegSensitivities): LegSensitivities {
  const { kind, weights } = product.underlying;
  if (kind !== "geometric") return found;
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
function thetaOf(trade: ResolvedTrade, { price, first, second }: AssetSensitivities): number {
  const { vols, correlation, yields, rate } = lawOf(trade);
  const diffusion = sum(second.map((row, i) => vols[i] * sum(row.map((g, j) => g * correlation[i][j] * vols[j]))));
  return dot(first, yields) + rate * (price - sum(first)) - diffusion / 2;
}

/** The sensitivities of the exercise value. */
function exercised(trade: ResolvedTrade): LegSensitivities {
  const { amounts } = legsAlong(trade);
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
  trade: ResolvedTrade,
  found: AssetSensitivities,
  theta = thetaOf(trade, found),
): Sensitivities {
  const [{ spots, vols, correlation }, { underlying, maturity }] = [lawOf(trade), trade.product];
  const { first, second, byCovariance, byRate } = found.isExercised ? exercised(trade) : found;
  // A basket's price is convex in the spots, so a diagonal entry below zero is the rounding of a far tail.
  const least = underlying.kind === "basket" ? 0 : -Infinity;
  return {
    delta: first.map((value, i) => value / spots[i]),
    gamma: second.map((row, i) => row.map((g, j) => (i === j ? Math.max(least, g) : g) / (spots[i] * spots[j]))),
    vega: byCovariance.map((row, i) => maturity * sum(row.map((h, j) => h * correlation[i][j] * vols[j]))),
    cega: byCovariance.map((row, i) => row.map((h, j) => (i === j ? 0 : maturity * h * (vols[i] * vols[j])))),
    // An American never gains from having less time.
    theta: found.isExercised ? 0 : isAmerican(trade.product) ? Math.min(0, theta) : theta,
    rho: maturity * byRate,
    parameters: {},
  };
}
