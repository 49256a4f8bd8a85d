// One anisotropic grid: a mesh along the first axis times a few nodes on each outer axis. The unknown is not the
// option's value but w, its excess over the linear exercise value. Then the obstacle is 0, w is exact where the holder
// exercises, and the legs enter only through the yield forgone by waiting and through the value at maturity.
import type { Index } from "../../grid/index-set.js";
import { attached } from "../../math/remembered.js";
import type { Legs } from "../../models/blackscholes.js";
import { LegValues } from "./leg-values.js";
import { type Mesh, meshOf, type MeshSpec } from "./mesh.js";
import { ImplicitStep } from "./obstacle.js";
import { OuterAxes } from "./outer.js";

/** A function on a grid, line after line. Steps replace its array. */
export interface Field {
  values: Float64Array;
}

/** The jobs of a stage share one specification, and so one mesh and one scratch space. */
const firstAxisOf = attached((spec: MeshSpec) => {
  const mesh = meshOf(spec);
  return { mesh, implicit: new ImplicitStep(mesh) };
});

export class Grid {
  readonly mesh: Mesh;
  readonly outer: OuterAxes;
  readonly implicit: ImplicitStep;
  readonly legValues: LegValues;
  /** The nodes of one line. */
  readonly n: number;
  readonly lines: number;
  /** Room for a field. Any step may overwrite it. */
  spare: Float64Array;

  constructor(
    readonly legs: Legs,
    mesh: MeshSpec,
    index: Index,
  ) {
    ({ mesh: this.mesh, implicit: this.implicit } = firstAxisOf(mesh));
    this.outer = new OuterAxes(legs, index);
    this.legValues = new LegValues(legs, this.mesh, this.outer);
    this.n = this.mesh.nodes.length;
    this.lines = this.outer.lines;
    this.spare = new Float64Array(this.n * this.lines);
  }

  field(): Field {
    return { values: new Float64Array(this.n * this.lines) };
  }

  /** Takes the step along the outer axes that `outer` has been prepared for. */
  stepOuter(field: Field): void {
    if (this.outer.step(field.values, this.spare) !== field.values)
      [field.values, this.spare] = [this.spare, field.values];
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
