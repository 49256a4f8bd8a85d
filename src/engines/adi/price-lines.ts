// The part of the operator that acts along the log price, which is the axis that lies contiguous in memory. On each
// line it is diffusion · ∂² + drift · ∂ + growth, with three numbers that depend on the other axes.
import { type Differences, priceDifferences } from "./differences.js";

export class PriceLines {
  readonly n: number;
  readonly differences: Differences;
  readonly diffusion: Float64Array;
  readonly drift: Float64Array;
  readonly growth: Float64Array;
  /** Elimination leaves xᵢ = yᵢ + ahead[i] x(next), where yᵢ = scale[i] rᵢ + behind[i] y(previous). */
  private readonly scale: Float64Array;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;

  /** The node that elimination starts from. */
  private readonly first: number;

  /**
   * @param held the node of each line whose value never changes, or −1
   * @param way the direction of elimination, towards the end where the option is in the money
   */
  constructor(
    nodes: Float64Array,
    readonly lines: number,
    readonly held: number,
    readonly way: 1 | -1,
  ) {
    this.n = nodes.length;
    this.first = way > 0 ? 0 : this.n - 1;
    this.differences = priceDifferences(nodes);
    [this.diffusion, this.drift, this.growth] = [0, 1, 2].map(() => new Float64Array(lines));
    [this.scale, this.behind, this.ahead] = [0, 1, 2].map(() => new Float64Array(lines * this.n));
  }

  /** out += (times · A + plus) u on one line. */
  apply(line: number, u: Float64Array, times: number, plus: number, out: Float64Array): void {
    const { down: down1, up: up1 } = this.differences.first;
    const { down: down2, up: up2 } = this.differences.second;
    const a = times * this.diffusion[line];
    const b = times * this.drift[line];
    const c = times * this.growth[line] + plus;
    const last = this.n - 1;
    let i = line * this.n;
    let here = u[i];
    let fall = 0;
    for (let j = 0; j < last; j++, i++) {
      const next = u[i + 1];
      const rise = next - here;
      out[i] += (a * up2[j] + b * up1[j]) * rise - (a * down2[j] + b * down1[j]) * fall + c * here;
      fall = rise;
      here = next;
    }
    out[i] += c * here - (a * down2[last] + b * down1[last]) * fall;
  }

  /**
   * Factors I − αA. Here and below two lines go together, as each alone would wait on its own last result.
   *
   * @param damping for `keepAbove`: how much of ∂² − ∂ to add on each line. A is then also taken upwind where a weight
   *   would be negative. Both change only how the increments are damped, by a term of second order.
   */
  factor(alpha: number, damping?: Float64Array): void {
    const { n, lines, held, scale, behind, ahead, diffusion, drift, growth, first, way } = this;
    const [back, forth] = way > 0 ? (["down", "up"] as const) : (["up", "down"] as const);
    const { [back]: back1, [forth]: forth1 } = this.differences.first;
    const { [back]: back2, [forth]: forth2 } = this.differences.second;
    for (let p = 0; p < lines; p += 2) {
      const q = Math.min(p + 1, lines - 1);
      const moreP = damping?.[p] ?? 0, moreQ = damping?.[q] ?? 0; // prettier-ignore
      const aP = alpha * (diffusion[p] + moreP), bP = alpha * (drift[p] - moreP), cP = 1 - alpha * growth[p]; // prettier-ignore
      const aQ = alpha * (diffusion[q] + moreQ), bQ = alpha * (drift[q] - moreQ), cQ = 1 - alpha * growth[q]; // prettier-ignore
      for (let m = 0, j = first, aheadP = 0, aheadQ = 0; m < n; m++, j += way) {
        const i = p * n + j, k = q * n + j, free = j === held ? 0 : 1; // prettier-ignore
        let backP = aP * back2[j] + bP * back1[j], forthP = aP * forth2[j] + bP * forth1[j]; // prettier-ignore
        let backQ = aQ * back2[j] + bQ * back1[j], forthQ = aQ * forth2[j] + bQ * forth1[j]; // prettier-ignore
        if (damping && (backP < 0 || forthP < 0 || backQ < 0 || forthQ < 0) && m > 0 && m < n - 1) {
          const lackP = Math.min(0, backP, forthP), lackQ = Math.min(0, backQ, forthQ); // prettier-ignore
          backP -= lackP;
          forthP -= lackP;
          backQ -= lackQ;
          forthQ -= lackQ;
        }
        const scaleP = (scale[i] = free / (free * (forthP + backP * (1 - aheadP)) + cP));
        const scaleQ = (scale[k] = free / (free * (forthQ + backQ * (1 - aheadQ)) + cQ));
        behind[i] = backP * scaleP;
        behind[k] = backQ * scaleQ;
        ahead[i] = aheadP = forthP * scaleP;
        ahead[k] = aheadQ = forthQ * scaleQ;
      }
    }
  }

  private eliminate(r: Float64Array, y: Float64Array): void {
    const { n, lines, scale, behind, first, way } = this;
    for (let p = 0; p < lines; p += 2) {
      const gap = p + 1 < lines ? n : 0;
      for (let m = 0, i = p * n + first, one = 0, other = 0; m < n; m++, i += way) {
        one = scale[i] * r[i] + behind[i] * one;
        other = scale[i + gap] * r[i + gap] + behind[i + gap] * other;
        y[i] = one;
        y[i + gap] = other;
      }
    }
  }

  /** Solves (I − αA) x = r on every line. `x` may be `r`. */
  solve(r: Float64Array, x: Float64Array): void {
    const { n, lines, ahead, first, way } = this;
    this.eliminate(r, x);
    for (let p = 0; p < lines; p += 2) {
      const gap = p + 1 < lines ? n : 0;
      for (let m = 0, i = p * n + n - 1 - first, one = 0, other = 0; m < n; m++, i -= way) {
        one = x[i] + ahead[i] * one;
        other = x[i + gap] + ahead[i + gap] * other;
        x[i] = one;
        x[i + gap] = other;
      }
    }
  }

  /**
   * Changes the push, and x by (I − αA)⁻¹ of that change, to the least push that keeps u + x above the obstacle. This is
   * Brennan and Schwartz's (1977) sweep, which is exact where the nodes pushed form one run from the end of the line.
   * Negative rates can put a second boundary beyond them, and there it is a plain projection.
   */
  keepAbove(x: Float64Array, u: Float64Array, obstacle: Float64Array, push: Float64Array): void {
    const { n, lines, held, scale, behind, ahead, first, way } = this;
    this.eliminate(push, push);
    for (let line = 0; line < lines; line++) {
      for (let m = 0, j = n - 1 - first, change = 0, passed = 0; m < n; m++, j -= way) {
        const i = line * n + j;
        change = ahead[i] * change - push[i];
        const lift = obstacle[j] - u[i] - x[i] - change;
        if (lift > 0 && j !== held) {
          change += lift;
          // Elimination would have passed this lift on to the node before, which so needs less of a push.
          if (passed > 0) push[i + way] = Math.max(0, push[i + way] - passed * lift);
          const stiffness = 1 / scale[i];
          push[i] = stiffness * lift;
          passed = stiffness * behind[i];
        } else {
          push[i] = passed = 0;
        }
        x[i] += change;
      }
    }
  }
}
