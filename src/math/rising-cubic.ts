// A rising function through given points with given slopes, by Hermite's cubics, and straight beyond the ends. A guide
// table (Chen and Asau 1974) finds the cell in about one look, however uneven the points are.

/** A cubic rises throughout if neither end's slope is above this many times its chord's (Fritsch and Carlson 1980). */
const STEEPEST = 3;
const GUIDES_PER_CELL = 4;
/** A shorter one would be lost in rounding. */
const SHORTEST_CHORD = 1e-7;
const HEADER = 3;
/** A cell's start, and its four coefficients. */
const WIDTH = 5;

export class RisingCubic {
  /** The first point, the guides per unit and the last guide's place; the guides, as words; the cells; and infinity. */
  readonly numbers: Float64Array;
  /** For equally spaced points, the place in `numbers` of a cell at or before all that are nearest to that point. */
  private readonly guides: Int32Array;

  /** @param points ascending, and at least two */
  constructor(points: ArrayLike<number>, values: ArrayLike<number>, slopes: ArrayLike<number>) {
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
