// A moment at which the holder chooses once: a Bermudan's date, the maturity, or the instant before an ex-time.
import type { Moment } from "../../models/lognormal-sum.js";
import type { Field, Grid } from "./grid.js";
import { positivePart } from "./kink.js";

export interface Decision {
  readonly at: Moment;
  /** The next moment of choice; nothing at maturity. */
  readonly until?: Moment;
  /** What each leg loses until then. At maturity that is all of it. */
  readonly paid: Float64Array;
  /** How much of a kink's correction applies. Nothing if waiting cannot lose, so that there is no kink. */
  readonly strength?: number;
}

export interface DecisionWatcher {
  /** `waiting` is what waiting is worth beyond exercise on this line. */
  atDecision(decision: Decision, line: number, waiting: Float64Array): void;
}

/** A kink's correction assumes diffusion over several nodes before the next kink is made, at the time `earlier`. */
export function strengthAt({ mesh }: Grid, time: number, earlier = 0): number {
  return -Math.expm1((-4 * Math.log(time / earlier)) / mesh.spacing ** 2);
}

/** Takes w back through a decision, to max(w − paid, 0). */
export function decide(grid: Grid, w: Field, decision: Decision, watcher?: DecisionWatcher): void {
  const { n, lines, legValues } = grid;
  const { waiting } = grid.workspace;
  const { at, paid, strength } = decision;
  legValues.spread(paid, Math.sqrt(at.time));
  for (let line = 0; line < lines; line++) {
    legValues.total(line, waiting);
    for (let j = 0; j < n; j++) waiting[j] = w.values[line * n + j] - waiting[j];
    if (strength === undefined) w.values.set(waiting, line * n);
    else positivePart(waiting, w.values, line * n, strength);
    watcher?.atDecision(decision, line, waiting);
  }
}
