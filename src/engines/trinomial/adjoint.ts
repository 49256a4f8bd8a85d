// A lattice's derivatives by all its amounts and variances at once (Giles and Glasserman 2006). The way back from maturity
// is recorded. Then the chance of reaching each node unexercised is carried forward from today, by the transpose of each
// operation, and what is exercised on the way is the price's exposure to the amounts of that time.
import type { Floats } from "../simd/floats.js";
import type { Amounts, Period } from "./periods.js";
import { kinkAt, type Slice, weightsOf } from "./slice.js";

/**
 * The numbers for each moment: the derivatives by the logarithms of its amounts, and by the variance from today. Moment 2k
 * starts period k, 2k + 1 ends it, and the last is maturity after any dividend.
 */
export const SLOPE = { asset: 0, escrow: 1, strike: 2, variance: 3, count: 4 } as const;

/** What follows the values in the record of a step. Where there is no exercise, the cash is −∞. */
const STEP = { low: 0, high: 1, back: 2, slide: 3, perPrice: 4, cash: 5, escrow: 6, share: 7, count: 8 } as const;

/** The numbers in the record of so many steps, on a slice of at most this length. */
export const recordLength = (steps: number, length: number) => (steps + 1) * (length + STEP.count);

/** Of a kink's rise, and of a fall. */
const NUDGE = 1e-6;
/** Smaller chances in the tails are dropped. */
const NEGLIGIBLE = 1e-11;

export class Tape {
  private readonly slopes: number[];
  /** In the order of the way back. Each takes the chances on the nodes after it, and gives those on the nodes before. */
  private readonly transposes: ((chances: Float64Array) => Float64Array)[] = [];

  constructor(
    private readonly periods: readonly Period[],
    private readonly direction: number,
  ) {
    this.slopes = new Array<number>(SLOPE.count * (2 * periods.length + 1)).fill(0);
  }

  private expose(moment: number, asset: number, escrow: number, strike: number): void {
    const at = SLOPE.count * moment;
    this.slopes[at + SLOPE.asset] += asset;
    this.slopes[at + SLOPE.escrow] += escrow;
    this.slopes[at + SLOPE.strike] += strike;
  }

  /** Starts the record of a stretch. It gives the function to call after each step, with the share of the period then. */
  stretch(slice: Slice, period: number, chance: number, record: Floats) {
    const { values, prices, weights } = slice;
    const width = values.length + STEP.count;
    let last = 0;
    record.set(values);
    this.transposes.push((chances) => {
      let bend = 0;
      for (let row = last; row > 0; row -= width)
        bend += this.stepForward(chances, prices, record, row, period, chance);
      const byVariance = (bend * chance) / this.periods[period].variance;
      this.slopes[SLOPE.count * 2 * period + SLOPE.variance] -= byVariance;
      this.slopes[SLOPE.count * (2 * period + 1) + SLOPE.variance] += byVariance;
      return chances;
    });
    return (hasExercise: boolean, slide: number, escrow: number, share: number) => {
      record.set(values, (last += width));
      const at = last + values.length;
      record[at + STEP.low] = slice.low;
      record[at + STEP.high] = slice.high;
      record[at + STEP.back] = hasExercise ? slice.back : 0;
      record[at + STEP.slide] = hasExercise ? slide : 0;
      record[at + STEP.perPrice] = weights[4];
      record[at + STEP.cash] = hasExercise ? weights[5] : -Infinity;
      record[at + STEP.escrow] = this.direction * escrow;
      record[at + STEP.share] = share;
    };
  }

  /** In place. It gives the price's derivative by the step's chance. */
  // prettier-ignore
  private stepForward(chances: Float64Array, prices: Floats, record: Floats, row: number, period: number, chance: number) {
    const at = row + prices.length;
    const back = record[at + STEP.back] | 0, slide = record[at + STEP.slide];
    const perPrice = record[at + STEP.perPrice], cash = record[at + STEP.cash];
    const { down, stay, up, far } = weightsOf(chance, slide);
    const later = row - prices.length - STEP.count - back;
    let first = (record[at + STEP.low] | 0) + 2, end = (record[at + STEP.high] | 0) - 1;
    while (first < end && Math.abs(chances[first]) < NEGLIGIBLE) chances[first++] = 0;
    while (end > first && Math.abs(chances[end - 1]) < NEGLIGIBLE) chances[--end] = 0;
    let stopped = 0, asset = 0, bend = 0, one = 0, two = 0, three = 0;
    let above = record[later + first + 1], rise = above - record[later + first];
    let curvature = rise - (record[later + first] - record[later + first - 1]);
    for (let j = first; j < end; j++) {
      let own = chances[j];
      if (record[row + j] <= perPrice * prices[j] + cash) {
        stopped += own;
        asset += own * prices[j];
        own = 0;
      }
      const beyond = record[later + j + 2], next = beyond - above - rise;
      bend += own * (curvature + slide * (next - curvature));
      chances[j - 1 - back] = down * own + stay * one + (up * two + far * three);
      three = two; two = one; one = own;
      rise = beyond - above; above = beyond; curvature = next;
    }
    chances[end - 1 - back] = stay * one + (up * two + far * three);
    chances[end - back] = up * one + far * two;
    chances[end + 1 - back] = far * one;
    if (stopped === 0) return bend;
    const share = record[at + STEP.share], escrow = stopped * record[at + STEP.escrow], strike = stopped * cash - escrow;
    this.expose(2 * period, (1 - share) * perPrice * asset, (1 - share) * escrow, (1 - share) * strike);
    this.expose(2 * period + 1, share * perPrice * asset, share * escrow, share * strike);
    return bend;
  }

  /**
   * After `Slice.exerciseOnce` for these amounts, which gave these gains.
   * @param cap the most that a value may then be, which is a strike
   */
  exercisedOnce(slice: Slice, gains: Float64Array, moment: number, { asset, escrow, strike }: Amounts, cap = Infinity) {
    const { low, high, prices, values } = slice;
    const [perPrice, capped] = [asset * slice.shift, values.map((value) => Number(value >= cap))];
    this.transposes.push((chances) => {
      const stopped = new Float64Array(chances.length);
      for (let j = low; j <= high; j++) {
        if (capped[j]) this.expose(moment, 0, 0, cap * chances[j]);
        if (capped[j]) chances[j] = 0;
        if (gains[j] > 0) stopped[j] = chances[j];
      }
      for (let j = low + 1; j < high - 1; j++) {
        if (gains[j] > 0 === gains[j + 1] > 0) continue;
        const nudge = NUDGE * (gains[j + 1] - gains[j]);
        for (let k = -1; k <= 2; k++) {
          const [more, less] = [nudge, -nudge].map((by) => {
            const near = gains.slice(j - 1, j + 3);
            near[k + 1] += by;
            const [own, next] = kinkAt(near, 1);
            return own * chances[j] + next * chances[j + 1];
          });
          stopped[j + k] += (more - less) / (2 * nudge);
        }
      }
      for (let j = low; j <= high; j++) {
        const taken = this.direction * stopped[j];
        this.expose(moment, taken * perPrice * prices[j], taken * escrow, -taken * strike);
        chances[j] -= stopped[j];
      }
      return chances;
    });
  }

  resampled(from: Slice, { spacing, origin }: Slice): void {
    this.transposes.push((chances) => {
      const spread = new Float64Array(from.values.length);
      chances.forEach((chance, j) => from.spread(chance, (j - origin) * spacing, spread));
      return spread;
    });
  }

  /**
   * After `Slice.beforeFall` at the end of a period. The fall is a discounted amount over the asset's.
   * @param worthless the value once the asset is worthless, and the moment whose strike that is
   */
  fell(from: Slice, { prices }: Slice, period: number, worthless: { value: number; moment: number }): void {
    const { fall } = this.periods[period];
    this.transposes.push((chances) => {
      const spread = new Float64Array(from.values.length);
      const valueAt = (price: number, by: number) => from.valueAtPrice(price - by * fall, worthless.value);
      chances.forEach((chance, j) => {
        if (Math.abs(chance) < NEGLIGIBLE) return;
        const byFall = (chance * (valueAt(prices[j], 1 + NUDGE) - valueAt(prices[j], 1 - NUDGE))) / (2 * NUDGE);
        this.expose(2 * period + 1, -byFall, 0, byFall);
        const share = Math.min(1, Math.max(0, prices[j] - fall) / from.leastPrice);
        from.spread(share * chance, Math.log(Math.max(prices[j] - fall, from.leastPrice)), spread);
        this.expose(worthless.moment, 0, 0, (1 - share) * chance * worthless.value);
      });
      return spread;
    });
  }

  /** For each moment in turn, as in `SLOPE`, given the chance that the option is held today. */
  slopesAt({ values, origin }: Slice, chance: number): number[] {
    const today = new Float64Array(values.length);
    today[origin] = chance;
    this.transposes.reduceRight<Float64Array>((chances, transpose) => transpose(chances), today);
    return this.slopes;
  }
}
