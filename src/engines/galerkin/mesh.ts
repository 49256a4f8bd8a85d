// A stretched mesh and a weight for one axis, and the wavelets on them.
import { sum } from "../../math/vectors.js";
import { Measure, type Weighting } from "./measure.js";
import { type Ends, nestedSplines } from "./splines.js";
import { Wavelets } from "./wavelets.js";

/** Alone, it spaces the breaks like centre + width · sinh(equal steps). */
export interface Focus {
  readonly centre: number;
  readonly width: number;
}

export interface Line extends Weighting {
  readonly lower: number;
  readonly upper: number;
  readonly ends: Ends;
  /** Their densities of breaks are added. */
  readonly foci: readonly Focus[];
}

/** However few the elements, the weight is integrated on this many cells. */
export const LEAST_CELLS = 12;

function cutsOf({ lower, upper, foci }: Line, cells: number): Float64Array {
  const stretch = (x: number) => sum(foci.map(({ centre, width }) => Math.asinh((x - centre) / width)));
  const [from, to] = [stretch(lower), stretch(upper)];
  const cuts = new Float64Array(cells + 1).fill(lower).fill(upper, cells);
  for (let k = 1; k < cells; k++) {
    const wanted = from + ((to - from) * k) / cells;
    let [low, high] = [cuts[k - 1], upper];
    while (high - low > 1e-9 * (high - cuts[k - 1])) {
      const middle = (low + high) / 2;
      if (middle <= low || middle >= high) break;
      if (stretch(middle) < wanted) low = middle;
      else high = middle;
    }
    cuts[k] = high;
  }
  return cuts;
}

/** The wavelets of the levels up to `top`, of those that lead to a mesh of `elements`. */
export function waveletsOn(line: Line, degree: number, elements: number, top = Infinity): Wavelets {
  const cellsEach = Math.ceil(LEAST_CELLS / elements);
  const cuts = cutsOf(line, elements * cellsEach);
  const breaks = cuts.filter((_, k) => k % cellsEach === 0);
  return new Wavelets(nestedSplines(degree, breaks, line.ends).slice(0, top + 1), new Measure(cuts, line));
}

/**
 * A bell that is normal with this deviation near its centre, and has fallen by the factor exp(−fall) at `distance`. If
 * a normal one would have fallen further, the tail is a power, as in Student's density.
 */
function bell(deviation: number, distance: number, fall: number): (x: number) => number {
  const normalFall = (distance / deviation) ** 2 / 2;
  if (normalFall <= 1.01 * fall) return (x) => Math.exp(-((x / deviation) ** 2) / 2);
  let power = fall;
  for (let k = 0; k < 60; k++) power = fall / Math.log1p(normalFall / power);
  return (x) => (1 + (x / deviation) ** 2 / (2 * power)) ** -power;
}

/** A bell with a tail of its own on each side, so that it has fallen as far at both ends. */
export function twoSided(
  centre: number,
  deviation: number,
  lower: number,
  upper: number,
  fall: number,
): Line["weight"] {
  const [below, above] = [centre - lower, upper - centre].map((far) => bell(deviation, far, fall));
  return (x) => (x < centre ? below(x - centre) : above(x - centre));
}
