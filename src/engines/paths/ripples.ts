// The bias that halving the steps may not show. Where local volatility has ripples shorter than a step's deviation, a Bass
// step ties the assets too closely, and misplaces the ripples of the density beside a barrier. Those misses can stand still,
// or turn, until the steps resolve the ripples. So they are allowed for, in proportion to the ripples' variance.
import { type Spline, logVolAt, volAt } from "../../market/surface/slice.js";
import { localVolatility } from "../../market/surface/surface.js";
import { density } from "../../math/normal.js";
import { sum } from "../../math/vectors.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { hasJumps } from "../../products/product.js";
import { meshOf, nodeAt } from "./mesh.js";

const TIMES = 16;
/**
 * Shares of notional for each unit of that variance, as measured on made-up and real surfaces. Without jumps in the payoff
 * only the tie counts, and the share is for each deviation of the assets.
 */
const WORTH = { digital: 0.6, jumping: 0.3, smooth: 0.2 };

/** The mean of a function under a normal law, by the trapezoidal rule. */
function normalMean(f: (x: number) => number, centre: number, deviation: number, { spacing }: Spline): number {
  const side = Math.min(20, Math.max(4, Math.ceil((3 * deviation) / spacing)));
  let total = 0, weights = 0; // prettier-ignore
  for (let j = -side; j <= side; j++) {
    const z = (3 * j) / side;
    total += density(z) * f(centre + z * deviation);
    weights += density(z);
  }
  return total / weights;
}

/** The mean square of what log volatility has beyond its mean over half a step, where the price is likely to be. */
function rippleVariance(slice: Spline, deviation: number, length: number): number {
  const logVol = (x: number) => logVolAt(slice, x);
  const ripple = (x: number) => logVol(x) - normalMean(logVol, x, volAt(slice, x) * Math.sqrt(length / 2), slice);
  return normalMean((x) => ripple(x) ** 2, 0, deviation, slice);
}

export function rippleBias(trade: ResolvedTrade, counts: readonly number[]): number {
  const { product, market } = trade;
  const isJumping = hasJumps(product);
  if (!market.surfaces || product.maturity === 0 || (market.spots.length === 1 && !isJumping)) return 0;
  const [times, { vols }] = [meshOf(trade, counts), lawOf(trade)];
  const variances = Array.from({ length: TIMES }, (_, k) => ((k + 0.5) * product.maturity) / TIMES).flatMap((time) => {
    const node = nodeAt(times, time);
    const length = times[node] - times[node - 1];
    return vols.map((vol, i) => rippleVariance(localVolatility(market, i, time).slice, vol * Math.sqrt(time), length));
  });
  const worth = isJumping
    ? WORTH[product.payoff.kind === "digital" ? "digital" : "jumping"]
    : WORTH.smooth * Math.max(...vols) * Math.sqrt(product.maturity);
  return (worth * notional(trade) * sum(variances)) / variances.length;
}
