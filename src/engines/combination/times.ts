// The time steps, on the legs' clock. Between two ex-times their number is proportional to the mesh's fineness, as
// extrapolation needs. A curve's pillar takes the place of the nearest time, which changes the error by h³.
import { attached, remembered } from "../../math/remembered.js";
import { type LognormalSum, losesValue, placeOf, type Timeline } from "../../models/lognormal-sum.js";

const AMERICAN_STEPS = 8;
/**
 * The steps next to a kink, 3h²/8 together, allow no exercise. The obstacle would cut off the kink's
 * correction before it had spread, and that is noisier than the premium lost, which is of order h³.
 */
const FREE_STEPS = 2;
/**
 * With exercise delayed, this many steps neither allow exercise nor pay any yield. The boundary then forms where the mesh
 * resolves it, which cuts its noise several times over, for a smooth bias that cancels in a surplus.
 */
const DELAYED_STEPS = 6;
/** Close to today, steps that shrink geometrically go on down to this time. */
const EARLIEST_TIME = 1e-6;
/** Nothing of a function survives a longer stretch of log time but its mean. */
const LONGEST_LOG_TIME = 40;

/** A stretch between ex-times that needs fewer steps than this, for each unit of fineness, is not rounded up to one. */
const SHORT_STRETCH = 0.5;
/** No step takes more than this share of the years, over the fineness, however slowly the variance gathers. */
const LONGEST_STEP = 0.25;
/** After a very short step, more of its force than this would be noise. */
const LARGEST_SHARE = 2;

/** A step back from `to` to `from`. */
export interface AmericanStep extends StepWeights {
  readonly from: number;
  readonly to: number;
  /** √(from/to). */
  readonly ratio: number;
  /** Half of this step's length over that of the step taken before it. */
  readonly share: number;
  readonly isFree: boolean;
  /** The yields are paid from `from` until this time: `to`, or `from` if there are none. */
  readonly paidUntil: number;
  /** Whether the market changes at `from`, so that the exercise region may jump. */
  readonly startsPeriod: boolean;
  readonly endsOnExTime: boolean;
  /** The last ex-time before `to` that leaves a kink, or 0. */
  readonly lastKink: number;
}

/** Whether the holder may want to exercise just before the legs lose these amounts. */
export function leavesKink(fall: Float64Array): boolean {
  return fall.some((value) => value > 0);
}

/** Quadratic towards the end, where the boundary moves as a root, and cubic towards today, where a spot is decided. */
const graded = (s: number): number => s * s * s * (4 - 3 * s);

function ungraded(time: number): number {
  if (time === 0) return 0;
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (graded(middle) < time) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * The times from the end of a stretch back towards its start, which is not among them.
 *
 * @param isDetailed keep the steps near today short in log time too, as the gamma of a spot near the boundary needs
 */
function timesBetween(earlier: number, later: number, fineness: number, isDetailed: boolean): number[] {
  const start = ungraded(earlier / later);
  // The error of a stretch is in proportion to the spread of the prices at its end, over its steps squared.
  const units = AMERICAN_STEPS * (1 - start) * later ** 0.25;
  const count = units < SHORT_STRETCH ? Math.ceil(units * fineness) : Math.ceil(units) * fineness;
  const goesOn = isDetailed && earlier === 0;
  const times = [later];
  for (let k = count - 1; k >= (goesOn ? count / AMERICAN_STEPS : 1); k--)
    times.push(later * graded(start + ((1 - start) * k) / count));
  const shrink = Math.exp(-3 / fineness);
  // An ex-time is passed at the end of a step, so it needs one before it.
  if (earlier === 0 && times.length === 1) times.push(later * shrink);
  while (goesOn && times[times.length - 1] > EARLIEST_TIME * later) times.push(times[times.length - 1] * shrink);
  return times;
}

/** Puts each pillar in the place of the nearest of these descending times. The first of them stays, and so does the last. */
export function landingOn(pillars: readonly number[], times: readonly number[]): number[] {
  const replaced = new Set<number>();
  let k = times.length - 1;
  for (const time of pillars) {
    while (k > 0 && Math.abs(times[k - 1] - time) < Math.abs(times[k] - time)) k--;
    if (k < times.length - 1 || times[k] === time) replaced.add(k);
  }
  return [...times.filter((_, k) => k === 0 || !replaced.has(k)), ...pillars].sort((a, b) => b - a);
}

export type Stepping = "plain" | "delayed" | "detailed";

/** A flat market has one period, in which waiting costs something. */
const STEADY: Timeline = {
  periods: [{ from: 0, to: 1, years: [0, 1], amounts: Float64Array.of(1), yields: Float64Array.of(1) }],
  hasClock: false,
};

function stepsOver({ periods, hasClock }: Timeline, fineness: number, kind: Stepping): AmericanStep[] {
  const inner = periods.filter(({ from, to }) => from > 0 && to > from);
  const ends = [0, ...inner.filter(({ fall }) => fall).map(({ from }) => from), 1];
  const kinks = [0, ...inner.filter(({ fall }) => fall && leavesKink(fall)).map(({ from }) => from), 1];
  const pillars = inner.filter(({ fall }) => !fall).map(({ from }) => from);
  const maturity = periods[periods.length - 1].years[1];
  const steps: AmericanStep[] = [];

  for (let m = ends.length - 1, kink = kinks.length - 1; m > 0; m--) {
    const [earlier, later] = [ends[m - 1], ends[m]];
    const own = timesBetween(earlier, later, fineness, kind === "detailed");
    const endsOnKink = later === kinks[kink];
    if (endsOnKink) kink--;
    const freeFrom = endsOnKink ? own[Math.min(FREE_STEPS, own.length >> 1)] : later;
    const paidUntil = kind === "delayed" ? own[DELAYED_STEPS] : 1;
    const within = pillars.filter((time) => time > earlier && time < Math.min(later, paidUntil));
    const times = landingOn(within, earlier > 0 ? [...own, earlier] : own);

    for (let k = 1; k < times.length; k++) {
      const [start, end] = [times[k], times[k - 1]];
      const [period, next] = [periods[placeOf(periods, start)], periods[placeOf(periods, end)]];
      const pace = (period.years[1] - period.years[0]) / maturity / (period.to - period.from);
      const parts = hasClock ? Math.ceil((pace * (end - start) * fineness) / LONGEST_STEP) : 1;
      for (let part = parts - 1, to = end; part >= 0; part--) {
        const from = start + ((end - start) * part) / parts;
        const ratio = Math.sqrt(from / to);
        const { alpha, beta } = crankNicolson(ratio, 1 / (6 * fineness ** 2));
        const endsOnExTime = next.from === to && next.fall !== undefined;
        const [startsPeriod, taken] = [from === period.from, endsOnExTime ? undefined : steps.at(-1)];
        steps.push({
          from,
          to,
          ratio,
          alpha,
          beta,
          share: taken ? Math.min(LARGEST_SHARE, (to - from) / (taken.to - to) / 2) : 0,
          isFree: from >= paidUntil || (from >= freeFrom && !startsPeriod && parts === 1) || !losesValue(period),
          paidUntil: from >= paidUntil ? from : to,
          startsPeriod,
          endsOnExTime,
          lastKink: kinks[kink],
        });
        to = from;
      }
    }
  }
  return steps;
}

const stepsFor = attached((timeline: Timeline) => {
  const of = (kind: Stepping) => remembered((fineness: number) => stepsOver(timeline, fineness, kind));
  return { plain: of("plain"), delayed: of("delayed"), detailed: of("detailed") };
});

/** From maturity back. Exercise may be delayed only if the legs never fall. */
export function americanSteps(legs: LognormalSum, fineness: number, kind: Stepping = "plain"): readonly AmericanStep[] {
  return stepsFor(legs.timeline ?? STEADY)[kind](fineness);
}

/** The steps between two exercise dates, equal in log time. */
export function bermudanSteps(from: number, to: number, fineness: number): number {
  return fineness * Math.ceil(Math.min(LONGEST_LOG_TIME, Math.log(to / from)));
}

/** The step (I − αL) w₀ = (I + βL) w₁. */
export interface StepWeights {
  readonly alpha: number;
  readonly beta: number;
}

/** The step with this β under which the linear mode shrinks by exactly `ratio`, the ratio of the roots of its times. */
function exactOnLines(ratio: number, beta: number): StepWeights {
  return { alpha: (2 - beta) / ratio - 2, beta };
}

export function implicitEuler(ratio: number): StepWeights {
  return exactOnLines(ratio, 0);
}

/** Crank–Nicolson. Leaning explicit by h²/6, as far as the step allows, cancels the leading error of a mesh of spacing h. */
export function crankNicolson(ratio: number, lean = 0): StepWeights {
  const half = (2 * (1 - ratio)) / (1 + ratio);
  return exactOnLines(ratio, half + Math.min(ratio * half, lean));
}
