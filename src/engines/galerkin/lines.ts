// The domain, mesh and weight of each axis of a part. A weight is roughly the density of the state, so the coarse
// levels are accurate where it goes, and a sparse space needs few of the fine ones.
import { dot } from "../../math/vectors.js";
import { blurred, jumpReach, meanSize, perYear } from "../../models/jumps.js";
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import { bell, type Line } from "./mesh.js";
import { coefficientAt } from "./transform.js";
import { T } from "./tune.js";

const OPEN = [false, false] as const;
/** A jump group that is switched off still has Greeks, so the domain allows for this many jumps. */
const LEAST_JUMPS = 1e-3;

function twoSided(centre: number, deviation: number, lower: number, upper: number, reach: number): Line["weight"] {
  const [below, above] = [centre - lower, upper - centre].map((far) => bell(deviation, far, (T.fall * reach ** 2) / 2));
  return (x) => (x < centre ? below(x - centre) : above(x - centre));
}

/** How far z axis `a` goes each way, in its own units. */
function extent({ trade, frame, generator, shifts }: Claim, axes: readonly Axis[], a: number, reach: number): number[] {
  const { maturity } = trade;
  const row = frame.rows[a];
  const drift = maturity * coefficientAt(generator, a, 1) - shifts[a];
  const jumps = generator.jumps.map((jump) => ({
    ...jump,
    intensity: Math.max(jump.intensity, LEAST_JUMPS / maturity),
  }));
  const unit = Math.sqrt(dot(row, row));
  const ratios = row.map((entry, i) => {
    const { today, lower, upper, width } = axes[i];
    return entry && width && Math.min(today - lower, upper - today) / width;
  });
  const isLognormal = axes.length === row.length;
  const variance = 2 * maturity * coefficientAt(generator, a, 2);
  return [-1, 1].map((side) => {
    const byJumps = jumps.length ? jumpReach(jumps, a, maturity, variance, side, reach) + side * drift : 0;
    const byDiffusion = isLognormal ? reach : Math.max(reach, ...ratios);
    const far = Math.min(Math.max(byJumps, byDiffusion), Math.max(reach ** 2 * unit, 2 * reach));
    return side * (far + (jumps.length ? 0 : Math.max(0, side * drift)));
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
  const [from, to] = extent(claim, axes, a, reach);
  const wall = part.kind === "knockOut" ? frame.rows[0][0] * Math.log((trade.barrier ?? 0) / trade.spots[0]) : NaN;
  const ends = [wall < 0 && wall > from, wall > 0 && wall < to] as const;
  const [lower, upper] = [ends[0] ? wall : from, ends[1] ? wall : to];
  const jumpDrift = blurred(generator.jumps, a, trade.maturity) * perYear(generator.jumps, a, meanSize);
  const drift = trade.maturity * (coefficientAt(generator, a, 1) + jumpDrift) - shifts[a];
  const weight = twoSided(drift / 2, T.core * Math.hypot(1, drift / 2), from, to, reach);

  const first = part.kind === "compound" ? Math.sqrt((trade.outerMaturity ?? 0) / trade.maturity) : 1;
  const isWild = axes.length > trade.spots.length;
  const width = isWild ? T.vfocus * (Math.min(to, -from) / reach) ** -T.wild : T.focus;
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
function boundaryPower({ generator }: Claim, axis: number, { lower, upper }: Line | Axis): number {
  const step = 1e-6 * (upper - lower);
  const slope = coefficientAt(generator, axis, 2, lower + step) / step;
  return slope > 0 ? Math.max(1e-3, Math.min(1, coefficientAt(generator, axis, 1, lower) / slope)) - 1 : 0;
}

function factorLine(claim: Claim, axis: number, own: Axis, reach: number): Line {
  const { today, centre, kink } = own;
  // Room for the Greeks, and for a state that cannot move.
  const margin = 0.05 * Math.max(Math.abs(today), own.upper - own.lower, 0.01);
  const upper = own.upper + margin;
  const foci = [{ centre, width: T.yfocus * Math.max(own.width, margin / 50) }];
  if (!own.isDegenerateBelow) {
    const lower = own.lower - margin;
    const deviation = T.ycore * Math.max((upper - lower) / (2 * reach), Math.abs(today - centre));
    return { lower, upper, ends: OPEN, foci, kink, weight: twoSided(centre, deviation, lower, upper, reach) };
  }
  // The square root of such a state is near normal.
  const [start, usual, far] = [today, own.lower + own.width, upper].map((y) => Math.sqrt(y - own.lower));
  const middle = (start + usual) / 2;
  const shape = bell(T.ycore * Math.max((far - middle) / reach, Math.abs(start - usual) / 2), Infinity, Infinity);
  const near = Math.min(2 * middle - far, 0.97 * Math.min(start, 2 * usual - start));
  if (near > 0) {
    const foci = [{ centre: own.lower + near ** 2, width: 2 * T.yfocus * usual ** 2 }];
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
