// One implicit step along the first axis: (I − αL) w = r, freely or subject to w ≥ 0.
import type { Mesh } from "./mesh.js";

/** Factored once for a step, then applied to every line of the grid. */
export class ImplicitStep {
  private readonly n: number;
  /** Eliminating upwards leaves wⱼ = yⱼ + ahead[j] wⱼ₊₁, where yⱼ = scale[j] rⱼ + behind[j] yⱼ₋₁. */
  private readonly scale: Float64Array;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;
  private readonly forward: Float64Array;
  private readonly coupling: Float64Array;
  private readonly held: Uint8Array;
  private alpha = 0;
  /** The last free node of the line last solved, the obstacle's force on it, and that force's derivatives. */
  edge = 0;
  private edgeForce = 0;
  /** By minus the node's value. */
  edgeStiffness = 0;
  /** By the node's carry. */
  edgeRelief = 0;

  constructor(private readonly mesh: Mesh) {
    const n = (this.n = mesh.nodes.length);
    this.scale = new Float64Array(n);
    this.behind = new Float64Array(n);
    this.ahead = new Float64Array(n);
    this.forward = new Float64Array(n);
    this.coupling = new Float64Array(n);
    this.held = new Uint8Array(n);
  }

  factor(alpha: number): void {
    const { n, scale, behind, ahead } = this;
    const { down, up } = this.mesh;
    this.alpha = alpha;
    for (let j = 0, previous = 0; j < n; j++) {
      scale[j] = 1 / (1 + alpha * (up[j] + down[j] * (1 - previous)));
      behind[j] = alpha * down[j] * scale[j];
      previous = ahead[j] = alpha * up[j] * scale[j];
    }
  }

  private eliminate(r: Float64Array, offset: number): void {
    const { n, scale, behind, forward } = this;
    for (let j = 0, y = 0; j < n; j++) forward[j] = y = scale[j] * r[offset + j] + behind[j] * y;
  }

  /** Solves the line that starts at `offset`. `w` may be `r`. */
  solve(r: Float64Array, w: Float64Array, offset: number): void {
    const { n, ahead, forward } = this;
    this.eliminate(r, offset);
    for (let j = n - 1, value = 0; j >= 0; j--) w[offset + j] = value = forward[j] + ahead[j] * value;
  }

  /**
   * Solves the line subject to w ≥ 0, by Brennan and Schwartz's (1977) sweep. That is exact only if the nodes held at
   * zero form one run at the upper end. Negative rates and spreads can break this, and then policy iteration mends it.
   *
   * @param carry what each node pays for waiting over the step, which is the obstacle's whole force there
   * @param span α + β of the step
   */
  solveAboveZero(r: Float64Array, w: Float64Array, offset: number, carry: Float64Array, span: number): void {
    const { n, ahead, scale, forward } = this;
    this.eliminate(r, offset);
    let j = n - 1;
    while (j >= 0 && forward[j] + (carry[j] > 0 ? (scale[j] * carry[j]) / 2 : 0) <= 0) w[offset + j--] = 0;
    this.edgeForce = this.edgeStiffness = this.edgeRelief = 0;
    if (j >= 0 && j < n - 1) {
      this.placeEdge(j, carry[j], span);
      forward[j] += scale[j] * this.edgeForce;
      r[offset + j] += this.edgeForce;
    }
    let isOneSided = true;
    for (let value = 0; j >= 0; j--) {
      value = forward[j] + ahead[j] * value;
      if (value < 0) {
        value = 0;
        isOneSided = false;
      }
      w[offset + j] = value;
    }
    if (!isOneSided || this.anyWouldRise(r, w, offset)) this.iteratePolicy(r, w, offset);
  }

  /**
   * Near the boundary w is a parabola. The plain scheme snaps its vertex to a node, and the error of that is an erratic
   * h². Differences of the true parabola show what is missing: the last free node, s spacings from the vertex, feels
   * (1 − s)²/2 of the obstacle's force. Its value is s² times that of a node a whole spacing away, which fixes s.
   */
  private placeEdge(j: number, carry: number, span: number): void {
    const whole = carry / (span * (this.mesh.up[j] + this.mesh.down[j]));
    if (carry <= 0 || this.forward[j] >= whole) return;
    const lift = (this.scale[j] * carry) / 2;
    const most = this.forward[j] + lift;
    const s = most / (lift + Math.sqrt(lift * lift + (whole - lift) * most));
    this.edge = j;
    this.edgeForce = (carry * (1 - s) ** 2) / 2;
    this.edgeStiffness = (carry * (1 - s)) / (2 * s * whole);
    this.edgeRelief = (1 - s) / 2;
  }

  /** Writes what the obstacle added to the right-hand side of the line last solved. */
  force(r: Float64Array, w: Float64Array, offset: number, out: Float64Array): void {
    for (let j = 0, at = offset; j < this.n; j++, at++) out[at] = w[at] > 0 ? 0 : -r[at] - this.pull(w, offset, j);
    out[offset + this.edge] += this.edgeForce;
  }

  /** How hard its neighbours pull on a node at zero. */
  private pull(w: Float64Array, offset: number, j: number): number {
    const { down, up } = this.mesh;
    return this.alpha * ((j > 0 ? down[j] * w[offset + j - 1] : 0) + (j + 1 < this.n ? up[j] * w[offset + j + 1] : 0));
  }

  /** Whether some node at zero, in the run at the upper end, has a positive right-hand side. */
  private anyWouldRise(r: Float64Array, w: Float64Array, offset: number): boolean {
    for (let j = offset + this.n - 1; j >= offset && w[j] === 0; j--) if (r[j] > 0) return true;
    return false;
  }

  /** Howard's algorithm. The sweep's values are too low if anything, so nodes are only ever released. */
  private iteratePolicy(r: Float64Array, w: Float64Array, offset: number): void {
    const { n, alpha, held, forward, coupling } = this;
    const { down, up } = this.mesh;
    for (let j = 0; j < n; j++) held[j] = w[offset + j] > 0 ? 0 : 1;
    for (let pass = 0; ; pass++) {
      let released = false;
      for (let j = 0; j < n; j++) {
        if (held[j] && r[offset + j] + this.pull(w, offset, j) > 0) {
          held[j] = 0;
          released = true;
        }
      }
      if (!released && pass > 0) return;
      for (let j = 0, y = 0, previous = 0; j < n; j++) {
        const scale = held[j] ? 0 : 1 / (1 + alpha * (up[j] + down[j] * (1 - previous)));
        forward[j] = y = scale * (r[offset + j] + alpha * down[j] * y);
        coupling[j] = previous = scale * alpha * up[j];
      }
      for (let j = n - 1, value = 0; j >= 0; j--) w[offset + j] = value = forward[j] + coupling[j] * value;
    }
  }
}

/** out = (I + βL) w + share × extra, on the line that starts at `offset`. `out` may be `w`. */
export function explicitStep(
  { down, up }: Mesh,
  beta: number,
  w: Float64Array,
  out: Float64Array,
  offset: number,
  extra = w,
  share = 0,
): void {
  const last = down.length - 1;
  let here = w[offset];
  let fall = 0;
  for (let j = 0, at = offset; j < last; j++, at++) {
    const next = w[at + 1];
    const rise = next - here;
    out[at] = here + beta * (up[j] * rise - down[j] * fall) + share * extra[at];
    fall = rise;
    here = next;
  }
  out[offset + last] = here - beta * down[last] * fall + share * extra[offset + last];
}
