// Amounts of the legs, spread over the nodes of a grid at one time.
import { PointWalk, type PointVisitor } from "../lognormal/growth.js";
import type { Floats } from "../simd/floats.js";
import type { OuterAxes } from "./outer.js";
import type { Workspace } from "./workspace.js";

/** The growth along the first axis is the workspace's, so all who read from one workspace must have spread at the same time. */
export class LegValues implements PointVisitor {
  /** The arguments of the last `spread`. */
  rootTime = 0;
  meshRootTime = 0;
  /** Whether any asset has an amount. Without dividends none pays a yield, and all lines are alike. */
  hasAssets = false;
  private cash = 0;
  /** onLines[line × assets + asset]: the amount at the line's first node. */
  private readonly onLines: Floats;
  private filled = 0;
  private ones?: Float64Array;
  private readonly walk: PointWalk;

  constructor(
    private readonly assets: number,
    private readonly workspace: Workspace,
    private readonly outer: OuterAxes,
  ) {
    this.onLines = workspace.loops.floats(assets * outer.lines);
    this.walk = new PointWalk(assets + 1);
  }

  spread(amounts: Float64Array, rootTime: number, meshRootTime = rootTime): void {
    const hadAssets = this.hasAssets;
    this.rootTime = rootTime;
    this.meshRootTime = meshRootTime;
    this.cash = amounts[this.assets];
    this.hasAssets = false;
    for (let i = 0; i < this.assets; i++) {
      if (amounts[i] === 0) continue;
      this.hasAssets = true;
      this.workspace.grow(i, meshRootTime);
    }
    this.filled = 0;
    if (this.hasAssets) this.walk.over(amounts, this.outer.at(rootTime), this);
    else if (hadAssets) this.onLines.fill(0);
  }

  /** Spreads 1 of every leg. */
  spreadUnits(rootTime: number, meshRootTime = rootTime): void {
    this.spread((this.ones ??= new Float64Array(this.assets + 1).fill(1)), rootTime, meshRootTime);
  }

  /** Takes the next line's amounts from the walk. */
  add(values: Float64Array): void {
    for (let i = 0; i < this.assets; i++) this.onLines[this.filled++] = values[i] * this.workspace.scales[i];
  }

  /** Writes the sum of the legs along a line. */
  total(line: number, out: Floats): Floats {
    if (!this.hasAssets) return out.fill(this.cash);
    this.workspace.loops.addRows(out, this.cash, this.workspace.growth, this.onLines, line * this.assets);
    return out;
  }

  /** An asset's amount at a line's first node. */
  amount(i: number, line: number): number {
    return this.onLines[line * this.assets + i];
  }

  /** Writes a multiple of one asset's leg along a line. */
  asset(i: number, line: number, times: number, out: Floats): Floats {
    const amount = times * this.amount(i, line);
    const { growth } = this.workspace;
    if (amount === 0) return out.fill(0);
    for (let j = 0, at = i * out.length; j < out.length; j++) out[j] = amount * growth[at + j];
    return out;
  }
}
