// One anisotropic grid: a mesh along the first axis times a few nodes on each outer axis. The unknown is not the
// option's value but w, its excess over the linear exercise value. Then the obstacle is 0, w is exact where the holder
// exercises, and the legs enter only through the yield forgone by waiting and through the value at maturity.
import type { Index } from "../../grid/index-set.js";
import { forwards, type Legs } from "../../models/blackscholes.js";
import { forEachPoint } from "../lognormal/growth.js";
import { positivePart } from "./kink.js";
import { fillMeshGrowth, type Mesh, meshOf, type MeshSpec } from "./mesh.js";
import { ImplicitStep } from "./obstacle.js";
import { OuterAxes } from "./outer.js";

export class Grid {
  readonly mesh: Mesh;
  readonly outer: OuterAxes;
  readonly implicit: ImplicitStep;
  /** The nodes of one line. */
  readonly n: number;
  /** The values, line after line. */
  w: Float64Array;
  /** Room for as many. */
  spare: Float64Array;
  private readonly growth: Float64Array;
  private readonly line: Float64Array;

  constructor(
    readonly legs: Legs,
    mesh: MeshSpec,
    index: Index,
  ) {
    this.mesh = meshOf(mesh);
    this.outer = new OuterAxes(legs, index);
    this.implicit = new ImplicitStep(this.mesh);
    this.n = this.mesh.nodes.length;
    this.w = new Float64Array(this.n * this.outer.lines);
    this.spare = new Float64Array(this.w.length);
    this.growth = new Float64Array(this.n * legs.amounts.length);
    this.line = new Float64Array(this.n);
  }

  /** The yield that each leg pays between two times, in today's money. */
  carry(from: number, to: number): Float64Array {
    const { amounts, yields } = this.legs;
    return amounts.map((amount, i) => -amount * Math.exp(-yields[i] * from) * Math.expm1(-yields[i] * (to - from)));
  }

  /**
   * Visits each line with Σ amounts[i] × (the growth of leg i) at its nodes. The array passed is reused, and `visit`
   * may overwrite it.
   */
  forEachLine(
    amounts: Float64Array,
    rootTime: number,
    meshRootTime: number,
    visit: (line: Float64Array, offset: number) => void,
  ): void {
    const { n, growth, line, legs, outer } = this;
    const cash = amounts.length - 1;
    const active: number[] = [];
    for (let i = 0; i < cash; i++) if (amounts[i] !== 0) active.push(i);
    if (active.length === 0) {
      for (let offset = 0; offset < this.w.length; offset += n) visit(line.fill(amounts[cash]), offset);
      return;
    }
    fillMeshGrowth(growth, this.mesh, legs.axes[0], active, meshRootTime);
    let offset = 0;
    forEachPoint(amounts, outer.at(rootTime), (values) => {
      line.fill(values[cash]);
      for (let k = 0; k < active.length; k += 2) {
        const second = Math.min(k + 1, active.length - 1);
        const [a, b] = [values[active[k]], second > k ? values[active[second]] : 0];
        for (let j = 0, p = active[k] * n, q = active[second] * n; j < n; j++)
          line[j] += a * growth[p + j] + b * growth[q + j];
      }
      visit(line, offset);
      offset += n;
    });
  }

  /** Sets `w` to its values at maturity. `strength` is as for `positivePart`. */
  setTerminal(strength: number): void {
    const owed = forwards(this.legs).map((value) => -value);
    this.forEachLine(owed, 1, 1, (line, offset) => positivePart(line, this.w, offset, strength));
  }

  /** Steps `w` back along the outer axes, over which √t is multiplied by `ratio`. */
  stepOuter(ratio: number): void {
    this.outer.prepare(ratio);
    if (this.outer.step(this.w, this.spare) !== this.w) [this.w, this.spare] = [this.spare, this.w];
  }

  /** The mean of `w`, as seen from today. */
  mean(): number {
    const { n, w, mesh } = this;
    let total = 0;
    let offset = 0;
    forEachPoint(this.legs.amounts, this.outer.at(0), (_, weight) => {
      let along = 0;
      for (let j = 0; j < n; j++) along += mesh.weights[j] * w[offset + j];
      total += weight * along;
      offset += n;
    });
    return total;
  }
}
