// Errors that several meshes may share, so that Richardson extrapolation cannot see them.
import { dot, sum } from "../../math/vectors.js";
import { carryRates, type LognormalSum, periodAt, periodsOf, prepaidForwards } from "../../models/lognormal-sum.js";
import { bestMoment, turningPoints, worthAt } from "../certain.js";
import type { SweepProblem } from "./sweep.js";
import { americanSteps } from "./times.js";

/**
 * A boundary may lie in a tail that falls off within a few nodes. That loses up to c h³ Σ |amount × yield| at spacing h.
 * So does a spot just short of an American's boundary, where every mesh may exercise at once. These c are fitted.
 */
const UNRESOLVED = { american: 1 / 800, dated: 1 / 2000, atBoundary: 1 / 64 };
/**
 * The payoff's kink leaves an erratic error of up to c h³ × its slope. That is most where waiting costs little, so that
 * the boundary runs out into the kink's tail. These c are fitted too.
 */
const KINK = { american: 1 / 40, dated: 1 / 1250 };

export function kinkError({ legs, dates }: SweepProblem, fineness: number): number {
  return (KINK[dates === "any" ? "american" : "dated"] * Math.abs(dot(legs.amounts, legs.axes[0]))) / fineness ** 3;
}

/**
 * With little volatility the best time to exercise is all but certain, and falls between two steps of length k. That
 * loses up to f″k²/8, f being the exercise value, or f″k²/6 once extrapolated. It fades as exp(−(spread of that time / k)²).
 */
function exerciseTimeError(legs: LognormalSum, fineness: number): number {
  const peaks = turningPoints(legs).filter(({ curvature }) => curvature > 0);
  if (peaks.length === 0) return 0;
  const best = worthAt(legs, bestMoment(legs, "any"));
  const longest = americanSteps(legs, fineness).reduce((most, { from, to }) => Math.max(most, to - from), 0);
  const errors = peaks.map(({ time, curvature }) => {
    // A lower peak counts too, if the volatility can make it the best.
    if (worthAt(legs, { time }) + Math.abs(dot(prepaidForwards(legs, time), legs.axes[0])) < best) return 0;
    const period = periodAt(legs, time);
    const step = Math.min(longest, period.to - period.from);
    const spread = (Math.abs(dot(carryRates(legs, period, time), legs.axes[0])) * Math.sqrt(time)) / curvature;
    return ((curvature * step ** 2) / 6) * Math.exp(-((spread / step) ** 2));
  });
  return Math.max(...errors);
}

/** Σ |amount × yield|: over the whole life with its dividends, or at today's rates if that is more. */
function grossCarry(legs: LognormalSum): number {
  const gross = (values: Float64Array): number => sum(values.map(Math.abs));
  const periods = periodsOf(legs);
  const rates = periods.map((period) => gross(carryRates(legs, period, period.from)));
  const whole = periods.map(({ from, to, fall }, k) => rates[k] * (to - from) + (fall ? gross(fall) : 0));
  return Math.max(rates[0], sum(whole));
}

export function unresolvedError({ legs, dates }: SweepProblem, fineness: number, price: number): number {
  if (dates !== "any" && dates.length === 1) return 0;
  const unresolved = grossCarry(legs) / fineness ** 3;
  if (dates !== "any") return UNRESOLVED.dated * unresolved;
  // The excess over the exercise value grows as the square of the distance, so this halves a few nodes from the boundary.
  const nearness = unresolved && 1 / (1 + Math.abs(price - sum(legs.amounts)) / (unresolved * fineness));
  return (UNRESOLVED.american + nearness * UNRESOLVED.atBoundary) * unresolved + exerciseTimeError(legs, fineness);
}
