// A European on many assets, by randomised quasi-Monte Carlo on Genz's (1992) integrand for each orthant.
import type { Problem } from "../../methods/computation.js";
import { RandomisedSobol, SCRAMBLES, type SobolJob, sobolJobs } from "../../methods/randomised-sobol.js";
import { roundingError } from "../../models/lognormal-sum.js";
import { BLOCK, genz, genzCost } from "./genz.js";
import type { OrthantSum, Term } from "./orthants.js";
import { type Rainbow, type RainbowScheme, type SensitivityRule, upperBound } from "./rainbow.js";

interface GenzProblem extends Problem {
  readonly kernel: "genz";
  readonly terms: readonly Term[];
}

interface GenzJob extends SobolJob {
  readonly term: number;
}

/** Doubling the points is trusted to halve the error at best. */
const SAMPLING = { firstPoints: BLOCK, leastRatio: 0.5 };
/** Empirical: a region that no point has hit is taken to be worth this many times what one point stands for. */
const UNSAMPLED = 1.5;
/** Drawing by an approximate quantile costs this many times the usual rounding. */
const QUANTILE_ROUNDING = 1e4;
const GREEKS = { firstLevel: 4, aim: 1e-4 };

export function solveGenz({ terms }: GenzProblem, jobs: readonly GenzJob[]): number[][] {
  return jobs.map(({ term, scramble, first, end }) => [
    terms[term].weight * genz(terms[term], term * SCRAMBLES + scramble, first, end),
  ]);
}

function jobsOf(terms: readonly Term[], first: number, end: number, scramblesOf?: (term: number) => number) {
  return terms.flatMap(({ limits }, term): GenzJob[] => {
    const jobs = sobolJobs([first, end], (n) => genzCost(limits.length, n), { scrambles: scramblesOf?.(term) });
    return jobs.map((job) => ({ term, ...job }));
  });
}

export class GenzScheme extends RandomisedSobol implements RainbowScheme {
  readonly problem: GenzProblem;
  readonly floor: number;

  constructor(
    readonly rainbow: Rainbow,
    private readonly orthants: OrthantSum,
  ) {
    super({ ...SAMPLING, offset: orthants.offset });
    this.problem = { kernel: "genz", terms: orthants.terms };
    this.floor = QUANTILE_ROUNDING * roundingError(rainbow);
  }

  protected jobsFor(first: number, end: number): GenzJob[] {
    return jobsOf(this.problem.terms, first, end);
  }

  protected size(each: number) {
    const terms = this.problem.terms.length;
    const points = terms * SCRAMBLES * each;
    const log10FullPoints = Math.max(this.rainbow.members.length * Math.log10(each), Math.log10(points));
    return { points, nodes: [SCRAMBLES * each], log10FullPoints };
  }

  protected bias(each: number): number {
    const weights = this.problem.terms.map(({ weight, limits }) => (limits.length > 1 ? Math.abs(weight) : 0));
    return (UNSAMPLED * Math.min(Math.max(...weights), upperBound(this.rainbow))) / (SCRAMBLES * each);
  }

  /** There are many more facets than legs, so each has one scramble. */
  *sensitivities(): Generator<SensitivityRule> {
    const terms = [...this.problem.terms, ...this.orthants.facets()];
    const problem: GenzProblem = { kernel: "genz", terms };
    const scramblesOf = (term: number): number => (term < this.problem.terms.length ? SCRAMBLES / 4 : 1);
    const levels = this.cumulative((first, end) => jobsOf(terms, first, end, scramblesOf), GREEKS.firstLevel);
    for (const { jobs, points } of levels) {
      const read: SensitivityRule["read"] = (values) => {
        const means = terms.map(() => 0);
        jobs.forEach(({ term }, k) => (means[term] += values[k][0] / (scramblesOf(term) * points)));
        return this.orthants.sensitivities(means);
      };
      yield { problem, jobs, aim: GREEKS.aim, read };
    }
  }
}
