// Ever finer log-ratio lattices: their sizes and their costs. The Greeks by the rate and the covariance come from tiny
// bumps on a frozen lattice, and so are the derivatives of the discrete scheme.
import { dot, sum } from "../../math/vectors.js";
import { type Estimator, richardson } from "../../methods/richardson.js";
import { packTriangle } from "../lognormal/leg-sensitivities.js";
import { StopTotals } from "../lognormal/stop-totals.js";
import { ballSize } from "./ball.js";
import { fullRank } from "./full-rank.js";
import {
  FIRST_LATTICES,
  type GreeksPlan,
  type LatticeSequence,
  type LatticePlan,
  WORK_GROWTH,
} from "./lattice-scheme.js";
import { exerciseValue, inLatticeNumeraire, legValues, type Rainbow, TIE } from "./rainbow.js";
import { totalVariance, bestCircularOrder, logRatiosOf, logLegs, type Move, movesOf } from "./ratio-coordinates.js";
import type { RatioJob, RatioProblem } from "./ratio-sweep.js";
import { boundaryLayerError, truncationOf, largestRatioDeviation } from "./truncation.js";

/** By the number of assets. */
const FIRST_STEPS = [0, 0, 16, 10, 7, 5];
/** The chance that a step makes some move. */
const MOVE_PROBABILITY = 0.7;
/** The common axis's squared spacing over the time step. At 3 its step has a normal's fourth moment. */
const COMMON_RATIO = [0, 0, 3, 3, 3.5, 4];
/** The share of the value left outside the lattice, times the steps to the power 1.5. */
const TAIL = 0.06;
/**
 * Where three assets tie and are exercised, the value has a corner, and no cubic fits it. So the meshes halve until
 * today's spots are `clearance` spacings of the first level from there. If they are still nearer, the error was at most
 * `share` of a spacing in 40 trials. Spots that tie exactly are on a node, and need no fit.
 */
const HALVINGS = { least: 3, onCorner: 5, most: 9 };
const CORNER = { clearance: 2, share: 0.06 };
/** A node that is no longer updated keeps nearly its value. That costs at most 3% of what holding paths at an edge does. */
const EDGE_SHARE = 0.1;
/** The weights are fitted. The first level has only one gap to go by. */
const ESTIMATES = { first: richardson({ "0-1": 3 }, 0.8), later: richardson({ "0-1": 1.5, "0-2": 1 }, 0.4) };
/** Both copies of a mesh, of its spare, and of the coarser mesh that it starts from. */
const BYTES_PER_POINT = 48;
/** A common axis with less than this share of the risk is rounding. */
const NO_COMMON = 1e-7;
/** Relative to the largest variance, or for a yield to 1. */
const BUMP = 1e-6;

/** The ratios' smallest variance over their largest, and how many standard deviations their mean moves. */
export function shapeOf(rainbow: Rainbow): { eigenvalueRatio: number; meanDistance: number } {
  const { axes, variances, drifts } = logRatiosOf(inLatticeNumeraire(rainbow));
  return {
    eigenvalueRatio: variances[variances.length - 1] / variances[0],
    meanDistance: Math.sqrt(sum(axes.map((axis, k) => dot(axis, drifts) ** 2 / variances[k]))),
  };
}

const spacingFor = (moves: readonly Move[], steps: number): number =>
  Math.sqrt(totalVariance(moves) / (MOVE_PROBABILITY * steps));

/** How far the third asset is behind the leader today, in logarithms. Infinite if exercise today is worth nothing. */
function gapToCorner(rainbow: Rainbow): number {
  const logs = Array.from(legValues(rainbow, 0).subarray(0, -1), (value) => -rainbow.side * Math.log(value));
  logs.sort((a, b) => a - b);
  return logs.length > 2 && exerciseValue(rainbow, 0) > 0 ? logs[2] - logs[0] : Infinity;
}

/** With one more source of risk, which these assets share. */
function withRisk(rainbow: Rainbow, assets: readonly number[], variance: number): Rainbow {
  const axis = rainbow.amounts.map((_, i) => (assets.includes(i) ? Math.sqrt(variance) : 0));
  return { ...rainbow, axes: [...rainbow.axes, axis] };
}

function withYield(rainbow: Rainbow, leg: number): Rainbow {
  return { ...rainbow, yields: rainbow.yields.map((y, i) => (i === leg ? y + BUMP : y)) };
}

export class RatioLattices implements LatticeSequence {
  readonly problem: RatioProblem;
  readonly estimate: Estimator = (samples) => (samples.length > 4 ? ESTIMATES.later : ESTIMATES.first)(samples);
  readonly extrapolates = true;
  private readonly assets: number;
  private readonly gap: number;

  constructor(private readonly rainbow: Rainbow) {
    const circularOrder = bestCircularOrder(rainbow);
    this.assets = rainbow.members.length;
    this.gap = gapToCorner(rainbow);
    const spacing = spacingFor(movesOf(rainbow, circularOrder, 0), this.stepsOf(FIRST_LATTICES - 1));
    const needed = this.gap > TIE ? Math.ceil(Math.log2((CORNER.clearance * spacing) / this.gap)) : HALVINGS.onCorner;
    const halvings = Math.max(HALVINGS.least, Math.min(HALVINGS.most, needed));
    this.problem = { kernel: "ratio lattice", circularOrder, halvings };
  }

  private stepsOf(k: number): number {
    return Math.round(FIRST_STEPS[this.assets] * WORK_GROWTH ** ((2 * k) / (this.assets + 2)));
  }

  plan(k: number, rainbow = this.rainbow): LatticePlan & { job: RatioJob } {
    const d = this.assets;
    const steps = this.stepsOf(k);
    const rebased = inLatticeNumeraire(rainbow);
    const logRatios = logRatiosOf(rebased);
    const moves = movesOf(rebased, this.problem.circularOrder, 1 / steps);
    const spacing = spacingFor(moves, steps);
    const common = sum(logLegs(rebased, logRatios).map((leg) => leg.common));
    const commonSpacing = common > NO_COMMON * largestRatioDeviation(rainbow) ? Math.sqrt(COMMON_RATIO[d] / steps) : 0;
    const { radius, error } = truncationOf(rainbow, d, TAIL / steps ** 1.5);

    const spreads = logRatios.variances.map((variance) => Math.sqrt(Math.max(0.5, variance / spacing ** 2)));
    const across = commonSpacing > 0 ? 2 * Math.ceil(radius / commonSpacing) + 3 : 1;
    const stretch = 1 + shapeOf(rainbow).meanDistance / radius;
    const nodes = stretch * spreads.reduce((count, spread) => count * (spread + 1 / radius), ballSize(d - 1, radius));
    const { halvings } = this.problem;
    // Meshes past these are rare, and are not counted, so that nearly tied spots reach the same levels as tied ones.
    const meshes = 1 + Math.min(halvings, HALVINGS.onCorner);
    const finest = spacing / 2 ** halvings;
    const corner = this.gap > TIE && this.gap < finest ? CORNER.share * finest * Math.max(...legValues(rainbow, 0)) : 0;
    // The part of a mesh that is updated shrinks towards today.
    const updates = (nodes * steps * meshes * 2) / (d + 2);
    const cost =
      2e6 +
      nodes * meshes * (500 + 40 * moves.length + 40 * across) +
      updates * (40 + 1.2 * (across + 6) * (2 + moves.length));
    return {
      spacing: 1 / Math.sqrt(steps),
      job: { rainbow, steps, spacing, commonSpacing, radius, cost },
      points: 2 * Math.ceil(nodes * across),
      bytes: BYTES_PER_POINT * nodes * across,
      nodes: [...spreads.map((spread) => 2 * Math.ceil(radius * spread) + 1), across, steps],
      hiddenError: EDGE_SHARE * error + corner + boundaryLayerError(rainbow, 1 / (steps * 4 ** halvings)),
    };
  }

  greeksPlan(k: number): GreeksPlan {
    const d = this.assets;
    const rainbow = fullRank(this.rainbow, 2 / Math.sqrt(this.stepsOf(k)));
    const { spacing, job, bytes } = this.plan(k, rainbow);
    const variance = BUMP * largestRatioDeviation(rainbow) ** 2;
    const assets = [...this.problem.circularOrder.keys()];
    const pairs = assets.flatMap((i) => assets.slice(0, i + 1).map((j) => [i, j]));
    const byYields = [...assets, d].map((leg) => withYield(rainbow, leg));
    const bumped = [...byYields, ...pairs.map((pair) => withRisk(rainbow, pair, variance))];
    const read = ([price, ...byLogs]: readonly number[]): number[] => {
      const gains = byLogs.slice(-bumped.length).map((value) => value - price);
      const gain = (i: number, j: number): number => gains[d + 1 + (i * (i + 1)) / 2 + j] / variance;
      const totals = new StopTotals(rainbow);
      totals.price = price;
      totals.byRate = gains[d] / BUMP;
      totals.byYields.set(assets.map((i) => gains[i] / BUMP));
      totals.first.set(byLogs.slice(0, d));
      totals.second.set(packTriangle(d, (i, j) => byLogs[d + i * d + j] - (i === j ? byLogs[i] : 0)));
      totals.byCovariance.set(
        packTriangle(d, (i, j) => (i === j ? 2 * gain(i, i) : gain(i, j) - gain(i, i) - gain(j, j))),
      );
      return totals.pack();
    };
    const cost = job.cost * (1 + bumped.length);
    const bumpedJob: RatioJob = { ...job, bumped, cost };
    return { spacing, problem: this.problem, job: bumpedJob, bytes, read };
  }
}
