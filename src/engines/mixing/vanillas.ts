// The control variates: an option on each of some assets, by Black's formula in the factor z.
import type { Control } from "../paths/controls.js";
import { LANES } from "../paths/loops.js";
import { toChances, toExponentials } from "./rows.js";
import type { Lines } from "./valuation.js";

/** Stands for no lift at all. */
const LEAST_LIFT = 1e-100;

export class Vanillas {
  /** For each option: its asset, side, strike, the strike's logarithm, and its mean. */
  private readonly terms: Float64Array;
  /** For each option and lane: the asset's mean over z, and Black's two chances. */
  private readonly forwards: Float64Array;
  private readonly chances: Float64Array;

  /** @param controls with one term and one strike each */
  constructor(controls: readonly Control[]) {
    const rows = controls.map(({ terms, side, strikes, means }) => [terms[0].asset, side, strikes[0], Math.log(strikes[0]), means[0]]); // prettier-ignore
    this.terms = Float64Array.from(rows.flat());
    [this.forwards, this.chances] = [1, 2].map((count) => new Float64Array(count * controls.length * LANES));
  }

  /** Adds a multiple of each option's value less its mean to the block `out`, from `first` on. */
  add({ logs, lifts }: Lines, times: number, out: Float64Array, first: number): void {
    const { terms, forwards, chances } = this;
    for (let own = 0, k = 0; own < terms.length; own += 5) {
      for (let at = (terms[own] | 0) * LANES, end = at + LANES; at < end; at++, k++) {
        const lift = Math.abs(lifts[at]) + LEAST_LIFT, distance = (logs[at] - terms[own + 3]) / lift; // prettier-ignore
        forwards[k] = logs[at] + 0.5 * lift * lift;
        chances[2 * k] = terms[own + 1] * (distance + lift);
        chances[2 * k + 1] = terms[own + 1] * distance;
      }
    }
    toExponentials(forwards, forwards.length);
    toChances(chances, chances.length);
    for (let own = 0, k = 0; own < terms.length; own += 5) {
      for (let lane = 0; lane < LANES; lane++, k++) {
        const value = terms[own + 1] * (forwards[k] * chances[2 * k] - terms[own + 2] * chances[2 * k + 1]);
        out[first + k] += times * (value - terms[own + 4]);
      }
    }
  }
}
