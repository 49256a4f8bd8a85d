// A European on a sparse grid of the outer axes. Level n is the first n layers.
import { coefficients, type Member, Surpluses } from "../../methods/index-set.js";
import {
  type Check,
  type Estimate,
  type GridReport,
  type LevelPlan,
  type Scheme,
  weighted,
  type WeightedJobs,
} from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import { type LognormalSum, prepaidForwards, roundingError } from "../../models/lognormal-sum.js";
import type { Frame } from "../lognormal/frame.js";
import { type Layer, Layers } from "../lognormal/layers.js";
import { type Roughness, truncationError } from "../lognormal/truncation.js";
import { turnsNearby } from "../lognormal/turn.js";
import { packingCost } from "../lognormal/leg-sensitivities.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { pointCost } from "./integrands.js";
import { TENSOR_NODES, type TensorJob, type TensorProblem } from "./tensor.js";

/** Smooth surpluses fall faster than their priors. Those of a kink do not, and among alike axes many vanish by symmetry. */
const FORECAST_SAFETY = { smooth: 0.5, irregular: 2 };
/** Outer axes are alike if the third has this share of the first one's slope. */
const ALIKE = 0.8;
/** The operations that a job takes before its first point. */
const JOB_COST = 2000;
/**
 * A checked level's error is `safety` × its distance from the finest layer, plus that one's estimated error. Layers are
 * added until the latter is within `doubt` times the distance, or so many `floors`.
 */
const CHECK = { safety: 3, doubt: 20, floors: 5 };

/** Grids are kept for a move of up to this many standard deviations. */
const MOST_MOVE = 1;
/** A region of the kink that no grid reaches lies about this far out, so a move m multiplies its value by e^(this × m). */
const FAR_DISTANCE = 5;
/** A point this far out moves by so many deviations for each unit of relative change in the loadings. */
const SCALE_REACH = 3;

/** The most that any leg has moved against the strike's, in its own standard deviations. */
function moveBetween(before: LognormalSum, after: LognormalSum, scales: readonly number[]): number {
  const [from, to] = [prepaidForwards(before), prepaidForwards(after)];
  const last = from.length - 1;
  const ofStrike = from[last] === 0 && to[last] === 0 ? 0 : Math.log(to[last] / from[last]);
  let most = 0;
  for (let i = 0; i < last; i++) {
    if (from[i] === 0) continue;
    const deviation = Math.sqrt(before.axes.reduce((variance, axis) => variance + axis[i] ** 2, 0));
    const shift = Math.abs(Math.log(to[i] / from[i]) - ofStrike) / deviation;
    most = Math.max(most, shift + SCALE_REACH * Math.abs(Math.log(scales[i])));
  }
  return most;
}

function jobMaker(problem: TensorProblem): (members: readonly Member[]) => TensorJob[] {
  const cost = pointCost(problem);
  const fixed = JOB_COST + (problem.sensitivities ? packingCost(problem.legs.amounts.length) : 0);
  return (members) => members.map(({ axes, rules, points }) => ({ axes, rules, cost: fixed + points * cost }));
}

export class SparseQuadrature implements LegScheme {
  readonly problem: TensorProblem;
  readonly floor: number;
  readonly sensitivityAim = 1e-4;
  private readonly layers: Layers;
  private readonly roughness: Roughness;
  private readonly surpluses: Surpluses;
  private readonly jobsOf: ReturnType<typeof jobMaker>;
  /** For each layer solved, its sum of |surplus| and the price up to it. Checks take them past the level. */
  private readonly sizes: number[] = [];
  private readonly prices: number[] = [];
  /** The error of stopping after the last of them. */
  private beyond: Omit<Estimate, "price"> = { error: 0 };
  private solvedJobs?: TensorJob[];
  private planned = 0;
  private level = 0;

  constructor(private readonly frame: Frame) {
    this.problem = { kernel: "tensor", legs: frame };
    this.jobsOf = jobMaker(this.problem);
    this.floor = roundingError(frame);
    this.layers = new Layers(frame, { nodes: TENSOR_NODES });
    // An average's axes are harmonics, and three of them can add more together than any two. A digital steps where a
    // vanilla bends. So the surpluses of neither are trusted to go on falling.
    const isErratic = frame.average !== undefined || frame.payout !== undefined;
    const kind = isErratic || frame.turns || frame.slopes[2] > ALIKE * frame.slopes[0] ? "irregular" : "smooth";
    const kinkedValue = isErratic ? Infinity : this.layers.kinkedValue;
    this.roughness = { kinkedValue, forecastSafety: FORECAST_SAFETY[kind] };
    this.surpluses = new Surpluses(this.layers.members);
  }

  plan(): LevelPlan | undefined {
    const layer = this.layers.at(this.planned++);
    if (!layer) return undefined;
    return { jobs: this.jobsOn(layer), points: layer.points, log10FullPoints: sum(layer.finest.map(Math.log10)) };
  }

  private jobsOn({ from, to }: Layer): TensorJob[] {
    return this.jobsOf(this.layers.members.slice(from, to));
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    // A check may have solved this layer already.
    if (this.level++ === this.sizes.length) this.addLayer(values);
    return this.estimate();
  }

  private addLayer(values: readonly (readonly number[])[]): void {
    for (const [value] of values) this.surpluses.push(value);
    const added = this.surpluses.values.slice(-values.length);
    const price = (this.prices.at(-1) ?? 0) + sum(added);
    this.prices.push(price);
    this.sizes.push(sum(added.map(Math.abs)));
    const { frame } = this;
    if (frame.slopes.length === 0) return;
    // The true price lies within the bound of the single point's value, and above it unless axes are dropped.
    const gain = price - this.prices[0];
    const bound = frame.corrections ? frame.dropBound + Math.abs(gain) : Math.max(gain, frame.dropBound - gain);
    // A digital is not convex, and is only known to lie between nothing and its payout.
    const widest = frame.payout === undefined ? bound : Math.max(price, frame.payout - price);
    this.beyond = truncationError(this.layers.layers, this.sizes, widest, this.roughness);
  }

  /** How far the level's price is from that of all the layers solved. */
  private get distance(): number {
    return Math.abs(this.prices[this.level - 1] - this.prices[this.sizes.length - 1]);
  }

  private estimate(): Estimate {
    const { level, beyond } = this;
    const price = this.prices[level - 1];
    if (level === this.sizes.length) return { price, ...beyond };
    return { price, error: CHECK.safety * this.distance + beyond.error, estimator: "finer layers" };
  }

  /** A layer can gain several digits, or none, so those up to a level bound its error only loosely. Later ones measure it. */
  check(): Check | undefined {
    const isKnown = this.beyond.error <= Math.max(CHECK.doubt * this.distance, CHECK.floors * this.floor);
    const layer = isKnown ? undefined : this.layers.at(this.sizes.length);
    const absorb: Check["absorb"] = (values) => {
      this.addLayer(values);
      return this.estimate();
    };
    return layer && { jobs: this.jobsOn(layer), absorb };
  }

  /**
   * The grids solved so far, as one level, for other amounts and yields and with each leg's loadings scaled. Finding the
   * axes and the grids takes several times as long as solving on them. Undefined if the legs have moved so far that
   * those may no longer suit them.
   */
  frozen({ amounts, yields }: LognormalSum, scales: readonly number[]): Scheme | undefined {
    const { frame, layers, level, roughness } = this;
    if (frame.turns || frame.corrections || frame.average || frame.payout !== undefined) return undefined;
    const axes = frame.axes.map((axis) => axis.map((loading, i) => loading * (scales[i] ?? 1)));
    const legs = { amounts, yields, axes };
    const move = moveBetween(frame, legs, scales);
    if (!(move <= MOST_MOVE) || turnsNearby(legs)) return undefined;
    const solved = layers.layers.slice(0, level);
    const { to, points, finest } = solved[solved.length - 1];
    if (this.solvedJobs?.length !== to) this.solvedJobs = this.jobsOf(layers.members.slice(0, to));
    const plans = [{ jobs: this.solvedJobs, points, log10FullPoints: sum(finest.map(Math.log10)) }];
    const absorb: Scheme["absorb"] = (values) => {
      const surpluses = new Surpluses(layers.members);
      for (const [value] of values) surpluses.push(value);
      const price = sum(surpluses.values);
      if (frame.slopes.length === 0) return { price, error: 0 };
      const own = solved.map(({ from, to }) => sum(surpluses.values.slice(from, to).map(Math.abs)));
      const growth = Math.exp(FAR_DISTANCE * move);
      const far = (growth - 1) * (solved.at(-2) ?? solved[0]).unreachedValue;
      const kinked = { ...roughness, kinkedValue: growth * roughness.kinkedValue };
      const bound = growth * frame.dropBound + Math.abs(price - surpluses.values[0]);
      return { price, error: truncationError(solved, own, bound, kinked).error + far };
    };
    const problem: TensorProblem = { kernel: "tensor", legs };
    return { problem, floor: roundingError(legs), plan: () => plans.pop(), absorb, grids: () => [] };
  }

  *sensitivities(): Generator<WeightedJobs> {
    const { layers, frame } = this;
    const problem: TensorProblem = {
      ...this.problem,
      sensitivities: { turns: frame.turns && frame.slopes.length > 0 },
    };
    const jobsOf = jobMaker(problem);
    let jobs: TensorJob[] = [];
    for (let n = Math.max(0, this.level - 1), layer = layers.at(n); layer; layer = layers.at(++n)) {
      jobs = jobs.concat(jobsOf(layers.members.slice(jobs.length, layer.to)));
      yield weighted(problem, jobs, coefficients(layers.members, 0, layer.to));
    }
  }

  grids(): GridReport[] {
    const { layers, surpluses } = this;
    return layers.layers.slice(0, this.level).flatMap(({ from, to }, n) =>
      layers.members.slice(from, to).map((member, k) => ({
        nodes: [1, ...layers.nodesOf(member)],
        level: n + 1,
        contribution: surpluses.values[from + k],
      })),
    );
  }
}
