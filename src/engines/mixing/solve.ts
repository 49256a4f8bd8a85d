// The kernel: it values a trade, or a trade and all its bumps, on the paths of one mesh. Bumps that leave an asset's
// volatility alone share its track.
import { attached } from "../../math/remembered.js";
import { type Matrix, sum } from "../../math/vectors.js";
import type { Problem } from "../../methods/computation.js";
import type { SobolJob } from "../../methods/randomised-sobol.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Control } from "../paths/controls.js";
import { Draws } from "../paths/draws.js";
import { LANES } from "../paths/loops.js";
import { shockTable } from "../paths/variance-step.js";
import { type Floats, floatsOf, wordsOf } from "../simd/floats.js";
import { type GaussianModel, gaussianStepper } from "./gaussian.js";
import { hestonStepper } from "./heston.js";
import { lawOn, type Ties, tiesOf } from "./law.js";
import { type Law, type MixingLoops, PLAIN_MIXING } from "./loops.js";
import { valuationOf } from "./payoff.js";
import { withSimdMixing } from "./simd.js";
import { type Drivers, type Stepper, TOTAL_ROWS, type Track, type Volatility } from "./track.js";
import type { Valuation } from "./valuation.js";
import { Vanillas } from "./vanillas.js";

export interface MixingProblem extends Problem {
  readonly kernel: "mixing";
  /** A trade, and any bumps of it. */
  readonly trades: readonly ResolvedTrade[];
  /** See `basisOf`. */
  readonly basis: Matrix;
  /** See `shareApart`. */
  readonly apart: number;
  /** For a lone trade: options on its assets, with one strike each. */
  readonly controls: readonly Control[];
  /** Whether a call is valued as its put and the forward. */
  readonly isByParity: boolean;
}

/**
 * Its values are the sums of each trade's value. A lone trade's is followed by those of its controls: each asset's
 * martingale, and then each option less its mean.
 */
export interface MixingJob extends SobolJob {
  readonly steps: number;
  /** If given, a value is its change from a mesh with this many of those steps in each of its own. */
  readonly span?: number;
  /** Whether to give each path's values in turn, in place of their sums. */
  readonly isEach?: boolean;
}

/** All in which the drivers of a trade's bumps can differ. */
export const tiesKey = attached(({ market, model }: ResolvedTrade) =>
  JSON.stringify([market.correlation, model.parameters.rho]),
);

/** All in which their laws can. */
export const lawKey = (trade: ResolvedTrade): string =>
  tiesKey(trade) + JSON.stringify([trade.model, trade.product.maturity]);

/** Makes what a key stands for, once. */
function shared<Made>(known: Map<string, Made>, key: unknown, make: () => Made): Made {
  const text = JSON.stringify(key);
  if (!known.has(text)) known.set(text, make());
  return known.get(text) as Made;
}

export function volatilityOf({ model, product }: ResolvedTrade, asset: number, steps: number): Volatility {
  const { v0, y0 = [], kappa = [], theta = [], xi = [] } = model.parameters;
  const length = product.maturity / steps;
  return { today: (v0 ?? y0)[asset], kappa: kappa[asset], theta: theta[asset], xi: xi[asset], steps, length };
}

/** All of a problem's trades on one mesh. */
class Mesh {
  private readonly drivers: { ties: Ties; blocks: Drivers; matrices: Floats[] }[];
  private readonly tracks: { track: Track; stepper: Stepper; blocks: Drivers; asset: number }[];
  private readonly laws: Law[];
  private readonly valuations: { law: Law; valuation: Valuation }[];
  private readonly vanillas: Vanillas;
  private readonly scales: Floats;

  /** @param scale turns the rows of normals that it is given into standard ones */
  constructor(
    { trades, basis, apart, controls, isByParity }: MixingProblem,
    steps: number,
    scale: number,
    private readonly loops: MixingLoops,
    shocks: Floats,
  ) {
    const d = basis.length;
    this.vanillas = new Vanillas(controls);
    const [drivers, tracks] = [new Map<string, Mesh["drivers"][0]>(), new Map<string, Mesh["tracks"][0]>()];
    const [steppers, laws] = [new Map<string, Stepper>(), new Map<string, Law>()];
    const block = (columns: number) => loops.floats(steps * columns * LANES);
    this.valuations = trades.map((trade) => {
      const [{ model }, ofTies] = [trade, tiesKey(trade)];
      const { ties, blocks } = shared(drivers, ofTies, () => {
        const ties = tiesOf(trade);
        const matrices = [ties.own, ties.others].map((matrix) => floatsOf(loops, matrix.flat()));
        return { ties, blocks: { own: block(d), others: block(d) }, matrices };
      });
      const trackOf = (_: unknown, asset: number) => {
        const own = volatilityOf(trade, asset, steps);
        const stepper = shared(steppers, own, () =>
          model.name === "heston"
            ? hestonStepper(own, loops, shocks)
            : gaussianStepper(model.name as GaussianModel, own),
        );
        return shared(tracks, [ofTies, asset, own], () => {
          const totals = loops.floats(TOTAL_ROWS * LANES);
          return { track: { deviations: block(1), excesses: block(1), totals }, stepper, blocks, asset };
        }).track;
      };
      const make = () => lawOn(trade, ties, basis.map(trackOf), basis[0], apart, loops);
      return { law: shared(laws, lawKey(trade), make), valuation: valuationOf(trade, isByParity, apart > 0) };
    });
    [this.drivers, this.tracks, this.laws] = [[...drivers.values()], [...tracks.values()], [...laws.values()]];
    this.scales = loops.floats(steps).fill(scale);
  }

  drive(normals: Floats): void {
    for (const { blocks, matrices, ties } of this.drivers) {
      this.loops.correlate(ties.own.length, 0, matrices[0], normals, this.scales, blocks.own);
      this.loops.correlate(ties.own.length, 0, matrices[1], normals, this.scales, blocks.others);
    }
  }

  /** Adds a multiple of a job's values to the block `out`. */
  add(swap: number, times: number, normals: Floats, drawn: Float64Array, out: Float64Array): void {
    const { laws, valuations } = this;
    const { tracks, martingales } = laws[0];
    for (const { stepper, blocks, asset, track } of this.tracks) stepper(blocks, tracks.length, asset, swap, track);
    for (const law of laws) this.loops.drawLaw(law, normals);
    let at = 0;
    for (const { law, valuation } of valuations) {
      valuation.follow(law, drawn);
      for (let lane = 0; lane < LANES; lane++) out[at++] += times * valuation.values[lane];
    }
    if (valuations.length > 1) return;
    for (let k = 0; k < martingales.length; k++) out[at++] += times * martingales[k];
    this.vanillas.add(laws[0], times, out, at);
  }
}

type Solver = (job: MixingJob) => number[];

/** The last normals count for these shares of the life, in the order of the coordinates. Beside assets apart, little is left to most. */
const IMPORTANCE = { first: 0.6, rest: 0.4, beside: 0.03, spare: 1e-2 };

export function solverOn(problem: MixingProblem, { steps, span }: MixingJob, loops: MixingLoops): Solver {
  const { trades, basis, apart } = problem;
  const [d, { maturity }] = [basis.length, trades[0].product];
  const times = Array.from({ length: steps + 1 }, (_, k) => (k * maturity) / steps);
  const lognormal = { ...trades[0], model: { name: "blackscholes", parameters: {} } } as const;
  const frame = { axes: basis, variances: basis.map(() => 1), hedge: 0, jumpCounts: [] };
  const ofBasis = basis.map((_, k) => (apart ? IMPORTANCE[k > 0 ? "beside" : "first"] : k > 0 ? IMPORTANCE.rest : 0));
  const ofLast = [...ofBasis, IMPORTANCE.spare].map((share) => maturity * share);
  const draws = new Draws(lognormal, frame, times, loops, ofLast);
  const shocks = floatsOf(loops, trades[0].model.name === "heston" ? shockTable() : []);
  const fine = new Mesh(problem, steps, 1, loops, shocks);
  const coarse = span && new Mesh(problem, steps / span, span ** -0.5, loops, shocks);
  const ends = wordsOf(loops, span ? Array.from({ length: steps / span }, (_, k) => span * (k + 1)) : []);
  const [merged, normals, one] = [loops.floats(ends.length * d * LANES), loops.floats(d * LANES), floatsOf(loops, [1])];
  const across = floatsOf(loops, basis.flatMap((_, i) => basis.map((vector, k) => (k > 0 || apart ? vector[i] : 0)))); // prettier-ignore
  const spare = draws.last.subarray(d * LANES);
  const block = new Float64Array((trades.length > 1 ? trades.length : 1 + d + problem.controls.length) * LANES);

  // A change is from the mean of a path and of its twin, whose steps are in the other order (Giles and Szpruch 2014).
  const addBlock = () => {
    loops.correlate(d, 0, across, draws.last, one, normals);
    fine.drive(draws.prices);
    fine.add(0, coarse ? 0.5 : 1, normals, spare, block);
    if (!coarse) return;
    fine.add(span - 1, 0.5, normals, spare, block);
    loops.mergeRows(d * LANES, ends, draws.prices, merged);
    coarse.drive(merged);
    coarse.add(0, -1, normals, spare, block);
  };
  const inLane = (lane: number) => Array.from({ length: block.length / LANES }, (_, k) => block[k * LANES + lane]);

  /** Its points are whole blocks. */
  return (job) => {
    const each: number[] = [];
    block.fill(0);
    draws.forEach(job, () => {
      const { lane } = draws.cursor;
      if (lane === 0 && job.isEach) block.fill(0);
      if (lane === 0) addBlock();
      if (job.isEach) each.push(...inLane(lane));
    });
    return job.isEach ? each : inLane(0).map((_, k) => sum(block.subarray(k * LANES, (k + 1) * LANES)));
  };
}

const solversOf = attached((_: MixingProblem) => new Map<string, { built: Solver; isWhole(): boolean }>());

export function solveMixing(problem: MixingProblem, jobs: readonly MixingJob[]): number[][] {
  return jobs.map((job) => {
    const [solvers, key] = [solversOf(problem), `${job.steps} ${job.span}`];
    let solver = solvers.get(key);
    if (!solver?.isWhole()) {
      const build = (loops: MixingLoops) => solverOn(problem, job, loops);
      solvers.set(key, (solver = withSimdMixing(build) ?? { built: build(PLAIN_MIXING), isWhole: () => true }));
    }
    return solver.built(job);
  });
}
