// AssemblyScript: the loops of ../../trinomial/loops.ts. Each pair is read before the one below it is overwritten.
import { add, mul, pair, putBefore, twice } from "./pairs";

/** The second of one pair, and the first of the next. */
function between(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 2);
}

export function diffuseLattice(values: usize, first: i32, end: i32, stay: f64, chance: f64): void {
  let below = pair(values, first - 1);
  for (let j = first; j < end; j += 2) {
    const above = pair(values, j + 1);
    const moved = mul(f64x2.splat(chance), add(below, above));
    putBefore(end, values, j, add(mul(f64x2.splat(stay), between(below, above)), moved));
    below = above;
  }
}

// prettier-ignore
export function exerciseLattice(values: usize, prices: usize, first: i32, end: i32, back: i32, weights: usize): void {
  const down = twice(weights, 0), stay = twice(weights, 1), up = twice(weights, 2), far = twice(weights, 3);
  const perPrice = twice(weights, 4), cash = twice(weights, 5);
  let below = pair(values, first - 1 - back), above = pair(values, first + 1 - back);
  for (let j = first; j < end; j += 2) {
    const next = pair(values, j + 3 - back);
    const lower = add(mul(down, below), mul(stay, between(below, above)));
    const held = add(lower, add(mul(up, above), mul(far, between(above, next))));
    putBefore(end, values, j, f64x2.pmax(add(mul(perPrice, pair(prices, j)), cash), held));
    below = above;
    above = next;
  }
}
