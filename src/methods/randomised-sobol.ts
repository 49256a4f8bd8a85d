// Randomised quasi-Monte Carlo: a mean over independent scrambles of one Sobol sequence, whose points double with each
// level. Each scramble is unbiased, so the error is a multiple of the standard error between them.
import { sum } from "../math/vectors.js";
import type { Job, Problem } from "./computation.js";
import type { Estimate, GridReport, LevelPlan, Scheme } from "./scheme.js";

export const SCRAMBLES = 16;
/** Student's t with 15 degrees of freedom passes this once in 2,400 draws. */
const STANDARD_ERRORS = 4.5;

/** Points `first` to `end` − 1 of one scramble. Its first value is the integrand's sum over them. */
export interface SobolJob extends Job {
  readonly scramble: number;
  readonly first: number;
  readonly end: number;
}

interface Settings {
  /** Of each scramble, at the first level. A power of 2. */
  readonly firstPoints: number;
  /** The least ratio of a level's error to the last one's. A larger drop is put down to a lucky spread. */
  readonly leastRatio: number;
  /** A known part of the price, added to the mean. */
  readonly offset?: number;
}

/** An engine supplies the jobs and their sizes. Throughout, `points` are those of one scramble. */
export abstract class RandomisedSobol implements Scheme {
  abstract readonly problem: Problem;
  abstract readonly floor: number;
  private readonly planned: SobolJob[][] = [];
  private readonly totals = new Array<number>(SCRAMBLES).fill(0);
  private readonly prices: number[] = [];
  private spread = 0;

  constructor(private readonly settings: Settings) {}

  /** The jobs for points `first` to `end` − 1 of every scramble. */
  protected abstract jobsFor(first: number, end: number): SobolJob[];
  protected abstract size(points: number): Omit<LevelPlan, "jobs"> & Pick<GridReport, "nodes">;
  /** The error that the spread cannot show: a bias, or a region that no point has reached. */
  protected abstract bias(points: number): number;

  private pointsAt(level: number): number {
    return level < 0 ? 0 : this.settings.firstPoints * 2 ** level;
  }

  plan(): LevelPlan {
    const level = this.planned.length;
    this.planned.push(this.jobsFor(this.pointsAt(level - 1), this.pointsAt(level)));
    return { ...this.size(this.pointsAt(level)), jobs: this.planned[level] };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { leastRatio, offset = 0 } = this.settings;
    const points = this.pointsAt(this.prices.length);
    this.planned[this.prices.length].forEach(({ scramble }, k) => (this.totals[scramble] += values[k][0]));
    const means = this.totals.map((total) => total / points);
    const mean = sum(means) / SCRAMBLES;
    const variance = sum(means.map((one) => (one - mean) ** 2)) / (SCRAMBLES - 1);
    this.spread = Math.max(STANDARD_ERRORS * Math.sqrt(variance / SCRAMBLES), leastRatio * this.spread);
    this.prices.push(mean + offset);
    return { price: mean + offset, error: this.spread + this.bias(points) };
  }

  grids(): GridReport[] {
    return this.prices.map((price, n) => ({
      nodes: this.size(this.pointsAt(n)).nodes,
      level: n + 1,
      contribution: price - (this.prices[n - 1] ?? 0),
    }));
  }

  /** All the jobs up to each level, from the one before the price's last, or from `leastLevel` if that is later. */
  protected *cumulative<J>(
    jobsFor: (first: number, end: number) => J[],
    leastLevel = 0,
  ): Generator<{ jobs: J[]; points: number }> {
    let jobs: J[] = [];
    for (let level = 0; ; level++) {
      jobs = jobs.concat(jobsFor(this.pointsAt(level - 1), this.pointsAt(level)));
      if (level >= Math.max(leastLevel, this.prices.length - 2)) yield { jobs, points: this.pointsAt(level) };
    }
  }
}

/** Cuts the same points of each scramble into jobs of at most `longest` points. */
export function sobolJobs(
  [from, to]: readonly [number, number],
  costOf: (points: number) => number,
  { scrambles = SCRAMBLES, longest = Infinity } = {},
): SobolJob[] {
  const jobs: SobolJob[] = [];
  for (let scramble = 0; scramble < scrambles; scramble++) {
    for (let first = from; first < to; first += longest) {
      const end = Math.min(to, first + longest);
      jobs.push({ scramble, first, end, cost: costOf(end - first) });
    }
  }
  return jobs;
}
