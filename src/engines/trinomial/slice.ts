// The values on a lattice's nodes at one time, and what can be done to them.
// Node j is at y = (j − origin + offset) × spacing.
import type { Floats } from "../simd/floats.js";
import type { Loops } from "./loops.js";

/** Nodes kept beyond the reach, for the stencils. */
const MARGIN = 5;

/** As a small integer, so that the loops count in integers. */
const nodesTo = (reach: number, spacing: number) => (Math.ceil(reach / spacing) + MARGIN) | 0;

const WEIGHTS = 6;

/** The numbers that a slice takes from its loops, each array with the 3 more that it may need. */
export function roomFor(spacing: number, lowest: number, highest: number): number {
  return 2 * (nodesTo(-lowest, spacing) + nodesTo(highest, spacing) + 4) + WEIGHTS + 3;
}

/** The cubic through four values, at a point that is `x` past the second. */
function cubic(values: Float64Array, second: number, x: number): number {
  const outer = ((x + 1) * values[second + 2] - (x - 2) * values[second - 1]) / 6;
  const inner = ((x - 1) * values[second] - x * values[second + 1]) / 2;
  return x * (x - 1) * outer + (x + 1) * (x - 2) * inner;
}

export class Slice {
  readonly values: Floats;
  /** eʸ, with no offset. */
  readonly prices: Floats;
  private readonly weights: Floats;
  readonly origin: number;
  private offset = 0;
  /** The places of the first and the last node that still count. Those at the ends are not stepped, and keep older values. */
  low = 0;
  high: number;

  constructor(
    private readonly loops: Loops,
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

  /**
   * The same, and then exercise for shares × eʸ + cash wherever that pays more. The nodes also slide up by a share of
   * their spacing, and four weights keep the first three moments of the move.
   */
  diffuseOrExercise(chance: number, shares: number, cash: number, slide: number): void {
    const { values, prices, weights, low, high } = this;
    const back = this.offset + slide > 0.5 ? 1 : 0;
    this.offset += slide - back;
    const square = slide * slide + 2 * chance;
    const far = (slide * (square + 4 * chance - 1)) / 6;
    const down = (square - slide) / 2 - far;
    const up = (square + slide) / 2 - 3 * far;
    weights[0] = down;
    weights[1] = 1 - down - up - far;
    weights[2] = up;
    weights[3] = far;
    weights[4] = shares * Math.exp(this.offset * this.spacing);
    weights[5] = cash;
    this.loops.exerciseLattice(values, prices, low + 2, high - 1, back, weights);
  }

  /**
   * Exercise at one moment, which leaves kinks. A sum over nodes misses the integral of a kink by terms of the
   * Euler–Maclaurin formula that depend on where it falls, so the two nodes beside it take the first two of those back.
   */
  exerciseOnce(shares: number, cash: number): void {
    const { values, prices, low, high } = this;
    const [gains, perPrice] = [new Float64Array(values.length), shares * Math.exp(this.offset * this.spacing)];
    for (let j = low; j <= high; j++) {
      gains[j] = perPrice * prices[j] + cash - values[j];
      if (gains[j] > 0) values[j] += gains[j];
    }
    for (let j = low + 1; j < high - 1; j++) {
      if (gains[j] > 0 === gains[j + 1] > 0) continue;
      const rise = gains[j + 1] - gains[j];
      const fitted = (gains[j + 2] - gains[j + 1] - gains[j] + gains[j - 1]) / 2;
      const bend = Math.abs(fitted) < Math.abs(rise) ? fitted : 0;
      const linear = -gains[j] / rise;
      const x = linear + (bend * linear * (1 - linear)) / (2 * rise);
      const [slope, sign] = [rise + bend * (x - 0.5), Math.sign(rise)];
      const [second, third] = [x * (x - 1) + 1 / 6, x * (x - 0.5) * (1 - x)];
      const [mass, moment] = [sign * ((slope * second) / 2 + (bend * third) / 6), (sign * slope * third) / 3];
      values[j] += mass * (1 - x) - moment;
      values[j + 1] += mass * x + moment;
    }
  }

  private valueAt(y: number): number {
    const place = y / this.spacing + this.origin - this.offset;
    const second = Math.max(this.low + 1, Math.min(this.high - 2, Math.floor(place)));
    return cubic(this.values, second, place - second);
  }

  /** The same values on another mesh, which must lie within this one. */
  resampled(spacing: number, lowest: number, highest: number): Slice {
    const finer = new Slice(this.loops, spacing, lowest, highest);
    for (let j = 0; j <= finer.high; j++) finer.values[j] = this.valueAt((j - finer.origin) * spacing);
    return finer;
  }

  /**
   * The values just before eʸ falls by an amount, and not below 0.
   * @param atZero the value once the asset is worthless
   */
  beforeFall(fall: number, atZero: number, lowest: number, highest: number): Slice {
    const before = new Slice(this.loops, this.spacing, lowest, highest);
    const [least, atLeast] = [
      this.prices[this.low + 2] * Math.exp(this.offset * this.spacing),
      this.values[this.low + 2],
    ];
    for (let j = 0; j <= before.high; j++) {
      const price = Math.max(0, before.prices[j] - fall);
      before.values[j] = price > least ? this.valueAt(Math.log(price)) : atZero + ((atLeast - atZero) * price) / least;
    }
    return before;
  }
}
