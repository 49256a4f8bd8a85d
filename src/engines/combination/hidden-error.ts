// Allowances for what several meshes may all miss alike, so that no difference between them shows it.
import { dot, sum } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum } from "../../models/lognormal-sum.js";
import { bestTime } from "../certain.js";
import type { SweepProblem } from "./sweep.js";
import { americanSteps } from "./times.js";

/**
 * A boundary may lie in a tail that falls off within a few nodes, and an American may be exercised before its first step.
 * That loses up to this share of the yields over the whole life, times the mesh's spacing cubed.
 */
const UNRESOLVED = { american: 1 / 128, dated: 1 / 256 };

/**
 * With little volatility the best time to exercise is all but certain. It falls between two steps, and the loss is then
 * an erratic function of the step until the volatility spreads that time over several.
 */
function missedMoment(legs: LognormalSum, fineness: number): number {
  const time = bestTime(legs, "any");
  if (time === 0 || time === 1) return 0;
  const rates = prepaidForwards(legs, time).map((value, i) => value * legs.yields[i]);
  const bend = Math.abs(dot(rates, legs.yields));
  const spread = (Math.abs(dot(rates, legs.axes[0])) * Math.sqrt(time)) / bend;
  const step = americanSteps(fineness).reduce((longest, { from, to }) => Math.max(longest, to - from), 0);
  return bend > 0 ? ((bend * step ** 2) / 6) * Math.exp(-((spread / step) ** 2)) : 0;
}

export function hiddenError({ legs, dates }: SweepProblem, fineness: number): number {
  if (dates !== "any" && dates.length === 1) return 0;
  const unresolved = sum(legs.amounts.map((amount, i) => Math.abs(amount * legs.yields[i]))) / fineness ** 3;
  if (dates !== "any") return UNRESOLVED.dated * unresolved;
  return UNRESOLVED.american * unresolved + missedMoment(legs, fineness);
}
