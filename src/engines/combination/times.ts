// The time steps, as shares of the maturity. Their number is exactly proportional to the mesh's fineness, as
// extrapolation needs.
import { remembered } from "../../math/remembered.js";

const AMERICAN_STEPS = 8;
/**
 * The steps next to maturity, 3h²/8 together, allow no exercise. The obstacle would cut off the kink's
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
}

/**
 * The times from maturity back towards today, which is not among them. They are graded quadratically towards maturity,
 * where the exercise boundary moves as √(T − t), and cubically towards today, where a spot near the boundary is decided.
 *
 * @param isDetailed keep the steps near today short in log time too, as the gamma of such a spot needs
 */
function americanTimes(fineness: number, isDetailed: boolean): number[] {
  const count = AMERICAN_STEPS * fineness;
  const times: number[] = [];
  for (let k = count; k >= (isDetailed ? fineness : 1); k--) times.push((k / count) ** 3 * (4 - (3 * k) / count));
  const shrink = Math.exp(-3 / fineness);
  while (isDetailed && times[times.length - 1] > EARLIEST_TIME) times.push(times[times.length - 1] * shrink);
  return times;
}

function stepsOver(times: readonly number[], fineness: number, delayed = 0): readonly AmericanStep[] {
  return times.slice(1).map((from, k) => {
    const to = times[k];
    const ratio = Math.sqrt(from / to);
    const { alpha, beta } = crankNicolson(ratio, 1 / (6 * fineness ** 2));
    return {
      from,
      to,
      ratio,
      alpha,
      beta,
      share: k > 0 ? (to - from) / (times[k - 1] - to) / 2 : 0,
      isFree: k < Math.max(delayed, FREE_STEPS),
      paidUntil: k < delayed ? from : to,
    };
  });
}

const STEPS = {
  plain: remembered((fineness: number) => stepsOver(americanTimes(fineness, false), fineness)),
  delayed: remembered((fineness: number) => stepsOver(americanTimes(fineness, false), fineness, DELAYED_STEPS)),
  detailed: remembered((fineness: number) => stepsOver(americanTimes(fineness, true), fineness)),
};

export type Stepping = keyof typeof STEPS;

export function americanSteps(fineness: number, kind: Stepping = "plain"): readonly AmericanStep[] {
  return STEPS[kind](fineness);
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
