// A trade with no risk left: no volatility, or no time. Its value is the best of its exercise values.
import type { Problem } from "../methods/computation.js";
import type { Estimate, GridReport, LevelPlan, WeightedJobs } from "../methods/scheme.js";
import { ExponentialSum } from "../math/exponential-sum.js";
import { dot, sum } from "../math/vectors.js";
import {
  carryRates,
  endsOf,
  type LognormalSum,
  type Moment,
  type Period,
  periodAt,
  periodsOf,
  prepaidForwards,
  roundingError,
  termValues,
} from "../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../models/timeline.js";
import type { LegScheme } from "./lognormal/leg-scheme.js";
import { inDirections, StopTotals } from "./lognormal/stop-totals.js";

/** The times within a period at which Σ coefficientᵢ × exp(−yieldᵢ (t − from)) changes sign. */
export function rootsWithin({ from, to, yields }: Period, coefficients: Float64Array): number[] {
  if (!coefficients.some((c) => c > 0) || !coefficients.some((c) => c < 0)) return [];
  const exponents = yields.map((y) => -y * (to - from));
  const f = new ExponentialSum(exponents, coefficients, 0, 1);
  f.search(coefficients);
  const roots = f.ends.slice(0, f.endCount).filter((share) => share > 0 && share < 1);
  return roots.map((share) => from + share * (to - from));
}

/** Where the exercise value turns if nothing is random, with minus its second derivative by time. */
export function turningPoints(legs: LognormalSum): (Moment & { readonly curvature: number })[] {
  return periodsOf(legs).flatMap((period) => {
    const { amounts, yields } = period;
    const squares = yields.map((y) => y * y);
    const slopes = amounts.map((amount, i) => -amount * yields[i]);
    return rootsWithin(period, slopes).map((time) => ({ time, curvature: -dot(termValues(period, time), squares) }));
  });
}

export function worthAt(legs: LognormalSum, { time, isCum }: Moment): number {
  return sum(prepaidForwards(legs, time, isCum));
}

/** The best time to exercise if nothing is random. Without fixed dates it ends a period, or is a turning point. */
export function bestMoment(legs: LognormalSum, dates: ExerciseSchedule): Moment & { readonly curvature?: number } {
  const moments = dates === "any" ? [...endsOf(legs), ...turningPoints(legs)] : dates.map((time) => ({ time }));
  const worths = moments.map((moment) => worthAt(legs, moment));
  return moments[worths.indexOf(worths.reduce((most, worth) => Math.max(most, worth)))];
}

export interface CertainProblem extends Problem {
  readonly kernel: "certain";
  readonly legs: LognormalSum;
  readonly dates: ExerciseSchedule;
}

/** The price and its sensitivities. Exactly at the money the price has a kink, and gets the mean of its two slopes. */
export function solveCertain({ legs, dates }: CertainProblem): number[][] {
  const { time, isCum, curvature } = bestMoment(legs, dates);
  const values = prepaidForwards(legs, time, isCum);
  const worth = sum(values);
  const chance = Math.abs(worth) <= 4 * Number.EPSILON * sum(values.map(Math.abs)) ? 0.5 : worth > 0 ? 1 : 0;
  const totals = new StopTotals(legs);
  totals.price = Math.max(0, worth);
  totals.addStop({ time, isCum }, values.fill(chance));
  totals.exercised = time === 0 && chance === 1 ? 1 : 0;
  if (curvature) {
    // The best time moves with the legs.
    const period = periodAt(legs, time);
    totals.addCurvature(chance / curvature, inDirections(period, carryRates(legs, period, time)), time);
  }
  return [totals.pack()];
}

const JOBS = [{ cost: 1000 }];

export class CertainValue implements LegScheme {
  readonly problem: CertainProblem;
  readonly floor: number;
  readonly sensitivityAim = 0;
  private price = 0;
  private planned = false;

  constructor(legs: LognormalSum, dates: ExerciseSchedule) {
    this.problem = { kernel: "certain", legs, dates };
    this.floor = roundingError(legs);
  }

  plan(): LevelPlan | undefined {
    if (this.planned) return undefined;
    this.planned = true;
    return { jobs: JOBS, points: 1, log10FullPoints: 0 };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    this.price = values[0][0];
    return { price: this.price, error: 0 };
  }

  sensitivities(): WeightedJobs[] {
    return [{ problem: this.problem, jobs: JOBS, weights: [1] }];
  }

  grids(): GridReport[] {
    return [{ nodes: [1], level: 1, contribution: this.price }];
  }
}
