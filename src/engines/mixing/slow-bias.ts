// Where a Heston variance lingers near 0, a step ties it to the others a little too closely. That bias is of an order as low
// as 1/2, and of the other sign than the rest, so the change from a coarser mesh can hide it. It is bounded here instead,
// by how much of the volatility comes from such steps, times what the assets' correlation is worth.
import { quantile } from "../../math/normal.js";
import { hashed, uniformOf } from "../../math/sobol.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { momentsOver, shockAt, shockPlace, shockTable } from "../paths/variance-step.js";
import { volatilityOf } from "./solve.js";
import type { Volatility } from "./track.js";

/** Against steps eight times as short, with 4κθ/ξ² down to 0.04 and ρ to −0.95, the most that was needed was 0.34. */
const PER_SHARE = 0.45;
/** The bias grows as this plus ρ², since it is ρ that ties a variance to the other assets. */
const WITHOUT_RHO = 0.1;
/** The most by which an asset's correlations are cut, to see what they are worth. */
const CUT = 0.03;
/** In all the paths of one asset. */
const STEPS = 2 ** 13;

/** The mean of (s/(m + s))⁸ over an asset's steps, weighted by volatility. */
function shareNearZero({ today, kappa, theta, xi, steps, length }: Volatility): number {
  const [table, { kept, pulled, noise, least, decay }] = [shockTable(), momentsOver(length, kappa, theta, xi)];
  let [near, all] = [0, Number.MIN_VALUE];
  for (let k = 0, v = today; k < Math.max(STEPS, 64 * steps); k++) {
    if (k % steps === 0) v = today;
    const mean = v * kept + pulled, deviation = Math.sqrt(noise * (v * kept + pulled / 2)); // prettier-ignore
    const root = Math.sqrt(least + v * decay);
    near += deviation && root * (deviation / (mean + deviation)) ** 8;
    all += root;
    v = Math.max(0, mean + deviation * shockAt(table, shockPlace(mean, deviation), quantile(uniformOf(hashed(k + 1)))));
  }
  return near / all;
}

/**
 * The bound, by the number of steps.
 * @param changeTo the change in the price from the trade to another, on the same paths
 */
export function slowBiasOf(
  trade: ResolvedTrade,
  firstSteps: number,
  changeTo: (other: ResolvedTrade) => number,
): (steps: number) => number {
  const { market, model } = trade;
  const { rho = [] } = model.parameters;
  const sharesOn = (steps: number) =>
    rho.map((own, i) => (WITHOUT_RHO + own * own) * shareNearZero(volatilityOf(trade, i, steps)));
  const shares = model.name === "heston" ? sharesOn(firstSteps) : [0];
  const most = Math.max(...shares);
  if (most === 0) return () => 0;
  const kept = shares.map((share) => 1 - (CUT * share) / most);
  const correlation = market.correlation.map((row, i) => row.map((c, j) => (i === j ? 1 : c * kept[i] * kept[j])));
  const worth = Math.abs(changeTo({ ...trade, market: { ...market, correlation } })) / CUT;
  return (steps) => PER_SHARE * worth * (steps === firstSteps ? most : Math.max(...sharesOn(steps)));
}
