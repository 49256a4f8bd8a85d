// A European as iterated integrals of smooth functions in a few dimensions, with ever more nodes in each.
import { sum } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { Estimate, GridReport, LevelPlan } from "../../methods/scheme.js";
import { roundingError } from "../../models/lognormal-sum.js";
import type { OrthantSum } from "./orthants.js";
import type { Rainbow, RainbowScheme, SensitivityRule } from "./rainbow.js";

interface QuadratureLevel {
  /** Their values, in a row, are those of the legs' terms and then of any facets'. */
  readonly jobs: readonly Job[];
  readonly points: number;
  readonly nodes: readonly number[];
}

export interface QuadratureLevels {
  readonly problem: Problem;
  /** The error that no level gets below, as a multiple of the usual rounding. */
  readonly rounding: number;
  /** @param fineness 1 for the coarsest, and proportional to the nodes */
  at(fineness: number, withFacets: boolean): QuadratureLevel;
}

/** Of the nodes, from level to level. */
const GROWTH = 1.4;
const LEVELS = 10;
/** The first batch solves this many levels, to have an error. */
const FIRST_LEVELS = 3;
const GREEKS_AIM = 1e-6;
/** The weights in `errorAfter`. They are fitted, and `npm run check:errors` checks them. */
const FORECASTS = { fromLast: 0.75, fromEarlier: 0.05 };

/** The fineness of the finest level of the first batch. */
export const FIRST_FINENESS = GROWTH ** (FIRST_LEVELS - 1);

/**
 * The error of the finest of three levels, from the changes d₁ (`earlier`) and d₂ (`last`) between them:
 *
 *   fromLast · d₂ · (d₂/d₁)^½ + fromEarlier · d₁ · (d₁/scale)^¼,   each ratio at most 1.
 *
 * Convergence is geometric, so d₂ is about the middle level's error, and the first term continues the decay at half its
 * observed rate. The second is there in case d₂ is small by luck.
 */
function errorAfter(earlier: number, last: number, scale: number): number {
  const fall = (to: number, from: number): number => (to < from ? to / from : 1);
  return (
    FORECASTS.fromLast * last * Math.sqrt(fall(last, earlier)) +
    FORECASTS.fromEarlier * earlier * fall(earlier, scale) ** 0.25
  );
}

export class IteratedQuadrature implements RainbowScheme {
  readonly problem: Problem;
  readonly floor: number;
  private readonly planned: QuadratureLevel[] = [];
  /** The terms' values on each level so far. */
  private readonly solved: number[][] = [];

  constructor(
    readonly rainbow: Rainbow,
    private readonly orthants: OrthantSum,
    private readonly levels: QuadratureLevels,
  ) {
    this.problem = levels.problem;
    this.floor = levels.rounding * roundingError(rainbow);
  }

  plan(): LevelPlan | undefined {
    const { planned } = this;
    const before = planned.length;
    if (before === LEVELS) return undefined;
    do planned.push(this.levels.at(GROWTH ** planned.length, false));
    while (planned.length < FIRST_LEVELS);
    const { points, nodes } = planned[planned.length - 1];
    const log10FullPoints = Math.max(Math.log10(points), sum(nodes.map(Math.log10)));
    return { jobs: planned.slice(before).flatMap(({ jobs }) => jobs), points, log10FullPoints };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { terms, offset, scale } = this.orthants;
    const flat = values.flat();
    for (let at = 0; at < flat.length; at += terms.length) this.solved.push(flat.slice(at, at + terms.length));
    const [coarse, middle, fine] = this.solved.slice(-3);
    // Terms are compared one by one, so that their errors cannot cancel by luck.
    const change = (a: readonly number[], b: readonly number[]): number => sum(a.map((x, k) => Math.abs(x - b[k])));
    return {
      price: sum(fine) + offset,
      error: errorAfter(change(middle, coarse), change(fine, middle), scale),
    };
  }

  grids(): GridReport[] {
    return this.solved.map((terms, k) => ({
      nodes: this.planned[k].nodes,
      level: Math.max(1, k + 2 - FIRST_LEVELS),
      contribution: sum(terms) + (k > 0 ? -sum(this.solved[k - 1]) : this.orthants.offset),
    }));
  }

  *sensitivities(): Generator<SensitivityRule> {
    for (let k = this.solved.length - 2; k < LEVELS; k++) {
      const { jobs } = this.levels.at(GROWTH ** k, true);
      yield {
        problem: this.problem,
        jobs,
        aim: GREEKS_AIM,
        read: (values) => this.orthants.sensitivities(values.flat()),
      };
    }
  }
}
