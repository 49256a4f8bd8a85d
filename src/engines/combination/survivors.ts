// The adjoint of a sweep, which runs forwards and carries the paths that have not yet stopped. Under each leg's own
// measure their mass falls by the chance of exercise, and that is the price's derivative by the leg's value at that
// time. So one pass gives every first derivative of the grid's price exactly, whatever the number of break times.
import type { Moment } from "../../models/lognormal-sum.js";
import { StopTotals } from "../lognormal/stop-totals.js";
import type { Floats } from "../simd/floats.js";
import type { Field, Grid } from "./grid.js";
import { valueAt, wherePositive } from "./kink.js";
import { LegValues } from "./leg-values.js";
import type { RecordedDecision } from "./tangents.js";

export class Survivors {
  readonly totals: StopTotals;
  /** The density of the paths not yet stopped, over the density of all. */
  readonly alive: Field;
  /** The derivative of the price by the logarithm of the first axis. */
  byAxis = 0;
  /** Of not having stopped, under each leg's measure. */
  private readonly chances: Float64Array;
  private readonly stopping: Float64Array;
  private readonly units: LegValues;
  private readonly byLine: Floats;
  private readonly byNode: Floats;

  constructor(private readonly grid: Grid) {
    const { legs, workspace } = grid;
    this.totals = new StopTotals(legs);
    this.alive = { values: grid.field().values.fill(1) };
    this.chances = legs.amounts.map(() => 1);
    this.stopping = legs.amounts.slice();
    this.units = new LegValues(legs.amounts.length - 1, workspace, grid.outer);
    this.byLine = workspace.loops.floats(grid.lines);
    this.byNode = workspace.line();
  }

  /** The paths with this density wait beyond a moment, and pay for that. The others have stopped. */
  wait(at: Moment, density: Floats, paid: Float64Array, meshRootTime = Math.sqrt(at.time)): void {
    const { units, byLine, byNode, chances, stopping } = this;
    const { n, lines, legs, outer, workspace } = this.grid;
    const { nodes, weights } = this.grid.mesh;
    const { growth, loops } = workspace;
    const assets = paid.length - 1;
    units.spreadUnits(Math.sqrt(at.time), meshRootTime);
    for (let i = 0; i <= assets; i++) {
      const isAsset = i < assets;
      for (let line = 0; line < lines; line++)
        byLine[line] = outer.weights[line] * (isAsset ? units.amount(i, line) : 1);
      loops.addRows(byNode, 0, density, byLine, 0);
      let chance = 0;
      let moment = 0;
      for (let j = 0; j < n; j++) {
        const mass = weights[j] * byNode[j] * (isAsset ? growth[i * n + j] : 1);
        chance += mass;
        moment += mass * nodes[j];
      }
      const b = isAsset ? legs.axes[0][i] * meshRootTime : 0;
      this.byAxis -= paid[i] * b * (moment - b * chance);
      stopping[i] = chances[i] - chance;
      chances[i] = chance;
    }
    this.totals.addStop(at, stopping);
  }

  /** A kink's curvature is the density of the paths there, times ∇f ∇fᵀ/|f′|, f being the worth of waiting. */
  pass({ decision: { at, paid, strength }, waiting, kinks }: RecordedDecision): void {
    const { n, mesh, outer } = this.grid;
    const { nodes, weights } = mesh;
    const { values } = this.alive;
    for (const { line, kink, gradient } of kinks) {
      const root = valueAt(kink, nodes);
      const mass = weights[kink.inside] * Math.exp((nodes[kink.inside] ** 2 - root ** 2) / 2);
      const size = (outer.weights[line] * mass * valueAt(kink, values, line * n)) / kink.slope;
      this.totals.addCurvature(size, gradient, at.time);
    }
    if (strength !== undefined) {
      // The cut is a symmetric matrix, so its adjoint is the same cut, of the masses.
      const masses = this.byNode;
      waiting.forEach((f, line) => {
        for (let j = 0; j < n; j++) masses[j] = weights[j] * values[line * n + j];
        wherePositive(f, masses, values, line * n, strength);
        for (let j = 0; j < n; j++) values[line * n + j] /= weights[j];
      });
    }
    this.wait(at, values, paid);
  }
}
