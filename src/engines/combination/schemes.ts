// The combination engine: the ways of solving one trade, most promising first.
import type { LognormalSum } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { framesFor } from "../lognormal/frame.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { CombinationScheme } from "./combination.js";

/**
 * Between fixed dates a tilted frame keeps the value smooth along the outer axes. Under continuous exercise nothing
 * does, and the principal frame, which leaves them least to do, goes first.
 */
export function* combinationSchemes(legs: LognormalSum, dates: ExerciseSchedule): Generator<LegScheme> {
  const { principal, tilted } = framesFor(legs);
  for (const frame of dates === "any" ? [principal, tilted] : [tilted, principal]) {
    if (frame) yield new CombinationScheme(frame, dates);
  }
}
