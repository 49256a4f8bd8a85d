// The domain, mesh and weight of a volatility factor's axis. The model's own domain holds under the pricing measure, and
// is widened for the drift that a claim's unit of account adds.
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import { type Line, twoSided } from "./mesh.js";
import { coefficientAt } from "./transform.js";

const OPEN = [false, false] as const;
/** A factor's weight is narrower than its final density, as it stands for the whole of its path. */
const CORE = 0.85;
/** A drift that pushes outward is followed for at most this many e-foldings. */
const MOST_GROWTH = 2;

/** Under the drift's tangent at a point: where the mean ends, and the time over which noise effectively gathers. */
function meanPath({ generator, trade }: Claim, axis: number, today: number, at: number, step: number) {
  const drift = (y: number) => coefficientAt(generator, axis, 1, y);
  const slope = Math.min((drift(at + step) - drift(at)) / step, MOST_GROWTH / trade.maturity);
  const gathered = (rate: number) => (rate === 0 ? trade.maturity : Math.expm1(rate * trade.maturity) / rate);
  return { end: today + (drift(at) + slope * (today - at)) * gathered(slope), slope, gathered };
}

function normalLine(claim: Claim, axis: number, own: Axis, reach: number, margin: number): Line {
  const { today, centre, width, kink } = own;
  const { end, slope, gathered } = meanPath(claim, axis, today, centre, margin);
  const spread = reach * Math.sqrt(2 * coefficientAt(claim.generator, axis, 2, centre) * gathered(2 * slope));
  const [lower, upper] = [Math.min(own.lower, end - spread) - margin, Math.max(own.upper, end + spread) + margin];
  const deviation = CORE * Math.max((upper - lower) / (2 * reach), Math.abs(today - centre));
  const weight = twoSided(centre, deviation, lower, upper, reach ** 2 / 2);
  return { lower, upper, ends: OPEN, foci: [{ centre, width: Math.max(width, margin) }], kink, weight };
}

/** Diffusion vanishes at the edge like noise · y. The square root of y is then near normal. */
function rootLine(claim: Claim, axis: number, own: Axis, reach: number, margin: number): Line {
  const edge = own.lower;
  const root = (y: number) => Math.sqrt(Math.max(0, y - edge));
  const { end, slope, gathered } = meanPath(claim, axis, own.today, edge, margin);
  const noise = coefficientAt(claim.generator, axis, 2, edge + margin) / margin;
  const spread = reach * Math.sqrt((noise * gathered(slope)) / 2);
  const [first, last, usual] = [own.today, end, edge + own.width].map(root);
  const upper = Math.max(own.upper, edge + (last + spread) ** 2) + margin;
  const middle = (first + usual) / 2;
  const deviation = CORE * Math.max((root(upper) - middle) / reach, Math.abs(first - last) / 2);
  const shape = (y: number) => Math.exp(-(((root(y) - middle) / deviation) ** 2) / 2);

  // The state may stay so far from the edge that the weight would underflow there.
  const near = Math.min(first, last) - spread - (root(upper) - root(upper - margin));
  if (near > 0) {
    return { lower: edge + near ** 2, upper, ends: OPEN, foci: [{ centre: edge, width: own.width }], weight: shape };
  }
  // With the drift b at the edge, the equation is symmetric under the weight y^(b/noise − 1). If the state can reach the
  // edge, only that weight selects the solution that reflects there.
  const power = noise > 0 ? Math.max(1e-3, Math.min(1, coefficientAt(claim.generator, axis, 1, edge) / noise)) - 1 : 0;
  const foci = [{ centre: edge, width: Math.max(own.width, margin / 50) }];
  return { lower: edge, upper, ends: OPEN, foci, power, weight: (y) => (y - edge) ** power * shape(y) };
}

export function factorLine(claim: Claim, axis: number, own: Axis, reach: number): Line {
  // Room for the Greeks, and for a state that cannot move.
  const margin = 0.05 * Math.max(Math.abs(own.today), own.upper - own.lower, 0.01);
  return (own.isDegenerateBelow ? rootLine : normalLine)(claim, axis, own, reach, margin);
}
