// The times at which the lattice allows exercise, as shares of the maturity.
//
// Exercising only every Δt is of first order in Δt. The trapezoidal rule on the early exercise premium removes that
// term: where the payoff g beats the continuation value c, the step before is handed g + extraPremium · (g − c), with
// extraPremium about the ratio of the time steps before and after.
import { sum } from "../../math/vectors.js";
import { type LognormalSum, type Moment, periodsOf } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { landingOn } from "../combination/times.js";

export interface ExerciseTime extends Moment {
  readonly extraPremium: number;
}

/** The trapezoidal rule does not damp oscillations from step to step, so its extra premium is scaled by this. */
const DAMPING = 0.92;
/** Where the steps shorten abruptly, the rule would magnify the noise in one time's premium by more than this. */
const MOST_EXTRA_PREMIUM = 1.2;
/** A Bermudan with no more dates than this always keeps them all. */
const FEW_DATES = 24;

/** Graded towards today, where a spot near the exercise boundary is decided. */
function americanTimes(steps: number): number[] {
  return Array.from({ length: steps }, (_, k) => ((k + 1) / steps) ** 2 * (2 - (k + 1) / steps));
}

/** The places of the dates to keep, so that no step that skips a date is much longer than an American's. */
function thinned(dates: readonly number[], steps: number): number[] {
  if (dates.length <= Math.max(FEW_DATES, steps)) return [...dates.keys()];
  const kept = [dates.length - 1];
  for (let k = dates.length - 2; k >= 0; k--) {
    // The slope of `americanTimes` starts as 2√(2t), and peaks near 1.3.
    const longest = Math.min(1.3, 2 * Math.sqrt(2 * dates[k])) / steps;
    if (k === 0 || dates[kept[0]] - dates[k - 1] > longest) kept.unshift(k);
  }
  return kept;
}

function withPremiums(all: readonly number[], kept: readonly number[], dates: ExerciseSchedule): ExerciseTime[] {
  const gapBefore = (k: number): number => (dates === "any" ? 0 : all[k] - (all[k - 1] ?? 0));
  return kept.map((k, n) => {
    const time = all[k];
    if (n === kept.length - 1) return { time, extraPremium: 0 };
    // A Bermudan is owed only what the skipped dates would have won.
    const before = time - (all[kept[n - 1]] ?? 0) - gapBefore(k);
    const after = all[kept[n + 1]] - time + gapBefore(k + 1);
    return { time, extraPremium: DAMPING * Math.min(MOST_EXTRA_PREMIUM, before / after) };
  });
}

/**
 * Today is not among them. The rate of the premium may jump where the market changes, so an American stops there and
 * takes no extra premium, and a Bermudan keeps all its dates. An American stops on both sides of an ex-time.
 */
export function exerciseTimesOf(legs: LognormalSum, dates: ExerciseSchedule, steps: number): ExerciseTime[] {
  if (dates !== "any") return withPremiums(dates, legs.timeline ? [...dates.keys()] : thinned(dates, steps), dates);
  const starts = new Map(periodsOf(legs).map((period) => [period.from, period]));
  const breaks = [...starts.keys()].filter((time) => time > 0 && time < 1);
  const all = landingOn(breaks, americanTimes(steps).reverse()).reverse();
  return withPremiums(all, [...all.keys()], dates).flatMap((exercise) => {
    const [period, plain] = [starts.get(exercise.time), { time: exercise.time, extraPremium: 0 }];
    if (!period) return [exercise];
    return period.fall ? [{ ...plain, isCum: true }, plain] : [plain];
  });
}

/**
 * Each break costs an American up to carry × Δt²/4, Δt being the step after it. Lattices whose steps are set by the breaks
 * all lose the same, so no comparison of them shows it.
 */
export function breaksError(legs: LognormalSum, times: readonly number[]): number {
  const losses = periodsOf(legs).map(({ from, amounts, yields }) => {
    const step = from > 0 ? (times.find((time) => time > from) ?? from) - from : 0;
    // Exercise delivers one asset and the strike.
    return (Math.max(0, ...amounts.map((amount, i) => amount * yields[i])) * step ** 2) / 4;
  });
  return sum(losses);
}
