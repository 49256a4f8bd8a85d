// A rainbow with no risk left: no volatility, or no time. Its value is the best of its exercise values.
import { dot, sum } from "../../math/vectors.js";
import {
  byLegs,
  endsOf,
  type Moment,
  periodAt,
  periodsOf,
  roundingError,
  termValues,
} from "../../models/lognormal-sum.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { rootsWithin } from "../certain.js";
import { KnownPrice } from "../known.js";
import { combineStops, inDirections, StopTotals } from "../lognormal/stop-totals.js";
import {
  exerciseValue,
  leaderOf,
  legValues,
  pairsOf,
  type Rainbow,
  type RainbowScheme,
  type SensitivityRule,
  TIE,
} from "./rainbow.js";

interface Candidate extends Moment {
  /** Within a period, the legs i < j that fix the time: two assets that tie, or an asset whose carry meets the strike's. */
  readonly pair?: readonly [number, number];
}

/** The share of each term that is delivered, given that of each asset. */
function delivered({ members }: Rainbow, terms: Float64Array, shareOf: (asset: number) => number): Float64Array {
  const d = members.length;
  return terms.map((_, k) => (k === d ? sum(members.map((_, i) => shareOf(i))) : shareOf(k % (d + 1))));
}

/** The weights on the terms of the difference of two assets, or if j is the strike, of asset i's payoff. */
function weightsOf(rainbow: Rainbow, terms: Float64Array, [i, j]: readonly [number, number]): Float64Array {
  return delivered(rainbow, terms, (k) => (k === i ? 1 : k === j ? -1 : 0));
}

function candidates(rainbow: Rainbow, dates: ExerciseSchedule): Candidate[] {
  if (dates !== "any") return dates.map((time) => ({ time })).reverse();
  const inner = periodsOf(rainbow).flatMap((period) =>
    pairsOf(rainbow).flatMap((pair) => {
      const { amounts, yields } = period;
      const isTie = pair[1] < rainbow.members.length;
      const coefficients = weightsOf(rainbow, amounts, pair).map((w, k) => w * amounts[k] * (isTie ? 1 : yields[k]));
      return rootsWithin(period, coefficients).map((time) => ({ time, pair }));
    }),
  );
  return [...endsOf(rainbow), ...inner];
}

/**
 * Exercise within a period, at a time t that moves with the legs. Where two assets tie, their shares are those that make
 * the payoff f stationary in t. Then with τ the gradient of t, the curvature is fₜₜ τ τᵀ + τ ∇fₜᵀ + ∇fₜ τᵀ.
 */
function addMovingStop(rainbow: Rainbow, time: number, [i, j]: readonly [number, number], totals: StopTotals): void {
  const period = periodAt(rainbow, time);
  const values = termValues(period, time);
  const rates = values.map((value, k) => -value * period.yields[k]);
  const gradient = (weights: Float64Array, of: Float64Array): number[] =>
    inDirections(
      period,
      byLegs(
        rainbow,
        of.map((value, k) => value * weights[k]),
      ),
    );
  const isTie = j < rainbow.members.length;
  const [own, gap] = [rainbow.members.length, j].map((other) => weightsOf(rainbow, values, [i, other]));
  const shares = isTie ? own.map((w, k) => w - (gap[k] * dot(own, rates)) / dot(gap, rates)) : own;
  const bend = -dot(
    shares,
    rates.map((rate, k) => rate * period.yields[k]),
  );
  const mixed = gradient(shares, rates);
  const moves = isTie ? gradient(gap, values).map((g) => -g / dot(gap, rates)) : mixed.map((g) => -g / bend);
  const other = mixed.map((g, k) => g + (bend * moves[k]) / 2);
  totals.addStop({ time }, shares);
  for (const sign of [1, -1])
    totals.addCurvature(
      sign / 2,
      moves.map((move, k) => move + sign * other[k]),
      time,
    );
}

/** Exercise at a moment. At a kink, which is a tie or the money, the slopes are the mean of those on its sides. */
export function exerciseAt(rainbow: Rainbow, { time, isCum, pair }: Candidate): LegSensitivities {
  const values = legValues(rainbow, time, isCum);
  const lead = values[leaderOf(rainbow.side, values.subarray(0, -1))];
  const price = exerciseValue(rainbow, time, isCum);
  const chance = Math.abs(price) <= TIE * lead ? 0.5 : price > 0 ? 1 : 0;
  const totals = new StopTotals(rainbow);
  totals.price = Math.max(0, price);
  totals.exercised = time === 0 && chance === 1 ? 1 : 0;
  if (pair && chance === 1) addMovingStop(rainbow, time, pair, totals);
  else {
    const ties = rainbow.members.map((_, i): number => (Math.abs(values[i] / lead - 1) <= TIE ? 1 : 0));
    const { amounts } = periodAt(rainbow, time, isCum);
    totals.addStop(
      { time, isCum },
      delivered(rainbow, amounts, (i) => (chance * ties[i]) / sum(ties)),
    );
  }
  return combineStops([totals.pack()], [1], rainbow);
}

function bestExercise(rainbow: Rainbow, dates: ExerciseSchedule): LegSensitivities {
  const worth = ({ time, isCum }: Moment): number => exerciseValue(rainbow, time, isCum);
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
