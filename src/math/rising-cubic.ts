// A rising function through given points with given slopes, by Hermite's cubics, and straight beyond the ends. A guide
// table (Chen and Asau 1974) finds the cell in about one look, however uneven the points are.

/** A cubic rises throughout if neither end's slope is above this many times its chord's (Fritsch and Carlson 1980). */
const STEEPEST = 3;
const GUIDES_PER_CELL = 4;
/** A shorter one would be lost in rounding. */
const SHORTEST_CHORD = 1e-7;
const HALVINGS = 50;
/** A composition halves a cell, so many times at most, while it is off by more than this in the middle. */
const COMPOSED = { halvings: 6, miss: 3e-7 };
const HEADER = 3;
/** A cell's start, and its four coefficients. */
const WIDTH = 5;

export class RisingCubic {
  /** The first point, the guides per unit and the last guide's place; the guides, as words; the cells; and infinity. */
  readonly numbers: Float64Array;
  /** For equally spaced points, the place in `numbers` of a cell at or before all that are nearest to that point. */
  private readonly guides: Int32Array;

  /** @param points ascending, and at least two */
  constructor(
    private readonly points: readonly number[],
    values: ArrayLike<number>,
    slopes: ArrayLike<number>,
  ) {
    const last = points.length - 1;
    const [count, first] = [GUIDES_PER_CELL * last, HEADER + (GUIDES_PER_CELL * last) / 2];
    const numbers = (this.numbers = new Float64Array(first + WIDTH * (last + 2) + 1));
    const perUnit = count / (points[last] - points[0]);
    numbers.set([points[0], perUnit, count - 1]);
    numbers.set([points[0], values[0], slopes[0]], first);
    for (let j = 0, at = first + WIDTH; j < last; j++, at += WIDTH) {
      const length = points[j + 1] - points[j];
      const chord = (values[j + 1] - values[j]) / length;
      const start = Math.min(slopes[j], STEEPEST * chord), end = Math.min(slopes[j + 1], STEEPEST * chord); // prettier-ignore
      numbers[at] = points[j];
      numbers[at + 1] = values[j];
      numbers[at + 2] = start;
      numbers[at + 3] = (3 * chord - 2 * start - end) / length;
      numbers[at + 4] = (start + end - 2 * chord) / (length * length);
    }
    numbers.set([points[last], values[last], slopes[last], 0, 0, Infinity], first + WIDTH * (last + 1));
    this.guides = new Int32Array(numbers.buffer, HEADER * numbers.BYTES_PER_ELEMENT, count);
    for (let g = 0, at = first; g < count; g++) {
      while (numbers[at + WIDTH] <= points[0] + (g - 0.501) / perUnit) at += WIDTH;
      this.guides[g] = at;
    }
  }

  private cellOf(u: number): number {
    const { numbers } = this;
    let at = this.guides[Math.max(0, Math.min(numbers[2], (u - numbers[0]) * numbers[1] + 0.5)) | 0];
    while (u >= numbers[at + WIDTH]) at += WIDTH;
    return at;
  }

  at(u: number): number {
    const { numbers } = this;
    const at = this.cellOf(u);
    const h = u - numbers[at];
    return numbers[at + 1] + h * numbers[at + 2] + h * h * (numbers[at + 3] + h * numbers[at + 4]);
  }

  /** The u at which it has a value, by bisection. */
  inverse(value: number): number {
    let [low, high] = [-1, 1];
    while (this.at(low) > value) low *= 2;
    while (this.at(high) < value) high *= 2;
    for (let n = 0; n < HALVINGS; n++) {
      const middle = (low + high) / 2;
      if (this.at(middle) < value) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  }

  /** The next function of this one's value, as one table. */
  followedBy(next: RisingCubic): RisingCubic {
    const [low, high] = [this.at(this.points[0]), this.at(this.points[this.points.length - 1])];
    const beyond = (isBeyond: (value: number) => boolean) =>
      next.points.filter(isBeyond).map((value) => this.inverse(value));
    const [points, values, slopes]: number[][] = [[], [], []];
    const reach = (u: number, halvings: number) => {
      const [last, inner] = [points.length - 1, this.at(u)];
      const [value, slope, length] = [next.at(inner), next.slopeAt(inner) * this.slopeAt(u), u - points[last]];
      if (length < SHORTEST_CHORD) return;
      const middle = (value + values[last]) / 2 + (length * (slopes[last] - slope)) / 8;
      if (halvings > 0 && last >= 0 && Math.abs(middle - next.at(this.at(u - length / 2))) > COMPOSED.miss) {
        for (const end of [u - length / 2, u]) reach(end, halvings - 1);
        return;
      }
      points.push(u);
      values.push(value);
      slopes.push(slope);
    };
    for (const u of [...beyond((value) => value < low), ...this.points, ...beyond((value) => value > high)]) {
      reach(u, COMPOSED.halvings);
    }
    return new RisingCubic(points, values, slopes);
  }

  /** The mean slope from u to u + length. */
  chord(u: number, length: number): number {
    return Math.abs(length) < SHORTEST_CHORD ? this.slopeAt(u) : (this.at(u + length) - this.at(u)) / length;
  }

  slopeAt(u: number): number {
    const { numbers } = this;
    const at = this.cellOf(u);
    const h = u - numbers[at];
    return numbers[at + 2] + h * (2 * numbers[at + 3] + 3 * (h * numbers[at + 4]));
  }
}
