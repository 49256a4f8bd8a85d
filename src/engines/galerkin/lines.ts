// The domain, mesh and weight of each axis of a part. A weight is roughly the density of the state, so the coarse
// levels are accurate where it goes, and a sparse space needs few of the fine ones.
import { blurred, jumpReach, meanSize, perYear } from "../../models/jumps.js";
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import { bell, type Line } from "./mesh.js";
import { coefficientAt } from "./transform.js";

const OPEN = [false, false] as const;
/** A jump group that is switched off still has Greeks, so the domain allows for this many jumps. */
const LEAST_JUMPS = 1e-3;
/**
 * No axis goes further in log price than this times the reach. However heavy its tails, a martingale that has gone L
 * one way or the other makes a difference of at most exp(−L).
 */
const FURTHEST = 2.2;
/** A factor's weight is narrower than its final density, as it stands for the whole of its path. */
const FACTOR_CORE = 0.85;

function twoSided(centre: number, deviation: number, lower: number, upper: number, fall: number): Line["weight"] {
  const [below, above] = [centre - lower, upper - centre].map((far) => bell(deviation, far, fall));
  return (x) => (x < centre ? below(x - centre) : above(x - centre));
}

/** How much further than a normal variable a z axis goes because its volatility moves: 1 if that is fixed. */
function wildness({ frame }: Claim, axes: readonly Axis[], a: number, reach: number): number {
  if (axes.length === frame.rows[a].length) return 1;
  const ratios = frame.rows[a].map((entry, i) => {
    const { today, lower, upper, width } = axes[i];
    return entry && width && Math.min(today - lower, upper - today) / (width * reach);
  });
  return Math.max(1, ...ratios);
}

/** The ends of a z axis, if no barrier comes first. */
function extent({ trade, frame, generator, shifts }: Claim, a: number, reach: number, wild: number): number[] {
  const { maturity } = trade;
  const drift = maturity * coefficientAt(generator, a, 1) - shifts[a];
  const variance = 2 * maturity * coefficientAt(generator, a, 2);
  const jumps = generator.jumps.map(({ intensity, sizes }) => ({
    intensity: Math.max(intensity, LEAST_JUMPS / maturity),
    sizes,
  }));
  const furthest = reach * Math.max(1, FURTHEST * Math.hypot(...frame.rows[a]));
  return [-1, 1].map((side) => {
    const byJumps = jumps.length > 0 ? jumpReach(jumps, a, maturity, variance, side, reach) + side * drift : 0;
    const carried = jumps.length > 0 ? 0 : Math.max(0, side * drift);
    return side * (Math.min(furthest, Math.max(byJumps, wild * reach)) + carried);
  });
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

function priceLine(claim: Claim, axes: readonly Axis[], a: number, reach: number): Line {
  const { trade, frame, part, generator, shifts } = claim;
  const wild = wildness(claim, axes, a, reach);
  const [from, to] = extent(claim, a, reach, wild);
  const wall = part.kind === "knockOut" ? frame.rows[0][0] * Math.log((trade.barrier ?? 0) / trade.spots[0]) : NaN;
  const ends = [wall < 0 && wall > from, wall > 0 && wall < to] as const;
  const [lower, upper] = [ends[0] ? wall : from, ends[1] ? wall : to];
  const jumpDrift = blurred(generator.jumps, a, trade.maturity) * perYear(generator.jumps, a, meanSize);
  const drift = trade.maturity * (coefficientAt(generator, a, 1) + jumpDrift) - shifts[a];
  // A weight that fell faster than the density would leave the tails' errors unchecked, and slow the solver.
  const fall = generator.jumps.length > 0 ? 0.6 : a > 0 ? 1 : Math.max(0.25, wild ** -1.2);
  const weight = twoSided(drift / 2, Math.hypot(1, drift / 2), from, to, (fall * reach ** 2) / 2);

  // Paths of low volatility keep the kink sharp, and a compound has a new one at its outer maturity.
  const width = wild ** -1.4;
  const first = part.kind === "compound" ? Math.sqrt((trade.outerMaturity ?? 0) / trade.maturity) : 1;
  const foci = [{ centre: 0, width: width * first }];
  const kink = a === 0 && (frame.isTurned || frame.rows.length === 1) ? kinkOf(claim, a, lower, upper) : undefined;
  if (kink !== undefined) foci.push({ centre: kink, width: width * Math.max(1, Math.abs(kink) / 3) });
  if (ends[0] || ends[1]) foci.push({ centre: wall, width: width * Math.max(1 / 2, Math.abs(wall) / 3) });
  return { lower, upper, ends, foci, weight };
}

/**
 * Where diffusion vanishes like slope · y and the drift is b, the equation is symmetric under the weight y^(b/slope − 1).
 * If the state can reach 0, only that weight selects the solution that reflects there.
 */
function boundaryPower({ generator }: Claim, axis: number, { lower, upper }: Axis): number {
  const step = 1e-6 * (upper - lower);
  const slope = coefficientAt(generator, axis, 2, lower + step) / step;
  return slope > 0 ? Math.max(1e-3, Math.min(1, coefficientAt(generator, axis, 1, lower) / slope)) - 1 : 0;
}

function factorLine(claim: Claim, axis: number, own: Axis, reach: number): Line {
  const { today, centre, kink } = own;
  // Room for the Greeks, and for a state that cannot move.
  const margin = 0.05 * Math.max(Math.abs(today), own.upper - own.lower, 0.01);
  const upper = own.upper + margin;
  const foci = [{ centre, width: Math.max(own.width, margin / 50) }];
  if (!own.isDegenerateBelow) {
    const lower = own.lower - margin;
    const deviation = FACTOR_CORE * Math.max((upper - lower) / (2 * reach), Math.abs(today - centre));
    return { lower, upper, ends: OPEN, foci, kink, weight: twoSided(centre, deviation, lower, upper, reach ** 2 / 2) };
  }
  // The square root of such a state is near normal.
  const [start, usual, far] = [today, own.lower + own.width, upper].map((y) => Math.sqrt(y - own.lower));
  const middle = (start + usual) / 2;
  const shape = bell(FACTOR_CORE * Math.max((far - middle) / reach, Math.abs(start - usual) / 2), Infinity, Infinity);
  const near = Math.min(2 * middle - far, 0.97 * Math.min(start, 2 * usual - start));
  // It may stay so far from the edge that the weight would underflow there.
  if (near > 0) {
    const foci = [{ centre: own.lower + near ** 2, width: 2 * usual ** 2 }];
    return {
      lower: own.lower + near ** 2,
      upper,
      ends: OPEN,
      foci,
      weight: (y) => shape(Math.sqrt(y - own.lower) - middle),
    };
  }
  const { lower } = own;
  const power = boundaryPower(claim, axis, { ...own, upper });
  const weight = (y: number) => (y - lower) ** power * shape(Math.sqrt(y - lower) - middle);
  return { lower, upper, ends: OPEN, foci, power, weight };
}

/** @param axes the model's, with domains that go to `reach` */
export function linesOf(claim: Claim, axes: readonly Axis[], reach: number): Line[] {
  const prices = claim.frame.rows.map((_, a) => priceLine(claim, axes, a, reach));
  const factors = axes
    .slice(claim.trade.spots.length)
    .map((own, k) => factorLine(claim, prices.length + k, own, reach));
  return [...prices, ...factors];
}
