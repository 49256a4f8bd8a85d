// The time steps of a trade's coarsest grid. Each kink starts a run of graded steps, which land on every date within it.
import { sum } from "../../math/vectors.js";
import type { Period } from "./timeline.js";

/**
 * The share of a run that has elapsed, going back, after a share of its steps; and the inverse. A jump in the payoff needs
 * short steps at first. So does an exercise boundary, which starts out like √τ; and a spot next to it is decided by the
 * last few.
 */
export const GRADINGS = {
  even: { elapsed: (s: number) => s, share: (e: number) => e },
  barrier: { elapsed: (s: number) => s ** 1.25, share: (e: number) => e ** 0.8 },
  american: { elapsed: (s: number) => 1 - (1 - s * s) ** 2, share: (e: number) => Math.sqrt(1 - Math.sqrt(1 - e)) },
};

export type Grading = keyof typeof GRADINGS;

export interface PeriodSteps {
  readonly steps: number;
  /** The shares of its run's steps that have been taken at its later end, and at its earlier. */
  readonly shares: readonly [number, number];
  readonly isDamped: boolean;
  /** The time from the start of its run to its own end, and the variance that each asset gathers in that time. */
  readonly since: number;
  readonly variances: readonly number[];
}

/** The period that starts today counts as so many doublings of time. */
const FIRST_DOUBLINGS = 2;

/** How far each date is through the life, from 0 today: half by time, and half by variance. */
function clockOf(periods: readonly Period[]): number[] {
  const maturity = periods[periods.length - 1].to;
  const totals = periods[0].assets.map((_, i) => sum(periods.map(({ assets }) => assets[i].variance)));
  let reading = 0;
  const readings = periods.map(({ from, to, assets }) => {
    const share = (to - from) / maturity;
    const gathered = sum(assets.map(({ variance }, i) => (totals[i] > 0 ? variance / totals[i] : share)));
    return (reading += (share + gathered / assets.length) / 2);
  });
  return [0, ...readings];
}

/**
 * @param perLife the steps that the whole life would take, as one run
 * @param least the fewest steps in a run
 * @param perDoubling the fewest steps in which the time from today doubles. Under local volatility the order of the periods
 *   matters, and the density of the paths changes on the scale of its age.
 */
export function stepsOf(
  periods: readonly Period[],
  grading: Grading,
  perLife: number,
  least: number,
  perDoubling: number,
): PeriodSteps[] {
  const clock = clockOf(periods);
  const ends = periods.flatMap(({ isRough }, k) => (isRough ? [k + 1] : []));
  return ends.flatMap((end, run) => {
    const start = ends[run - 1] ?? 0;
    const [length, isLast] = [clock[end] - clock[start], end === periods.length];
    // The runs next to today and to maturity need more than their share, as they start or end in a point.
    const share = Math.max(length / (clock[end] * (run + 1)), isLast ? Math.sqrt(length) : length);
    const count = Math.max(least, Math.ceil(perLife * share * (1 - 1e-12)));
    const shareAt = (k: number) => GRADINGS[grading].share((clock[end] - clock[k]) / length);
    let variances = periods[0].assets.map(() => 0);
    return periods.slice(start, end).map(({ from, to, assets, isRough }, k) => {
      const shares = [shareAt(start + k + 1), shareAt(start + k)] as const;
      variances = variances.map((variance, i) => variance + assets[i].variance);
      // Exercise dates as close as one step leave only slight kinks, but each renews the jump at a barrier.
      const isDamped = isRough && (isLast || count > 1 || grading === "barrier");
      const doublings = Math.min(FIRST_DOUBLINGS, Math.log2(to / from));
      const steps = Math.max(
        1,
        Math.ceil(Math.max(count * (shares[1] - shares[0]), perDoubling * doublings) * (1 - 1e-12)),
      );
      return { steps, shares, isDamped, since: to - periods[start].from, variances };
    });
  });
}
