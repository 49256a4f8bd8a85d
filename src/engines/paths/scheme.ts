// The levels of the paths engine. Each doubles the points, or halves the time steps where their bias is the larger part of
// the error. The bias is measured on coupled paths, the same motions on a mesh and on every second node of it.
import { sum } from "../../math/vectors.js";
import { RandomisedSobol, SCRAMBLES, type SobolJob } from "../../methods/randomised-sobol.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { Estimate, GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { hasJumps } from "../../products/product.js";
import { controlsOf, fitted, isTwin, strikeCount, unseenShare } from "./controls.js";
import { jobMaker, pathCost } from "./cost.js";
import { hasCurves } from "./curves.js";
import { frameOf } from "./frame.js";
import { isExactOnDates, isWatchedAlways, stepCounts } from "./mesh.js";
import { rippleBias } from "./ripples.js";
import { type PathsProblem, solvePaths } from "./solve.js";
import { unseenBeside, unseenOf } from "./unseen.js";

/** Of each scramble, at the first level: as many as take this work, within these bounds. */
const FIRST = { work: 2e8, least: 8, most: 128 };
/** Doubling the points cuts the scatter by no more than this. */
const LEAST_RATIO = 0.5;
/**
 * A bias of order p in the step is 1/(2^p − 1) of the change from the coarse mesh. One asset's Heston steps, and
 * those of local volatility, are of order 1 or better. The tie between assets whose variances linger near 0, and bridges near a corner of the barrier, are
 * of an order between 1/2 and 1.
 */
const BIAS_PER_CHANGE = { firstOrder: 1.25, slower: 2 };
/** With fixed levels, every this many halve the steps. */
const LEVELS_PER_MESH = 3;
/** Of notional. The normal quantile and the thresholds are no more exact, nor are the tables of local volatility. */
const FLOOR = { plain: 2e-9, tabulated: 3e-6 };

/** See `Proxy`. What a path adds to its proxy's value is noisier where the payoff jumps. But strata take more work. */
const PROXY_RATIO = { smooth: 8, jumping: 4, stratified: 32 };
const STRATA = 32;
/** The most that their first level may take. */
const STRATA_WORK = WORK_LIMIT / 4;
/** A bias that is past the aim calls for a finer mesh while the points are few, once it is this share of the noise. */
const EARLY_SHARE = 1 / 16;

/** The pilot has this many paths for each control, within these bounds and this work. With fewer there are no controls. */
const PILOT = { each: 64, least: 512, most: 2048, work: 5e7 };

/** A problem with its control variates, if it has any. */
function withControls(problem: PathsProblem): PathsProblem {
  const options = controlsOf(problem.trades[0]);
  // A geometric twin moves with the underlying, and a hedge would only part them.
  const frame = options.some(isTwin) ? { ...problem.frame, hedge: 0 } : problem.frame;
  const pilot = { ...problem, frame, also: undefined, controls: { options } };
  const wanted = Math.min(PILOT.most, Math.max(PILOT.least, PILOT.each * strikeCount(options)));
  if (options.length === 0 || wanted * pathCost(pilot) > PILOT.work) return problem;
  const [seen] = solvePaths(pilot, [{ scramble: SCRAMBLES, first: 0, end: wanted, cost: 0 }]);
  return { ...problem, frame, controls: fitted(options, seen) };
}

function firstProblem(trade: ResolvedTrade): PathsProblem {
  const [frame, counts, isJumping] = [frameOf(trade), stepCounts(trade, 0), hasJumps(trade.product)];
  const also = isExactOnDates(trade) ? undefined : "coarse";
  const problem: PathsProblem = { kernel: "paths", trades: [trade], frame, counts, also };
  if (!trade.market.surfaces) return problem;
  const plain = { ...problem, frame: { ...frame, factor: undefined } };
  if (!also || isWatchedAlways(trade.product)) return plain;
  // Without jumps a proxy can be coarser still, and its fewer coordinates suit the points better.
  const spanOf = (count: number) => (!isJumping && count % 4 === 0 ? 4 : 2);
  const proxy = (ratio: number) => ({ counts: counts.map((count) => count / spanOf(count)), ratio });
  // On one asset the points alone do as well as strata.
  if (isJumping && trade.market.spots.length > 1 && hasCurves(trade, frame)) {
    const stratified: PathsProblem = {
      ...{ ...problem, proxy: proxy(PROXY_RATIO.stratified) },
      frame: { ...frame, nodes: STRATA, placing: "strata" },
    };
    if (FIRST.least * SCRAMBLES * pathCost(stratified) <= STRATA_WORK) return stratified;
  }
  return { ...plain, proxy: proxy(PROXY_RATIO[isJumping ? "jumping" : "smooth"]) };
}

/** The problem on the next mesh, which keeps the nodes of a proxy's. */
function refined(problem: PathsProblem, refinements: number): PathsProblem {
  const { trades, proxy } = problem;
  const counts = stepCounts(trades[0], refinements).map((count, k) => {
    const unit = 2 * (proxy?.counts[k] ?? 1);
    return unit * Math.ceil(count / unit);
  });
  return { ...problem, counts };
}

/** The points of one mesh. */
class MeshSample extends RandomisedSobol {
  readonly floor = 0;
  /** Of each scramble, as far as they are planned. */
  points = 0;
  /** The parts of the last error. `clearBias` is what of the bias noise cannot explain. */
  parts = { scatter: 0, bias: 0, unseen: 0, clearBias: 0 };
  protected readonly jobsFor: (first: number, end: number) => SobolJob[];
  private readonly pending: (readonly SobolJob[])[] = [];
  private readonly changes = new Array<number>(SCRAMBLES).fill(0);
  private readonly ofRipples: number;

  constructor(
    readonly problem: PathsProblem,
    firstPoints: number,
    private readonly unseen: (paths: number) => number,
  ) {
    super({ firstPoints, leastRatio: LEAST_RATIO });
    this.ofRipples = rippleBias(problem.trades[0], problem.counts);
    const make = jobMaker(problem);
    this.jobsFor = (first, end) => {
      this.points = end;
      return this.pending[this.pending.push(make(first, end)) - 1] as SobolJob[];
    };
  }

  protected size(points: number) {
    const [paths, steps] = [
      SCRAMBLES * points * (this.problem.proxy?.ratio ?? 1),
      Math.max(1, sum(this.problem.counts)),
    ];
    return { points: paths, log10FullPoints: Math.log10(paths), nodes: [paths, steps] };
  }

  protected bias(points: number): number {
    const changes = this.changes.map((total) => total / points);
    const change = sum(changes) / SCRAMBLES;
    const noise = Math.sqrt(sum(changes.map((one) => (one - change) ** 2)) / (SCRAMBLES - 1) / SCRAMBLES);
    const [{ product, market }] = this.problem.trades;
    const isSlower = isWatchedAlways(product) || (market.spots.length > 1 && !market.surfaces);
    const scale = BIAS_PER_CHANGE[isSlower ? "slower" : "firstOrder"];
    this.parts.bias = scale * (Math.abs(change) + noise) + this.ofRipples;
    this.parts.clearBias = scale * Math.max(0, Math.abs(change) - 2 * noise) + this.ofRipples;
    this.parts.unseen = this.unseen(this.size(points).points);
    return this.parts.bias + this.parts.unseen;
  }

  override absorb(values: readonly (readonly number[])[]): Estimate {
    this.pending.shift()?.forEach(({ scramble }, k) => {
      const [fine, coarse = fine] = values[k];
      this.changes[scramble] += fine - coarse;
    });
    const { price, error } = super.absorb(values);
    const [{ parts }, { trades, frame }] = [this, this.problem];
    const { bias } = parts;
    const scatter = (parts.scatter = Math.max(0, error - bias - parts.unseen));
    const unseen = (parts.unseen = unseenBeside(trades[0], frame, parts.unseen, scatter, price));
    const estimator = scatter >= Math.max(bias, unseen) ? "scatter" : bias > unseen ? "time steps" : "unseen paths";
    return { price, error: scatter + bias + unseen, estimator };
  }
}

export class PathsScheme implements Scheme {
  readonly floor: number;
  /** For each level planned. */
  private readonly samples: MeshSample[] = [];
  private readonly reports: GridReport[] = [];
  private latest: MeshSample;
  private refinements = 0;
  private price = 0;
  private readonly unseen: (paths: number) => number;
  /** The problem of the last level absorbed, and the points of each of its scrambles. */
  solved: { readonly problem: PathsProblem; readonly points: number };

  /** @param aim the error that it will be asked to reach at the least, as a share of notional */
  constructor(
    private readonly trade: ResolvedTrade,
    private readonly aim = Infinity,
  ) {
    const problem = withControls(firstProblem(trade));
    const affordable = 2 ** Math.floor(Math.log2(FIRST.work / SCRAMBLES / pathCost(problem)));
    const points = Math.max(FIRST.least, Math.min(FIRST.most / (problem.proxy?.ratio ?? 1), affordable));
    const [unseen, share] = [unseenOf(trade, problem.frame), unseenShare(trade, problem.controls)];
    this.unseen = (paths) => share * unseen(paths);
    this.floor = trade.product.maturity && FLOOR[trade.market.surfaces ? "tabulated" : "plain"] * notional(trade);
    this.latest = new MeshSample(problem, points, this.unseen);
    this.solved = { problem, points };
  }

  /** Of the next level to be solved. */
  get problem(): PathsProblem {
    return (this.samples[this.reports.length] ?? this.latest).problem;
  }

  plan(isAdaptive: boolean): LevelPlan {
    const { problem, parts, points } = this.latest;
    const level = this.samples.length;
    const noise = parts.scatter + parts.unseen;
    const borne = Math.min(noise / 2, Math.max(EARLY_SHARE * noise, (this.aim * notional(this.trade)) / 2));
    const isDue = isAdaptive ? parts.clearBias > borne : level % LEVELS_PER_MESH === 0;
    if (problem.also && level > 0 && isDue) {
      this.latest = new MeshSample(refined(problem, ++this.refinements), points, this.unseen);
    }
    this.samples.push(this.latest);
    return this.latest.plan();
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const sample = this.samples[this.reports.length];
    const estimate = sample.absorb(values);
    const [{ nodes }] = sample.grids().slice(-1);
    this.reports.push({ nodes, level: this.reports.length + 1, contribution: estimate.price - this.price });
    this.price = estimate.price;
    this.solved = { problem: sample.problem, points: nodes[0] / SCRAMBLES };
    return estimate;
  }

  grids(): GridReport[] {
    return [...this.reports];
  }
}
