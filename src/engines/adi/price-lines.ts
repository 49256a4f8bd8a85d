// The part of the operator that acts along the log price, which is the axis that lies contiguous in memory. On each
// line it is diffusion · (∂² − ∂) + drift · ∂ + growth, with three numbers that depend on the other axes.
import type { Floats } from "../simd/floats.js";
import { type Differences, priceDifferences } from "./differences.js";
import type { Loops } from "./loops.js";

/** The weights of the neighbour on one side, in the first and the second derivative. */
interface Side {
  readonly first: Floats;
  readonly second: Floats;
}

export class PriceLines {
  readonly n: number;
  readonly differences: Differences;
  readonly diffusion: Floats;
  readonly drift: Floats;
  readonly growth: Floats;
  /** Elimination leaves xᵢ = yᵢ + ahead[i] x(next), where yᵢ = scale[i] rᵢ + behind[i] y(previous). */
  readonly scale: Floats;
  readonly behind: Floats;
  readonly ahead: Floats;
  /** The node that elimination starts from. */
  readonly first: number;
  /** The sides that it comes from and goes to. */
  readonly back: Side;
  readonly forth: Side;

  /**
   * @param held the node of each line whose value never changes, or −1
   * @param way the direction of elimination, towards the end where the option is in the money
   * @param matrices 1 if all the lines have the same coefficients
   */
  constructor(
    private readonly loops: Loops,
    nodes: Float64Array,
    readonly lines: number,
    readonly held: number,
    readonly way: 1 | -1,
    readonly matrices = lines,
  ) {
    this.n = nodes.length;
    this.first = way > 0 ? 0 : this.n - 1;
    this.differences = priceDifferences(nodes, loops);
    const { first, second } = this.differences;
    const [down, up] = (["down", "up"] as const).map((side) => ({ first: first[side], second: second[side] }));
    [this.back, this.forth] = way > 0 ? [down, up] : [up, down];
    [this.diffusion, this.drift, this.growth] = [0, 1, 2].map(() => loops.floats(lines));
    // The SIMD loops keep these by pairs of lines.
    [this.scale, this.behind, this.ahead] = [0, 1, 2].map(() => loops.floats((matrices + (matrices % 2)) * this.n));
  }

  /**
   * Factors I − αA.
   *
   * @param damping for `brennanSchwartz`: how much of ∂² − ∂ to add on each line. A is then also taken upwind where a weight
   *   would be negative. Both change only how the increments are damped, by a term of second order.
   */
  factor(alpha: number, damping?: Floats): void {
    this.loops.factorPrice(this, alpha, damping);
  }

  /** Solves (I − αA) x = r on every line. `x` may be `r`. */
  solve(r: Floats, x: Floats): void {
    this.loops.eliminatePrice(this, r, x);
    this.loops.substitutePrice(this, x);
  }

  /**
   * Changes the force, and x by (I − αA)⁻¹ of that change, to the least force that keeps u + x above the obstacle. This is
   * Brennan and Schwartz's (1977) sweep, which is exact where the nodes held form one run from the end of the line.
   * Negative rates can put a second boundary beyond them, and there it is a plain projection.
   */
  brennanSchwartz(x: Floats, u: Floats, obstacle: Floats, force: Floats): void {
    this.loops.eliminatePrice(this, force, force);
    this.loops.substituteAbove(this, x, u, obstacle, force);
  }
}
