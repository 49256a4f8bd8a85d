// The law of Heston's next variance, given its exact mean m and deviation s: v′ = m + s e, where e is the square of
// (r + Z)⁺, shifted and scaled to the mean 0 and the variance 1. r gives v′ a least value of 0. Where s/m is small that is
// Andersen's (2008) quadratic law. Where it is large the square has an atom at 0, as his exponential law has, but e remains
// one rising polynomial of Z, and needs neither a logarithm nor a branch.
import { cdf, density } from "../../math/normal.js";
import { remembered } from "../../math/remembered.js";
import { decayed } from "../../models/axes.js";

/**
 * Over a step from v: m = `kept` v + `pulled`, and s² = `noise` (`kept` v + `pulled`/2). The variance that is gathered has the
 * mean `least` + `decay` v, and the regression `gain` on v′.
 */
export function momentsOver(length: number, kappa: number, theta: number, xi: number) {
  const decay = decayed(kappa, length);
  const [kept, least] = [Math.max(0, 1 - kappa * decay), theta * Math.max(0, length - decay)];
  return { kept, pulled: kappa * theta * decay, noise: xi * xi * decay, least, decay, gain: decay / (1 + kept) };
}

/** e = constant + x (slope + x bend), with x = max(Z, floor). Its correlation with Z is `tie`. */
export interface Shock {
  readonly floor: number;
  readonly constant: number;
  readonly slope: number;
  readonly bend: number;
  readonly tie: number;
}

/** No normal is drawn beyond this. */
const REACH = 7;
const SHOCK_CELLS = 1024;
/**
 * From here on, where s is 15 times m, a line between two shocks has a mean that would lift v′ by over 1%, and at last by
 * thousands of times. So each cell holds the shock of its far end, which keeps both moments, and v′ above 0.
 */
const FIRST_LEVEL_CELL = 960;

/** E (r + Z)⁺ to the powers 1 to 4. */
function momentsAt(r: number): number[] {
  const [below, height, square] = [cdf(r), density(r), r * r];
  return [
    r * below + height,
    (square + 1) * below + r * height,
    r * (square + 3) * below + (square + 2) * height,
    (square * (square + 6) + 3) * below + r * (square + 5) * height,
  ];
}

/** @param share s/(m + s), below 1 */
export function shockOf(share: number): Shock {
  const rootPsi = share / (1 - share);
  const psi = rootPsi * rootPsi;
  if (psi < 4 / REACH ** 2) {
    const root = Math.sqrt(1 - psi / 2);
    const [slope, bend] = [Math.sqrt((2 * root) / (1 + root)), rootPsi / 2 / (1 + root)];
    return { floor: -Math.min(2 * REACH, slope / bend / 2), constant: -bend, slope, bend, tie: slope };
  }
  // Newton's method on log(1 + ψ), which is convex in r.
  let r = psi < 5 ? 2 / rootPsi - 0.9 : 1.8 - Math.sqrt(2 * Math.log(psi));
  for (let step = 1; Math.abs(step) > 1e-7; r -= step) {
    const [first, second, third, fourth] = momentsAt(r);
    step = Math.log(fourth / second ** 2 / (1 + psi)) / (4 * (third / fourth - first / second));
  }
  const [first, second, , fourth] = momentsAt(r);
  const bend = (fourth - second ** 2) ** -0.5;
  return { floor: -r, constant: (r * r - second) * bend, slope: 2 * r * bend, bend, tie: 2 * first * bend };
}

/** For each cell of s/(m + s): the first four numbers of a `Shock`, and then their rises over the cell. */
export const shockTable = remembered((): Float64Array => {
  const table = new Float64Array(8 * (SHOCK_CELLS + 1));
  const numbersAt = (place: number) => {
    const { floor, constant, slope, bend } = shockOf(Math.min(place, SHOCK_CELLS - 1) / SHOCK_CELLS);
    return [floor, constant, slope, bend];
  };
  for (let cell = 0, start = numbersAt(0); cell <= SHOCK_CELLS; cell++) {
    const end = numbersAt(cell + 1);
    table.set(cell < FIRST_LEVEL_CELL ? [...start, ...end.map((one, k) => one - start[k])] : end, 8 * cell);
    start = end;
  }
  return table;
});

/** The place of a step in the table. */
export const shockPlace = (mean: number, deviation: number): number =>
  (SHOCK_CELLS * deviation) / (mean + deviation + 1e-150);

/** e. */
export function shockAt(table: Float64Array, place: number, normal: number): number {
  const cell = 8 * (place | 0), u = place - (place | 0); // prettier-ignore
  const x = Math.max(normal, table[cell] + u * table[cell + 4]);
  const slope = table[cell + 2] + u * table[cell + 6], bend = table[cell + 3] + u * table[cell + 7]; // prettier-ignore
  return table[cell + 1] + u * table[cell + 5] + x * (slope + x * bend);
}
