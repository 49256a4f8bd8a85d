// Mixed differences on the seven points along a diagonal, in place of four corners. They differ by the product of the two
// axes' second differences, which is O(h²). Under a strong correlation ρ a value bends sharply across the diagonal, and
// there the error on four corners is 1/(1 − |ρ|) times that on seven points, if the cells are alike in deviations.
//
// At any one node only one pair of axes may have it. With three, the finest modes would grow once ρ passes ½.
import { type Floats, floatsOf } from "../simd/floats.js";
import type { Bend, Loops } from "./loops.js";

/** Two assets' axes, and +1 for the diagonal along which both rise or −1 for the other. */
export interface Diagonal {
  readonly axes: readonly [number, number];
  readonly side: 1 | -1;
}

export class DiagonalStencil {
  /** Of each asset with those after it, a year. The operator sets them. */
  readonly covariances: readonly Float64Array[];
  /** For each axis. The product of the weights of a node's neighbours is 1. */
  private readonly bends: readonly Bend[];
  private readonly bent: Floats;
  /** For each of several diagonals, 1 at the nodes that have it and 0 at the others. */
  private readonly masks?: readonly Floats[];

  /**
   * @param across see `Differences`
   * @param idle if there are several diagonals, the axis at each node that is in none of its own
   */
  constructor(
    private readonly loops: Loops,
    nodes: readonly Float64Array[],
    across: readonly Floats[],
    private readonly diagonals: readonly Diagonal[],
    idle?: Uint8Array,
  ) {
    this.covariances = nodes.map(() => new Float64Array(nodes.length));
    let size = 1;
    this.bends = nodes.map((x, axis) => {
      const ratio = (j: number) => -Math.expm1(x[j - 1] - x[j]) / Math.expm1(x[j + 1] - x[j]);
      const up = floatsOf(loops, x.map((_, j) => (j > 0 && j < x.length - 1 ? Math.sqrt(ratio(j)) : 0))); // prettier-ignore
      const down = floatsOf(loops, up.map((weight) => weight && 1 / weight)); // prettier-ignore
      return { up, down, across: across[axis], stride: (size *= x.length) / x.length };
    });
    this.bent = loops.floats(size);
    if (!idle || diagonals.length === 1) return;
    this.masks = diagonals.map(({ axes: [i, j] }) => floatsOf(loops, idle.map((axis) => Number(axis === 3 - i - j)))); // prettier-ignore
  }

  /** Adds to `out` a multiple of what the seven points add to the four corners. */
  apply(u: Floats, times: number, out: Floats): void {
    const { loops, bends, bent } = this;
    this.diagonals.forEach(({ axes: [i, j], side }, k) => {
      loops.addBend(bends[j], u, side * this.covariances[i][j], bent.fill(0));
      loops.addBend(bends[i], bent, times, out, this.masks?.[k]);
    });
  }
}
