// The part of the operator that acts along the log price, which is the axis that lies contiguous in memory. On each
// line it is diffusion · ∂² + drift · ∂ + growth, with three numbers that depend on the other axes.
import { type Differences, priceDifferences } from "./differences.js";

export class PriceLines {
  readonly n: number;
  readonly differences: Differences;
  readonly diffusion: Float64Array;
  readonly drift: Float64Array;
  readonly growth: Float64Array;
  /** Eliminating upwards leaves xᵢ = yᵢ + ahead[i] xᵢ₊₁, where yᵢ = scale[i] rᵢ + behind[i] yᵢ₋₁. */
  private readonly scale: Float64Array;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;

  /** @param held the node of each line whose value never changes, or −1 */
  constructor(
    nodes: Float64Array,
    readonly lines: number,
    readonly held: number,
  ) {
    this.n = nodes.length;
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

  /** Factors I − αA. Here and in `solve` two lines go together, as each alone would wait on its own last result. */
  factor(alpha: number): void {
    const { n, lines, held, scale, behind, ahead, diffusion, drift, growth } = this;
    const { down: down1, up: up1 } = this.differences.first;
    const { down: down2, up: up2 } = this.differences.second;
    for (let p = 0; p < lines; p += 2) {
      const q = Math.min(p + 1, lines - 1);
      const aP = alpha * diffusion[p], bP = alpha * drift[p], cP = 1 - alpha * growth[p]; // prettier-ignore
      const aQ = alpha * diffusion[q], bQ = alpha * drift[q], cQ = 1 - alpha * growth[q]; // prettier-ignore
      for (let j = 0, i = p * n, k = q * n, aheadP = 0, aheadQ = 0; j < n; j++, i++, k++) {
        const free = j === held ? 0 : 1;
        const downP = aP * down2[j] + bP * down1[j], upP = aP * up2[j] + bP * up1[j]; // prettier-ignore
        const downQ = aQ * down2[j] + bQ * down1[j], upQ = aQ * up2[j] + bQ * up1[j]; // prettier-ignore
        const scaleP = (scale[i] = free / (free * (upP + downP * (1 - aheadP)) + cP));
        const scaleQ = (scale[k] = free / (free * (upQ + downQ * (1 - aheadQ)) + cQ));
        behind[i] = downP * scaleP;
        behind[k] = downQ * scaleQ;
        ahead[i] = aheadP = upP * scaleP;
        ahead[k] = aheadQ = upQ * scaleQ;
      }
    }
  }

  /** Solves (I − αA) x = r on every line. `x` may be `r`. */
  solve(r: Float64Array, x: Float64Array): void {
    const { n, lines, scale, behind, ahead } = this;
    for (let p = 0; p < lines; p += 2) {
      const start = p * n;
      const gap = p + 1 < lines ? n : 0;
      let y = 0;
      let z = 0;
      for (let i = start, k = start + gap; i < start + n; i++, k++) {
        y = scale[i] * r[i] + behind[i] * y;
        z = scale[k] * r[k] + behind[k] * z;
        x[i] = y;
        x[k] = z;
      }
      for (let i = start + n - 2, k = i + gap; i >= start; i--, k--) {
        y = x[i] + ahead[i] * y;
        z = x[k] + ahead[k] * z;
        x[i] = y;
        x[k] = z;
      }
    }
  }
}
