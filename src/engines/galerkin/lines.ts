// The domain, mesh and weight of each axis of a part. A weight is roughly the density of the state, so the coarse
// levels are accurate where it goes, and a sparse space needs few of the fine ones.
import { blurred, jumpReach } from "../../models/jumps.js";
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import { factorLine } from "./factor-line.js";
import { type Line, twoSided } from "./mesh.js";
import { coefficientAt } from "./transform.js";

/** Jumps that are switched off, or off in one direction, still have Greeks. So the domain allows for this many more. */
const SPARE_JUMPS = 1e-3;
/**
 * No axis goes further past the forward than this times the reach, in the logarithm of a leg. However heavy its tails,
 * a martingale that has gone L one way or the other makes a difference of at most exp(−L).
 */
const FURTHEST = 2.6;
/** Nor further than this times the reach in standard deviations, which is as much as a mesh can span. */
const LONGEST = 1e5;
/** Of Chernoff's bound on the chance of passing an end, the share that it is taken to cost. */
const PAST_END = 0.1;
/** A weight's fall, as a share of a normal one's: under jumps, and at least under a moving volatility. */
const FALL = { jumps: 0.6, least: 0.25 };
/** The fall of a minor axis's weight, under a moving volatility. */
const MINOR_FALL = 9;
/** The calibrated powers of an axis's `wildness` by which its weight falls less, and its mesh is narrower. */
const WILD = { flattening: 1.2, narrowing: 1.4 };
/** A kink or a barrier far from today's point matters less, so its focus is at least this share of that distance wide. */
const FAR_FOCUS = 1 / 3;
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

/** How far a z axis goes while the legs part by a factor of e, and at least while the assets move by it. */
function foldOf({ frame }: Claim, a: number): number {
  const slopes = frame.loadings.map((leg) => leg[a]);
  return Math.max(Math.hypot(...frame.rows[a]), 1 / (Math.max(...slopes) - Math.min(...slopes)));
}

/** The ends of a z axis, if no barrier comes first, and the share of the unit of account that ending there may cost. */
function extent(claim: Claim, a: number, reach: number, wild: number) {
  const { trade, generator, shifts } = claim;
  const { maturity } = trade;
  const drift = maturity * coefficientAt(generator, a, 1) - shifts[a];
  const variance = 2 * maturity * coefficientAt(generator, a, 2);
  const jumps = generator.jumps.flatMap((jump) => [
    jump,
    { intensity: SPARE_JUMPS / maturity, sizes: jump.sizes.map((size) => ({ ...size, upProbability: 1 / 2 })) },
  ]);
  const fold = foldOf(claim, a);
  const furthest = reach * Math.max(1, Math.min(FURTHEST * fold, LONGEST));
  const stretched = STRETCH.most * wild * reach;
  const kink = a === 0 && wild > 1 ? (kinkOf(claim, a, -stretched, stretched) ?? 0) : 0;
  const [below, above] = [-1, 1].map((side) => {
    const byJumps = jumps.length > 0 ? jumpReach(jumps, a, maturity, variance, side, reach) + side * drift : 0;
    const wanted = Math.max(byJumps, wild * reach, STRETCH.pastKink * side * kink);
    // The drift that compensates large jumps takes the frame far from the forward, and the jumps lead back to it.
    const allowed = furthest + (jumps.length > 0 ? Math.max(0, -side * shifts[a]) : 0);
    const carried = jumps.length > 0 ? 0 : Math.max(0, side * drift);
    return { distance: Math.min(allowed, wanted) + carried, isCut: wanted > allowed };
  });
  const cut = below.isCut || above.isCut ? Math.exp(-furthest / fold) / 2 : 0;
  return { from: -below.distance, to: above.distance, leak: cut + PAST_END * Math.exp(-(reach ** 2) / 2) };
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
  if (generator.jumps.length > 0) return FALL.jumps * normal;
  if (wild === 1) return normal;
  return a > 0 ? MINOR_FALL : normal * Math.max(FALL.least, wild ** -WILD.flattening);
}

function priceLine(claim: Claim, axes: readonly Axis[], a: number, reach: number): Line & { leak: number } {
  const { frame, shifts, wall = 0 } = claim;
  const wild = wildness(claim, axes, a, reach);
  const { from, to, leak } = extent(claim, a, reach, wild);
  const ends = [wall < 0 && wall > from, wall > 0 && wall < to] as const;
  const [lower, upper] = [ends[0] ? wall : from, ends[1] ? wall : to];
  const drift = claim.drifts[a] - shifts[a];
  const weight = twoSided(drift / 2, Math.hypot(1, drift / 2), from, to, fallOf(claim, a, reach, wild));

  // Paths of low volatility keep the kink sharp.
  const width = a > 0 && frame.isTurned ? 1 : wild ** -WILD.narrowing;
  const foci = [{ centre: 0, width: width * claim.spread }];
  const kink = a === 0 && (frame.isTurned || frame.rows.length === 1) ? kinkOf(claim, a, lower, upper) : undefined;
  if (kink !== undefined) {
    // A compound reads the option at its outer maturity, when the kink has spread only so far.
    const early = claim.part.kind === "compound" ? Math.max(SHARPEST, Math.sqrt(1 - claim.spread ** 2)) : 1;
    foci.push({ centre: kink, width: width * early * Math.max(smoothing(claim, axes), FAR_FOCUS * Math.abs(kink)) });
  }
  if (ends[0] || ends[1]) foci.push({ centre: wall, width: width * Math.max(1 / 2, FAR_FOCUS * Math.abs(wall)) });
  return { lower, upper, ends, foci, weight, leak };
}

/**
 * The lines, and the share of the unit of account that their ends may cost.
 * @param axes the model's, with domains that go to `reach`
 */
export function linesOf(claim: Claim, axes: readonly Axis[], reach: number): { lines: Line[]; leak: number } {
  const prices = claim.frame.rows.map((_, a) => priceLine(claim, axes, a, reach));
  const factors = axes
    .slice(claim.trade.spots.length)
    .map((own, k) => factorLine(claim, prices.length + k, own, reach));
  return { lines: [...prices, ...factors], leak: Math.max(...prices.map(({ leak }) => leak)) };
}
