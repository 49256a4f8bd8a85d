// Lattices of twice the steps each, extrapolated.
import { sum } from "../../math/vectors.js";
import { richardson, type Sample } from "../../methods/richardson.js";
import type { Estimate, GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import type { OneAsset } from "../../models/one-asset.js";
import { highestAt, layoutOf, lowestAt, nodeStepsOf, spacingOf, TRUNCATION } from "./layout.js";
import type { Timeline } from "./periods.js";
import { PLACE, type TrinomialJob, type TrinomialProblem } from "./solve.js";

/** Of the coarsest lattice, of the first level's finest, and of the finest of all. */
export const STEPS = { least: 32, first: 512, most: 2 ** 18 };
const OPERATIONS_A_NODE = { price: 2, slopes: 6 };

const estimate = richardson({ "0-1": 2.5, "0-2": 0.3 }, 0.6);
/**
 * Those extrapolations skip a lattice, and may agree by chance. This is the weight of the last two changes of the
 * extrapolation from neighbours, which then as a rule does not.
 */
const NEIGHBOURS = 0.4;
/** Of `nearBoundary`. Lattices that all exercise today agree, though the true boundary may be a node further in. */
const NEAR_BOUNDARY = 0.5;
/**
 * An ex-time within so many steps of maturity meets the payoff's kink before it is smooth. That leaves an erratic error,
 * which was at most this share of strike × deviation / steps on seeded trades.
 */
const LATE_DIVIDEND = { steps: 6, share: 0.03 };

export class TrinomialScheme implements Scheme {
  readonly problem: TrinomialProblem;
  readonly floor: number;
  private planned = STEPS.least / 2;
  /** The finest first. */
  private readonly samples: (Sample & { readonly steps: number })[] = [];
  private readonly amount: number;

  constructor({ amount, direction }: OneAsset, timeline: Timeline) {
    const { periods } = timeline;
    this.problem = { kernel: "trinomial", layout: layoutOf(periods, direction), timelines: [timeline] };
    this.amount = amount;
    this.floor = TRUNCATION * amount * (periods[0].start.asset + periods[0].start.strike);
  }

  jobOf(steps: number, timeline = 0, wantsSlopes = false): TrinomialJob {
    const operations = wantsSlopes ? OPERATIONS_A_NODE.slopes : OPERATIONS_A_NODE.price;
    return { steps, timeline, wantsSlopes, cost: operations * nodeStepsOf(this.problem.layout, steps) };
  }

  private nodesOf(steps: number): number {
    const { layout } = this.problem;
    const width = highestAt(layout.variance, layout.direction) - lowestAt(layout.variance, layout.stretches[0].lowered);
    return Math.ceil(width / spacingOf(layout, steps));
  }

  plan(): LevelPlan | undefined {
    if (this.planned >= STEPS.most) return undefined;
    const jobs: TrinomialJob[] = [];
    do jobs.push(this.jobOf((this.planned *= 2)));
    while (this.planned < STEPS.first);
    const points = this.nodesOf(this.planned);
    return { jobs, points, log10FullPoints: Math.log10(points) };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { samples, amount } = this;
    for (const own of values) {
      const steps = STEPS.least * 2 ** samples.length;
      samples.unshift({ steps, spacing: 1 / Math.sqrt(steps), value: amount * own[PLACE.price] });
    }
    const { price, error } = estimate(samples);
    const unseen = NEAR_BOUNDARY * values[values.length - 1][PLACE.nearBoundary] + this.lateError(samples[0].steps);
    const changeAt = (k: number) => Math.abs(2 * samples[k].value - 3 * samples[k + 1].value + samples[k + 2].value);
    return { price, error: error + NEIGHBOURS * (changeAt(0) + changeAt(1)) + amount * unseen };
  }

  private lateError(steps: number): number {
    const { layout, timelines } = this.problem;
    const { periods } = timelines[0];
    const after =
      periods
        .slice(0, -1)
        .map(({ isEx }) => isEx)
        .lastIndexOf(true) + 1;
    const left = sum(periods.slice(after).map(({ variance }) => variance));
    if (steps * left >= LATE_DIVIDEND.steps * layout.variance) return 0;
    return (LATE_DIVIDEND.share * periods[after].start.strike * Math.sqrt(layout.variance)) / steps;
  }

  grids(): GridReport[] {
    return this.samples.map(({ steps, value }, k) => ({
      nodes: [this.nodesOf(steps), steps],
      level: 1 + Math.max(0, Math.log2(steps / STEPS.first)),
      contribution: value - (this.samples[k + 1]?.value ?? 0),
    }));
  }
}
