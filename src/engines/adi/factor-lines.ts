// The part of the operator that acts along one further axis: a variance, a short rate, or another asset. All its lines
// have one matrix, so they are solved together, a contiguous row of the grid at a time. The matrix is tridiagonal but for
// one more entry in its first and its last row, from a factor's one-sided differences.
import type { Floats } from "../simd/floats.js";
import { type Differences, factorDifferences } from "./differences.js";
import type { Loops } from "./loops.js";
import { todayIndex } from "./readout.js";

/** The share of the nodes at each open end over which the differences turn upwind. */
const FADING = 0.3;

export class FactorLines {
  readonly n: number;
  readonly differences: Differences;
  /** The weights of each node's neighbours, in the sense of `factorDifferences`. */
  readonly down: Floats;
  readonly up: Floats;
  /** As in `PriceLines`. */
  readonly scale: Floats;
  readonly behind: Floats;
  readonly ahead: Floats;
  /** The weights of x₂ in x₀, and of yₙ₋₃ in yₙ₋₁. */
  farAhead = 0;
  farBehind = 0;
  /** The end whose value never changes, or −1. */
  held = -1;

  /** @param stride the distance in memory from one node to the next */
  constructor(
    private readonly loops: Loops,
    private readonly nodes: Float64Array,
    readonly stride: number,
    differencesOf = factorDifferences,
  ) {
    this.n = nodes.length;
    this.differences = differencesOf(nodes, loops);
    [this.down, this.up, this.scale, this.behind, this.ahead] = [0, 1, 2, 3, 4].map(() => loops.floats(this.n));
  }

  /** For an asset's axis. See `PriceLines`. */
  setPriceCoefficients(diffusion: number, drift: number): void {
    const { first, second } = this.differences;
    for (let j = 0; j < this.n; j++) {
      this.down[j] = diffusion * second.down[j] + drift * first.down[j];
      this.up[j] = diffusion * second.up[j] + drift * first.up[j];
    }
  }

  /**
   * A drift that leaves the domain is dropped: it would need a boundary value, and nothing that far out counts.
   *
   * Where the drift outweighs the diffusion, central differences would carry a sawtooth from an end to today's value.
   * Near an open end they therefore fade into upwind differences, whose own error flows out of the domain.
   */
  setCoefficients(diffusion: Float64Array, drift: Float64Array, isDegenerateBelow: boolean): void {
    const { nodes } = this;
    const { first, second } = this.differences;
    const last = this.n - 1;
    const today = todayIndex(nodes);
    const fading = (distance: number, room: number) => Math.max(0, 1 - distance / Math.min(room, FADING * last)) ** 2;
    for (let j = 0; j <= last; j++) {
      const inward = j === 0 ? Math.max(0, drift[j]) : j === last ? Math.min(0, drift[j]) : drift[j];
      let spread = diffusion[j];
      if (j > 0 && j < last && j !== today && !(isDegenerateBelow && j < today)) {
        const lacking = Math.max(0, (Math.abs(inward) * (nodes[j + 1] - nodes[j - 1])) / 4 - spread);
        spread += lacking * (j < today ? fading(j, today) : fading(last - j, last - today));
      }
      this.down[j] = spread * second.down[j] + inward * first.down[j];
      this.up[j] = spread * second.up[j] + inward * first.up[j];
    }
  }

  /** Factors I − αA. */
  factor(alpha: number): void {
    const { down, up, scale, behind, ahead } = this;
    const last = this.n - 1;
    scale[0] = Number(this.held !== 0) / (1 + alpha * (down[0] + up[0]));
    ahead[0] = alpha * up[0] * scale[0];
    this.farAhead = alpha * down[0] * scale[0];
    for (let j = 1; j <= last; j++) {
      const below = alpha * (j === last ? down[j] + up[j] * ahead[j - 2] : down[j]);
      scale[j] = Number(this.held !== j) / (1 + alpha * (down[j] + up[j]) - below * ahead[j - 1]);
      behind[j] = below * scale[j];
      ahead[j] = (alpha * up[j] + (j === 1 ? below * this.farAhead : 0)) * scale[j];
    }
    this.farBehind = ahead[last];
  }

  /**
   * Solves (I − αA) x = r on every line, where `x` holds r.
   * @param stride in `x`, if that does not cover the whole grid
   */
  solve(x: Floats, stride = this.stride): void {
    this.loops.solveFactor(this, x, stride);
  }
}
