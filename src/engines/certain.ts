// A trade with no risk left: no volatility, or no time. Its value is the best of its exercise values.
import type { Problem } from "../grid/computation.js";
import type { Estimate, GridReport, LevelPlan, Scheme } from "../grid/scheme.js";
import { ExponentialSum } from "../math/exponential-sum.js";
import { sum } from "../math/vectors.js";
import { forwards, type Legs, roundingError } from "../models/blackscholes.js";

/** When a trade may be exercised, in shares of its maturity: at any time, or at these, which ascend to 1. */
export type Dates = "any" | readonly number[];

/** The best time to exercise if nothing is random. Without fixed dates it is an end, or a turning point. */
export function bestTime(legs: Legs, dates: Dates): number {
  const worth = (time: number): number => sum(forwards(legs, time));
  return (dates === "any" ? [1, 0, ...turningPoints(legs)] : dates).reduce((best, time) =>
    worth(time) > worth(best) ? time : best,
  );
}

function turningPoints({ amounts, yields }: Legs): number[] {
  const rates = amounts.map((amount, i) => -amount * yields[i]);
  const slope = new ExponentialSum(
    yields.map((y) => -y),
    rates,
    0,
    1,
  );
  slope.search(rates);
  return slope.ends.slice(0, slope.endCount).filter(Number.isFinite);
}

export class CertainValue implements Scheme {
  readonly problem: Problem = { kernel: "none" };
  readonly floor: number;
  private readonly price: number;
  private planned = false;

  constructor(legs: Legs, dates: Dates) {
    this.floor = roundingError(legs);
    this.price = Math.max(0, sum(forwards(legs, bestTime(legs, dates))));
  }

  plan(): LevelPlan | undefined {
    if (this.planned) return undefined;
    this.planned = true;
    return { jobs: [], points: 1, log10FullPoints: 0 };
  }

  absorb(): Estimate {
    return { price: this.price, error: 0 };
  }

  grids(): GridReport[] {
    return [{ nodes: [1], level: 1, contribution: this.price }];
  }
}
