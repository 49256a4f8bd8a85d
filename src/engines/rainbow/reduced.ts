// A European that is reduced to smooth integrals in a few dimensions, and solved with ever more nodes in each.
import type { Job, Problem } from "../../grid/computation.js";
import type { Estimate, GridReport, LevelPlan } from "../../grid/scheme.js";
import { sum } from "../../math/vectors.js";
import { europeanSensitivities, facetTerms, legTerms, priceOffset, type Term } from "./orthants.js";
import { clearanceOf, plackett, plackettCost } from "./plackett.js";
import { type Rainbow, type RainbowScheme, roundingOf, type SensitivityRule } from "./rainbow.js";

interface Rung {
  /** Their values, in a row, are those of the legs' terms and then of any facets'. */
  readonly jobs: readonly Job[];
  readonly points: number;
  readonly nodes: readonly number[];
}

export interface Rungs {
  readonly problem: Problem;
  /** The error that no rung gets below, as a multiple of the usual rounding. */
  readonly rounding: number;
  /** @param fineness 1 for the coarsest, and proportional to the nodes */
  rung(fineness: number, withFacets: boolean): Rung;
}

interface PlackettJob extends Job {
  readonly term: Term;
  readonly clearance: number;
  readonly nodes: number;
}

export function solvePlackett(_: Problem, jobs: readonly PlackettJob[]): number[][] {
  return jobs.map(({ term, nodes, clearance }) => [term.weight * plackett(term, nodes, clearance)]);
}

/** Correlations that rounding has moved off ±1 can cost this many times the usual rounding. */
const MOST_ILL = 1e5;

/** The nearer an orthant's singularity, the more nodes it has. Single integrals are so cheap that they start finer. */
export function plackettRungs(rainbow: Rainbow): Rungs {
  const judged = (terms: readonly Term[]): Pick<PlackettJob, "term" | "clearance">[] =>
    terms.map((term) => ({ term, clearance: clearanceOf(term) }));
  const legs = judged(legTerms(rainbow));
  return {
    problem: { kernel: "plackett" },
    rounding: Math.min(MOST_ILL, 1 / Math.sqrt(Math.min(...legs.map(({ clearance }) => clearance)))),
    rung(fineness, withFacets) {
      const jobs = [...legs, ...judged(withFacets ? facetTerms(rainbow) : [])].map(({ term, clearance }) => {
        const dimensions = term.limits.length;
        const nodes = Math.round(fineness * (2.5 + Math.log1p(1 / clearance) / 3) * (dimensions <= 3 ? 2 : 1));
        return { term, clearance, nodes, cost: 5000 + plackettCost(dimensions, nodes) };
      });
      const points = sum(jobs.map(({ term, nodes }) => nodes ** Math.floor(term.limits.length / 2)));
      return { jobs, points, nodes: legs.slice(1).map(() => Math.max(...jobs.map(({ nodes }) => nodes))) };
    },
  };
}

const GROWTH = 1.4;
const RUNGS = 10;
/** The first level solves this many rungs, to have an error. */
const FIRST_RUNGS = 3;
/** The share of the change before last that stays in the error, in case the last is small by luck. */
const MEMORY = 0.1;

export class ReducedQuadrature implements RainbowScheme {
  readonly problem: Problem;
  readonly floor: number;
  private readonly planned: Rung[] = [];
  /** The terms' values on each rung so far. */
  private readonly solved: number[][] = [];

  constructor(
    readonly rainbow: Rainbow,
    private readonly rungs: Rungs,
  ) {
    this.problem = rungs.problem;
    this.floor = rungs.rounding * roundingOf(rainbow);
  }

  plan(): LevelPlan | undefined {
    const { planned } = this;
    const before = planned.length;
    if (before === RUNGS) return undefined;
    do planned.push(this.rungs.rung(GROWTH ** planned.length, false));
    while (planned.length < FIRST_RUNGS);
    const { points, nodes } = planned[planned.length - 1];
    const log10FullPoints = Math.max(Math.log10(points), sum(nodes.map(Math.log10)));
    return { jobs: planned.slice(before).flatMap(({ jobs }) => jobs), points, log10FullPoints };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const [flat, count] = [values.flat(), this.rainbow.legs.length];
    for (let at = 0; at < flat.length; at += count) this.solved.push(flat.slice(at, at + count));
    const [coarse, middle, fine] = this.solved.slice(-3);
    // Terms are compared one by one, so that their errors cannot cancel by luck.
    const change = (a: readonly number[], b: readonly number[]): number => sum(a.map((x, k) => Math.abs(x - b[k])));
    return {
      price: sum(fine) + priceOffset(this.rainbow),
      error: change(fine, middle) + MEMORY * change(middle, coarse),
    };
  }

  grids(): GridReport[] {
    return this.solved.map((terms, k) => ({
      nodes: this.planned[k].nodes,
      level: Math.max(1, k + 2 - FIRST_RUNGS),
      contribution: sum(terms) + (k > 0 ? -sum(this.solved[k - 1]) : priceOffset(this.rainbow)),
    }));
  }

  *sensitivities(): Generator<SensitivityRule> {
    for (let k = this.solved.length - 2; k < RUNGS; k++) {
      const { jobs } = this.rungs.rung(GROWTH ** k, true);
      yield {
        problem: this.problem,
        jobs,
        aim: 1e-6,
        read: (values) => europeanSensitivities(this.rainbow, values.flat()),
      };
    }
  }
}
