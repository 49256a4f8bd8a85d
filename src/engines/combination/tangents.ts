// First derivatives of a sweep at every node, which show the direction of its kinks and of its exercise boundary. Each
// is a field that obeys the sweep's own equations, linearised, with the derivative of the legs as its source.
import type { Moment } from "../../models/lognormal-sum.js";
import { directionsOf, forwardsInDirections } from "../lognormal/stop-totals.js";
import type { Floats } from "../simd/floats.js";
import type { ConstrainedField } from "./american.js";
import type { Decision } from "./decision.js";
import type { Grid } from "./grid.js";
import { findKinks, type Kink, valueAt, wherePositive } from "./kink.js";
import { LegValues } from "./leg-values.js";

/** A kink with the derivatives of the worth of waiting there. */
export interface DateKink {
  readonly line: number;
  readonly kink: Kink;
  readonly gradient: Float64Array;
}

export interface RecordedDecision {
  readonly decision: Decision;
  /** For each line, what waiting is worth beyond exercise. */
  readonly waiting: Float64Array[];
  readonly kinks: DateKink[];
}

export class Tangents {
  /** One for each of `directionsOf`. */
  readonly fields: ConstrainedField[];
  private readonly legOf: readonly number[];
  private readonly units: LegValues;
  private readonly source: Floats;
  private amounts: number[] = [];

  constructor(private readonly grid: Grid) {
    this.legOf = directionsOf(grid.legs);
    this.fields = this.legOf.map(() => ({ ...grid.field(), force: grid.field().values }));
    this.units = new LegValues(grid.legs.amounts.length - 1, grid.workspace, grid.outer);
    this.source = grid.workspace.line();
  }

  /** Follows the grid's spreading of what the legs lose between two moments, or of all that they are worth at one. */
  spread(from: Moment, to?: Moment): void {
    const { legs, legValues } = this.grid;
    this.amounts = forwardsInDirections(legs, from);
    if (to) forwardsInDirections(legs, to).forEach((later, k) => (this.amounts[k] -= later));
    if (this.amounts.some(Boolean)) this.units.spreadUnits(legValues.rootTime, legValues.meshRootTime);
  }

  /** The derivative of the spread legs along a line. The array is reused. */
  sourceOf(field: number, line: number): Floats {
    return this.units.asset(this.legOf[field], line, this.amounts[field], this.source);
  }

  /** Passes the fields on one line through a decision, and records that. */
  decide({ decision, waiting: lines, kinks }: RecordedDecision, line: number, waiting: Float64Array): void {
    const { at, until, strength } = decision;
    if (line === 0) this.spread(at, until);
    const offset = line * waiting.length;
    const found = strength === undefined ? [] : findKinks(waiting);
    const own = found.map((kink) => ({ line, kink, gradient: new Float64Array(this.fields.length) }));
    this.fields.forEach(({ values }, field) => {
      const change = this.sourceOf(field, line);
      for (let j = 0; j < change.length; j++) change[j] = values[offset + j] - change[j];
      for (const { kink, gradient } of own) gradient[field] = valueAt(kink, change);
      if (strength === undefined) values.set(change, offset);
      else wherePositive(waiting, change, values, offset, strength);
    });
    lines.push(waiting.slice());
    kinks.push(...own);
  }
}
