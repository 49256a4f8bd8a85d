// The times at which the lattice allows exercise, as shares of the maturity.
//
// Exercising only every Δt loses a quarter of the carry over Δt. The trapezoidal rule on the premium of early exercise
// wins that back: where the payoff beats waiting, the value handed to the step before overshoots it by as much again.
import type { ExerciseSchedule } from "../certain.js";

export interface Stop {
  readonly time: number;
  /** The share of what exercise gains over waiting that is added once more. */
  readonly overshoot: number;
}

/** A full overshoot would let the premium's rate swing from step to step for ever. */
const DAMPING = 0.92;
/** Where the steps shorten abruptly, the rule would magnify the noise in one stop's premium by more than this. */
const MOST_OVERSHOOT = 1.2;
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

/** Today is not among them. */
export function stopsOf(dates: ExerciseSchedule, steps: number): Stop[] {
  const all = dates === "any" ? americanTimes(steps) : dates;
  const kept = dates === "any" ? [...all.keys()] : thinned(all, steps);
  const gapBefore = (k: number): number => (dates === "any" ? 0 : all[k] - (all[k - 1] ?? 0));
  return kept.map((k, n) => {
    const time = all[k];
    if (n === kept.length - 1) return { time, overshoot: 0 };
    // A Bermudan is owed only what the skipped dates would have won.
    const before = time - (all[kept[n - 1]] ?? 0) - gapBefore(k);
    const after = all[kept[n + 1]] - time + gapBefore(k + 1);
    return { time, overshoot: DAMPING * Math.min(MOST_OVERSHOOT, before / after) };
  });
}
