// A rainbow with no risk left: no volatility, or no time. Its value is the best of its exercise values.
import { sum } from "../../math/vectors.js";
import { roundingError } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { KnownPrice } from "../known.js";
import {
  exerciseValue,
  leaderOf,
  legValues,
  type Rainbow,
  type RainbowScheme,
  type RainbowSensitivities,
  type SensitivityRule,
  TIE,
} from "./rainbow.js";

interface Moment {
  readonly time: number;
  /** How the time moves with the logarithm of each asset's amount. */
  readonly slopes?: readonly number[];
}

/**
 * Between the ends, the best time is where the lead changes hands, aᵢ exp(−qᵢt) = aⱼ exp(−qⱼt), or where an asset's
 * carry meets the strike's, qᵢaᵢ exp(−qᵢt) = rK exp(−rt).
 */
function candidates({ amounts, yields, members }: Rainbow, dates: ExerciseSchedule): Moment[] {
  if (dates !== "any") return dates.map((time) => ({ time })).reverse();
  const inner = [...amounts].flatMap((_, j) =>
    members.slice(0, j).map((_, i) => {
      const ratio = j < members.length ? amounts[i] / amounts[j] : (amounts[i] * yields[i]) / (-amounts[j] * yields[j]);
      const slopes = members.map((_, k) => (k === i ? 1 : k === j ? -1 : 0) / (yields[i] - yields[j]));
      return { time: Math.log(ratio) / (yields[i] - yields[j]), slopes };
    }),
  );
  return [{ time: 1 }, { time: 0 }, ...inner.filter(({ time }) => time > 0 && time < 1)];
}

/** Exercise at a moment. At a kink, which is a tie or the money, the slopes are the mean of those on its sides. */
export function exerciseAt(rainbow: Rainbow, { time, slopes }: Moment): RainbowSensitivities {
  const { yields, members, side, direction } = rainbow;
  const values = legValues(rainbow, time);
  const [leader, strike] = [leaderOf(side, values.subarray(0, -1)), members.length];
  const price = exerciseValue(rainbow, time);
  const chance = Math.abs(price) <= TIE * values[leader] ? 0.5 : price > 0 ? 1 : 0;
  const [received, given] = [values[leader], values[strike]].map((value) => chance * direction * value);
  const none = members.map(() => members.map(() => 0));
  const fixed = { price: Math.max(0, price), byCovariance: none, byRate: time * given };
  if (!slopes) {
    const ties = members.map((_, i): number => (Math.abs(values[i] / values[leader] - 1) <= TIE ? 1 : 0));
    const first = ties.map((tie) => (tie * received) / sum(ties));
    return { ...fixed, first, second: none, isExercised: time === 0 && chance === 1 };
  }
  const byAsset = slopes.map((slope, i) => (i === leader ? 1 : 0) - yields[leader] * slope);
  const byStrike = slopes.map((slope) => -yields[strike] * slope);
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

export class RisklessRainbow extends KnownPrice implements RainbowScheme {
  override readonly floor: number;

  constructor(
    readonly rainbow: Rainbow,
    private readonly dates: ExerciseSchedule,
  ) {
    super(bestExercise(rainbow, dates).price);
    this.floor = roundingError(rainbow);
  }

  sensitivities(): SensitivityRule[] {
    return [{ problem: this.problem, jobs: [], aim: 0, read: () => bestExercise(this.rainbow, this.dates) }];
  }
}
