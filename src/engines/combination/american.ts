// The backward sweep of an American option over the grids of one mesh.
import { sum } from "../../math/vectors.js";
import { carry, periodAt, prepaidForwards } from "../../models/lognormal-sum.js";
import type { Floats } from "../simd/floats.js";
import { decide, type DecisionWatcher, strengthAt } from "./decision.js";
import type { Field, Grid } from "./grid.js";
import { type AmericanStep, leavesKink } from "./times.js";

/** A field, with the force: what the obstacle added to it in the last step, its Lagrange multiplier. */
export interface ConstrainedField extends Field {
  readonly force: Floats;
}

/**
 * The part of a step before its implicit solve. The outer axes step freely, and only the first meets the obstacle.
 * That alone would be first order in time wherever the boundary crosses an outer axis, so half of the last step's force
 * goes along the outer axes too, and the solve takes it off again (after Ikonen and Toivanen 2004).
 *
 * @returns the share of the force to take off
 */
export function beginStep(grid: Grid, field: ConstrainedField, step: AmericanStep): number {
  const share = grid.lines > 1 ? step.share : 0;
  grid.workspace.loops.explicit(grid.implicit.line, step.beta, field.values, field.force, share);
  grid.stepOuter(field, step.ratio);
  return share;
}

/** Follows the sweep of a single grid, to take its derivatives. */
export interface AmericanWatcher extends DecisionWatcher {
  /** The legs have been spread for this step. */
  beforeStep(step: AmericanStep): void;
  /** A line of w has been solved, and `grid.implicit` still knows its edge. */
  afterLine(w: ConstrainedField, line: number, paid: Float64Array): void;
}

/**
 * Takes w back from just after the dividends of a time to just before them.
 * @param earlier the time of the next kink
 */
function passExTime(grid: Grid, w: Field, time: number, earlier: number, watcher?: AmericanWatcher): void {
  const { fall } = periodAt(grid.legs, time);
  if (!fall) return;
  const strength = leavesKink(fall) ? strengthAt(grid, time, earlier) : undefined;
  decide(grid, w, { at: { time, isCum: true }, until: { time }, paid: fall, strength }, watcher);
}

/** @param paidUntil when the yields stop */
function atMaturity(grid: Grid, paidUntil: number, earlier: number, watcher?: AmericanWatcher): ConstrainedField {
  const w = { values: grid.field().values, force: grid.field().values };
  const paid = prepaidForwards(grid.legs, paidUntil);
  decide(grid, w, { at: { time: 1 }, paid, strength: strengthAt(grid, 1, earlier) }, watcher);
  return w;
}

/** The implicit step must be factored, and the yields spread. */
function stepBack(grid: Grid, w: ConstrainedField, step: AmericanStep, paid: Floats, watcher?: AmericanWatcher): void {
  const { n, lines, implicit, legValues } = grid;
  const share = beginStep(grid, w, step);
  watcher?.beforeStep(step);
  for (let line = 0; line < lines; line++) {
    if (line === 0 || legValues.hasAssets) legValues.total(line, paid);
    if (step.isFree) implicit.solve(w.values, w.force, line * n, share, paid);
    else implicit.brennanSchwartz(w.values, w.force, line * n, share, paid, step.alpha + step.beta);
    watcher?.afterLine(w, line, paid);
  }
}

/** @returns for each grid, the option's excess over its exercise value today, before that is held at 0 */
export function sweepAmerican(
  grids: readonly Grid[],
  steps: readonly AmericanStep[],
  watcher?: AmericanWatcher,
): number[] {
  const { workspace } = grids[0];
  const paid = workspace.line();
  const lastPaid = steps.find(({ from, paidUntil }) => paidUntil > from)?.to ?? 1;
  const fields = grids.map((grid) => atMaturity(grid, lastPaid, steps[0].lastKink, watcher));

  for (const step of steps) {
    const { from, to, paidUntil, alpha } = step;
    if (step.endsOnExTime) grids.forEach((grid, k) => passExTime(grid, fields[k], to, step.lastKink, watcher));
    workspace.implicit.factor(alpha);
    for (let k = 0, yields = carry(grids[0].legs, from, paidUntil, true); k < grids.length; k++) {
      const grid = grids[k];
      if (k > 0 && grid.legs !== grids[k - 1].legs) yields = carry(grid.legs, from, paidUntil, true);
      // The yield is placed so that the implicit solve turns it into its value at the start of the step.
      grid.legValues.spread(yields, Math.sqrt(from), Math.sqrt(from) * (1 + alpha / 2));
      stepBack(grid, fields[k], step, paid, watcher);
    }
  }
  return grids.map((grid, k) => grid.mean(fields[k].values) - sum(carry(grid.legs, 0, steps[steps.length - 1].from)));
}
