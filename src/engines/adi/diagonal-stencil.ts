// Mixed differences on the seven points along a diagonal, in place of four corners. They differ by the product of the two
// axes' second differences, which is O(h²). Under a strong correlation ρ a value bends sharply across the diagonal, and
// there the error on four corners is 1/(1 − |ρ|) times that on seven points, if the cells are alike in deviations.
//
// At any one node only one pair of axes may have it. With three, the finest modes would grow once ρ passes ½.

/** Two assets' axes, and +1 for the diagonal along which both rise or −1 for the other. */
export interface Diagonal {
  readonly axes: readonly [number, number];
  readonly side: 1 | -1;
}

export class DiagonalStencil {
  /** Of each asset with those after it, a year. The operator sets them. */
  readonly covariances: readonly Float64Array[];
  /** For each axis and node, the weights of its neighbours in a second difference whose product is 1. */
  private readonly bends: readonly { down: Float64Array; up: Float64Array; stride: number }[];
  private readonly bent: Float64Array;

  /**
   * @param across see `Differences`
   * @param idle if there are several diagonals, the axis at each node that is in none of its own
   */
  constructor(
    nodes: readonly Float64Array[],
    private readonly across: readonly Float64Array[],
    private readonly diagonals: readonly Diagonal[],
    private readonly idle?: Uint8Array,
  ) {
    this.covariances = nodes.map(() => new Float64Array(nodes.length));
    let size = 1;
    this.bends = nodes.map((x) => {
      const ratio = (j: number) => -Math.expm1(x[j - 1] - x[j]) / Math.expm1(x[j + 1] - x[j]);
      const up = x.map((_, j) => (j > 0 && j < x.length - 1 ? Math.sqrt(ratio(j)) : 0));
      return { up, down: up.map((weight) => weight && 1 / weight), stride: (size *= x.length) / x.length };
    });
    this.bent = new Float64Array(size);
  }

  /** out += times · across · (second difference of u) along an axis, at the nodes that leave `other` idle, if given. */
  private addBend(axis: number, u: Float64Array, times: number, out: Float64Array, other?: number): void {
    const { down, up, stride } = this.bends[axis];
    const across = this.across[axis];
    const idle = other === undefined ? undefined : this.idle;
    const n = up.length;
    for (let start = 0; start < u.length; start += n * stride) {
      for (let j = 1, i = start + stride; j < n - 1; j++) {
        const below = times * across[j] * down[j];
        const above = times * across[j] * up[j];
        for (const end = i + stride; i < end; i++) {
          if (!idle || idle[i] === other) out[i] += below * (u[i - stride] - u[i]) + above * (u[i + stride] - u[i]);
        }
      }
    }
  }

  /** Adds to `out` a multiple of what the seven points add to the four corners. */
  apply(u: Float64Array, times: number, out: Float64Array): void {
    for (const { axes, side } of this.diagonals) {
      const [i, j] = axes;
      this.addBend(j, u, side * this.covariances[i][j], this.bent.fill(0));
      this.addBend(i, this.bent, times, out, 3 - i - j);
    }
  }
}
