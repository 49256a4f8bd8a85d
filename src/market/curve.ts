// A rate, a yield or a volatility by maturity. Rate × time, yield × time and variance × time are linear between the
// pillars, from 0 at the start, and past the last pillar its value holds. So forward rates and forward volatilities are
// constant between pillars.

export interface Pillars {
  /** Ascending and above 0, in years from the start of the curve. */
  readonly times: readonly number[];
  /** Zero rates, or implied volatilities. */
  readonly values: readonly number[];
  /** How long before today the curve starts, once time has passed. */
  readonly elapsed?: number;
}

/** A number is a flat curve. */
export type Curve = number | Pillars;

const raised = (value: number, power: 1 | 2) => (power === 1 ? value : value * value);

/** value^power × time, from the start of the curve. */
function accumulated({ times, values }: Pillars, time: number, power: 1 | 2): number {
  let before = -1;
  let after = times.length;
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (times[middle] < time) before = middle;
    else after = middle;
  }
  if (before < 0 || after === times.length) return raised(values[Math.max(0, before)], power) * time;
  const low = raised(values[before], power) * times[before];
  const high = raised(values[after], power) * times[after];
  return low + ((high - low) * (time - times[before])) / (times[after] - times[before]);
}

/** The integral of the forward rate (power 1), or of the forward variance (power 2), from today. */
export function integral(curve: Curve, time: number, power: 1 | 2 = 1): number {
  if (typeof curve === "number") return raised(curve, power) * time;
  const { elapsed = 0 } = curve;
  return accumulated(curve, elapsed + time, power) - accumulated(curve, elapsed, power);
}

/** An empty interval stands for this many years, so that a mean over it is the value at its start. */
const INSTANT = 1e-7;

/** The mean forward rate between two times, or with power 2 the root of the mean forward variance. */
export function meanOver(curve: Curve, from: number, to: number, power: 1 | 2 = 1): number {
  if (typeof curve === "number") return curve;
  const end = to > from ? to : from + INSTANT;
  const mean = (integral(curve, end, power) - integral(curve, from, power)) / (end - from);
  return power === 1 ? mean : Math.sqrt(Math.max(0, mean));
}

/** Each curve's volatility from today until a time. */
export function volsUntil(curves: readonly Curve[], time: number): readonly number[] {
  return curves.every((curve) => typeof curve === "number")
    ? curves
    : curves.map((curve) => meanOver(curve, 0, time, 2));
}

/** Ascending. As a rule they are so already. */
export function distinct(times: number[]): number[] {
  return times.every((time, k) => k === 0 || times[k - 1] < time) ? times : [...new Set(times)].sort((a, b) => a - b);
}

/** Every time at which one of the curves has a pillar, in years from its start, ascending. */
export function pillarsOf(curves: readonly Curve[]): number[] {
  const times: number[] = [];
  for (const curve of curves) if (typeof curve !== "number") for (const time of curve.times) times.push(time);
  return distinct(times);
}

/** Cuts an interval where a forward of one of the curves jumps. It returns the ends of the pieces, both of its own too. */
export function cutAtPillars(curves: readonly Curve[], from: number, to: number): number[] {
  const times: number[] = [];
  for (const curve of curves) {
    if (typeof curve === "number") continue;
    const { elapsed = 0 } = curve;
    for (const time of curve.times) if (time - elapsed > from && time - elapsed < to) times.push(time - elapsed);
  }
  return [from, ...distinct(times), to];
}

/** @param pillar the time of the one pillar to move. If it is left out, the curve moves in parallel. */
export function shifted(curve: Curve, by: number, pillar?: number): Curve {
  if (typeof curve === "number") return pillar === undefined ? curve + by : curve;
  const values = curve.values.map((value, k) =>
    pillar === undefined || curve.times[k] === pillar ? value + by : value,
  );
  return { ...curve, values };
}

/** The same curve, fixed in the calendar, once some time has passed. */
export function agedCurve(curve: Curve, passed: number): Curve {
  return typeof curve === "number" ? curve : { ...curve, elapsed: (curve.elapsed ?? 0) + passed };
}
