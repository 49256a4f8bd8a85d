// Black–Scholes steps, which are exact between the pillars of the volatility curves.
import { meanOver } from "../../market/curve.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Motions } from "./motions.js";
import { emptyPath, type Path } from "./path.js";

export function lognormalPath({ market }: ResolvedTrade, motions: Motions): Path {
  const d = market.spots.length;
  const path = emptyPath(motions, d);
  const { logs, lifts, deviations } = path;
  const { times, prices, loops } = motions;
  const [vols, drifts] = [loops.floats(prices.length), loops.floats(prices.length)];
  for (let at = 0; at < vols.length; at++) {
    const k = Math.floor(at / d);
    vols[at] = meanOver(market.vols[at % d], times[k], times[k + 1], 2);
    deviations[at] = vols[at] * Math.sqrt(times[k + 1] - times[k]);
    drifts[at] = -0.5 * deviations[at] ** 2;
    lifts[at + d] = lifts[at] + vols[at] * motions.lifts[at];
  }
  const step = () => {
    loops.accumulate(d, vols, prices, drifts, logs);
    return 1;
  };
  return { ...path, step };
}
