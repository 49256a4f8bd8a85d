// AssemblyScript: `shockPlace` and `shockAt` of ../../paths/variance-step.ts, and what else the loops of Heston's steps share.
import { add, firsts, mul, seconds, sub } from "./pairs";

/** The bytes of one entry's lanes. */
export const ROW: usize = 64;

/** The two numbers at an address, plus `share` × the two that are `gap` bytes on. */
export function lookUp(cell: usize, gap: usize, share: v128): v128 {
  return add(v128.load(cell), mul(share, v128.load(cell + gap)));
}

/** Adding 2⁵² to a whole number leaves it in the low word. */
export function wordsOf(whole: v128): v128 {
  return add(whole, f64x2.splat(4503599627370496.0));
}

export function shockPlace(mean: v128, deviation: v128): v128 {
  return f64x2.div(mul(f64x2.splat(1024), deviation), add(add(mean, deviation), f64x2.splat(1e-150)));
}

// prettier-ignore
export function shockAt(shocks: usize, place: v128, normal: v128): v128 {
  const whole = f64x2.floor(place), u = sub(place, whole), cells = wordsOf(whole);
  const a = shocks + (<usize>i32x4.extract_lane(cells, 0) << 6), b = shocks + (<usize>i32x4.extract_lane(cells, 2) << 6);
  const lowA = lookUp(a, 32, firsts(u, u)), lowB = lookUp(b, 32, seconds(u, u));
  const highA = lookUp(a + 16, 32, firsts(u, u)), highB = lookUp(b + 16, 32, seconds(u, u));
  const x = f64x2.pmax(normal, firsts(lowA, lowB));
  return add(seconds(lowA, lowB), mul(x, add(firsts(highA, highB), mul(x, seconds(highA, highB)))));
}
