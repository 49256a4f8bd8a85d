// One time step along the first axis: (I − αL) w = r, freely or subject to w ≥ 0.
import type { Floats } from "../simd/floats.js";
import type { Line, Loops } from "./loops.js";
import type { Mesh } from "./mesh.js";

/** The determinants in `factor` grow geometrically, and are divided by this when they pass it. */
const LARGE = 2 ** 500;

/** Factored once for a step, then applied to every line of the grids on one mesh. */
export class ImplicitStep {
  readonly line: Line;
  private readonly n: number;
  private readonly coupling: Floats;
  private readonly isHeld: Floats;
  private alpha = NaN;
  /** The last free node of the line last solved, the obstacle's force on it, and that force's derivatives. */
  edge = 0;
  private edgeForce = 0;
  /** By minus the node's value. */
  edgeStiffness = 0;
  /** By the node's carry. */
  edgeRelief = 0;

  constructor(
    mesh: Mesh,
    private readonly loops: Loops,
  ) {
    const n = (this.n = mesh.nodes.length);
    const row = (): Floats => loops.floats(n);
    this.line = { down: row(), up: row(), scale: row(), behind: row(), ahead: row(), r: row(), y: row() };
    this.line.down.set(mesh.down);
    this.line.up.set(mesh.up);
    this.coupling = row();
    this.isHeld = row();
  }

  /**
   * A pivot is the ratio of two leading determinants. Their recurrence has no division to wait for, and no difference
   * either, when it carries `closed`: the determinant without the last row's link upwards.
   */
  factor(alpha: number): void {
    const { down, up, scale, behind, ahead } = this.line;
    this.alpha = alpha;
    for (let j = 0, before = 1, closed = 0; j < scale.length; j++) {
      const below = alpha * down[j];
      const above = alpha * up[j];
      closed = before + below * closed;
      const determinant = closed + above * before;
      const inverse = (scale[j] = before / determinant);
      behind[j] = below * inverse;
      ahead[j] = above * inverse;
      before = determinant;
      if (before > LARGE) {
        before /= LARGE;
        closed /= LARGE;
      }
    }
  }

  /** Solves the line that starts at `offset` in place, for r = w − share × force − paid. That leaves no force. */
  solve(w: Floats, force: Floats, offset: number, share: number, paid: Floats): void {
    this.loops.eliminate(this.line, w, force, offset, share, paid);
    this.loops.substitute(this.line, this.n - 1, w, force, offset);
  }

  /**
   * The same subject to w ≥ 0, by Brennan and Schwartz's (1977) sweep. That is exact only if the nodes held at zero
   * form one run at the upper end. Negative rates and spreads can break this, and then policy iteration mends it.
   *
   * @param force becomes what the obstacle added to r
   * @param paid what each node pays for waiting over the step, which is the obstacle's whole force there
   * @param span α + β of the step
   */
  brennanSchwartz(w: Floats, force: Floats, offset: number, share: number, paid: Floats, span: number): void {
    const { n, line, loops } = this;
    loops.eliminate(line, w, force, offset, share, paid);
    const last = loops.lastFree(line, paid);
    const isInside = last >= 0 && last < n - 1;
    this.edgeForce = this.edgeStiffness = this.edgeRelief = 0;
    if (isInside) this.placeEdge(last, paid[last], span);
    if (!loops.substitute(line, last, w, force, offset)) this.iteratePolicy(last, w, force, offset);
    else if (isInside) force[offset + last + 1] -= this.alpha * line.down[last + 1] * w[offset + last];
    force[offset + this.edge] += this.edgeForce;
  }

  /**
   * Near the boundary w is a parabola. The plain scheme snaps its vertex to a node, and the error of that is an erratic
   * h². Differences of the true parabola show what is missing: the last free node, s spacings from the vertex, feels
   * (1 − s)²/2 of the obstacle's force. Its value is s² times that of a node a whole spacing away, which fixes s.
   */
  private placeEdge(j: number, carry: number, span: number): void {
    const { down, up, scale, r, y } = this.line;
    const whole = carry / (span * (up[j] + down[j]));
    if (carry <= 0 || y[j] >= whole) return;
    const lift = (scale[j] * carry) / 2;
    const most = y[j] + lift;
    const s = most / (lift + Math.sqrt(lift * lift + (whole - lift) * most));
    this.edge = j;
    this.edgeForce = (carry * (1 - s) * (1 - s)) / 2;
    this.edgeStiffness = (carry * (1 - s)) / (2 * s * whole);
    this.edgeRelief = (1 - s) / 2;
    y[j] += scale[j] * this.edgeForce;
    r[j] += this.edgeForce;
  }

  /** How hard its neighbours pull on a node at zero. */
  private pull(w: Floats, offset: number, j: number): number {
    const { down, up } = this.line;
    return this.alpha * ((j > 0 ? down[j] * w[offset + j - 1] : 0) + (j + 1 < this.n ? up[j] * w[offset + j + 1] : 0));
  }

  /** Howard's algorithm. It starts from a sweep whose values are too low if anything, so nodes are only ever released. */
  private iteratePolicy(last: number, w: Floats, force: Floats, offset: number): void {
    const { n, alpha, isHeld, coupling } = this;
    const { down, up, ahead, r, y } = this.line;
    for (let j = last, value = 0; j >= 0; j--) w[offset + j] = value = Math.max(0, y[j] + ahead[j] * value);
    for (let j = 0; j < n; j++) isHeld[j] = w[offset + j] > 0 ? 0 : 1;
    for (let pass = 0; ; pass++) {
      let released = false;
      for (let j = 0; j < n; j++) {
        force[offset + j] = isHeld[j] ? -r[j] - this.pull(w, offset, j) : 0;
        if (force[offset + j] < 0) {
          isHeld[j] = 0;
          released = true;
        }
      }
      if (!released && pass > 0) return;
      for (let j = 0, before = 0, previous = 0; j < n; j++) {
        const scale = isHeld[j] ? 0 : 1 / (1 + alpha * (up[j] + down[j] * (1 - previous)));
        y[j] = before = scale * (r[j] + alpha * down[j] * before);
        coupling[j] = previous = scale * alpha * up[j];
      }
      for (let j = n - 1, value = 0; j >= 0; j--) w[offset + j] = value = y[j] + coupling[j] * value;
    }
  }
}
