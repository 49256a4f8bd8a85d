// The values on a lattice's nodes at one time, and what can be done to them.
// Node j is at y = (j − origin + offset) × spacing.
import type { Floats } from "../simd/floats.js";
import type { Loops } from "./loops.js";

/** Nodes kept beyond the reach, for the stencils. */
const MARGIN = 5;

/** As a small integer, so that the loops count in integers. */
const nodesTo = (reach: number, spacing: number) => (Math.ceil(reach / spacing) + MARGIN) | 0;

const WEIGHTS = 6;

export function lengthOf(spacing: number, lowest: number, highest: number): number {
  return nodesTo(-lowest, spacing) + nodesTo(highest, spacing) + 1;
}

/** The numbers that a slice takes from its loops, with one exercise at a moment, each array with the 3 more that it may need. */
export function roomFor(length: number): number {
  return 3 * (length + 3) + WEIGHTS + 3;
}

/** The cubic through four values, at a point that is `x` past the second. */
function cubic(values: Float64Array, second: number, x: number): number {
  const outer = ((x + 1) * values[second + 2] - (x - 2) * values[second - 1]) / 6;
  const inner = ((x - 1) * values[second] - x * values[second + 1]) / 2;
  return x * (x - 1) * outer + (x + 1) * (x - 2) * inner;
}

/** Of the four nodes around one that has slid up by a share of their spacing. They keep the first three moments of the move. */
export function weightsOf(chance: number, slide: number) {
  const square = slide * slide + 2 * chance;
  const far = (slide * (square + 4 * chance - 1)) / 6;
  const down = (square - slide) / 2 - far;
  const up = (square + slide) / 2 - 3 * far;
  return { down, stay: 1 - down - up - far, up, far };
}

/**
 * A sum over nodes misses the integral of a kink by terms of the Euler–Maclaurin formula that depend on where it falls.
 * Where the gains change sign after node j, this is what it and the next must add to take the first two of those back.
 */
export function kinkAt(gains: Float64Array, j: number): [number, number] {
  const rise = gains[j + 1] - gains[j];
  const fitted = (gains[j + 2] - gains[j + 1] - gains[j] + gains[j - 1]) / 2;
  const bend = Math.abs(fitted) < Math.abs(rise) ? fitted : 0;
  const linear = -gains[j] / rise;
  const x = linear + (bend * linear * (1 - linear)) / (2 * rise);
  const [slope, sign] = [rise + bend * (x - 0.5), Math.sign(rise)];
  const [second, third] = [x * (x - 1) + 1 / 6, x * (x - 0.5) * (1 - x)];
  const [mass, moment] = [sign * ((slope * second) / 2 + (bend * third) / 6), (sign * slope * third) / 3];
  return [mass * (1 - x) - moment, mass * x + moment];
}

export class Slice {
  readonly values: Floats;
  /** eʸ, with no offset. */
  readonly prices: Floats;
  /** Of the last step with exercise, as `Loops.exerciseLattice` takes them. */
  readonly weights: Floats;
  readonly origin: number;
  private offset = 0;
  /** What the offset multiplies the prices by. */
  shift = 1;
  /** 1 if the last step with exercise moved every node down one place, to keep the offset small. */
  back = 0;
  private slide = 0;
  /** What the shift is multiplied by at a step, without such a move and with it. */
  private forwardRatio = 1;
  private backRatio = 1;
  /** The places of the first and the last node that still count. Those at the ends are not stepped, and keep older values. */
  low = 0;
  high: number;

  constructor(
    readonly loops: Loops,
    readonly spacing: number,
    lowest: number,
    highest: number,
  ) {
    this.origin = nodesTo(-lowest, spacing);
    this.high = this.origin + nodesTo(highest, spacing);
    this.values = loops.floats(this.high + 1);
    this.prices = loops.floats(this.high + 1);
    this.weights = loops.floats(WEIGHTS);
    const ratio = Math.exp(spacing);
    this.prices[this.origin] = 1;
    for (let j = this.origin; j < this.high; j++) this.prices[j + 1] = this.prices[j] * ratio;
    for (let j = this.origin; j > 0; j--) this.prices[j - 1] = this.prices[j] / ratio;
  }

  /** Lets go of the nodes beyond a nearer reach. */
  narrow(lowest: number, highest: number): void {
    this.low = Math.max(this.low, this.origin - nodesTo(-lowest, this.spacing));
    this.high = Math.min(this.high, this.origin + nodesTo(highest, this.spacing));
  }

  /** One step back, with this chance of each move. */
  diffuse(chance: number): void {
    this.loops.diffuseLattice(this.values, this.low + 1, this.high, 1 - 2 * chance, chance);
  }

  /** For the steps with exercise that follow. At each the nodes slide up by a share of their spacing. */
  prepare(chance: number, slide: number): void {
    const { down, stay, up, far } = weightsOf(chance, slide);
    this.weights[0] = down;
    this.weights[1] = stay;
    this.weights[2] = up;
    this.weights[3] = far;
    this.slide = slide;
    this.shift = Math.exp(this.offset * this.spacing);
    this.forwardRatio = Math.exp(slide * this.spacing);
    this.backRatio = Math.exp((slide - 1) * this.spacing);
  }

  /** One step back, and then exercise for shares × eʸ + cash wherever that pays more. */
  diffuseOrExercise(shares: number, cash: number): void {
    const { values, prices, weights, low, high, slide } = this;
    const back = (this.back = this.offset + slide > 0.5 ? 1 : 0);
    this.offset += slide - back;
    this.shift *= back ? this.backRatio : this.forwardRatio;
    weights[4] = shares * this.shift;
    weights[5] = cash;
    this.loops.exerciseLattice(values, prices, low + 2, high - 1, back, weights);
  }

  /** Exercise at one moment, which leaves kinks. It gives what each node gains by it, or would lose. */
  exerciseOnce(shares: number, cash: number): Float64Array {
    const { values, prices, low, high } = this;
    const gains = this.loops.floats(values.length);
    for (let j = low; j <= high; j++) {
      gains[j] = shares * this.shift * prices[j] + cash - values[j];
      if (gains[j] > 0) values[j] += gains[j];
    }
    for (let j = low + 1; j < high - 1; j++) {
      if (gains[j] > 0 === gains[j + 1] > 0) continue;
      const [own, next] = kinkAt(gains, j);
      values[j] += own;
      values[j + 1] += next;
    }
    return gains;
  }

  private placeOf(y: number): number {
    return y / this.spacing + this.origin - this.offset;
  }

  private secondOf(place: number): number {
    return Math.max(this.low + 1, Math.min(this.high - 2, Math.floor(place))) | 0;
  }

  private valueAt(y: number): number {
    const place = this.placeOf(y);
    const second = this.secondOf(place);
    return cubic(this.values, second, place - second);
  }

  /** Shares an amount among the nodes, by their weights in the value at y. */
  spread(amount: number, y: number, totals: Float64Array): void {
    const place = this.placeOf(y);
    const second = this.secondOf(place);
    const x = place - second;
    const outer = (amount * x * (x - 1)) / 6;
    const inner = (amount * (x + 1) * (x - 2)) / 2;
    totals[second - 1] -= outer * (x - 2);
    totals[second] += inner * (x - 1);
    totals[second + 1] -= inner * x;
    totals[second + 2] += outer * (x + 1);
  }

  /** Below this eʸ a value is taken as linear in it. */
  get leastPrice(): number {
    return this.prices[this.low + 2] * this.shift;
  }

  /** @param atZero the value once the asset is worthless */
  valueAtPrice(price: number, atZero: number): number {
    const least = this.leastPrice;
    if (price > least) return this.valueAt(Math.log(price));
    return atZero + ((this.values[this.low + 2] - atZero) * Math.max(0, price)) / least;
  }

  /** The same values on another mesh, which must lie within this one. */
  resampled(spacing: number, lowest: number, highest: number): Slice {
    const finer = new Slice(this.loops, spacing, lowest, highest);
    for (let j = 0; j <= finer.high; j++) finer.values[j] = this.valueAt((j - finer.origin) * spacing);
    return finer;
  }

  /** The values just before eʸ falls by an amount, and not below 0. */
  beforeFall(fall: number, atZero: number, lowest: number, highest: number): Slice {
    const before = new Slice(this.loops, this.spacing, lowest, highest);
    for (let j = 0; j <= before.high; j++) before.values[j] = this.valueAtPrice(before.prices[j] - fall, atZero);
    return before;
  }
}
