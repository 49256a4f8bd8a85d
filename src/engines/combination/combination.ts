// The combination technique (Reisinger and Wittum 2007, §2.1) in two directions at once. One is the layer of the outer
// axes' sparse grid, the other the stage of the mesh and the time steps. A fixed level adds a layer on a modest mesh
// and takes the layers before it to a finer one, so the few large surpluses get fine meshes and the many small ones do
// not. On the way to a tolerance, a level makes only the move that attacks the larger error.
import { finenessAt } from "../../methods/fineness.js";
import { type Index, Surpluses } from "../../methods/index-set.js";
import { correction, LAG, richardson } from "../../methods/richardson.js";
import type { Estimate, GridReport, LevelPlan, WeightedJobs } from "../../methods/scheme.js";
import { dot, sum } from "../../math/vectors.js";
import { roundingError } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../certain.js";
import type { Frame } from "../lognormal/frame.js";
import { Layers, type LayerSettings } from "../lognormal/layers.js";
import { truncationError } from "../lognormal/truncation.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { hiddenError } from "./hidden-error.js";
import { meshAt } from "./mesh.js";
import { OUTER_NODES } from "./outer.js";
import { sensitivityRules } from "./sensitivity-rules.js";
import { sweepCost, type SweepJob, type SweepProblem } from "./sweep.js";

const LAYERS: LayerSettings = {
  nodes: OUTER_NODES,
  growth: 2,
  // Across a free boundary the value has one derivative, and the rules converge only algebraically.
  slowest: (slope, n) => (0.35 * (slope / (1 + slope)) ** 2 * Math.min(1, 2 * slope)) / n ** 1.3,
};
/** The gaps between three extrapolations, which take five meshes. A gap to the coarsest is expected to be twice as wide. */
const GAPS = { "0-1": 1, "0-2": 0.5, "1-2": 0.5 };
const STAGES_CONSULTED = 3 + LAG;
/**
 * `forecast` multiplies the priors' forecasts on the outer axes, and `estimate` extrapolates on the first. A free
 * boundary makes both less certain than the kinks at fixed dates do.
 */
const SAFETY = {
  american: { forecast: 2, estimate: richardson(GAPS, 0.6) },
  dated: { forecast: 1, estimate: richardson(GAPS, 0.075) },
};
/** An error below this share of another is left as it is. Noise from the meshes inflates the outer error too. */
const MINOR_SHARE = 1 / 2;
/** The single line, which carries most of the error, starts one stage finer. */
const FIRST_STAGE = STAGES_CONSULTED - 1;
/** With a fixed level, the newest layer's mesh is refined once in this many levels. */
const LEVELS_PER_STAGE = 3;
/** From this many outer axes on, the combination's coefficients make the boundary's noise the largest error. */
const NOISY_AXES = 2;
/** Thousands of stiff steps gather this many times the rounding of a plain sum. */
const SWEEP_ROUNDING = 100;
/** Dropped axes can also change when the holder exercises. Doob's inequality bounds that by this many European bounds. */
const EARLY_EXERCISE_DROP = 4;

/** The finest stage of each layer, never rising from one to the next. */
type Tops = readonly number[];

interface Place {
  readonly stage: number;
  readonly isQuiet: boolean;
}

interface Planned {
  readonly tops: Tops;
  /** For each job. Within a stage the jobs are in the order of the index set. */
  readonly places: readonly Place[];
}

/** The errors of the level last absorbed. */
interface Errors {
  readonly outer: number;
  /** For each layer, the error that the meshes cause in it and in all the layers after it. */
  readonly meshFrom: readonly number[];
}

/** A value from so many stages below the finest. Only meshes two stages apart are compared, and those differ by 2. */
const sampleAt = (coarser: number, value: number) => ({ spacing: finenessAt(coarser), value });

export class Combination implements LegScheme {
  readonly problem: SweepProblem;
  readonly floor: number;
  readonly sensitivityAim = 1e-2;
  private readonly layers: Layers;
  private readonly safety: typeof SAFETY.american;
  private readonly planned: Planned[] = [];
  /** For each stage, how many grids have been planned on it. */
  private readonly reached: number[] = [];
  private readonly surpluses: Surpluses[] = [];
  /** Whether the surpluses come from quiet sweeps. The single line is then solved a second time, without their bias. */
  private readonly isQuiet: boolean;
  /** Its value on each stage. */
  private readonly singleLine: number[] = [];
  private absorbed = 0;
  private errors?: Errors;

  constructor(
    private readonly frame: Frame,
    private readonly dates: ExerciseSchedule,
  ) {
    this.problem = { kernel: "sweep", legs: frame, dates };
    this.floor = SWEEP_ROUNDING * roundingError(frame);
    this.isQuiet = dates === "any" && frame.slopes.length >= NOISY_AXES;
    this.safety = dates === "any" ? SAFETY.american : SAFETY.dated;
    this.layers = new Layers(frame, LAYERS);
  }

  private fixedTops(level: number): Tops {
    this.layers.at(level);
    const least = Math.floor(level / LEVELS_PER_STAGE);
    return this.layers.layers
      .slice(0, level + 1)
      .map((_, n) => FIRST_STAGE + Math.max(level - n, least, n === 0 ? 1 : 0));
  }

  /** Adds a layer, or refines the meshes of the layers that need it, whichever attacks the larger error. */
  private steeredTops(tops: Tops, { outer, meshFrom }: Errors): Tops | undefined {
    const last = tops.length - 1;
    if (meshFrom[0] < MINOR_SHARE * outer) {
      const isQuiet = last === 0 || meshFrom[last] < MINOR_SHARE ** 3 * outer;
      return this.layers.at(last + 1) && [...tops, Math.max(FIRST_STAGE, tops[last] - (isQuiet ? 1 : 0))];
    }
    const lastNoisy = meshFrom.map((error) => error >= MINOR_SHARE * meshFrom[0]).lastIndexOf(true);
    return tops.map((top, n) => (n <= lastNoisy ? top + 1 : top));
  }

  plan(isSteered: boolean): LevelPlan | undefined {
    const { layers, reached, frame, errors, planned } = this;
    const tops =
      isSteered && errors ? this.steeredTops(planned[planned.length - 1].tops, errors) : this.fixedTops(planned.length);
    if (!tops) return undefined;
    const jobs: SweepJob[] = [];
    const places: Place[] = [];
    let points = 0;
    let finestNodes = 0;
    for (let stage = 0; stage <= tops[0]; stage++) {
      const outermost = layers.layers[tops.filter((top) => top >= stage).length - 1];
      const [mesh, fineness] = [meshAt(stage, frame.axes[0]), finenessAt(stage)];
      const add = ({ axes, rules }: Index, isQuiet: boolean): void => {
        const grid = { axes, rules, mesh, fineness, isQuiet };
        jobs.push({ ...grid, cost: sweepCost(this.problem, grid) });
        places.push({ stage, isQuiet });
      };
      if (this.isQuiet && !reached[stage]) add(layers.members[0], false);
      for (const member of layers.members.slice(reached[stage] ?? 0, outermost.to)) add(member, this.isQuiet);
      reached[stage] = outermost.to;
      finestNodes = mesh.last - mesh.first + 1;
      points += finestNodes * outermost.points;
    }
    planned.push({ tops, places });
    const finest = [finestNodes, ...layers.layers[tops.length - 1].finest];
    return { jobs, points, log10FullPoints: sum(finest.map(Math.log10)) };
  }

  /** The surpluses of each layer at the level last absorbed, on meshes `coarser` stages below their finest. */
  private layerSurpluses(coarser: number): number[][] {
    return this.planned[this.absorbed - 1].tops.map((top, n) => {
      const { from, to } = this.layers.layers[n];
      return n === 0 ? [this.singleLine[top - coarser]] : this.surpluses[top - coarser].values.slice(from, to);
    });
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { tops, places } = this.planned[this.absorbed++];
    places.forEach(({ stage, isQuiet }, k) => {
      if (isQuiet === this.isQuiet) (this.surpluses[stage] ??= new Surpluses(this.layers.members)).push(values[k][0]);
      if (!isQuiet) this.singleLine[stage] ??= values[k][0];
    });
    const byStage = Array.from({ length: STAGES_CONSULTED }, (_, coarser) => this.layerSurpluses(coarser));
    const totals = byStage.map((layers) => layers.map(sum));
    const from = tops.map((_, n) =>
      this.safety.estimate(totals.map((layers, coarser) => sampleAt(coarser, sum(layers.slice(n))))),
    );
    const hidden = hiddenError(this.problem, finenessAt(tops[0]));
    const meshFrom = from.map(({ error }, n) => (n === 0 ? error + hidden : error));
    this.errors = { outer: this.outerError(byStage[0]), meshFrom };
    return { price: from[0].price, error: meshFrom[0] + this.errors.outer };
  }

  /** Whether the yield that drives early exercise varies more along the outer axes than along the first. */
  private boundaryRunsAcross(): boolean {
    const { amounts, yields, axes } = this.frame;
    const paid = amounts.map((amount, i) => amount * yields[i]);
    const [along, ...across] = axes.map((axis) => dot(paid, axis));
    return (this.dates === "any" || this.dates.length > 1) && Math.hypot(...across) > Math.abs(along);
  }

  private outerError(surpluses: readonly number[][]): number {
    const { frame, layers } = this;
    if (frame.slopes.length === 0) return 0;
    const bound = EARLY_EXERCISE_DROP * frame.dropBound + Math.abs(sum(surpluses.slice(1).map(sum)));
    const sizes = surpluses.map((layer) => sum(layer.map(Math.abs)));
    const caution = {
      kinked: this.boundaryRunsAcross() ? Infinity : layers.kinked,
      forecastSafety: this.safety.forecast,
    };
    return Math.min(bound, truncationError(layers.layers, sizes, caution) ?? bound);
  }

  sensitivities(byYields: boolean): Iterable<WeightedJobs> {
    return sensitivityRules(
      { ...this.problem, sensitivities: { byYields } },
      this.layers,
      this.planned[this.absorbed - 1].tops.length,
    );
  }

  grids(): GridReport[] {
    const { layers, frame } = this;
    const [finest, coarser] = [this.layerSurpluses(0), this.layerSurpluses(LAG)];
    return finest.flatMap((surpluses, n) => {
      const { first, last } = meshAt(this.planned[this.absorbed - 1].tops[n], frame.axes[0]);
      return surpluses.map((surplus, k) => ({
        nodes: [last - first + 1, ...layers.nodesOf(layers.members[layers.layers[n].from + k])],
        level: n + 1,
        contribution: surplus + correction(sampleAt(0, surplus), sampleAt(LAG, coarser[n][k])),
      }));
    });
  }
}
