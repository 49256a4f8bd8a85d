// A rainbow with no risk left: no volatility, or no time. Its value is the best of its exercise values.
import type { Problem } from "../../methods/computation.js";
import type { Estimate, GridReport, LevelPlan } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import type { ExerciseSchedule } from "../certain.js";
import {
  exerciseValue,
  leaderOf,
  type Rainbow,
  type RainbowScheme,
  type RainbowSensitivities,
  roundingOf,
  type SensitivityRule,
  TIE,
  worthAt,
} from "./rainbow.js";

interface Moment {
  readonly time: number;
  /** How the time moves with the logarithm of each asset's amount. */
  readonly slopes?: readonly number[];
}

/** Between the ends, the best time is where the lead changes hands, or where an asset's carry meets the strike's. */
function candidates({ legs }: Rainbow, dates: ExerciseSchedule): Moment[] {
  if (dates !== "any") return dates.map((time) => ({ time })).reverse();
  const d = legs.length - 1;
  const inner = legs.flatMap((b, j) =>
    legs.slice(0, j).map((a, i) => {
      const ratio = j < d ? a.amount / b.amount : (a.amount * a.yield) / (b.amount * b.yield);
      const slopes = legs.slice(0, d).map((_, k) => (k === i ? 1 : k === j ? -1 : 0) / (a.yield - b.yield));
      return { time: Math.log(ratio) / (a.yield - b.yield), slopes };
    }),
  );
  return [{ time: 1 }, { time: 0 }, ...inner.filter(({ time }) => time > 0 && time < 1)];
}

/** Exercise at a moment. At a kink, which is a tie or the money, the slopes are the mean of those on its sides. */
export function exerciseAt(rainbow: Rainbow, { time, slopes }: Moment): RainbowSensitivities {
  const { legs, side, direction } = rainbow;
  const strike = legs[legs.length - 1];
  const values = legs.slice(0, -1).map((leg) => worthAt(leg, time));
  const leader = leaderOf(side, values);
  const price = exerciseValue(rainbow, time);
  const chance = Math.abs(price) <= TIE * values[leader] ? 0.5 : price > 0 ? 1 : 0;
  const [received, given] = [values[leader], worthAt(strike, time)].map((value) => chance * direction * value);
  const none = values.map(() => values.map(() => 0));
  const fixed = { price: Math.max(0, price), byCovariance: none, byRate: time * given };
  if (!slopes) {
    const ties = values.map((value): number => (Math.abs(value / values[leader] - 1) <= TIE ? 1 : 0));
    const first = ties.map((tie) => (tie * received) / sum(ties));
    return { ...fixed, first, second: none, isExercised: time === 0 && chance === 1 };
  }
  const byAsset = slopes.map((slope, i) => (i === leader ? 1 : 0) - legs[leader].yield * slope);
  const byStrike = slopes.map((slope) => -strike.yield * slope);
  const first = slopes.map((_, i) => received * byAsset[i] - given * byStrike[i]);
  const second = first.map((own, i) =>
    first.map((_, j) => received * byAsset[i] * byAsset[j] - given * byStrike[i] * byStrike[j] - (i === j ? own : 0)),
  );
  return { ...fixed, first, second, isExercised: false };
}

function bestExercise(rainbow: Rainbow, dates: ExerciseSchedule): RainbowSensitivities {
  const worth = ({ time }: Moment): number => exerciseValue(rainbow, time);
  return exerciseAt(
    rainbow,
    candidates(rainbow, dates).reduce((best, moment) => (worth(moment) > worth(best) ? moment : best)),
  );
}

export interface RisklessProblem extends Problem {
  readonly kernel: "riskless rainbow";
  readonly rainbow: Rainbow;
  readonly dates: ExerciseSchedule;
}

export function solveRiskless({ rainbow, dates }: RisklessProblem): number[][] {
  return [[bestExercise(rainbow, dates).price]];
}

const JOBS = [{ cost: 5000 }];

export class RisklessRainbow implements RainbowScheme {
  readonly problem: RisklessProblem;
  readonly floor: number;
  private readonly plans: LevelPlan[] = [{ jobs: JOBS, points: 1, log10FullPoints: 0 }];
  private readonly reports: GridReport[] = [];

  constructor(
    readonly rainbow: Rainbow,
    dates: ExerciseSchedule,
  ) {
    this.problem = { kernel: "riskless rainbow", rainbow, dates };
    this.floor = roundingOf(rainbow);
  }

  plan(): LevelPlan | undefined {
    return this.plans.pop();
  }

  absorb([[price]]: readonly (readonly number[])[]): Estimate {
    this.reports.push({ nodes: [1], level: 1, contribution: price });
    return { price, error: 0 };
  }

  grids(): GridReport[] {
    return [...this.reports];
  }

  sensitivities(): SensitivityRule[] {
    const { problem } = this;
    return [{ problem, jobs: JOBS, aim: 0, read: () => bestExercise(problem.rainbow, problem.dates) }];
  }
}
