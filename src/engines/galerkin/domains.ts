// The truncated domain, the mesh's foci and the weight function of each axis. A weight is roughly the density of the
// state, so the coarse levels are accurate where it goes, and a sparse space needs few of the fine ones.
//
// `deviations` is where a normal axis is cut off, in standard deviations. The constants here only shape the space, whose
// error shows between stages, except PAST_END, which enters the error estimate directly.
import { blurred, jumpReach } from "../../models/jumps.js";
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import { factorDomain } from "./factor-domain.js";
import { type AxisDomain, twoSidedBell } from "./mesh.js";
import { coefficientAt } from "./transform.js";

/** Jumps that are switched off, or off in one direction, still have Greeks. So the domain allows for this many more. */
const SPARE_JUMPS = 1e-3;
/**
 * No axis goes further past the forward than L = FURTHEST × deviations, in the logarithm of a leg. However heavy its
 * tails, a martingale that has gone L one way or the other makes a difference of at most exp(−L).
 */
const FURTHEST = 2.6;
/** Nor further than this times `deviations` standard deviations, which is as much as a mesh can span. */
const LONGEST = 1e5;
/** Empirical: a cut costs this share of Chernoff's bound exp(−deviations²/2) on the chance of passing an end. */
const PAST_END = 0.1;
/** log(weight at the centre / at an end), over a normal's: under jumps, and at least under stochastic volatility. */
const LOG_DECAY = { jumps: 0.6, least: 0.25 };
/** That logarithm itself on the axes after the first, under stochastic volatility. */
const MINOR_LOG_DECAY = 9;
/** Fitted: that logarithm is divided by tailRatio^flattening, and the foci's widths by tailRatio^narrowing. */
const TAIL_POWERS = { flattening: 1.2, narrowing: 1.4 };
/** A kink or a barrier far from today's point matters less, so its focus is at least this share of that distance wide. */
const FAR_FOCUS = 1 / 3;
/** The narrowest that a kink is taken to be. */
const SHARPEST = 0.005;
/** Stochastic volatility has tails that the model's domain may miss, so it is stretched up to this far for a kink. */
const STRETCH = { most: 3, pastKink: 1.3 };

/** The length of the model's domain over that of a normal variable with the same width: 1 if volatility is fixed. */
function tailRatioOf({ frame }: Claim, axes: readonly Axis[], a: number, deviations: number): number {
  if (axes.length === frame.rows[a].length) return 1;
  const ratios = frame.rows[a].map((entry, i) => {
    const { today, lower, upper, width } = axes[i];
    return entry && width && Math.min(today - lower, upper - today) / (width * deviations);
  });
  return Math.max(1, ...ratios);
}

/** How far a z axis goes while the legs part by a factor of e, and at least while the assets move by it. */
function eFoldingLength({ frame }: Claim, a: number): number {
  const slopes = frame.loadings.map((leg) => leg[a]);
  return Math.max(Math.hypot(...frame.rows[a]), 1 / (Math.max(...slopes) - Math.min(...slopes)));
}

/** The ends of a z axis, if no barrier comes first, and the share of the unit of account that ending there may cost. */
function extent(claim: Claim, a: number, deviations: number, tailRatio: number) {
  const { maturity, generator, shifts } = claim;
  const drift = maturity * coefficientAt(generator, a, 1) - shifts[a];
  const variance = 2 * maturity * coefficientAt(generator, a, 2);
  const jumps = generator.jumps.flatMap((jump) => [
    jump,
    { intensity: SPARE_JUMPS / maturity, sizes: jump.sizes.map((size) => ({ ...size, upProbability: 1 / 2 })) },
  ]);
  const eFolding = eFoldingLength(claim, a);
  const furthest = deviations * Math.max(1, Math.min(FURTHEST * eFolding, LONGEST));
  const stretched = STRETCH.most * tailRatio * deviations;
  const kink = a === 0 && tailRatio > 1 ? (kinkOf(claim, a, -stretched, stretched) ?? 0) : 0;
  const [below, above] = [-1, 1].map((side) => {
    const byJumps = jumps.length > 0 ? jumpReach(jumps, a, maturity, variance, side, deviations) + side * drift : 0;
    const wanted = Math.max(byJumps, tailRatio * deviations, STRETCH.pastKink * side * kink);
    // The drift that compensates large jumps takes the frame far from the forward, and the jumps lead back to it.
    const allowed = furthest + (jumps.length > 0 ? Math.max(0, -side * shifts[a]) : 0);
    const carried = jumps.length > 0 ? 0 : Math.max(0, side * drift);
    return { distance: Math.min(allowed, wanted) + carried, isCut: wanted > allowed };
  });
  const cut = below.isCut || above.isCut ? Math.exp(-furthest / eFolding) / 2 : 0;
  return {
    from: -below.distance,
    to: above.distance,
    truncationError: cut + PAST_END * Math.exp(-(deviations ** 2) / 2),
  };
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
function kinkWidth({ assets, maturity, generator }: Claim, axes: readonly Axis[]): number {
  if (axes.length > assets || blurred(generator.jumps, 0, maturity) > 0) return 1;
  return Math.max(SHARPEST, Math.sqrt(2 * maturity * coefficientAt(generator, 0, 2)));
}

/**
 * The logarithm of how far a weight falls to the ends. One that fell faster than the density would leave the tails'
 * errors unchecked, and where the variance is high they would grow.
 */
function logDecayOf({ generator }: Claim, a: number, deviations: number, tailRatio: number): number {
  const normal = deviations ** 2 / 2;
  if (generator.jumps.length > 0) return LOG_DECAY.jumps * normal;
  if (tailRatio === 1) return normal;
  return a > 0 ? MINOR_LOG_DECAY : normal * Math.max(LOG_DECAY.least, tailRatio ** -TAIL_POWERS.flattening);
}

function priceDomain(
  claim: Claim,
  axes: readonly Axis[],
  a: number,
  deviations: number,
): AxisDomain & { truncationError: number } {
  const { frame, shifts, wall = 0 } = claim;
  const tailRatio = tailRatioOf(claim, axes, a, deviations);
  const { from, to, truncationError } = extent(claim, a, deviations, tailRatio);
  const ends = [wall < 0 && wall > from, wall > 0 && wall < to] as const;
  const [lower, upper] = [ends[0] ? wall : from, ends[1] ? wall : to];
  const drift = claim.drifts[a] - shifts[a];
  const weight = twoSidedBell(
    drift / 2,
    Math.hypot(1, drift / 2),
    from,
    to,
    logDecayOf(claim, a, deviations, tailRatio),
  );

  // Paths of low volatility keep the kink sharp.
  const width = a > 0 && frame.isTurned ? 1 : tailRatio ** -TAIL_POWERS.narrowing;
  const foci = [{ at: 0, width: width * claim.spread }];
  const kink = a === 0 && (frame.isTurned || frame.rows.length === 1) ? kinkOf(claim, a, lower, upper) : undefined;
  if (kink !== undefined) {
    // A compound reads the option at its outer maturity, when the kink has spread only so far.
    const early = claim.part.kind === "compound" ? Math.max(SHARPEST, Math.sqrt(1 - claim.spread ** 2)) : 1;
    foci.push({ at: kink, width: width * early * Math.max(kinkWidth(claim, axes), FAR_FOCUS * Math.abs(kink)) });
  }
  if (ends[0] || ends[1]) foci.push({ at: wall, width: width * Math.max(1 / 2, FAR_FOCUS * Math.abs(wall)) });
  return { lower, upper, ends, foci, weight, truncationError };
}

/**
 * The domains, and the error of truncating them, as a share of the unit of account.
 * @param axes the model's, with domains that go to `deviations`
 */
export function domainsOf(
  claim: Claim,
  axes: readonly Axis[],
  deviations: number,
): { domains: AxisDomain[]; truncationError: number } {
  const prices = claim.frame.rows.map((_, a) => priceDomain(claim, axes, a, deviations));
  const factors = axes.slice(claim.assets).map((own, k) => factorDomain(claim, prices.length + k, own, deviations));
  return {
    domains: [...prices, ...factors],
    truncationError: Math.max(...prices.map(({ truncationError }) => truncationError)),
  };
}
