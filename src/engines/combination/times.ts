// The time steps, as shares of the maturity. Their number is exactly proportional to the mesh's fineness, as
// extrapolation needs.

const AMERICAN_STEPS = 8;
/** Nothing of a function survives a longer stretch of log time but its mean. */
const LONGEST_LOG_TIME = 40;

export function americanSteps(fineness: number): number {
  return AMERICAN_STEPS * fineness;
}

/**
 * Quadratic towards maturity, where the exercise boundary moves as √(T − t), and cubic towards today, where a spot
 * near the boundary is decided.
 */
export function americanTime(step: number, fineness: number): number {
  const share = step / americanSteps(fineness);
  return share ** 3 * (4 - 3 * share);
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
