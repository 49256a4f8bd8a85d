// Refinement over ever finer lattices, none nested in another. Each is solved twice, the copies half a spacing apart.
//
//   error = the estimator's, from the last five lattices + half the gap between the copies + hiddenError
import { sum } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import { type Estimator, LAG, richardsonWeight } from "../../methods/richardson.js";
import type { Estimate, GridReport, LevelPlan } from "../../methods/scheme.js";
import { roundingError } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import { combineStops } from "../lognormal/stop-totals.js";
import { exerciseValue, type Rainbow, type RainbowScheme, type SensitivityRule } from "./rainbow.js";
import { exerciseAt } from "./riskless.js";

type Values = readonly (readonly number[])[];

export interface LatticePlan {
  /** In standard deviations. */
  readonly spacing: number;
  /** It gives the value of each copy. */
  readonly job: Job;
  readonly points: number;
  /** On each axis, and then in time. */
  readonly nodes: readonly number[];
  /** What the job holds in memory. */
  readonly bytes: number;
  /** The error of truncation, which no comparison of lattices shows. */
  readonly hiddenError: number;
  /** A bound on the error if this lattice and those before it all exercise today. */
  readonly exercisedError?: number;
}

export interface GreeksPlan {
  readonly spacing: number;
  readonly problem: Problem;
  /** It gives the values of one copy, then as many of the other. */
  readonly job: Job;
  readonly bytes: number;
  /** Packed `StopTotals`, from one copy's values. */
  read(values: readonly number[]): readonly number[];
}

export interface LatticeSequence {
  readonly problem: Problem;
  readonly estimate: Estimator;
  /** Whether the Greeks are steadily of second order, so that they can be extrapolated. */
  readonly extrapolates: boolean;
  plan(k: number): LatticePlan;
  greeksPlan(k: number): GreeksPlan;
}

/** Each lattice takes about this many times the work of the one before. */
export const WORK_GROWTH = 2.5;

/** The first level solves this many lattices, to have an error. They are solved whatever their size. */
export const FIRST_LATTICES = 4;
const MOST_BYTES = 2.4e8;
/** The operations of the Greeks: a multiple of the price's, or a floor if that is more. The first two rules have a cap. */
const GREEKS_WORK = { timesPrice: 4.5, floor: 5e8, mostFirst: 5e9 };
const GREEKS_AIM = 2e-3;

function fits({ bytes }: LatticePlan | GreeksPlan, k: number): boolean {
  return k < FIRST_LATTICES || bytes <= MOST_BYTES;
}

interface Solved extends LatticePlan {
  readonly value: number;
  readonly noise: number;
}

export class LatticeScheme implements RainbowScheme {
  readonly problem: Problem;
  readonly floor: number;
  /** What exercising today pays, if that is allowed. */
  private readonly today: number;
  private readonly planned: LatticePlan[] = [];
  private readonly solved: Solved[] = [];
  private price = 0;

  constructor(
    readonly rainbow: Rainbow,
    dates: ExerciseSchedule,
    private readonly lattices: LatticeSequence,
  ) {
    this.problem = lattices.problem;
    // Rounding adds up over the time steps.
    this.floor = 100 * roundingError(rainbow);
    this.today = dates === "any" ? exerciseValue(rainbow, 0) : -Infinity;
  }

  plan(): LevelPlan | undefined {
    const { planned } = this;
    const jobs: Job[] = [];
    do {
      const plan = this.lattices.plan(planned.length);
      if (!fits(plan, planned.length)) return undefined;
      planned.push(plan);
      jobs.push(plan.job);
    } while (planned.length < FIRST_LATTICES);
    const { points, nodes } = planned[planned.length - 1];
    return { jobs, points, log10FullPoints: Math.max(Math.log10(points), sum(nodes.slice(0, -1).map(Math.log10))) };
  }

  absorb(values: Values): Estimate {
    const { solved } = this;
    for (const [one, other] of values) {
      solved.push({ ...this.planned[solved.length], value: (one + other) / 2, noise: Math.abs(one - other) / 2 });
    }
    const finestFirst = solved.slice(-5).reverse();
    const { price, error } = this.lattices.estimate(finestFirst);
    // The copies may agree by luck, so the two lattices before count too, at a half and a quarter of their size.
    const noise = Math.max(...finestFirst.slice(0, 3).map((lattice, back) => lattice.noise / 2 ** back));
    const { value, hiddenError, exercisedError = Infinity } = finestFirst[0];
    const { today } = this;
    // Extrapolation alone does not overturn the finest lattice's choice to exercise.
    this.price = value < today ? today : Math.max(price, today);
    const most = finestFirst.every((plan) => plan.value < today) ? exercisedError : Infinity;
    // Where exercising today wins, only the error beyond its lead counts.
    const excess = Math.min(most, price + error + noise + hiddenError - this.price);
    return { price: this.price, error: Math.max(0, excess) };
  }

  grids(): GridReport[] {
    return this.solved.map(({ nodes, value }, k) => ({
      nodes,
      level: Math.max(1, k + 2 - FIRST_LATTICES),
      contribution: value - (this.solved[k - 1]?.value ?? 0),
    }));
  }

  *sensitivities(): Generator<SensitivityRule> {
    const { lattices, rainbow } = this;
    if (this.today > 0 && this.price <= this.today + 100 * this.floor) {
      yield { problem: this.problem, jobs: [], aim: 0, read: () => exerciseAt(rainbow, { time: 0 }) };
      return;
    }
    const known: GreeksPlan[] = [];
    const planAt = (k: number): GreeksPlan => (known[k] ??= lattices.greeksPlan(k));
    const { spacing } = this.solved[this.solved.length - 1];
    // Successive rules must differ enough to judge each other: by a lattice if extrapolated, and otherwise by the lag.
    const [lag, stride] = lattices.extrapolates ? [LAG, 1] : [0, LAG];
    const { timesPrice, floor, mostFirst } = GREEKS_WORK;
    const mostWork = Math.min(WORK_LIMIT, Math.max(floor, timesPrice * sum(this.solved.map(({ job }) => job.cost))));
    const suits = (plan: GreeksPlan, k: number): boolean => {
      const needed = [...new Set([k, k - lag, k - stride, k - stride - lag])].map((n) => planAt(n).job.cost);
      return fits(plan, k) && plan.spacing >= 0.99 * spacing && sum(needed) <= Math.min(mostFirst, mostWork);
    };
    let second = lag + stride;
    while (suits(planAt(second + 1), second + 1)) second++;

    for (let k = second - stride; fits(planAt(k), k); k += stride) {
      const plans = lag > 0 ? [planAt(k), planAt(k - lag)] : [planAt(k)];
      const [fine, coarse] = [plans[0], plans.at(1)];
      const read = (values: Values): LegSensitivities => {
        const copies = plans.flatMap((plan, n) =>
          [values[n].slice(0, values[n].length / 2), values[n].slice(values[n].length / 2)].map((own) =>
            plan.read(own),
          ),
        );
        const gain = coarse ? richardsonWeight(coarse.spacing / fine.spacing) : 0;
        return combineStops(copies, [(1 + gain) / 2, (1 + gain) / 2, -gain / 2, -gain / 2], rainbow);
      };
      yield { problem: fine.problem, jobs: plans.map(({ job }) => job), aim: GREEKS_AIM, mostWork, read };
    }
  }
}
