// An integral from several scrambles of one Sobol sequence, whose points double with each level. The error comes from
// the spread between the scrambles.
import { sum } from "../math/vectors.js";
import type { Estimate } from "./scheme.js";

export const SCRAMBLES = 16;
/** Student's t with 15 degrees of freedom passes this once in 2,400 draws. */
const STANDARD_ERRORS = 4.5;

export class Scrambles {
  private readonly totals = new Array<number>(SCRAMBLES).fill(0);
  private error = 0;

  /** @param bestGain doubling the points seldom does better than this, so a larger drop is put down to a lucky spread */
  constructor(private readonly bestGain: number) {}

  add(scramble: number, value: number): void {
    this.totals[scramble] += value;
  }

  /** Ends a level, by which each scramble has summed this many points. */
  endLevel(points: number): Estimate {
    const means = this.totals.map((total) => total / points);
    const price = sum(means) / SCRAMBLES;
    const variance = sum(means.map((mean) => (mean - price) ** 2)) / (SCRAMBLES - 1);
    this.error = Math.max(STANDARD_ERRORS * Math.sqrt(variance / SCRAMBLES), this.bestGain * this.error);
    return { price, error: this.error };
  }
}
