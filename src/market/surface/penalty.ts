// What keeps a slice's local volatility smooth (Tikhonov's regularisation). Clean quotes are all but interpolated, and
// ragged ones are smoothed, since a local volatility that follows their noise makes ragged Greeks.
import { addOuter } from "../../math/quasi-newton.js";
import type { Spline } from "./slice.js";

export interface Knots extends Spline {
  readonly logVols: Float64Array;
}

/** Half the square of a weighted sum of the coefficients from `first` on, less its aim. */
interface Row {
  readonly first: number;
  readonly weights: readonly number[];
  readonly aim: number;
}

/**
 * Each is the miss in volatility that costs as much as a unit of: the curvature of log volatility, over a deviation; its
 * slope away from the slice before's; its distance from the quotes' level. They were set on three index surfaces, from
 * clean to ragged, as about the largest that return the quotes to within their own noise.
 */
const PENALTY = {
  curvature: { clean: 1.2e-4, ragged: 5e-4 },
  slope: { clean: 4e-5, ragged: 1.5e-3 },
  level: { clean: 1e-4, ragged: 2.5e-3 },
};
/** The noise in the quotes that brings in half of each penalty for raggedness. */
const HALF_RAGGED = 1.3e-3;
/** Shape is judged over a deviation, but clean quotes of a long expiry may bend within this much log-moneyness. */
const FINEST = 0.15;
const RUN = 5;
/**
 * Past this factor from the quotes' level a wall rises, as the fourth power, to stop arbitrage driving the fit to 0 or
 * to infinity. A steeper one would leave a kink in a spot ladder where the fit meets it.
 */
export const WALL = { at: Math.log(4), size: 2e-5 };

/**
 * The noise in a smile, from what a cubic leaves over in each run of five quotes: their fourth divided difference, scaled
 * to unit length. Neither the forward nor a parallel shift changes it.
 */
export function raggedness({ logMoneyness, vols }: Record<"logMoneyness" | "vols", readonly number[]>): number {
  let total = 0;
  for (let first = 0; first + RUN <= vols.length; first++) {
    const run = logMoneyness.slice(first, first + RUN);
    const weights = run.map((x, k) => 1 / run.reduce((product, y, j) => (j === k ? product : product * (x - y)), 1));
    const difference = weights.reduce((sum, weight, k) => sum + weight * vols[first + k], 0);
    total += (difference / Math.hypot(...weights)) ** 2 / (vols.length - RUN + 1);
  }
  return Math.sqrt(total);
}

function penaltyRows({ spacing, logVols }: Knots, vol: number, time: number, noise: number): Row[] {
  const share = noise ** 4 / (noise ** 4 + HALF_RAGGED ** 4);
  const [deviation, { curvature, slope, level: height }] = [vol * Math.sqrt(time), PENALTY];
  const [fine, wide] = [1 / Math.hypot(1 / deviation, 1 / FINEST) / spacing, deviation / spacing];
  const bend = curvature.clean * fine ** 1.5 + share * curvature.ragged * wide ** 1.5;
  const tilt = slope.clean * Math.sqrt(fine) + share * slope.ragged * Math.sqrt(wide);
  const level = (height.clean + share * height.ragged) / Math.sqrt(logVols.length);
  const rows: Row[] = [];
  for (let first = 0; first < logVols.length; first++) {
    rows.push({ first, weights: [level], aim: level * Math.log(vol) });
    if (first + 1 === logVols.length) continue;
    rows.push({ first, weights: [-tilt, tilt], aim: tilt * (logVols[first + 1] - logVols[first]) });
    if (first + 2 < logVols.length) rows.push({ first, weights: [bend, -2 * bend, bend], aim: 0 });
  }
  return rows;
}

function excess({ first, weights, aim }: Row, logVols: Float64Array): number {
  let total = -aim;
  for (let k = 0; k < weights.length; k++) total += weights[k] * logVols[first + k];
  return total;
}

export class Penalty {
  private readonly rows: Row[];
  private readonly level: number;

  /**
   * @param knots they hold the slice before
   * @param vol the usual size of the quotes
   */
  constructor(knots: Knots, vol: number, time: number, noise: number) {
    [this.rows, this.level] = [penaltyRows(knots, vol, time, noise), Math.log(vol)];
  }

  private pastWall(logVol: number): number {
    return Math.sign(logVol - this.level) * Math.max(0, Math.abs(logVol - this.level) - WALL.at);
  }

  value(logVols: Float64Array): number {
    let total = 0;
    for (const row of this.rows) total += excess(row, logVols) ** 2 / 2;
    for (const logVol of logVols) total += (WALL.size * this.pastWall(logVol) ** 4) / 4;
    return total;
  }

  addGradient(logVols: Float64Array, gradient: Float64Array): Float64Array {
    for (const row of this.rows) {
      const force = excess(row, logVols);
      for (let k = 0; k < row.weights.length; k++) gradient[row.first + k] += force * row.weights[k];
    }
    return gradient.map((slope, k) => slope + WALL.size * this.pastWall(logVols[k]) ** 3);
  }

  addHessian(logVols: Float64Array, hessian: Float64Array): Float64Array {
    const size = logVols.length;
    for (const { first, weights } of this.rows) addOuter(hessian, size, first, weights);
    logVols.forEach((logVol, k) => (hessian[k * size + k] += 3 * WALL.size * this.pastWall(logVol) ** 2));
    return hessian;
  }
}
