// Amounts of the legs, spread over the nodes of a grid at one time.
import type { Legs } from "../../models/blackscholes.js";
import { PointWalk } from "../lognormal/growth.js";
import type { Mesh } from "./mesh.js";
import type { OuterAxes } from "./outer.js";

export class LegValues {
  /** The arguments of the last `spread`. */
  rootTime = 0;
  meshRootTime = 0;
  /** The assets whose amounts are not 0. Without dividends no asset pays a yield, and a step skips them all. */
  active: number[] = [];
  private cash = 0;
  /** growth[leg × nodes + node] along the first axis, with a mean of exactly 1. */
  private readonly growth: Float64Array;
  /** onLines[line × legs + leg]: the amount times its growth along the outer axes. */
  private readonly onLines: Float64Array;
  private readonly walk: PointWalk;

  constructor(
    private readonly legs: Legs,
    private readonly mesh: Mesh,
    private readonly outer: OuterAxes,
  ) {
    this.growth = new Float64Array(legs.amounts.length * mesh.nodes.length);
    this.onLines = new Float64Array(legs.amounts.length * outer.lines);
    this.walk = new PointWalk(legs.amounts.length);
  }

  spread(amounts: Float64Array, rootTime: number, meshRootTime = rootTime): void {
    const { growth, onLines } = this;
    const { weights, spacing } = this.mesh;
    const n = weights.length;
    this.rootTime = rootTime;
    this.meshRootTime = meshRootTime;
    this.cash = amounts[amounts.length - 1];
    this.active = [];
    for (let i = 0; i < amounts.length - 1; i++) {
      if (amounts[i] === 0) continue;
      this.active.push(i);
      const ratio = Math.exp(this.legs.axes[0][i] * meshRootTime * spacing);
      let mean = 0;
      for (let j = 0, value = 1; j < n; j++, value *= ratio) mean += weights[j] * (growth[i * n + j] = value);
      for (let j = 0, scale = 1 / mean; j < n; j++) growth[i * n + j] *= scale;
    }
    if (this.active.length === 0) return;
    let line = 0;
    this.walk.over(amounts, this.outer.at(rootTime), { add: (values) => onLines.set(values, amounts.length * line++) });
  }

  /** Writes the sum of the legs along a line. */
  total(line: number, out: Float64Array): Float64Array {
    const { active, growth, onLines } = this;
    const [n, first] = [out.length, line * this.legs.amounts.length];
    out.fill(this.cash);
    for (let k = 0; k < active.length; k += 2) {
      const other = Math.min(k + 1, active.length - 1);
      const a = onLines[first + active[k]];
      const b = other > k ? onLines[first + active[other]] : 0;
      for (let j = 0, p = active[k] * n, q = active[other] * n; j < n; j++)
        out[j] += a * growth[p + j] + b * growth[q + j];
    }
    return out;
  }

  /** Writes one asset's leg along a line. */
  asset(i: number, line: number, out: Float64Array): Float64Array {
    if (!this.active.includes(i)) return out.fill(0);
    const amount = this.onLines[line * this.legs.amounts.length + i];
    for (let j = 0, at = i * out.length; j < out.length; j++) out[j] = amount * this.growth[at + j];
    return out;
  }
}
