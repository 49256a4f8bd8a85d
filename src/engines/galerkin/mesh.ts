// A stretched mesh and a weight for one axis, and the wavelets on them.
import { type Focus, stretch, unstretch } from "../../math/sinh-stretch.js";
import { Measure, type Weighting } from "./measure.js";
import { type Ends, nestedSplines } from "./splines.js";
import { Wavelets } from "./wavelets.js";

export interface AxisDomain extends Weighting {
  readonly lower: number;
  readonly upper: number;
  readonly ends: Ends;
  /** Their densities of breaks are added. */
  readonly foci: readonly Focus[];
}

/** However few the elements, the weight is integrated on this many cells. */
export const LEAST_CELLS = 12;

function cutsOf({ lower, upper, foci }: AxisDomain, cells: number): Float64Array {
  const [from, to] = [stretch(foci, lower), stretch(foci, upper)];
  const cuts = new Float64Array(cells + 1).fill(lower).fill(upper, cells);
  for (let k = 1; k < cells; k++) cuts[k] = unstretch(foci, from + ((to - from) * k) / cells, cuts[k - 1]);
  return cuts;
}

/** The wavelets of the levels up to `top`, of those that lead to a mesh of `elements`. */
export function waveletsOn(domain: AxisDomain, degree: number, elements: number, top = Infinity): Wavelets {
  const cellsEach = Math.ceil(LEAST_CELLS / elements);
  const cuts = cutsOf(domain, elements * cellsEach);
  const breaks = cuts.filter((_, k) => k % cellsEach === 0);
  return new Wavelets(nestedSplines(degree, breaks, domain.ends).slice(0, top + 1), new Measure(cuts, domain));
}

/**
 * A bell that is normal with this deviation near its centre, and has fallen by the factor exp(−logDecay) at `distance`. If
 * a normal one would have fallen further, the tail is a power, as in Student's density.
 */
function bell(deviation: number, distance: number, logDecay: number): (x: number) => number {
  const normalDecay = (distance / deviation) ** 2 / 2;
  if (normalDecay <= 1.01 * logDecay) return (x) => Math.exp(-((x / deviation) ** 2) / 2);
  let power = logDecay;
  for (let k = 0; k < 60; k++) power = logDecay / Math.log1p(normalDecay / power);
  return (x) => (1 + (x / deviation) ** 2 / (2 * power)) ** -power;
}

/** A bell with a tail of its own on each side, so that it has fallen as far at both ends. */
export function twoSidedBell(
  centre: number,
  deviation: number,
  lower: number,
  upper: number,
  logDecay: number,
): AxisDomain["weight"] {
  const [below, above] = [centre - lower, upper - centre].map((far) => bell(deviation, far, logDecay));
  return (x) => (x < centre ? below(x - centre) : above(x - centre));
}
