// Errors that several meshes may share, so that Richardson extrapolation cannot see them.
import { dot, sum } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum } from "../../models/lognormal-sum.js";
import { bestTime } from "../certain.js";
import type { SweepProblem } from "./sweep.js";
import { americanSteps } from "./times.js";

/**
 * A boundary may lie in a tail that falls off within a few nodes, and an American may be exercised before its first step.
 * That loses up to c h³ Σ |amount × yield| at spacing h. These c are fitted.
 */
const UNRESOLVED = { american: 1 / 128, dated: 1 / 256 };

/**
 * With little volatility the best time to exercise is all but certain, and falls between two steps of length k. That
 * loses up to f″k²/8, f being the exercise value, or f″k²/6 once extrapolated. It fades as exp(−(spread of that time / k)²).
 */
function exerciseTimeError(legs: LognormalSum, fineness: number): number {
  const time = bestTime(legs, "any");
  if (time === 0 || time === 1) return 0;
  const rates = prepaidForwards(legs, time).map((value, i) => value * legs.yields[i]);
  const curvature = Math.abs(dot(rates, legs.yields));
  const spread = (Math.abs(dot(rates, legs.axes[0])) * Math.sqrt(time)) / curvature;
  const step = americanSteps(fineness).reduce((longest, { from, to }) => Math.max(longest, to - from), 0);
  return curvature > 0 ? ((curvature * step ** 2) / 6) * Math.exp(-((spread / step) ** 2)) : 0;
}

export function unresolvedError({ legs, dates }: SweepProblem, fineness: number): number {
  if (dates !== "any" && dates.length === 1) return 0;
  const unresolved = sum(legs.amounts.map((amount, i) => Math.abs(amount * legs.yields[i]))) / fineness ** 3;
  if (dates !== "any") return UNRESOLVED.dated * unresolved;
  return UNRESOLVED.american * unresolved + exerciseTimeError(legs, fineness);
}
