// Heston's steps. The next variance has its exact mean m and deviation s: see ./variance-step.ts.
// With V the variance gathered over the step, and e = (v′ − m)/s, the log price moves by
//
//   −V/2 + ρ √(E V) e + √(V/Δ) (ΔW − ρ ΔZ),   V = E V + (v′ − m) tanh(κΔ/2)/κ.
//
// That divides by no ξ, so it holds as ξ goes to 0. But √(V/Δ) is above the step's mean volatility, by the share ψ/32
// to first order, with ψ = s²/m², and would tie an asset too closely to the others. So that share of ΔW − ρ ΔZ is
// exchanged for a motion that the others have no part in, which leaves the asset's own law as it is.
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { attached } from "../../math/remembered.js";
import { floatsOf } from "../simd/floats.js";
import type { Draws } from "./draws.js";
import type { Frame } from "./frame.js";
import { type HestonWalk, MOST_EXCHANGED } from "./heston-walk.js";
import { LANES } from "./loops.js";
import { isWatchedAlways } from "./mesh.js";
import type { Motions } from "./motions.js";
import { emptyPath, type Path } from "./path.js";
import { momentsOver, shockTable } from "./variance-step.js";

/** Of an asset that the others all but span, less is exchanged. */
const LEAST_OVERLAP = 0.3;
/** Stands for 1 − ρ² at ρ = ±1, where nothing is left for it to scale. */
const LEAST_REST = 1e-100;

/** The table is copied to the loops' memory once for a problem. */
const shocksFor = attached(({ loops }: Draws) => floatsOf(loops, shockTable()));

/** See `HestonWalk`. */
function numbersOf({ model }: ResolvedTrade, { times, lifts, apart }: Motions): number[] {
  const { kappa = [], theta = [], xi = [], rho = [] } = model.parameters;
  const ties = rho.map((leverage, i) => {
    const [rest, overlap] = [1 - leverage * leverage, apart?.overlaps[i] ?? 0];
    // The weight of the motion apart for each share exchanged. It never turns the factor's sign.
    const rate = apart ? rest / Math.max(overlap, LEAST_OVERLAP * Math.sqrt(rest), Number.MIN_VALUE) : 0;
    const against = -(apart?.lifts[i] ?? 0) / lifts[i];
    const most = against > 0 ? 0.5 / against / MOST_EXCHANGED : Infinity;
    return [leverage, Math.max(rest, LEAST_REST), Math.min(rate, most), 2 * overlap];
  });
  return Array.from(lifts).flatMap((lift, at) => {
    const [k, i] = [Math.floor(at / rho.length), at % rho.length];
    const length = times[k + 1] - times[k];
    const { kept, pulled, noise, least, decay, gain } = momentsOver(length, kappa[i], theta[i], xi[i]);
    return [kept, pulled, noise, least, decay, gain, length ** -0.5, ...ties[i], lift, apart?.lifts[at] ?? 0];
  });
}

export function hestonPath(trade: ResolvedTrade, motions: Motions, _: Frame, draws: Draws): Path {
  const { v0 = [] } = trade.model.parameters;
  const { loops, blocks, cursor } = motions;
  const path = emptyPath(motions, v0.length);
  const { logs, lifts, deviations } = path;
  const blockFor = ({ length }: ArrayLike<number>) => loops.floats(length * LANES);
  const walk: HestonWalk = {
    ...{ d: v0.length, numbers: floatsOf(loops, numbersOf(trade, motions)), shocks: shocksFor(draws) },
    ...{ prices: blocks.prices, variances: blocks.variances, apart: motions.apart ? blocks.apart : blocks.prices },
    starts: floatsOf(loops, v0.flatMap((today) => new Array<number>(LANES).fill(today))), // prettier-ignore
    ...{ states: blockFor(v0), logs: blockFor(logs), lifts: blockFor(lifts), gathered: blockFor(deviations) },
  };
  const hasBridges = isWatchedAlways(trade.product);
  let walked = 0;
  const step = () => {
    const { block, lane } = cursor;
    if (walked !== block) loops.hestonWalk(walk);
    walked = block;
    loops.pickLane(walk.lifts, lane, 0, lifts, lifts);
    loops.pickLane(walk.logs, lane, -blocks.drawn[lane], lifts, logs);
    for (let at = 0; hasBridges && at < deviations.length; at++)
      deviations[at] = Math.sqrt(walk.gathered[at * LANES + lane]);
    return 1;
  };
  return { ...path, step };
}
