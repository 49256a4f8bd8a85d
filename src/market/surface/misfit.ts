// What the fit of one slice minimises: the misses of its expiry's quotes, in volatility, and the roughness of its local
// volatility (Tikhonov's regularisation).
import { impliedDeviation, timeValue, timeValueSlope } from "../../math/black.js";
import { addOuter, type Evaluation } from "../../math/quasi-newton.js";
import { type DupireStep, type Probe, read } from "./dupire.js";
import { type Knots, Penalty } from "./penalty.js";
import { basis } from "./slice.js";

/** One expiry's quotes, by log(strike / forward). */
export interface Targets {
  readonly time: number;
  readonly logMoneyness: readonly number[];
  readonly vols: readonly number[];
  /** Those that have no weight. */
  readonly slips: readonly boolean[];
}

export function withoutSlips({ time, logMoneyness, vols, slips }: Targets): Omit<Targets, "slips"> {
  const isSound = (_: number, q: number) => !slips[q];
  return { time, logMoneyness: logMoneyness.filter(isSound), vols: vols.filter(isSound) };
}

/** A miss of more volatility than this pulls no harder (the pseudo-Huber loss), so a slip leaves its neighbours be. */
const OUTLIER = 0.01;
/** A quote at d deviations from the forward has half the weight at this d, and further out falls off as exp(−FADE d²). */
const HALF_WEIGHT = 2.4;
const FADE = 0.6;
/**
 * This share of the expiry's deviation is added to the time value of both quote and fit before they are compared. Past
 * four deviations or so a quote then fades out smoothly, where its price says nothing and is lost in rounding.
 */
const LEAST_VALUE = 1e-6;
/** The Hessian only guides the search, so it can do without quotes of less weight. */
const LEAST_WEIGHT = 1e-5;
/** More quotes than this share their weight, so that a listed chain's noise is smoothed as much as a broker's grid's. */
const FULL_WEIGHT = 15;
export class Misfit {
  /** The time values at the expiry, and each quote's fit less the quote, for the coefficients evaluated last. */
  values: Float64Array;
  readonly misses: Float64Array;
  /** The derivative of each miss by its time value. */
  private readonly perValue: Float64Array;
  private readonly probes: Probe[];
  private readonly floors: number[];
  private readonly aims: number[];
  private readonly weights: number[];
  private readonly penalty: Penalty;
  /** The four B-splines at each node. */
  private readonly places: Int32Array;
  private readonly shares: Float64Array;
  private readonly atNodes: Float64Array;
  private readonly seeds: Float64Array;

  /**
   * @param before the time values at the expiry before, `span` years earlier
   * @param shape the slice before, on this one's knots
   * @param vol the usual size of the quotes
   * @param noise in the quotes
   */
  constructor(
    private readonly step: DupireStep,
    private readonly targets: Targets,
    private readonly before: Float64Array,
    private readonly span: number,
    private readonly shape: Knots,
    vol: number,
    noise: number,
  ) {
    const { nodes } = step.mesh;
    const { time, logMoneyness, vols, slips } = targets;
    [this.places, this.shares] = [new Int32Array(4 * nodes.length), new Float64Array(4 * nodes.length)];
    nodes.forEach((x, j) => basis(shape, x, this.places, this.shares, 4 * j));
    [this.atNodes, this.seeds, this.values] = [nodes.slice(), nodes.slice(), before];
    [this.misses, this.perValue] = [new Float64Array(vols.length), new Float64Array(vols.length)];
    this.probes = logMoneyness.map((x) => step.mesh.probe(x));
    this.floors = logMoneyness.map((x) => LEAST_VALUE * vol * Math.sqrt(time) * Math.exp(-Math.abs(x) / 2));
    this.aims = logMoneyness.map((x, q) => this.softened(q, timeValue(x, vols[q] * Math.sqrt(time))));
    const odds = logMoneyness.map((x, q) => Math.exp((HALF_WEIGHT ** 2 - x ** 2 / (vols[q] ** 2 * time)) * FADE));
    this.weights = odds.map((own, q) => (slips[q] ? 0 : (Math.min(1, FULL_WEIGHT / vols.length) * own) / (1 + own)));
    this.penalty = new Penalty(shape, vol, time, noise);
  }

  private softened(quote: number, value: number): number {
    const [x, floor] = [this.targets.logMoneyness[quote], this.floors[quote]];
    return impliedDeviation(x, Math.max(floor / 2, Math.min(Math.exp(-Math.abs(x) / 2) - floor, value + floor)));
  }

  evaluate(logVols: Float64Array): Evaluation {
    const { places, shares, atNodes, misses } = this;
    const root = Math.sqrt(this.targets.time);
    atNodes.fill(0);
    for (let at = 0; at < places.length; at++) atNodes[at >> 2] += shares[at] * logVols[places[at]];
    this.values = this.step.advance(this.before, atNodes, this.span);
    let value = 0;
    this.probes.forEach((probe, q) => {
      const deviation = this.softened(q, read(probe, this.values));
      misses[q] = (deviation - this.aims[q]) / root;
      this.perValue[q] = 1 / (root * timeValueSlope(this.targets.logMoneyness[q], deviation));
      value += this.weights[q] * OUTLIER * (Math.sqrt(OUTLIER ** 2 + misses[q] ** 2) - OUTLIER);
    });
    return {
      value: value + this.penalty.value(logVols),
      gradient: () => this.penalty.addGradient(logVols, this.gradient()),
      hessian: () => this.penalty.addHessian(logVols, this.hessian()),
    };
  }

  /** The loss's slope over the miss. */
  private stiffness(quote: number): number {
    return this.weights[quote] / Math.sqrt(1 + (this.misses[quote] / OUTLIER) ** 2);
  }

  private seed(quote: number, amount: number): void {
    const { first, weights } = this.probes[quote];
    for (let k = 0; k < weights.length; k++) this.seeds[first + k] += amount * this.perValue[quote] * weights[k];
  }

  /** The derivative by each coefficient of the misses that were seeded. */
  private slopes(): Float64Array {
    const { places, shares, atNodes } = this;
    this.step.differentiate(this.seeds, atNodes);
    const slopes = new Float64Array(this.shape.logVols.length);
    for (let at = 0; at < places.length; at++) slopes[places[at]] += shares[at] * atNodes[at >> 2];
    return slopes;
  }

  private gradient(): Float64Array {
    this.seeds.fill(0);
    this.misses.forEach((miss, q) => this.seed(q, this.stiffness(q) * miss));
    return this.slopes();
  }

  private hessian(): Float64Array {
    const size = this.shape.logVols.length;
    const hessian = new Float64Array(size * size);
    for (let q = 0; q < this.misses.length; q++) {
      if (this.weights[q] < LEAST_WEIGHT) continue;
      this.seeds.fill(0);
      this.seed(q, Math.sqrt(this.stiffness(q)));
      addOuter(hessian, size, 0, this.slopes());
    }
    return hessian;
  }
}
