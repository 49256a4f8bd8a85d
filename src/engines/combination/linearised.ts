// The implicit step of an American sweep, linearised about its solution: (I − αL + stiffness) v = r along one line. The
// stiffness is infinite where the holder exercises, and finite at the last free node, which places the boundary between
// the nodes. The step is its own adjoint under the mesh's weights.
import { explicitStep } from "./loops.js";
import type { Mesh } from "./mesh.js";

export class LinearisedStep {
  private readonly scale: Float64Array;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;
  private alpha = 0;

  constructor(private readonly mesh: Mesh) {
    this.scale = mesh.nodes.slice();
    this.behind = mesh.nodes.slice();
    this.ahead = mesh.nodes.slice();
  }

  factor(alpha: number, stiffness: Float32Array, offset: number): void {
    const { scale, behind, ahead } = this;
    const { down, up } = this.mesh;
    this.alpha = alpha;
    for (let j = 0, previous = 0; j < scale.length; j++) {
      scale[j] = 1 / (1 + stiffness[offset + j] + alpha * (up[j] + down[j] * (1 - previous)));
      behind[j] = alpha * down[j] * scale[j];
      previous = ahead[j] = alpha * up[j] * scale[j];
    }
  }

  /** `r` is one line; the solution goes to `v` from `offset` on. */
  solve(r: Float64Array, v: Float64Array, offset: number): void {
    const { scale, behind, ahead } = this;
    for (let j = 0, y = 0; j < r.length; j++) v[offset + j] = y = scale[j] * r[j] + behind[j] * y;
    for (let j = r.length - 1, value = 0; j >= 0; j--) v[offset + j] = value = v[offset + j] + ahead[j] * value;
  }

  /** Writes what the obstacle added to the right-hand side: (I − αL) v − r. */
  force(r: Float64Array, v: Float64Array, offset: number, out: Float64Array): void {
    explicitStep(this.mesh, -this.alpha, v, out, offset);
    for (let j = 0; j < r.length; j++) out[offset + j] -= r[j];
  }
}
