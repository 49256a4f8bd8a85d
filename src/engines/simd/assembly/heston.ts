// AssemblyScript: the loop of ../../paths/heston-walk.ts. Pairs run along a block's lanes.
import { add, from, mul, sub, twice } from "./pairs";
import { ROW, shockAt, shockPlace } from "./shock";

/** A step is cut in three, so that the lanes' long chains overlap. The next rows of the results hold what is handed on. */
// prettier-ignore
export function hestonWalk(
  d: i32, count: i32, numbers: usize, shocks: usize, prices: usize, variances: usize, apart: usize, starts: usize,
  states: usize, logs: usize, lifts: usize, gathered: usize,
): void {
  const zero = f64x2.splat(0), next = <usize>d * ROW;
  memory.copy(states, starts, next);
  for (let entry = 0, at: usize = 0; entry < count; entry++, at += ROW, numbers = from(numbers, 13)) {
    const state = states + <usize>(entry % d) * ROW, log = logs + next + at, lift = lifts + next + at;
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const held = mul(v128.load(state + lane), twice(numbers, 0)), pulled = twice(numbers, 1);
      const deviation = f64x2.sqrt(mul(twice(numbers, 2), add(held, mul(f64x2.splat(0.5), pulled))));
      v128.store(log + lane, deviation);
      v128.store(lift + lane, shockPlace(add(held, pulled), deviation));
    }
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const v = v128.load(state + lane), deviation = v128.load(log + lane), mean = add(mul(v, twice(numbers, 0)), twice(numbers, 1));
      const shock = inline.always(shockAt(shocks, v128.load(lift + lane), mul(v128.load(variances + at + lane), twice(numbers, 6))));
      const expected = add(twice(numbers, 3), mul(v, twice(numbers, 4))), move = mul(deviation, shock);
      const square = mul(deviation, deviation), level = mul(mean, mean);
      const rising = mul(square, add(level, mul(f64x2.splat(0.4), square)));
      const whole = add(add(mul(f64x2.splat(32), mul(level, level)), mul(f64x2.splat(0.5), rising)), f64x2.splat(1e-300));
      v128.store(state + lane, f64x2.pmax(zero, add(mean, move)));
      v128.store(gathered + at + lane, f64x2.pmax(zero, add(expected, mul(twice(numbers, 5), move))));
      v128.store(log + lane, mul(mul(twice(numbers, 7), f64x2.sqrt(expected)), shock));
      v128.store(lift + lane, f64x2.div(mul(twice(numbers, 9), rising), whole));
    }
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const variance = v128.load(gathered + at + lane), weight = v128.load(lift + lane), rest = twice(numbers, 8);
      const spread = add(rest, mul(weight, add(twice(numbers, 10), weight)));
      const vol = mul(f64x2.sqrt(f64x2.div(mul(variance, rest), spread)), twice(numbers, 6));
      const own = sub(v128.load(prices + at + lane), mul(twice(numbers, 7), v128.load(variances + at + lane)));
      const move = mul(vol, add(own, mul(weight, v128.load(apart + at + lane))));
      const drift = sub(v128.load(log + lane), mul(f64x2.splat(0.5), variance));
      v128.store(log + lane, add(v128.load(logs + at + lane), add(drift, move)));
      v128.store(lift + lane, add(v128.load(lifts + at + lane), mul(vol, add(twice(numbers, 11), mul(weight, twice(numbers, 12))))));
    }
  }
}
