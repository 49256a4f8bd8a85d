// What the grids on one mesh share. They take each time step together, so its factors and tables are made once.
import type { ModalRule } from "../../methods/rules.js";
import { attached } from "../../math/remembered.js";
import type { Floats } from "../simd/floats.js";
import type { Loops } from "./loops.js";
import { type Mesh, meshOf, type MeshSpec } from "./mesh.js";
import { ImplicitStep } from "./obstacle.js";
import { ModalStep } from "./outer.js";

const meshFor = attached(meshOf);

export class Workspace {
  readonly mesh: Mesh;
  readonly implicit: ImplicitStep;
  readonly zeros: Floats;
  /** Room for the line that is being decided. */
  readonly waiting: Floats;
  /** growth[asset × nodes + node] along the first axis, as `grow` last left it. */
  readonly growth: Floats;
  /** For each asset, what gives its growth a mean of exactly 1. */
  readonly scales: number[];
  private readonly grownAt: number[];
  private readonly modalSteps = new Map<ModalRule, ModalStep>();

  /** @param loadings of the legs on the first axis */
  constructor(
    spec: MeshSpec,
    private readonly loadings: Float64Array,
    readonly loops: Loops,
  ) {
    this.mesh = meshFor(spec);
    this.implicit = new ImplicitStep(this.mesh, loops);
    this.zeros = this.line();
    this.waiting = this.line();
    this.grownAt = new Array<number>(loadings.length - 1).fill(NaN);
    this.scales = this.grownAt.map(() => 0);
    this.growth = loops.floats(this.grownAt.length * this.mesh.nodes.length);
  }

  /** Room for one line. */
  line(): Floats {
    return this.loops.floats(this.mesh.nodes.length);
  }

  /** Brings an asset's growth to a time. */
  grow(asset: number, rootTime: number): void {
    if (this.grownAt[asset] === rootTime) return;
    this.grownAt[asset] = rootTime;
    const { growth } = this;
    const { weights, spacing } = this.mesh;
    const n = weights.length;
    const ratio = Math.exp(this.loadings[asset] * rootTime * spacing);
    let mean = 0;
    for (let j = 0, value = 1; j < n; j++, value *= ratio) mean += weights[j] * (growth[asset * n + j] = value);
    this.scales[asset] = 1 / mean;
  }

  modalStep(rule: ModalRule): ModalStep {
    const step = this.modalSteps.get(rule) ?? new ModalStep(rule, this.loops);
    this.modalSteps.set(rule, step);
    return step;
  }
}
