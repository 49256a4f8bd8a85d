// A trade with no risk left: no volatility, or no time. Its value is the best of its exercise values.
import type { Problem } from "../methods/computation.js";
import type { Estimate, GridReport, LevelPlan, WeightedJobs } from "../methods/scheme.js";
import { ExponentialSum } from "../math/exponential-sum.js";
import { dot, sum } from "../math/vectors.js";
import { prepaidForwards, type LognormalSum, roundingError } from "../models/lognormal-sum.js";
import { exerciseTimes, isAmerican, type Product } from "../products/product.js";
import { SensitivityTotals } from "./lognormal/leg-sensitivities.js";
import type { LegScheme } from "./lognormal/leg-scheme.js";

/** When a trade may be exercised, in shares of its maturity: at any time, or at these, which ascend from after today to 1. */
export type ExerciseSchedule = "any" | readonly number[];

export function scheduleOf(product: Product): ExerciseSchedule {
  const { maturity } = product;
  if (maturity === 0) return [1];
  return isAmerican(product) ? "any" : exerciseTimes(product).map((time) => time / maturity);
}

/** The best time to exercise if nothing is random. Without fixed dates it is an end, or a turning point. */
export function bestTime(legs: LognormalSum, dates: ExerciseSchedule): number {
  const worth = (time: number): number => sum(prepaidForwards(legs, time));
  return (dates === "any" ? [1, 0, ...turningPoints(legs)] : dates).reduce((best, time) =>
    worth(time) > worth(best) ? time : best,
  );
}

function turningPoints({ amounts, yields }: LognormalSum): number[] {
  const rates = amounts.map((amount, i) => -amount * yields[i]);
  const slope = new ExponentialSum(
    yields.map((y) => -y),
    rates,
    0,
    1,
  );
  slope.search(rates);
  return slope.ends.slice(0, slope.endCount).filter(Number.isFinite);
}

export interface CertainProblem extends Problem {
  readonly kernel: "certain";
  readonly legs: LognormalSum;
  readonly dates: ExerciseSchedule;
}

/** The price and its sensitivities. Exactly at the money the price has a kink, and gets the mean of its two slopes. */
export function solveCertain({ legs, dates }: CertainProblem): number[][] {
  const time = bestTime(legs, dates);
  const values = prepaidForwards(legs, time);
  const worth = sum(values);
  const chance = Math.abs(worth) <= 4 * Number.EPSILON * sum(values.map(Math.abs)) ? 0.5 : worth > 0 ? 1 : 0;
  const totals = new SensitivityTotals(values.length - 1, false);
  totals.price = Math.max(0, worth);
  totals.first.set(values.subarray(0, -1).map((value) => chance * value));
  totals.byYields.set(totals.first.map((value) => -time * value));
  totals.byRate = -chance * time * values[values.length - 1];
  totals.exercised = time === 0 && chance === 1 ? 1 : 0;
  if (dates === "any" && time > 0 && time < 1) {
    // The best time moves with the legs.
    const rates = values.map((value, i) => value * legs.yields[i]);
    totals.addCurvature(chance / Math.abs(dot(rates, legs.yields)), rates, time);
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
