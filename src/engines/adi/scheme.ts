// The ADI engine as a sequence of levels: a growing combination of grids, on a domain that widens if it has to.
import type { Job } from "../../methods/computation.js";
import { costOf } from "../../methods/refine.js";
import {
  type Estimate,
  type GridReport,
  type LevelPlan,
  type Scheme,
  weighted,
  type WeightedJobs,
} from "../../methods/scheme.js";
import { dot, sum } from "../../math/vectors.js";
import { notional } from "../../products/payoff.js";
import type { Combination, SolvedGrids } from "./combination.js";
import { type AdiJob, type AdiProblem, countsOf, type Fineness, jobOf, PLACE } from "./grid.js";
import { samplingError } from "./sampled-barrier.js";
import { shiftError } from "./shift-error.js";

/** The cost of cutting the domain off is measured on one grid, by widening it. */
interface Domain {
  /** On every axis. See `Shape`. */
  readonly margin: number;
  /** The fineness of that grid. */
  readonly probe: number;
}

/** Each is tried once the one before has become the main error. A coarse probe may overstate it. */
const DOMAINS: readonly Domain[] = [
  { margin: 0, probe: 1 },
  { margin: 0, probe: 2 },
  { margin: 1, probe: 2 },
  { margin: 1, probe: 4 },
  { margin: 2, probe: 4 },
  { margin: 4, probe: 4 },
];

/** The truncation error, over what one more cell at each end changes. */
const BEYOND_PROBE = 2;
/** The price's axis is probed at least this many cells out, since a probe shows nothing of a strike that it stops short of. */
const FAR_PROBE = 3;
const ROUNDING = 1e-12;
/** Refinement stops at twice the floor. With this share of the barrier's error in that, the grids first fall to a fifth of it. */
const IN_FLOOR = 0.6;

interface Level {
  readonly combination: Combination;
  /** A place in DOMAINS. */
  readonly domain: number;
  readonly jobs: readonly AdiJob[];
}

export class AdiScheme implements Scheme {
  readonly floor: number;
  /** What a barrier that stands for the contract's own may change. No grid reduces it. */
  private readonly ofBarrier: number;
  private readonly levels: Level[] = [];
  private absorbed = 0;
  private readonly jobs = new Map<string, AdiJob>();
  /** The level that each planned job belongs to, and its values once they are in. */
  private readonly results = new Map<AdiJob, { level: number; values?: readonly number[] }>();
  private errors = { grid: 0, domain: 0 };

  /** @param settle the price, given the value of the parts. It may not change faster than that value does. */
  constructor(
    readonly problem: AdiProblem,
    private readonly first: Combination,
    private readonly settle: (held: number) => number = (held) => held,
  ) {
    const { trade } = problem.parts[0];
    this.ofBarrier = shiftError(trade) + samplingError(trade);
    this.floor = ROUNDING * (notional(trade) + Math.abs(trade.product.payoff.strike)) + IN_FLOOR * this.ofBarrier;
  }

  private job(fineness: Fineness, margin: number, ofPrice = margin): AdiJob {
    const key = `${ofPrice} ${margin} ${fineness.join()}`;
    if (!this.jobs.has(key)) this.jobs.set(key, jobOf(this.problem, { fineness, margins: [ofPrice, margin] }));
    return this.jobs.get(key) as AdiJob;
  }

  /** Once it is solved. */
  valuesOf(job: Job): readonly number[] | undefined {
    return this.results.get(job as AdiJob)?.values;
  }

  /** The operations of the levels solved. */
  get spent(): number {
    return sum(this.levels.slice(0, this.absorbed).map(costOf));
  }

  private read(job: AdiJob, place = PLACE.price): number {
    return this.valuesOf(job)?.[place] ?? NaN;
  }

  private known({ domain }: Level): SolvedGrids {
    const { margin } = DOMAINS[domain];
    const { coupling, hasObliqueKink } = this.problem.parts[0].layout;
    return {
      coupling,
      hasObliqueKink,
      value: (grid) => this.read(this.job(grid, margin)),
      slope: (grid) => this.read(this.job(grid, margin), PLACE.slope),
      boundaryError: (grid) => this.read(this.job(grid, margin), PLACE.boundaryError),
      cost: (grid) => this.job(grid, margin).cost,
    };
  }

  private probes(domain: number): AdiJob[] {
    const { margin, probe } = DOMAINS[domain];
    const grid = this.first.grids[0].map(() => probe);
    return [this.job(grid, margin), this.job(grid, margin + 1, Math.max(margin + 1, FAR_PROBE))];
  }

  private following(isAdaptive: boolean): Pick<Level, "combination" | "domain"> | undefined {
    const last = this.levels.at(-1);
    if (!last) return { combination: this.first, domain: 0 };
    const { grid, domain } = this.errors;
    if (isAdaptive && domain > grid && last.domain + 1 < DOMAINS.length) return { ...last, domain: last.domain + 1 };
    if (isAdaptive && domain > 4 * grid) return undefined;
    const combination = last.combination.next(isAdaptive ? this.known(last) : undefined);
    return combination && { combination, domain: last.domain };
  }

  plan(isAdaptive: boolean): LevelPlan | undefined {
    const next = this.following(isAdaptive);
    if (!next) return undefined;
    const grids = next.combination.grids.map((grid) => this.job(grid, DOMAINS[next.domain].margin));
    const jobs = [...new Set([...grids, ...this.probes(next.domain)])].filter((job) => !this.results.has(job));
    this.levels.push({ ...next, jobs });
    for (const job of jobs) this.results.set(job, { level: this.levels.length });
    const shapes = grids.map((job) => this.nodesOf(job));
    const finest = shapes[0].map((_, k) => Math.max(...shapes.map((nodes) => nodes[k])));
    const points = sum(shapes.map((nodes) => nodes.reduce((product, count) => product * count)));
    return { jobs, points, log10FullPoints: sum(finest.map(Math.log10)) };
  }

  /** The nodes on each axis, and then the time steps. */
  private nodesOf(job: AdiJob): number[] {
    return countsOf(this.problem.parts[0].layout, job);
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const level = this.levels[this.absorbed++];
    level.jobs.forEach((job, k) => this.results.set(job, { level: this.absorbed, values: values[k] }));
    const { combination } = level;
    const known = this.known(level);
    const [narrow, wide] = this.probes(level.domain).map((job) => this.read(job));
    this.errors = { grid: combination.error(known), domain: BEYOND_PROBE * Math.abs(wide - narrow) };
    const held = dot(combination.weights(), combination.grids.map(known.value));
    const error = this.errors.grid + this.errors.domain + (1 - IN_FLOOR) * this.ofBarrier;
    return { price: this.settle(held), error, estimator: combination.name };
  }

  grids(): GridReport[] {
    const level = this.levels[this.absorbed - 1];
    const contributions = level.combination.contributions(this.known(level));
    return level.combination.grids.map((grid, k) => {
      const job = this.job(grid, DOMAINS[level.domain].margin);
      return { nodes: this.nodesOf(job), level: this.results.get(job)?.level ?? 0, contribution: contributions[k] };
    });
  }

  /**
   * Ever finer combinations for the Greeks. The second is the finest that the price solved within the first budget, and the
   * third that within the second.
   * @param other the first of another kind to use instead, at about the same cost
   * @param limit if even the first level takes more than this, a coarser one stands for it
   */
  *rules([budget, further = 0]: readonly number[], other?: Combination, limit = Infinity): Generator<WeightedJobs> {
    const level = this.levels[this.absorbed - 1];
    const rule = (combination: Combination) =>
      weighted(
        this.problem,
        combination.grids.map((grid) => this.job(grid, DOMAINS[level.domain].margin)),
        combination.weights(),
      );
    const solved = this.levels.slice(0, this.absorbed).map(({ combination }) => combination);
    const finestWithin = (most: number) => solved.filter((combination) => costOf(rule(combination)) <= most).at(-1);
    let start = finestWithin(budget) ?? this.first;
    if (costOf(rule(start)) > limit) start = start.coarser();
    const most = Math.min(budget, costOf(rule(start)));
    for (let next = other; next && (next === other || costOf(rule(next)) <= most); next = next.next()) start = next;
    yield rule(start.coarser());
    const finer = other ? undefined : finestWithin(further);
    if (finer && costOf(rule(finer)) > costOf(rule(start))) {
      yield rule(start);
      start = finer;
    }
    for (let next: Combination | undefined = start; next; next = next.next()) yield rule(next);
  }
}
