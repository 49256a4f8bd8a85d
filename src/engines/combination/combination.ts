// The combination technique (Reisinger and Wittum 2007, §2.1) in two directions: the layer of the outer axes' sparse
// grid, and the mesh level of the first axis and the time steps. A fixed level adds a layer on a modest mesh and takes
// the layers before it to a finer one, so the few large surpluses get fine meshes and the many small ones do not. On the
// way to a tolerance, a level makes only the move that attacks the larger error. The base grid has one outer point.
import { finenessAt } from "../../methods/fineness.js";
import { Surpluses } from "../../methods/index-set.js";
import { correction, LAG, richardson } from "../../methods/richardson.js";
import type { Estimate, GridReport, LevelPlan, WeightedJobs } from "../../methods/scheme.js";
import { dot, sum } from "../../math/vectors.js";
import { carryRates, periodsOf, roundingError } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import type { Frame } from "../lognormal/frame.js";
import { Layers, type LayerSettings } from "../lognormal/layers.js";
import { truncationError } from "../lognormal/truncation.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { meshAt, nodeCount } from "./mesh.js";
import { OUTER_NODES } from "./outer.js";
import { sensitivityRules } from "./sensitivity-rules.js";
import { sweepJob, type SweepJob, type SweepProblem } from "./sweep.js";
import type { Stepping } from "./times.js";
import { kinkError, unresolvedError } from "./unresolved-error.js";

const LAYERS: LayerSettings = {
  nodes: OUTER_NODES,
  // Across a free boundary the value has one derivative, and the rules converge only algebraically.
  slowest: (slope, n) => (0.35 * (slope / (1 + slope)) ** 2 * Math.min(1, 2 * slope)) / n ** 1.3,
};
/** They give three extrapolations. */
const MESHES_COMPARED = 3 + LAG;
/** A gap to the coarsest extrapolation is expected to be twice as wide. Dates on a single axis leave less noise. */
const GAPS = { noisy: { "0-1": 1, "0-2": 0.5, "1-2": 0.5 }, quiet: { "0-1": 0.7, "0-2": 0.25, "1-2": 0.2 } };
/**
 * `forecast` multiplies the priors' forecasts on the outer axes, and `estimate` extrapolates on the first. A free
 * boundary makes both less certain than the kinks at fixed dates do. Bounds so wide are seldom both nearly met, so
 * `total` adds them by their squares. Fitted: see "sweep" in `npm run check:errors`.
 */
const DATED = { name: "dates", forecast: 1, total: (a: number, b: number) => a + b };
const SAFETY = {
  american: { name: "American", forecast: 2, total: Math.hypot, estimate: richardson(GAPS.noisy, 0.6, 1.8) },
  dated: { ...DATED, estimate: richardson(GAPS.noisy, 0.12, 0.7) },
  datedLine: { ...DATED, estimate: richardson(GAPS.quiet, 0.12, 0.7) },
};
/** An error below this share of another is left as it is. Noise from the meshes inflates the outer error too. */
const MINOR_SHARE = 1 / 2;
/** The least mesh level with an error estimate. The base grid, which carries most of the error, starts one finer. */
const FIRST_MESH = MESHES_COMPARED - 1;
/** With a fixed level, the newest layer's mesh is refined once in this many levels. */
const LEVELS_PER_MESH = 3;
/** From this many outer axes on, the combination's coefficients make the boundary's noise the largest error. */
const NOISY_AXES = 2;
/** Thousands of stiff steps gather this many times the rounding of a plain sum. */
const SWEEP_ROUNDING = 100;
/** Dropped axes can also change when the holder exercises. Doob's inequality bounds that by this many European bounds. */
const EARLY_EXERCISE_DROP = 4;

/** The finest mesh level of each layer, never rising from one to the next. */
type MeshLevels = readonly number[];

/** The errors of the level last absorbed. */
interface Errors {
  readonly outer: number;
  /** For each layer, the error that the meshes cause in it and in all the layers after it. */
  readonly meshFrom: readonly number[];
}

/** A value from so many mesh levels below the finest. Only meshes `LAG` apart are compared, and their ratio is 2. */
const sampleAt = (coarser: number, value: number) => ({ spacing: finenessAt(coarser), value });

export class CombinationScheme implements LegScheme {
  readonly problem: SweepProblem;
  readonly floor: number;
  readonly sensitivityAim = 1e-2;
  private readonly layers: Layers;
  private readonly safety: typeof SAFETY.dated;
  private readonly planned: { meshLevels: MeshLevels; jobs: SweepJob[] }[] = [];
  /** For each mesh level, how many grids have been planned on it. */
  private readonly reached: number[] = [];
  /** By stepping and fineness. */
  private readonly surpluses: Record<string, Surpluses> = {};
  /** Of the sweeps that give the surpluses. If it is delayed, the base grid is solved again without that bias. */
  private readonly stepping: Stepping;
  private absorbed = 0;
  /** Those of the level last absorbed. */
  private solved: MeshLevels = [];
  private errors?: Errors;

  constructor(
    private readonly frame: Frame,
    private readonly dates: ExerciseSchedule,
  ) {
    this.problem = { kernel: "sweep", legs: frame, dates };
    this.floor = SWEEP_ROUNDING * roundingError(frame);
    const isNoisy = dates === "any" && frame.slopes.length >= NOISY_AXES;
    this.stepping = isNoisy && !periodsOf(frame).some(({ fall }) => fall) ? "delayed" : "plain";
    this.safety = SAFETY[dates === "any" ? "american" : frame.slopes.length > 0 ? "dated" : "datedLine"];
    this.layers = new Layers(frame, LAYERS);
  }

  private fixedLevels(level: number): MeshLevels {
    this.layers.at(level);
    const least = Math.floor(level / LEVELS_PER_MESH);
    return this.layers.layers
      .slice(0, level + 1)
      .map((_, n) => FIRST_MESH + Math.max(level - n, least, n === 0 ? 1 : 0));
  }

  /** Adds a layer, or refines the meshes of the layers that need it, whichever attacks the larger error. */
  private adaptedLevels(meshLevels: MeshLevels, { outer, meshFrom }: Errors): MeshLevels | undefined {
    const last = meshLevels.length - 1;
    if (meshFrom[0] < MINOR_SHARE * outer) {
      const coarser = last === 0 || meshFrom[last] < MINOR_SHARE ** 3 * outer ? 1 : 0;
      return this.layers.at(last + 1) && [...meshLevels, Math.max(FIRST_MESH, meshLevels[last] - coarser)];
    }
    const lastNoisy = meshFrom.map((error) => error >= MINOR_SHARE * meshFrom[0]).lastIndexOf(true);
    return meshLevels.map((finest, n) => (n <= lastNoisy ? finest + 1 : finest));
  }

  plan(isAdaptive: boolean): LevelPlan | undefined {
    const { problem, layers, reached, errors, planned, stepping } = this;
    const meshLevels =
      isAdaptive && errors ? this.adaptedLevels(this.solved, errors) : this.fixedLevels(planned.length);
    if (!meshLevels) return undefined;
    const jobs: SweepJob[] = [];
    let points = 0;
    for (let level = 0; level <= meshLevels[0]; level++) {
      const outermost = layers.layers[meshLevels.filter((finest) => finest >= level).length - 1];
      if (stepping !== "plain" && !reached[level]) jobs.push(sweepJob(problem, layers.members[0], level, "plain"));
      for (const member of layers.members.slice(reached[level] ?? 0, outermost.to))
        jobs.push(sweepJob(problem, member, level, stepping));
      reached[level] = outermost.to;
      points += this.nodesAt(level) * outermost.points;
    }
    planned.push({ meshLevels, jobs });
    const finest = [this.nodesAt(meshLevels[0]), ...layers.layers[meshLevels.length - 1].finest];
    return { jobs, points, log10FullPoints: sum(finest.map(Math.log10)) };
  }

  private nodesAt(meshLevel: number): number {
    return nodeCount(meshAt(meshLevel, this.frame.axes[0]));
  }

  /** The surpluses of each layer at the level last absorbed, so many mesh levels below their finest. */
  private layerSurpluses(coarser: number): number[][] {
    return this.solved.map((finest, n) => {
      const { from, to } = this.layers.layers[n];
      return this.surpluses[(n === 0 ? "plain" : this.stepping) + finenessAt(finest - coarser)].values.slice(from, to);
    });
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { meshLevels, jobs } = this.planned[this.absorbed++];
    this.solved = meshLevels;
    jobs.forEach(({ stepping, fineness }, k) =>
      (this.surpluses[stepping + fineness] ??= new Surpluses(this.layers.members)).push(values[k][0]),
    );
    const byMesh = Array.from({ length: MESHES_COMPARED }, (_, coarser) => this.layerSurpluses(coarser));
    const totals = byMesh.map((layers) => layers.map(sum));
    const fineness = finenessAt(meshLevels[0]);
    const from = meshLevels.map((_, n) => {
      const samples = totals.map((layers, coarser) => sampleAt(coarser, sum(layers.slice(n))));
      return this.safety.estimate(samples, n === 0 ? kinkError(this.problem, fineness) : 0);
    });
    const unresolved = unresolvedError(this.problem, fineness, from[0].price);
    const meshFrom = from.map(({ error }, n) => (n === 0 ? error + unresolved : error));
    const outer = this.outerError(byMesh[0]);
    this.errors = { outer: outer.error, meshFrom };
    const estimator = `${this.safety.name}, ${outer.error > meshFrom[0] ? outer.estimator : "Richardson"}`;
    return { price: from[0].price, error: this.safety.total(meshFrom[0], outer.error), estimator };
  }

  /** Whether the yield that drives early exercise varies more along the outer axes than along the first. */
  private boundaryRunsAcross(): boolean {
    const { frame, dates } = this;
    let lead = 0;
    for (const period of periodsOf(frame)) {
      const yielded = carryRates(frame, period, period.from).map((rate) => rate * (period.to - period.from));
      for (const paid of period.fall ? [yielded, period.fall] : [yielded]) {
        const [along, ...across] = frame.axes.map((axis) => dot(paid, axis));
        lead += Math.hypot(...across) - Math.abs(along);
      }
    }
    return (dates === "any" || dates.length > 1) && lead > 0;
  }

  private outerError(surpluses: readonly number[][]): Omit<Estimate, "price"> {
    const { frame, layers } = this;
    if (frame.slopes.length === 0) return { error: 0 };
    const bound = EARLY_EXERCISE_DROP * frame.dropBound + Math.abs(sum(surpluses.slice(1).map(sum)));
    const sizes = surpluses.map((layer) => sum(layer.map(Math.abs)));
    const kinkedValue = this.boundaryRunsAcross() ? Infinity : layers.kinkedValue;
    return truncationError(layers.layers, sizes, bound, { kinkedValue, forecastSafety: this.safety.forecast });
  }

  sensitivities(): Iterable<WeightedJobs> {
    return sensitivityRules({ ...this.problem, sensitivities: true }, this.layers, this.solved.length);
  }

  grids(): GridReport[] {
    const { layers } = this;
    const [finest, coarser] = [this.layerSurpluses(0), this.layerSurpluses(LAG)];
    return finest.flatMap((surpluses, n) =>
      surpluses.map((surplus, k) => ({
        nodes: [this.nodesAt(this.solved[n]), ...layers.nodesOf(layers.members[layers.layers[n].from + k])],
        level: n + 1,
        contribution: surplus + correction(sampleAt(0, surplus), sampleAt(LAG, coarser[n][k])),
      })),
    );
  }
}
