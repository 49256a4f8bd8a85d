// A European on many assets, from Genz's integrands. Each level doubles the points of every scramble, and the error
// comes from the spread between the scrambles.
import type { Job, Problem } from "../../methods/computation.js";
import type { Estimate, GridReport, LevelPlan } from "../../methods/scheme.js";
import { SCRAMBLES, Scrambles } from "../../methods/scrambles.js";
import { genz, genzCost } from "./genz.js";
import { europeanSensitivities, facetTerms, legTerms, priceOffset, type Term } from "./orthants.js";
import { ceiling, type Rainbow, type RainbowScheme, roundingOf, type SensitivityRule } from "./rainbow.js";

interface SampledProblem extends Problem {
  readonly kernel: "genz";
  readonly terms: readonly Term[];
}

interface SampledJob extends Job {
  readonly term: number;
  readonly scramble: number;
  /** Points `first` to `end` − 1 of that scramble. */
  readonly first: number;
  readonly end: number;
}

const FIRST_POINTS = 64;
/** Doubling the points is trusted to halve the error at best. */
const BEST_GAIN = 0.5;
/** What the points may all have missed, as a multiple of the value that one of them stands for. */
const UNSEEN = 1.5;
/** Drawing by an approximate quantile costs this many times the usual rounding. */
const QUANTILE_ROUNDING = 1e4;
const GREEKS = { firstLevel: 4, aim: 1e-4 };

export function solveSampled({ terms }: SampledProblem, jobs: readonly SampledJob[]): number[][] {
  return jobs.map(({ term, scramble, first, end }) => [
    terms[term].weight * genz(terms[term], term * SCRAMBLES + scramble, first, end),
  ]);
}

/** The jobs that a level, counted from 0, adds to one term. */
function jobsOf(terms: readonly Term[], term: number, level: number, scrambles = SCRAMBLES): SampledJob[] {
  const end = FIRST_POINTS * 2 ** level;
  const first = level > 0 ? end / 2 : 0;
  const cost = genzCost(terms[term].limits.length, end - first);
  return Array.from({ length: scrambles }, (_, scramble) => ({ term, scramble, first, end, cost }));
}

export class SampledRainbow implements RainbowScheme {
  readonly problem: SampledProblem;
  readonly floor: number;
  private readonly scrambles = new Scrambles(BEST_GAIN);
  private readonly prices: number[] = [];
  private planned = 0;

  constructor(readonly rainbow: Rainbow) {
    this.problem = { kernel: "genz", terms: legTerms(rainbow) };
    this.floor = QUANTILE_ROUNDING * roundingOf(rainbow);
  }

  plan(): LevelPlan {
    const { terms } = this.problem;
    const level = this.planned++;
    const each = FIRST_POINTS * 2 ** level;
    return {
      jobs: terms.flatMap((_, term) => jobsOf(terms, term, level)),
      points: terms.length * SCRAMBLES * each,
      log10FullPoints: Math.max((terms.length - 1) * Math.log10(each), Math.log10(terms.length * SCRAMBLES * each)),
    };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    values.forEach(([value], k) => this.scrambles.add(k % SCRAMBLES, value));
    const each = FIRST_POINTS * 2 ** this.prices.length;
    const { price: mean, error } = this.scrambles.endLevel(each);
    const price = mean + priceOffset(this.rainbow);
    this.prices.push(price);
    const largest = Math.max(
      ...this.problem.terms.map(({ weight, limits }) => (limits.length > 1 ? Math.abs(weight) : 0)),
    );
    return { price, error: error + (UNSEEN * Math.min(largest, ceiling(this.rainbow))) / (SCRAMBLES * each) };
  }

  grids(): GridReport[] {
    return this.prices.map((price, n) => ({
      nodes: [SCRAMBLES * FIRST_POINTS * 2 ** n],
      level: n + 1,
      contribution: price - (this.prices[n - 1] ?? 0),
    }));
  }

  /** There are many more facets than legs, so each has one scramble. */
  *sensitivities(): Generator<SensitivityRule> {
    const legs = this.problem.terms.length;
    const terms = [...this.problem.terms, ...facetTerms(this.rainbow)];
    const scramblesOf = (term: number): number => (term < legs ? SCRAMBLES / 4 : 1);
    let jobs: SampledJob[] = [];
    for (let level = 0; ; level++) {
      const all = (jobs = jobs.concat(terms.flatMap((_, term) => jobsOf(terms, term, level, scramblesOf(term)))));
      const read: SensitivityRule["read"] = (values) => {
        const means = terms.map(() => 0);
        all.forEach(({ term }, k) => (means[term] += values[k][0] / (scramblesOf(term) * FIRST_POINTS * 2 ** level)));
        return europeanSensitivities(this.rainbow, means);
      };
      const problem: SampledProblem = { kernel: "genz", terms };
      if (level >= Math.max(GREEKS.firstLevel, this.prices.length - 2))
        yield { problem, jobs: all, aim: GREEKS.aim, read };
    }
  }
}
