// A European that is reduced to smooth integrals in a few dimensions, and solved with ever more nodes in each.
import { sum } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { Estimate, GridReport, LevelPlan } from "../../methods/scheme.js";
import { roundingError } from "../../models/lognormal-sum.js";
import { europeanSensitivities, priceOffset } from "./orthants.js";
import { legValues, type Rainbow, type RainbowScheme, type SensitivityRule } from "./rainbow.js";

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

/** Of the nodes, from rung to rung. */
const GROWTH = 1.4;
const RUNGS = 10;
/** The first level solves this many rungs, to have an error. */
const FIRST_RUNGS = 3;
const GREEKS_AIM = 1e-6;
/** The weights of the two forecasts in `errorAfter`, fitted on seeded trades. */
const FORECASTS = { fromLast: 0.75, fromEarlier: 0.05 };

/** The fineness of the finest rung of the first level. */
export const FIRST_FINENESS = GROWTH ** (FIRST_RUNGS - 1);

/**
 * The error of the finest of three rungs. It falls geometrically with the nodes, so the last change is about the error
 * of the middle rung, and far more than is left. One forecast lets it go on falling, at half the rate that it did. In
 * case the last change is small by luck, the other starts from the change before, and credits it with a quarter of its
 * own fall from `scale`.
 */
function errorAfter(earlier: number, last: number, scale: number): number {
  const fall = (to: number, from: number): number => (to < from ? to / from : 1);
  return (
    FORECASTS.fromLast * last * Math.sqrt(fall(last, earlier)) +
    FORECASTS.fromEarlier * earlier * fall(earlier, scale) ** 0.25
  );
}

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
    this.floor = rungs.rounding * roundingError(rainbow);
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
    const legs = legValues(this.rainbow, 1);
    const flat = values.flat();
    for (let at = 0; at < flat.length; at += legs.length) this.solved.push(flat.slice(at, at + legs.length));
    const [coarse, middle, fine] = this.solved.slice(-3);
    // Terms are compared one by one, so that their errors cannot cancel by luck.
    const change = (a: readonly number[], b: readonly number[]): number => sum(a.map((x, k) => Math.abs(x - b[k])));
    return {
      price: sum(fine) + priceOffset(this.rainbow),
      error: errorAfter(change(middle, coarse), change(fine, middle), legs[legs.length - 1]),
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
        aim: GREEKS_AIM,
        read: (values) => europeanSensitivities(this.rainbow, values.flat()),
      };
    }
  }
}
