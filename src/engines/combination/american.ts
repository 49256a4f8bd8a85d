// The backward sweep of an American option over one grid.
import { sum } from "../../math/vectors.js";
import { carry, owedAtMaturity } from "../../models/blackscholes.js";
import type { Field, Grid } from "./grid.js";
import { positivePart } from "./kink.js";
import { explicitStep } from "./obstacle.js";
import type { AmericanStep } from "./times.js";

/** A field, with what the obstacle added to it in the last step. */
export interface HeldField extends Field {
  readonly force: Float64Array;
}

/**
 * The part of a step before its implicit solve. The outer axes step freely, and only the first meets the obstacle.
 * That alone would be first order in time wherever the boundary crosses an outer axis, so half of the last step's force
 * goes along the outer axes too, and `rightSide` takes it off again (after Ikonen and Toivanen 2004).
 */
export function beginStep(grid: Grid, field: HeldField, { beta, share }: AmericanStep): void {
  const { values, force } = field;
  for (let offset = 0; offset < values.length; offset += grid.n) {
    explicitStep(grid.mesh, beta, values, values, offset, force, grid.lines > 1 ? share : 0);
  }
  grid.stepOuter(field);
}

/** Writes the right-hand side of a line's implicit solve to `out` from `at` on. */
export function rightSide(
  grid: Grid,
  { values, force }: HeldField,
  { share }: AmericanStep,
  offset: number,
  paid: Float64Array,
  out: Float64Array,
  at: number,
): void {
  const returned = grid.lines > 1 ? share : 0;
  for (let j = 0; j < paid.length; j++) out[at + j] = values[offset + j] - returned * force[offset + j] - paid[j];
}

/** Follows a sweep, to take its derivatives. */
export interface AmericanWatcher {
  /** The legs have been spread, and w has its values at maturity. */
  atMaturity(w: HeldField): void;
  /** The legs have been spread for this step. */
  beforeStep(step: AmericanStep): void;
  /** A line of w has been solved, and `grid.implicit` still knows its edge. */
  afterLine(w: HeldField, line: number, paid: Float64Array): void;
}

/** @returns the option's excess over its exercise value today, before that is held at 0 */
export function sweepAmerican(grid: Grid, steps: readonly AmericanStep[], watcher?: AmericanWatcher): number {
  const { n, lines, implicit, legs, legValues } = grid;
  const w: HeldField = { ...grid.field(), force: grid.field().values };
  const paid = new Float64Array(n);
  legValues.spread(owedAtMaturity(legs), 1);
  for (let line = 0; line < lines; line++) positivePart(legValues.total(line, paid), w.values, line * n, 1);
  watcher?.atMaturity(w);

  for (const step of steps) {
    const { from, to, ratio, alpha, beta, isFree } = step;
    grid.outer.prepare(ratio);
    implicit.factor(alpha);
    // The yield is placed so that the implicit solve turns it into its value at the start of the step.
    legValues.spread(carry(legs, from, to), Math.sqrt(from), Math.sqrt(from) * (1 + alpha / 2));
    beginStep(grid, w, step);
    watcher?.beforeStep(step);
    const { values } = w;
    for (let line = 0, offset = 0; line < lines; line++, offset += n) {
      const { spare } = grid;
      if (line === 0 || legValues.active.length > 0) legValues.total(line, paid);
      rightSide(grid, w, step, offset, paid, spare, offset);
      if (isFree) implicit.solve(spare, values, offset);
      else implicit.solveAboveZero(spare, values, offset, paid, alpha + beta);
      if (!isFree && (lines > 1 || watcher)) implicit.force(spare, values, offset, w.force);
      watcher?.afterLine(w, line, paid);
    }
  }
  return grid.mean(w.values) - sum(carry(legs, 0, steps[steps.length - 1].from));
}
