// The sensitivities of an American on one grid.
//
// Until the holder stops, the curvature SᵢSⱼ∂²u/∂Sᵢ∂Sⱼ is a martingale. So today's is the mean of the curvature where
// the paths stop, and twice the derivative by the covariance is the same mean weighted by time. On the boundary the
// equation gives the curvature: 2c n nᵀ/(nᵀCn), c being the yield forgone and n the normal, which the tangents show.
// These sums are positive semidefinite, and hold for a singular covariance, but their size is only first order in h. They
// give each matrix its shape. Its size along the first axis is taken from quantities of second order.
import { dot, sum } from "../../math/vectors.js";
import { prepaidForwards } from "../../models/lognormal-sum.js";
import { quadraticForm, SensitivityTotals } from "../lognormal/leg-sensitivities.js";
import { type AmericanWatcher, beginStep, type ConstrainedField, sweepAmerican } from "./american.js";
import { addKinks, type DateKink, decideTangents } from "./bermudan-greeks.js";
import type { Grid } from "./grid.js";
import { LinearisedStep } from "./linearised.js";
import { carryByYields, Tangents } from "./tangents.js";
import type { AmericanStep } from "./times.js";

/** A point of the exercise boundary on one line, where the curvature is size × normal × normalᵀ. */
interface BoundaryPoint {
  readonly node: number;
  readonly normal: Float64Array;
  readonly size: number;
}

interface Recorded {
  readonly step: AmericanStep;
  /** As `LinearisedStep` takes it, for every node. */
  readonly stiffness: Float32Array;
  /** For each line. One that lies wholly on one side keeps the edges it last had. */
  readonly edges: (readonly BoundaryPoint[])[];
}

/** The shape is never wrong by more than this factor, so a larger one is rounding in a curvature of nearly 0. */
const LARGEST_RESCALING = 2;

/** From the second free node to the third, tangents grow 1.5 to 2 times. Much less, and the mesh is too coarse for them. */
const LEAST_GROWTH = 1.25;

class Recorder implements AmericanWatcher {
  readonly tangents: Tangents;
  readonly records: Recorded[] = [];
  readonly kinks: DateKink[] = [];
  /** ∂²u/∂z² today, by the early exercise premium's formula: the payoff and the obstacle's force against (x² − 1)/t. */
  curvature = 0;
  /** The share of the paths that the last step found inside the exercise region. */
  stopped = 0;
  private readonly linear: LinearisedStep;
  private readonly score: Float64Array;
  /** Of the last force, in the step under way. */
  private share = 0;

  constructor(
    private readonly grid: Grid,
    byYields: boolean,
  ) {
    const { nodes, weights } = grid.mesh;
    this.tangents = new Tangents(grid, { byYields, byAxis: true });
    this.linear = new LinearisedStep(grid.workspace);
    this.score = weights.map((weight, j) => weight * (nodes[j] ** 2 - 1));
  }

  atMaturity(w: ConstrainedField): void {
    const { grid, tangents } = this;
    const squares = grid.legs.axes[0].map((b) => b * b);
    this.curvature = grid.mean(w.values, this.score) + dot(prepaidForwards(grid.legs), squares);
    tangents.spread(prepaidForwards(grid.legs));
    const owed = grid.workspace.line();
    for (let line = 0; line < grid.lines; line++)
      this.kinks.push(...decideTangents(tangents, line, grid.legValues.total(line, owed), 1));
  }

  beforeStep(step: AmericanStep): void {
    const { grid, tangents, records } = this;
    const edges = records.at(-1)?.edges.slice() ?? new Array<BoundaryPoint[]>(grid.lines).fill([]);
    records.push({ step, stiffness: new Float32Array(grid.n * grid.lines), edges });
    tangents.spread(carryByYields(grid.legs, step.from, step.to));
    this.stopped = 0;
    for (const field of tangents.fields) this.share = beginStep(grid, field, step);
  }

  afterLine(w: ConstrainedField, line: number, paid: Float64Array): void {
    const { grid, tangents, linear, share } = this;
    const { step, stiffness, edges } = this.records[this.records.length - 1];
    const { n, implicit, mesh } = grid;
    const offset = line * n;
    if (!step.isFree) {
      for (let j = offset; j < offset + n; j++) if (!(w.values[j] > 0)) stiffness[j] = Infinity;
      stiffness[offset + implicit.edge] += implicit.edgeStiffness;
    }
    linear.factor(step.alpha, stiffness, offset);
    tangents.fields.forEach(({ values, force }, field) => {
      const source = tangents.sourceOf(field, line);
      const atEdge = step.isFree ? 0 : implicit.edgeRelief * source[implicit.edge];
      source[implicit.edge] -= atEdge;
      linear.solve(values, force, offset, share, source);
      force[offset + implicit.edge] += atEdge;
    });
    if (step.isFree) return;

    const force = w.force.subarray(offset, offset + n);
    this.curvature += (grid.outer.weights[line] * dot(this.score, force)) / (step.from * (1 + step.alpha));
    if (sum(force) > 0)
      this.stopped += (grid.outer.weights[line] * dot(mesh.weights, force)) / Math.abs(dot(mesh.weights, paid));
    const found = this.edgesOn(stiffness, offset, paid, step.to - step.from);
    if (found.length > 0) edges[line] = found;
  }

  private edgesOn(stiffness: Float32Array, offset: number, paid: Float64Array, length: number): BoundaryPoint[] {
    const { grid } = this;
    const isHeld = (j: number): boolean => stiffness[offset + j] === Infinity;
    const edges: BoundaryPoint[] = [];
    for (let j = 2; j + 3 < grid.n; j++) {
      if (isHeld(j) === isHeld(j + 1)) continue;
      const [node, inwards] = isHeld(j) ? [j + 1, 1] : [j, -1];
      const normal = this.normalBeside(offset + node, inwards);
      const variance = sum(grid.legs.axes.map((axis) => dot(normal, axis) ** 2));
      if (paid[node] > 0 && variance > 0) edges.push({ node, normal, size: (2 * paid[node]) / length / variance });
    }
    return edges;
  }

  /**
   * The tangents grow from the boundary in proportion to the distance, and turn as they do. The last free node may be
   * all but on it, so their direction is read at the next two nodes, and carried back to where they vanish.
   */
  private normalBeside(lastFree: number, inwards: number): Float64Array {
    const { fields, assets } = this.tangents;
    const [near, far] = [1, 2].map((steps) =>
      Float64Array.from({ length: assets }, (_, i) => fields[i].values[lastFree + steps * inwards]),
    );
    const growth = dot(near, far) / dot(near, near);
    if (!(growth > LEAST_GROWTH)) return near;
    return near.map((value, i) => value - far[i] / growth ** 2);
  }
}

/** Sends the paths forwards through the recorded steps, and adds the curvature where they stop. */
function addStops(grid: Grid, { records, kinks }: Recorder, totals: SensitivityTotals): void {
  const { n, mesh, outer, workspace } = grid;
  const linear = new LinearisedStep(workspace);
  const alive = { values: grid.field().values.fill(1) };
  const gained = grid.field().values;
  for (const { step, stiffness, edges } of records.reverse()) {
    for (let line = 0, offset = 0; line < grid.lines; line++, offset += n) {
      linear.factor(step.alpha, stiffness, offset);
      linear.solve(alive.values, gained, offset, 0, workspace.zeros);
      let j = 0;
      edges[line].forEach(({ node, normal, size }, k, all) => {
        let stopped = 0;
        for (const end = k + 1 < all.length ? (node + all[k + 1].node) / 2 : n; j < end; j++)
          stopped -= mesh.weights[j] * gained[offset + j];
        totals.addCurvature(outer.weights[line] * stopped * size, normal, (step.from + step.to) / 2);
      });
    }
    workspace.loops.explicit(workspace.implicit.line, step.beta, alive.values, gained, 0);
    grid.stepOuter(alive, step.ratio);
  }
  addKinks(grid, kinks, alive.values, 1, totals);
}

function rescale(triangle: Float64Array, axis: Float64Array, wanted: number): void {
  const ratio = wanted / quadraticForm(triangle, axis);
  const scale = Number.isFinite(ratio) ? Math.max(1 / LARGEST_RESCALING, Math.min(LARGEST_RESCALING, ratio)) : 1;
  for (let at = 0; at < triangle.length; at++) triangle[at] *= scale;
}

export function americanSensitivities(
  grid: Grid,
  steps: readonly AmericanStep[],
  byYields: boolean,
): SensitivityTotals {
  const recorder = new Recorder(grid, byYields);
  const { tangents } = recorder;
  const first = steps[steps.length - 1];
  const [excess] = sweepAmerican([grid], steps, recorder);
  const totals = new SensitivityTotals(tangents.assets, false);
  const stopped = Math.min(1, recorder.stopped);
  tangents.finish(first.from * (1 - stopped), totals);
  totals.price = sum(grid.legs.amounts) + Math.max(0, excess);
  totals.exercised = stopped > 0.5 ? 1 : 0;
  addStops(grid, recorder, totals);

  const axis = grid.legs.axes[0];
  // Paths stopped at once count with the curvature of the boundary, which continues it into the exercise region.
  const atOnce = 2 * stopped * dot(grid.legs.amounts, grid.legs.yields);
  const squares = axis.map((b) => b * b);
  rescale(totals.second, axis, recorder.curvature + atOnce - dot(totals.first, squares));
  rescale(totals.byCovariance, axis, grid.mean(tangents.fields[tangents.fields.length - 1].values));
  return totals;
}
