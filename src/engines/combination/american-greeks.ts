// The sensitivities of an American on one grid.
//
// Until the holder stops, the curvature SᵢSⱼ∂²u/∂Sᵢ∂Sⱼ is a martingale. So today's is the mean of the curvature where
// the paths stop, and twice the derivative by the covariance is the same mean weighted by time. On the boundary the
// equation gives the curvature: 2c n nᵀ/(nᵀCn), c being the yield forgone and n the normal, which the tangents show.
// These sums are positive semidefinite, and hold for a singular covariance, but their size is only first order in h. They
// give each matrix its shape. Its size along the first axis is taken from quantities of second order.
import { dot, sum } from "../../math/vectors.js";
import { carry, carryRates, periodAt, prepaidForwards } from "../../models/lognormal-sum.js";
import type { StopTotals } from "../lognormal/stop-totals.js";
import { type AmericanWatcher, beginStep, type ConstrainedField, sweepAmerican } from "./american.js";
import type { Decision } from "./decision.js";
import type { Grid } from "./grid.js";
import { positivePart } from "./kink.js";
import { LinearisedStep } from "./linearised.js";
import { Survivors } from "./survivors.js";
import { type RecordedDecision, Tangents } from "./tangents.js";
import type { AmericanStep } from "./times.js";

/** A point of the exercise boundary on one line, where the curvature is size × normal × normalᵀ. */
interface BoundaryPoint {
  readonly node: number;
  readonly normal: readonly number[];
  readonly size: number;
}

interface RecordedStep {
  readonly step: AmericanStep;
  /** As `LinearisedStep` takes it, for every node. */
  readonly stiffness: Float32Array;
  /** On each line, the place of the last free node, and the share of its carry that the obstacle takes on. */
  readonly lastFree: number[];
  readonly reliefs: number[];
  /** For each line. One that lies wholly on one side keeps the edges it last had. */
  readonly edges: (readonly BoundaryPoint[])[];
}

/** From the second free node to the third, tangents grow 1.5 to 2 times. Much less, and the mesh is too coarse for them. */
const LEAST_GROWTH = 1.25;

class Recorder implements AmericanWatcher {
  /** From maturity back. */
  readonly records: (RecordedStep | RecordedDecision)[] = [];
  /** ∂²u/∂z² today, by the early exercise premium's formula: the payoff and the obstacle's force against (x² − 1)/t. */
  curvature = 0;
  /** The share of the paths that the last step found inside the exercise region. */
  stopped = 0;
  private readonly tangents: Tangents;
  private readonly linear: LinearisedStep;
  private edges: (readonly BoundaryPoint[])[];
  private readonly score: Float64Array;
  /** Of the last force, in the step under way. */
  private share = 0;

  /** @param first the step next to today */
  constructor(
    private readonly grid: Grid,
    private readonly first: AmericanStep,
  ) {
    const { nodes, weights } = grid.mesh;
    this.tangents = new Tangents(grid);
    this.linear = new LinearisedStep(grid.workspace);
    this.edges = new Array<BoundaryPoint[]>(grid.lines).fill([]);
    this.score = weights.map((weight, j) => weight * (nodes[j] ** 2 - 1));
  }

  atDecision(decision: Decision, line: number, waiting: Float64Array): void {
    const { grid, records } = this;
    const { at, until, strength } = decision;
    if (line === 0) records.push({ decision, waiting: [], kinks: [] });
    this.tangents.decide(records[records.length - 1] as RecordedDecision, line, waiting);
    if (strength === undefined) return;
    // What the choice adds to waiting. At maturity, that is the payoff.
    const gain = waiting.slice();
    positivePart(waiting, gain, 0, strength);
    const added = dot(this.score, gain) - (until ? dot(this.score, waiting) : 0);
    this.curvature += (grid.outer.weights[line] * added) / at.time;
  }

  beforeStep(step: AmericanStep): void {
    const { grid, tangents } = this;
    this.edges = this.edges.slice();
    this.records.push({
      step,
      stiffness: new Float32Array(grid.n * grid.lines),
      lastFree: [],
      reliefs: [],
      edges: this.edges,
    });
    tangents.spread({ time: step.from }, { time: step.to, isCum: true });
    for (const field of tangents.fields) this.share = beginStep(grid, field, step);
  }

  afterLine(w: ConstrainedField, line: number, paid: Float64Array): void {
    const { grid, tangents, linear, share } = this;
    const { step, stiffness, lastFree, reliefs, edges } = this.records[this.records.length - 1] as RecordedStep;
    const { n, implicit, mesh } = grid;
    const offset = line * n;
    if (!step.isFree) {
      for (let j = offset, { values } = w; j < offset + n; j++) if (!(values[j] > 0)) stiffness[j] = Infinity;
      stiffness[offset + implicit.edge] += implicit.edgeStiffness;
      lastFree.push(offset + implicit.edge);
      reliefs.push(implicit.edgeRelief);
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

    const [{ force }, { score }, weight] = [w, this, grid.outer.weights[line]];
    let pushed = 0;
    for (let j = 0; j < n; j++) pushed += score[j] * force[offset + j];
    this.curvature += (weight * pushed) / (step.from * (1 + step.alpha));
    if (step === this.first) {
      const own = force.subarray(offset, offset + n);
      if (sum(own) > 0) this.stopped += (weight * dot(mesh.weights, own)) / Math.abs(dot(mesh.weights, paid));
    }
    const found = this.edgesOn(stiffness, offset, paid, step.to - step.from);
    if (found.length > 0) edges[line] = found;
  }

  private edgesOn(stiffness: Float32Array, offset: number, paid: Float64Array, length: number): BoundaryPoint[] {
    const { n, legs } = this.grid;
    const edges: BoundaryPoint[] = [];
    for (let j = 2; j + 3 < n; j++) {
      const isHeld = stiffness[offset + j] === Infinity;
      if (isHeld === (stiffness[offset + j + 1] === Infinity)) continue;
      const node = isHeld ? j + 1 : j;
      if (!(paid[node] > 0)) continue;
      const normal = this.normalBeside(offset + node, isHeld ? 1 : -1);
      let variance = 0;
      for (const axis of legs.axes) {
        let along = 0;
        for (let i = 0; i < axis.length - 1; i++) along += normal[i] * axis[i];
        variance += along * along;
      }
      if (variance > 0) edges.push({ node, normal, size: (2 * paid[node]) / length / variance });
    }
    return edges;
  }

  /**
   * The tangents grow from the boundary in proportion to the distance, and turn as they do. The last free node may be
   * all but on it, so their direction is read at the next two nodes, and carried back to where they vanish.
   */
  private normalBeside(lastFree: number, inwards: number): number[] {
    const { fields } = this.tangents;
    const [near, far] = [lastFree + inwards, lastFree + 2 * inwards];
    let [square, product] = [0, 0];
    for (const { values } of fields) {
      square += values[near] * values[near];
      product += values[near] * values[far];
    }
    const growth = product / square;
    const back = growth > LEAST_GROWTH ? 1 / (growth * growth) : 0;
    return fields.map(({ values }) => values[near] - back * values[far]);
  }
}

/** Adds the curvature of the boundary, where a step has `gained` minus the density that stops. */
function addBoundary(grid: Grid, { step, edges }: RecordedStep, gained: Float64Array, totals: StopTotals): void {
  const { n, lines, outer } = grid;
  const { weights } = grid.mesh;
  for (let line = 0; line < lines; line++) {
    const points = edges[line];
    for (let k = 0, j = 0; k < points.length; k++) {
      const { node, normal, size } = points[k];
      let stopped = 0;
      for (const end = k + 1 < points.length ? (node + points[k + 1].node) / 2 : n; j < end; j++)
        stopped -= weights[j] * gained[line * n + j];
      totals.addCurvature(outer.weights[line] * stopped * size, normal, (step.from + step.to) / 2);
    }
  }
}

/** out = scale × (a − b). */
function subtract(a: Float64Array, b: Float64Array, scale: number, out: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = scale * (a[j] - b[j]);
}

/**
 * Sends the paths forwards by the transposes of the recorded steps. With a and φ the adjoints of w and of the force,
 * and S the linearised solve, that of the right-hand side is r = S(a + (I − αL)φ) − φ.
 */
function follow(grid: Grid, records: Recorder["records"]): Survivors {
  const { n, lines, legs, workspace } = grid;
  const { loops, zeros, implicit } = workspace;
  const linear = new LinearisedStep(workspace);
  const survivors = new Survivors(grid);
  const { alive } = survivors;
  const [gained, byForce, paying] = [0, 1, 2].map(() => grid.field().values);
  for (const record of records.reverse()) {
    if ("decision" in record) {
      survivors.pass(record);
      continue;
    }
    const { step, stiffness, lastFree, reliefs } = record;
    const { from, to, alpha } = step;
    const { values } = alive;
    if (lines > 1) {
      paying.set(byForce);
      loops.explicit(implicit.line, -alpha, paying, values, 1);
      values.set(paying);
    }
    // Paths that a jump of the exercise region takes in never meet its boundary.
    if (step.startsPeriod) for (let j = 0; j < values.length; j++) if (stiffness[j] === Infinity) values[j] = 0;
    for (let offset = 0; offset < values.length; offset += n) {
      linear.factor(alpha, stiffness, offset);
      linear.solve(values, gained, offset, 0, zeros);
    }
    if (!step.isFree) addBoundary(grid, record, gained, survivors.totals);
    if (lines > 1) subtract(values, byForce, 1, values);
    paying.set(values);
    lastFree.forEach((j, line) => (paying[j] -= reliefs[line] * (values[j] + byForce[j])));
    survivors.wait({ time: from }, paying, carry(legs, from, to, true), Math.sqrt(from) * (1 + alpha / 2));

    if (lines > 1) {
      byForce.set(values);
      grid.stepOuter(alive, step.ratio);
      subtract(alive.values, byForce, step.share, byForce);
    }
    loops.explicit(implicit.line, step.beta, alive.values, gained, 0);
  }
  return survivors;
}

export function americanSensitivities(grid: Grid, steps: readonly AmericanStep[]): StopTotals {
  const { legs } = grid;
  const recorder = new Recorder(grid, steps[steps.length - 1]);
  const [excess] = sweepAmerican([grid], steps, recorder);
  const { totals, byAxis } = follow(grid, recorder.records);
  const stopped = Math.min(1, recorder.stopped);
  totals.price = sum(legs.amounts) + Math.max(0, excess);
  totals.exercised = stopped > 0.5 ? 1 : 0;

  const axis = legs.axes[0];
  // Paths stopped at once count with the curvature of the boundary, which continues it into the exercise region.
  const atOnce = 2 * stopped * sum(carryRates(legs, periodAt(legs, 0), 0));
  const squares = axis.map((b) => b * b);
  const ofLegs = dot(prepaidForwards(legs), squares) - dot(totals.first, squares);
  totals.rescale(axis, recorder.curvature + atOnce + ofLegs, byAxis);
  return totals;
}
