// A European on a sparse grid of the outer axes. Level n is the first n layers.
import { coefficients, type Member, Surpluses } from "../../methods/index-set.js";
import { type Estimate, type GridReport, type LevelPlan, weighted, type WeightedJobs } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import { roundingError } from "../../models/lognormal-sum.js";
import type { Frame } from "../lognormal/frame.js";
import { Layers } from "../lognormal/layers.js";
import { type Roughness, truncationError } from "../lognormal/truncation.js";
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

function jobsOf(problem: TensorProblem, members: readonly Member[]): TensorJob[] {
  const cost = pointCost(problem);
  const fixed = JOB_COST + (problem.sensitivities ? packingCost(problem.legs.amounts.length) : 0);
  return members.map(({ axes, rules, points }) => ({ axes, rules, cost: fixed + points * cost }));
}

export class SparseQuadrature implements LegScheme {
  readonly problem: TensorProblem;
  readonly floor: number;
  readonly sensitivityAim = 1e-4;
  private readonly layers: Layers;
  private readonly roughness: Roughness;
  private readonly surpluses: Surpluses;
  private readonly sizes: number[] = [];
  private planned = 0;
  private price = 0;

  constructor(private readonly frame: Frame) {
    this.problem = { kernel: "tensor", legs: frame };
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
    const jobs = jobsOf(this.problem, this.layers.members.slice(layer.from, layer.to));
    return { jobs, points: layer.points, log10FullPoints: sum(layer.finest.map(Math.log10)) };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    for (const [value] of values) this.surpluses.push(value);
    const added = this.surpluses.values.slice(-values.length);
    this.price += sum(added);
    this.sizes.push(sum(added.map(Math.abs)));
    const { price, frame } = this;
    if (frame.slopes.length === 0) return { price, error: 0 };
    // The true price lies within the bound of the single point's value, and above it unless axes are dropped.
    const gain = price - this.surpluses.values[0];
    const bound = frame.corrections ? frame.dropBound + Math.abs(gain) : Math.max(gain, frame.dropBound - gain);
    // A digital is not convex, and is only known to lie between nothing and its payout.
    const widest = frame.payout === undefined ? bound : Math.max(price, frame.payout - price);
    return { price, ...truncationError(this.layers.layers, this.sizes, widest, this.roughness) };
  }

  *sensitivities(): Generator<WeightedJobs> {
    const { layers, frame } = this;
    const problem: TensorProblem = {
      ...this.problem,
      sensitivities: { turns: frame.turns && frame.slopes.length > 0 },
    };
    let jobs: TensorJob[] = [];
    for (let n = Math.max(0, this.sizes.length - 1), layer = layers.at(n); layer; layer = layers.at(++n)) {
      jobs = jobs.concat(jobsOf(problem, layers.members.slice(jobs.length, layer.to)));
      yield weighted(problem, jobs, coefficients(layers.members, 0, layer.to));
    }
  }

  grids(): GridReport[] {
    const { layers, surpluses } = this;
    return layers.layers.slice(0, this.sizes.length).flatMap(({ from, to }, n) =>
      layers.members.slice(from, to).map((member, k) => ({
        nodes: [1, ...layers.nodesOf(member)],
        level: n + 1,
        contribution: surpluses.values[from + k],
      })),
    );
  }
}
