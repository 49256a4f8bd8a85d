// A grid snaps an American's exercise boundary to a node, and the moment of exercise to a step. Several grids may snap
// them to the same place, and so agree and all be wrong. This is the error that no comparison of grids need show.
import type { PriceLines } from "./price-lines.js";
import type { Stepper } from "./stepper.js";

/** Half a step from its top, a parabola has fallen by this share of its second difference. */
const HALF_STEP = 1 / 8;
/** The error per unit of the premium's second difference at the boundary: 4/3 × HALF_STEP once extrapolated, rounded up. */
const AT_BOUNDARY = 0.2;
/** Half of the paths reach a boundary d deviations away within about this times d² of half the life. */
const TIME_TO_REACH = 4;
/** A premium below this share of the exercise value is the rounding of none. */
const ROUNDING = 1e-12;

/** Today's node on each axis, and today's price line. */
export interface Today {
  readonly places: readonly number[];
  readonly line: number;
}

export class ExerciseBoundaryError {
  /** The boundary on today's line, halfway through the life. */
  private halfway = NaN;
  /** A year's loss from waiting at today's node, in the last step. */
  private loss = 0;
  private timingError = 0;

  /**
   * @param exercised what exercise pays at each node of the assets' axes, at the time reached
   * @param counts the nodes on each of those axes
   */
  constructor(
    private readonly price: PriceLines,
    private readonly stepper: Stepper,
    private readonly exercised: Float64Array,
    private readonly counts: readonly number[],
    private readonly today: Today,
  ) {}

  noteHalfway(): void {
    if (this.counts.length === 1) this.halfway = this.boundaryOn(this.today.line);
  }

  /**
   * For nodes that move with the forward. With little diffusion all paths exercise together, when the loss from waiting
   * passes through 0, and the nearest step misses that moment.
   *
   * @param k the step just taken
   * @param sharpness 1 if all paths reach the boundary within one step, and 0 if they spread over many
   */
  noteStep(k: number, sharpness: number): void {
    const loss = this.stepper.force[this.today.line * this.price.n + this.today.places[0]] / k;
    // The error is k |Δloss| / 8 if the loss is a step from vanishing, and fades to 0 at two steps.
    if (loss > 0) this.timingError = sharpness * HALF_STEP * k * Math.max(0, 2 * Math.abs(loss - this.loss) - loss);
    this.loss = loss;
  }

  /**
   * Once the steps have reached today.
   * @param deviationsTo how far a node of the price's axis is from today's, in standard deviations over the life
   */
  total(deviationsTo: (node: number) => number): number {
    return Math.max(this.nearSpotError(), this.stationaryError(deviationsTo)) + this.timingError;
  }

  private premium(node: number): number {
    return this.stepper.u[node] - this.exercised[node % this.exercised.length];
  }

  private secondDifference(node: number, stride = 1): number {
    return Math.abs(this.premium(node - stride) - 2 * this.premium(node) + this.premium(node + stride));
  }

  /** A barrier's own node has its exercise value, and is no sign of a boundary. */
  private isExercised(node: number): boolean {
    const paid = this.exercised[node % this.exercised.length];
    return node % this.price.n !== this.price.held && Math.abs(this.premium(node)) <= ROUNDING * Math.abs(paid);
  }

  /** The first node of a line at which the holder exercises, going into the money; NaN if there is none. */
  private boundaryOn(line: number): number {
    const { n, way, held } = this.price;
    const [{ exercised }, { u }] = [this, this.stepper];
    for (let j = way > 0 ? 2 : n - 3; j >= 0 && j < n; j += way) {
      if (j !== held && Math.abs(u[line * n + j] - exercised[j]) <= ROUNDING * Math.abs(exercised[j])) return j;
    }
    return NaN;
  }

  private nearSpotError(): number {
    const { places, line } = this.today;
    let [stride, largest] = [1, 0];
    this.counts.forEach((count, k) => {
      const inward = Math.max(2, Math.min(count - 3, places[k])) - places[k];
      const at = (offset: number) => line * this.price.n + places[0] + (inward + offset) * stride;
      if ([-2, -1, 0, 1, 2].some((offset) => this.isExercised(at(offset)))) {
        largest = Math.max(largest, ...[-1, 0, 1].map((offset) => this.secondDifference(at(offset), stride)));
      }
      stride *= count;
    });
    return AT_BOUNDARY * largest;
  }

  /**
   * The error at the boundary × the chance of reaching it / (1 + c²): it averages out over the c nodes that it crosses while
   * the paths reach it.
   */
  private stationaryError(deviationsTo: (node: number) => number): number {
    // A boundary that crosses several axes falls everywhere between their nodes.
    if (this.counts.length > 1) return 0;
    const { n, lines, way } = this.price;
    const { places: [spot], line } = this.today; // prettier-ignore
    const boundary = this.boundaryOn(line);
    const [low, high] = [1 / 4, 3 / 4].map((share) => this.boundaryOn(Math.floor(share * lines)));
    const share = Math.min(1, TIME_TO_REACH * deviationsTo(boundary) ** 2);
    const crossed = share * Math.abs(boundary - this.halfway) + Math.sqrt(share) * Math.abs(high - low);
    if (!(crossed >= 0 && way * (boundary - spot) > 0)) return 0;
    // The price is at least the payoff at the boundary times the discounted chance of getting there.
    const chance = Math.min(1, Math.abs(this.stepper.u[line * n + spot] / this.exercised[boundary]) || 0);
    return (AT_BOUNDARY * chance * this.secondDifference(line * n + boundary - way)) / (1 + crossed ** 2);
  }
}
