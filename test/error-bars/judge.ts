// Compares results with independent prices that have errors of their own.

/** A smaller miss, as a share of notional, is rounding. */
const ROUNDING = 1e-12;
/** A truth tells how loose a bar is only if it is this many times more certain. */
const SHARP = 30;

export function judge({ price, error, notional, converged }, truth) {
  const miss = Math.abs(price - truth.price);
  const isSharp = SHARP * truth.error <= error && miss > ROUNDING * notional;
  const excess = miss - truth.error - ROUNDING * notional;
  return {
    overshoot: excess <= 0 ? 0 : excess / error,
    looseness: isSharp ? error / miss : undefined,
    isDecisive: truth.error <= error + ROUNDING * notional,
    isFine: error <= 1e-5 * notional,
    converged,
  };
}

export function summarise(verdicts) {
  const count = (holds) => verdicts.filter(holds).length;
  const loose = verdicts.flatMap(({ looseness }) => looseness ?? []).sort((a, b) => a - b);
  return {
    trades: verdicts.length,
    "truth finer than bar": count(({ isDecisive }) => isDecisive),
    outside: count(({ overshoot }) => !(overshoot <= 1)),
    worst: Number(Math.max(...verdicts.map(({ overshoot }) => overshoot)).toFixed(2)),
    "median bar/miss": loose.length > 0 ? Math.round(loose[loose.length >> 1]) : "",
    "at 1e-5": count(({ isFine }) => isFine),
    unconverged: count(({ converged }) => !converged),
  };
}
