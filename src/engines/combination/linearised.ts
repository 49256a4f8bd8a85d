// The implicit step of an American sweep, linearised about its solution: (I − αL + stiffness) v = r along one line. The
// stiffness is infinite where the holder exercises, and finite at the last free node, which places the boundary between
// the nodes. The step is its own adjoint under the mesh's weights.
import type { Floats } from "../simd/floats.js";
import type { Line, Loops } from "./loops.js";
import type { Workspace } from "./workspace.js";

export class LinearisedStep {
  private readonly loops: Loops;
  private readonly line: Line;
  private alpha = 0;
  /** Every node after this one is held at 0. */
  private last = 0;
  /** The nodes with a stiffness, up to the first of those. */
  private readonly stiffNodes: number[] = [];

  constructor(workspace: Workspace) {
    this.loops = workspace.loops;
    this.line = {
      ...workspace.implicit.line,
      scale: workspace.line(),
      behind: workspace.line(),
      ahead: workspace.line(),
    };
  }

  factor(alpha: number, stiffness: Float32Array, offset: number): void {
    const { down, up, scale, behind, ahead } = this.line;
    let last = scale.length - 1;
    while (last >= 0 && stiffness[offset + last] === Infinity) last--;
    this.alpha = alpha;
    this.last = last;
    this.stiffNodes.length = 0;
    for (let j = 0, previous = 0; j < Math.min(last + 2, scale.length); j++) {
      if (stiffness[offset + j] !== 0) this.stiffNodes.push(j);
      const inverse = (scale[j] = 1 / (1 + stiffness[offset + j] + alpha * (up[j] + down[j] * (1 - previous))));
      behind[j] = alpha * down[j] * inverse;
      previous = ahead[j] = alpha * up[j] * inverse;
    }
  }

  /**
   * Solves the line that starts at `offset` in place, for r = v − share × force − source.
   *
   * @param force becomes what the obstacle added to r: (I − αL) v − r
   */
  solve(v: Floats, force: Floats, offset: number, share: number, source: Floats): void {
    const { loops, line, alpha } = this;
    const { down, up, r } = line;
    loops.eliminate(line, v, force, offset, share, source);
    loops.substitute(line, this.last, v, force, offset);
    for (const j of this.stiffNodes) {
      const here = v[offset + j];
      const fall = j > 0 ? here - v[offset + j - 1] : 0;
      const rise = j + 1 < r.length ? v[offset + j + 1] - here : 0;
      force[offset + j] = here - alpha * (up[j] * rise - down[j] * fall) - r[j];
    }
  }
}
