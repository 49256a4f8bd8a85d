// The backward sweep of a Bermudan option over one grid. A European is the Bermudan with one date.
import { sum } from "../../math/vectors.js";
import { carry, prepaidForwards } from "../../models/lognormal-sum.js";
import { decide, type DecisionWatcher, strengthAt } from "./decision.js";
import type { Field, Grid } from "./grid.js";
import { bermudanSteps, crankNicolson, implicitEuler, type StepWeights } from "./times.js";

function stepFirstAxis(
  { n, workspace, spare }: Grid,
  fields: readonly Field[],
  { alpha, beta }: StepWeights,
  times: number,
): void {
  const { implicit, loops, zeros } = workspace;
  implicit.factor(alpha);
  // There is no force, so it has no share, and any array can stand for it.
  for (const { values } of fields) {
    for (let count = 0; count < times; count++) {
      if (beta > 0) loops.explicit(implicit.line, beta, values, spare, 0);
      for (let offset = 0; offset < values.length; offset += n) implicit.solve(values, spare, offset, 0, zeros);
    }
  }
}

/** Steps fields between two dates, with no exercise on the way. The step is its own adjoint. */
export function stepBetweenDates(
  grid: Grid,
  fields: readonly Field[],
  from: number,
  to: number,
  fineness: number,
): void {
  const steps = bermudanSteps(from, to, fineness);
  const ratio = (from / to) ** (0.5 / steps);
  // Two implicit half steps damp the kink, which Crank–Nicolson would leave ringing (Rannacher 1984).
  stepFirstAxis(grid, fields, implicitEuler(Math.sqrt(ratio)), 2);
  stepFirstAxis(grid, fields, crankNicolson(ratio), steps - 1);
  for (const field of fields) grid.stepOuter(field, Math.sqrt(from / to));
}

/** Follows a sweep, to take its derivatives. */
export interface BermudanWatcher extends DecisionWatcher {
  /** Fields to step along with w. */
  readonly fields: readonly Field[];
}

/** @returns the excess over today's exercise value of the option that cannot be exercised today */
export function sweepBermudan(
  grid: Grid,
  dates: readonly number[],
  fineness: number,
  watcher?: BermudanWatcher,
): number {
  const { legs } = grid;
  const w = grid.field();
  for (let k = dates.length - 1; k >= 0; k--) {
    const [from, to] = [dates[k], dates.at(k + 1)];
    if (to) stepBetweenDates(grid, [w, ...(watcher?.fields ?? [])], from, to, fineness);
    const next = to ? { until: { time: to }, paid: carry(legs, from, to) } : { paid: prepaidForwards(legs) };
    decide(grid, w, { at: { time: from }, ...next, strength: strengthAt(grid, from, dates[k - 1]) }, watcher);
  }
  // All of log time lies between the first date and today, and only the mean comes through it.
  return grid.mean(w.values) - sum(carry(legs, 0, dates[0]));
}
