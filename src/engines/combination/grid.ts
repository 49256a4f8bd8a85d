// One anisotropic grid: a mesh along the first axis times a few nodes on each outer axis. The unknown is not the
// option's value but w, its excess over the linear exercise value. Then the obstacle is 0, w is exact where the holder
// exercises, and the legs enter only through the yield forgone by waiting and through the value at maturity.
import type { Index } from "../../methods/index-set.js";
import type { LognormalSum } from "../../models/lognormal-sum.js";
import type { Floats } from "../simd/floats.js";
import { LegValues } from "./leg-values.js";
import type { Mesh } from "./mesh.js";
import type { ImplicitStep } from "./obstacle.js";
import { OuterAxes } from "./outer.js";
import type { Workspace } from "./workspace.js";

/** A function on a grid, line after line. Steps replace its array. */
export interface Field {
  values: Floats;
}

export class Grid {
  readonly mesh: Mesh;
  readonly outer: OuterAxes;
  readonly implicit: ImplicitStep;
  readonly legValues: LegValues;
  /** The nodes of one line. */
  readonly n: number;
  readonly lines: number;
  /** Room for a field. Any step may overwrite it. */
  spare: Floats;

  constructor(
    readonly legs: LognormalSum,
    readonly workspace: Workspace,
    index: Index,
  ) {
    ({ mesh: this.mesh, implicit: this.implicit } = workspace);
    this.outer = new OuterAxes(legs, index, workspace);
    this.legValues = new LegValues(legs.amounts.length - 1, workspace, this.outer);
    this.n = this.mesh.nodes.length;
    this.lines = this.outer.lines;
    this.spare = this.field().values;
  }

  field(): Field {
    return { values: this.workspace.loops.floats(this.n * this.lines) };
  }

  /** Takes a step back along the outer axes, over which √t is multiplied by `ratio`. */
  stepOuter(field: Field, ratio: number): void {
    const stepped = this.outer.step(ratio, field.values, this.spare);
    if (stepped === field.values) return;
    this.spare = field.values;
    field.values = stepped;
  }

  /** The mean over the grid as seen from today, or the sum with other weights along the first axis. */
  mean(values: Float64Array, along = this.mesh.weights): number {
    const { n, outer } = this;
    let total = 0;
    for (let line = 0; line < this.lines; line++) {
      let onLine = 0;
      for (let j = 0, at = line * n; j < n; j++) onLine += along[j] * values[at + j];
      total += outer.weights[line] * onLine;
    }
    return total;
  }
}
