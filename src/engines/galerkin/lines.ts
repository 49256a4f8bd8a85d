// The domain, mesh and weight of each axis of a part. A weight is roughly the density of the state, so the coarse
// levels are accurate where it goes, and a sparse space needs few of the fine ones.
import { blurred, jumpReach } from "../../models/jumps.js";
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import { factorLine } from "./factor-line.js";
import { type Line, twoSided } from "./mesh.js";
import { coefficientAt } from "./transform.js";

/** A jump group that is switched off still has Greeks, so the domain allows for this many jumps. */
const LEAST_JUMPS = 1e-3;
/**
 * No axis goes further in log price than this times the reach. However heavy its tails, a martingale that has gone L
 * one way or the other makes a difference of at most exp(−L).
 */
const FURTHEST = 2.6;
/** Of a minor axis's weight, under a moving volatility. */
const MINOR_FALL = 9;
/** The narrowest that a kink is taken to be. */
const SHARPEST = 0.005;
/** A moving volatility has tails that the model's domain may miss, so that is stretched up to this far to pass a kink. */
const STRETCH = { most: 3, pastKink: 1.3 };

/** How much further than a normal variable a z axis goes because its volatility moves: 1 if that is fixed. */
function wildness({ frame }: Claim, axes: readonly Axis[], a: number, reach: number): number {
  if (axes.length === frame.rows[a].length) return 1;
  const ratios = frame.rows[a].map((entry, i) => {
    const { today, lower, upper, width } = axes[i];
    return entry && width && Math.min(today - lower, upper - today) / (width * reach);
  });
  return Math.max(1, ...ratios);
}

/** The ends of a z axis, if no barrier comes first, and the share of the unit of account that `FURTHEST` may cost. */
function extent(claim: Claim, a: number, reach: number, wild: number) {
  const { trade, frame, generator, shifts } = claim;
  const { maturity } = trade;
  const drift = maturity * coefficientAt(generator, a, 1) - shifts[a];
  const variance = 2 * maturity * coefficientAt(generator, a, 2);
  const jumps = generator.jumps.map(({ intensity, sizes }) => ({
    intensity: Math.max(intensity, LEAST_JUMPS / maturity),
    sizes,
  }));
  const furthest = reach * Math.max(1, FURTHEST * Math.hypot(...frame.rows[a]));
  const stretched = STRETCH.most * wild * reach;
  const kink = a === 0 && wild > 1 ? (kinkOf(claim, a, -stretched, stretched) ?? 0) : 0;
  const wanted = [-1, 1].map((side) => {
    const byJumps = jumps.length > 0 ? jumpReach(jumps, a, maturity, variance, side, reach) + side * drift : 0;
    return Math.max(byJumps, wild * reach, STRETCH.pastKink * side * kink);
  });
  const [from, to] = [-1, 1].map((side, k) => {
    const carried = jumps.length > 0 ? 0 : Math.max(0, side * drift);
    return side * (Math.min(furthest, wanted[k]) + carried);
  });
  return { from, to, leak: Math.max(...wanted) > furthest ? Math.exp(-FURTHEST * reach) / 2 : 0 };
}

/** Where the payoff changes sign along an axis through today's point, if it does. */
function kinkOf({ gain, frame }: Claim, a: number, lower: number, upper: number): number | undefined {
  const at = (z: number) => {
    const point = frame.rows.map((_, b) => (a === b ? z : 0));
    return gain(point)(point[0]) > 0;
  };
  const today = at(0);
  const end = [lower, upper].find((z) => at(z) !== today);
  if (end === undefined) return undefined;
  let [near, far] = [0, end];
  for (let k = 0; k < 40; k++) {
    if (at((near + far) / 2) === today) near = (near + far) / 2;
    else far = (near + far) / 2;
  }
  return near;
}

/** How wide the kink becomes. That is 1 unless the first axis has less diffusion than the least width it was given. */
function smoothing({ trade, generator }: Claim, axes: readonly Axis[]): number {
  if (axes.length > trade.spots.length || blurred(generator.jumps, 0, trade.maturity) > 0) return 1;
  return Math.max(SHARPEST, Math.sqrt(2 * trade.maturity * coefficientAt(generator, 0, 2)));
}

/**
 * The logarithm of how far a weight falls to the ends. One that fell faster than the density would leave the tails'
 * errors unchecked, and where the variance is high they would grow.
 */
function fallOf({ generator }: Claim, a: number, reach: number, wild: number): number {
  const normal = reach ** 2 / 2;
  if (generator.jumps.length > 0) return 0.6 * normal;
  if (wild === 1) return normal;
  return a > 0 ? MINOR_FALL : normal * Math.max(0.25, wild ** -1.2);
}

function priceLine(claim: Claim, axes: readonly Axis[], a: number, reach: number): Line & { leak: number } {
  const { trade, frame, part, shifts } = claim;
  const wild = wildness(claim, axes, a, reach);
  const { from, to, leak } = extent(claim, a, reach, wild);
  const wall = part.kind === "knockOut" ? frame.rows[0][0] * Math.log((trade.barrier ?? 0) / trade.spots[0]) : NaN;
  const ends = [wall < 0 && wall > from, wall > 0 && wall < to] as const;
  const [lower, upper] = [ends[0] ? wall : from, ends[1] ? wall : to];
  const drift = claim.drifts[a] - shifts[a];
  const weight = twoSided(drift / 2, Math.hypot(1, drift / 2), from, to, fallOf(claim, a, reach, wild));

  // Paths of low volatility keep the kink sharp, and a compound has a new one at its outer maturity.
  const width = a > 0 && frame.isTurned ? 1 : wild ** -1.4;
  const first = part.kind === "compound" ? Math.sqrt((trade.outerMaturity ?? 0) / trade.maturity) : 1;
  const foci = [{ centre: 0, width: width * first }];
  const kink = a === 0 && (frame.isTurned || frame.rows.length === 1) ? kinkOf(claim, a, lower, upper) : undefined;
  if (kink !== undefined)
    foci.push({ centre: kink, width: width * Math.max(smoothing(claim, axes), Math.abs(kink) / 3) });
  if (ends[0] || ends[1]) foci.push({ centre: wall, width: width * Math.max(1 / 2, Math.abs(wall) / 3) });
  return { lower, upper, ends, foci, weight, leak };
}

/** @param axes the model's, with domains that go to `reach` */
export function linesOf(claim: Claim, axes: readonly Axis[], reach: number): { lines: Line[]; truncation: number } {
  const prices = claim.frame.rows.map((_, a) => priceLine(claim, axes, a, reach));
  const factors = axes
    .slice(claim.trade.spots.length)
    .map((own, k) => factorLine(claim, prices.length + k, own, reach));
  return { lines: [...prices, ...factors], truncation: claim.amount * Math.max(...prices.map(({ leak }) => leak)) };
}
