// The levels of the mixing engine. Each doubles the points, or halves the steps where their bias is the larger part of the
// error. A smaller sample measures that bias, as the change from steps four times as long on the same paths.
import { dot, sum } from "../../math/vectors.js";
import { RandomisedSobol, SCRAMBLES, type SobolJob } from "../../methods/randomised-sobol.js";
import type { Estimate, GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { fitMultiples, vanillasOf, withMeans } from "../paths/controls.js";
import { frameOf } from "../paths/frame.js";
import { unseenOf } from "../paths/unseen.js";
import { shareApart } from "./apart.js";
import { jobMaker } from "./cost.js";
import { basisOf, tiesOf } from "./law.js";
import { asPut, isByParity } from "./payoff.js";
import { slowBiasOf } from "./slow-bias.js";
import { type MixingJob, type MixingProblem, solveMixing } from "./solve.js";

const FIRST_POINTS = 128;
const PILOT_PATHS = 512;
/** Doubling the points cuts the scatter by no more than this. */
const LEAST_RATIO = 0.55;
/** The coarse mesh has this many steps in each of its own, and its sample this share of the points. */
const CHECK = { span: 4, share: 1 / 16 };
/**
 * A bias of order p is 1/(4^p − 1) of the change. p is 2 while the volatility stays clear of 0, and was never found below 1.35
 * unless a Heston variance lingers there. The price's density then has a peak, beside which p falls below 1.
 */
const BIAS_PER_CHANGE = { usual: 1 / 5, onPeak: 3 / 4 };
/** The 4κθ/ξ² below which a payoff feels that peak. */
const PEAKED = { digital: 1 / 2, other: 1 / 25 };
/** The first steps are at most this share of the life, and of the times in which the volatility reverts and strays. */
const FIRST_STEP = { life: 1 / 8, reversion: 1 / 3, noise: 1 / 2 };
const MOST_STEPS = { first: 128, ever: 4096 };
/** With fixed levels, every this many halve the steps. */
const LEVELS_PER_MESH = 3;
/** A bias that is past the aim calls for a finer mesh while the points are few, once it is this share of the noise. */
const EARLY_SHARE = 1 / 16;
/** Of notional. The tables of Heston's steps are no more exact, nor are the normal quantile and the thresholds. */
const FLOOR = { tabulated: 2e-7, plain: 2e-9 };

function firstSteps(trade: ResolvedTrade): number {
  const { model, product } = trade;
  const { kappa = [], xi = [] } = model.parameters;
  const { axes } = dynamicsOf(trade);
  // The variance of the volatility's logarithm, a year.
  const strays = xi.map((noise, i) => {
    const usual = (axes[i].variance?.usual ?? 0) / product.maturity;
    return model.name === "scott" ? noise ** 2 : usual && noise ** 2 / usual / (model.name === "heston" ? 4 : 1);
  });
  const perYear = Math.max(Math.max(...kappa) / FIRST_STEP.reversion, Math.max(...strays) / FIRST_STEP.noise);
  const wanted = Math.max(1 / FIRST_STEP.life, product.maturity * perYear);
  return CHECK.span * Math.ceil(Math.min(MOST_STEPS.first, wanted) / CHECK.span);
}

function biasPerChange({ product, model }: ResolvedTrade): number {
  const { kappa = [], theta = [], xi = [] } = model.parameters;
  const least = PEAKED[product.payoff.kind === "digital" ? "digital" : "other"];
  const isPeaked = model.name === "heston" && xi.some((noise, i) => 4 * kappa[i] * theta[i] < least * noise ** 2);
  return BIAS_PER_CHANGE[isPeaked ? "onPeak" : "usual"];
}

/** The pilot has a scramble of its own. It fits the controls' multiples, and finds what the correlation is worth. */
function pilot(problem: MixingProblem, steps: number): { multiples: number[]; slowBias: (steps: number) => number } {
  const job = { scramble: SCRAMBLES, first: 0, end: PILOT_PATHS, cost: 0, steps };
  const [seen] = solveMixing(problem, [{ ...job, isEach: true }]);
  const width = seen.length / PILOT_PATHS;
  const rows = Array.from({ length: PILOT_PATHS }, (_, n) => seen.slice(n * width, (n + 1) * width));
  const values = rows.map(([value]) => value);
  const multiples = fitMultiples(values, rows.map((row) => row.slice(1))); // prettier-ignore
  const changeTo = (other: ResolvedTrade) => {
    const [[total, ...surprises]] = solveMixing({ ...problem, trades: [other] }, [job]);
    const before = sum(rows.map(([value, ...own]) => value - dot(multiples, own)));
    return (total - dot(multiples, surprises) - before) / PILOT_PATHS;
  };
  return { multiples, slowBias: slowBiasOf(problem.trades[0], steps, changeTo) };
}

/** The points of one mesh. */
class MeshSample extends RandomisedSobol {
  readonly floor = 0;
  /** Of each scramble, as far as they are planned. */
  points = 0;
  /** The parts of the last error. `clearBias` is what of the bias noise cannot explain. */
  readonly parts = { scatter: 0, bias: 0, unseen: 0, clearBias: 0 };
  private readonly pending: (readonly SobolJob[])[] = [];
  private readonly changes = new Array<number>(SCRAMBLES).fill(0);

  constructor(
    readonly problem: MixingProblem,
    readonly steps: number,
    firstPoints: number,
    private readonly slowBias: number,
    private readonly unseen: (paths: number) => number,
  ) {
    super({ firstPoints, leastRatio: LEAST_RATIO });
  }

  protected jobsFor(first: number, end: number): MixingJob[] {
    this.points = end;
    return jobMaker(this.problem, this.steps)(first, end);
  }

  override plan(): LevelPlan {
    const [from, plan] = [this.points, super.plan()];
    const checks = jobMaker(this.problem, this.steps, CHECK.span)(CHECK.share * from, CHECK.share * this.points);
    this.pending.push(checks);
    return { ...plan, jobs: [...plan.jobs, ...checks] };
  }

  protected size(points: number) {
    const paths = SCRAMBLES * points;
    return { points: paths, log10FullPoints: Math.log10(paths), nodes: [paths, this.steps] };
  }

  protected bias(points: number): number {
    const changes = this.changes.map((total) => total / (CHECK.share * points));
    const change = sum(changes) / SCRAMBLES;
    const noise = Math.sqrt(sum(changes.map((one) => (one - change) ** 2)) / (SCRAMBLES - 1) / SCRAMBLES);
    const scale = biasPerChange(this.problem.trades[0]);
    this.parts.bias = scale * (Math.abs(change) + noise / 2);
    this.parts.clearBias = scale * Math.max(0, Math.abs(change) - 2 * noise) + this.slowBias / 2;
    this.parts.unseen = this.unseen(SCRAMBLES * points);
    return this.parts.bias + this.parts.unseen;
  }

  override absorb(values: readonly (readonly number[])[]): Estimate {
    const checks = this.pending.shift() ?? [];
    checks.forEach(({ scramble }, k) => (this.changes[scramble] += values[values.length - checks.length + k][0]));
    const estimate = super.absorb(values);
    const { bias, unseen } = this.parts;
    const scatter = (this.parts.scatter = estimate.error - bias - unseen);
    const most = Math.max(scatter, bias, unseen, this.slowBias);
    const estimator = most === scatter ? "scatter" : most === unseen ? "unseen paths" : "time steps";
    // Both of the first two are far out in their own tails, and one has no bearing on the other.
    return { price: estimate.price, error: Math.hypot(scatter, this.slowBias) + bias + unseen, estimator };
  }
}

export class MixingScheme implements Scheme {
  readonly problem: MixingProblem;
  readonly floor: number;
  /** The steps of the last level absorbed, the points of each of its scrambles, and the operations of all levels so far. */
  solved = { steps: 0, points: 0, spent: 0 };
  /** For each level planned. */
  private readonly levels: { sample: MeshSample; cost: number }[] = [];
  private readonly reports: GridReport[] = [];
  private readonly multiples: readonly number[];
  private readonly sampleOn: (steps: number, points: number) => MeshSample;
  private latest: MeshSample;
  private price = 0;

  /** @param aim the error that it will be asked to reach at the least */
  constructor(
    trade: ResolvedTrade,
    private readonly aim: number,
  ) {
    const [first, isPut] = [firstSteps(trade), isByParity(trade)];
    const valued = isPut ? asPut(trade) : trade;
    const candidates = vanillasOf(valued).map((one) => ({ ...one, strikes: [one.strikes[one.strikes.length >> 1]] }));
    const apart = shareApart(trade, tiesOf(trade).rest);
    const [basis, controls] = [basisOf(trade, apart), withMeans(trade, candidates)];
    this.problem = { kernel: "mixing", trades: [trade], basis, apart, controls, isByParity: isPut };
    this.floor = FLOOR[trade.model.name === "heston" ? "tabulated" : "plain"] * notional(trade);
    const { multiples, slowBias } = pilot(this.problem, first);
    const hedges = basis.map(() => 0);
    if (trade.product.underlying.kind !== "geometric")
      controls.forEach(({ terms: [{ asset }] }, k) => (hedges[asset] = multiples[basis.length + k]));
    // The factor may not lift a vanilla's underlying, and no tail is taken to be the shorter for it.
    const frame = { ...frameOf(valued), ...(trade.product.payoff.kind === "vanilla" && { factor: undefined }) };
    const unseen = unseenOf(valued, frame, hedges);
    this.multiples = multiples;
    this.sampleOn = (steps, points) => new MeshSample(this.problem, steps, points, slowBias(steps), unseen);
    this.latest = this.sampleOn(first, FIRST_POINTS);
  }

  plan(isAdaptive: boolean): LevelPlan {
    const { steps, parts, points } = this.latest;
    const [level, noise] = [this.levels.length, parts.scatter + parts.unseen];
    const borne = Math.min(noise / 2, Math.max(EARLY_SHARE * noise, this.aim / 3));
    const isDue = isAdaptive ? parts.clearBias > borne : level % LEVELS_PER_MESH === 0;
    if (level > 0 && isDue && steps < MOST_STEPS.ever) this.latest = this.sampleOn(2 * steps, points);
    const plan = this.latest.plan();
    this.levels.push({ sample: this.latest, cost: sum(plan.jobs.map(({ cost }) => cost)) });
    return plan;
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { sample, cost } = this.levels[this.reports.length];
    const estimate = sample.absorb(values.map(([value, ...surprises]) => [value - dot(this.multiples, surprises)]));
    const [{ nodes }] = sample.grids().slice(-1);
    this.reports.push({ nodes, level: this.reports.length + 1, contribution: estimate.price - this.price });
    this.price = estimate.price;
    this.solved = { steps: sample.steps, points: nodes[0] / SCRAMBLES, spent: this.solved.spent + cost };
    return estimate;
  }

  grids(): GridReport[] {
    return [...this.reports];
  }
}
