// AssemblyScript: the loops of ../../mixing/loops.ts, which says what each does. Pairs run along a block's lanes.
import { add, firsts, from, mul, seconds, sub, twice } from "./pairs";
import { lookUp, ROW, shockAt, shockPlace, wordsOf } from "./shock";

function addTo(address: usize, values: v128): void {
  v128.store(address, add(v128.load(address), values));
}

/** A step is cut in four, so that the lanes' long chains overlap. Its rows of the results, and the last of the totals, hold what is handed on. */
// prettier-ignore
export function hestonSteps(
  steps: i32, d: i32, swap: i32, numbers: usize, shocks: usize, own: usize, others: usize, deviations: usize,
  excesses: usize, totals: usize,
): void {
  const zero = f64x2.splat(0), states = totals + 4 * ROW;
  for (let lane: usize = 0; lane < 4 * ROW; lane += 16) v128.store(totals + lane, zero);
  for (let lane: usize = 0; lane < ROW; lane += 16) v128.store(states + lane, twice(numbers, 0));
  for (let k = 0; k < steps; k++, deviations += ROW, excesses += ROW) {
    const at = <usize>((k ^ swap) * d) * ROW;
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const v = v128.load(states + lane), pulled = twice(numbers, 2), held = mul(v, twice(numbers, 1));
      const deviation = f64x2.sqrt(mul(twice(numbers, 3), add(held, mul(f64x2.splat(0.5), pulled))));
      v128.store(deviations + lane, deviation);
      v128.store(excesses + lane, shockPlace(add(held, pulled), deviation));
    }
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const root = f64x2.sqrt(add(twice(numbers, 4), mul(v128.load(states + lane), twice(numbers, 5))));
      v128.store(states + ROW + lane, root);
      v128.store(states + 2 * ROW + lane, f64x2.div(twice(numbers, 8), add(twice(numbers, 7), root)));
    }
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const shock = inline.always(shockAt(shocks, v128.load(excesses + lane), v128.load(own + at + lane)));
      const v = v128.load(states + lane), move = mul(v128.load(deviations + lane), shock);
      const gathered = f64x2.pmax(zero, add(add(twice(numbers, 4), mul(v, twice(numbers, 5))), mul(twice(numbers, 6), move)));
      v128.store(states + lane, f64x2.pmax(zero, add(add(mul(v, twice(numbers, 1)), twice(numbers, 2)), move)));
      v128.store(deviations + lane, f64x2.sqrt(gathered));
      addTo(totals + lane, gathered);
      addTo(totals + ROW + lane, mul(v128.load(states + ROW + lane), shock));
    }
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const along = v128.load(states + 2 * ROW + lane), table = from(numbers, 9);
      const whole = f64x2.floor(along), w = sub(along, whole), cells = wordsOf(whole);
      const a = lookUp(table + (<usize>i32x4.extract_lane(cells, 0) << 5), 16, firsts(w, w));
      const b = lookUp(table + (<usize>i32x4.extract_lane(cells, 2) << 5), 16, seconds(w, w));
      const size = mul(v128.load(deviations + lane), firsts(a, b));
      v128.store(deviations + lane, size);
      v128.store(excesses + lane, mul(v128.load(states + ROW + lane), seconds(a, b)));
      addTo(totals + 2 * ROW + lane, mul(size, v128.load(others + at + lane)));
      addTo(totals + 3 * ROW + lane, mul(size, size));
    }
  }
  for (let lane: usize = 0; lane < ROW; lane += 16) v128.store(states + lane, zero);
}

/** The address of a track's deviations (0), excesses (1) or totals (2). */
function arrayOf(tracks: usize, asset: i32, which: i32): usize {
  return <usize>load<i32>(tracks + <usize>(12 * asset + 4 * which));
}

function rowOf(block: usize, j: i32): usize {
  return block + <usize>j * ROW;
}

/** Inner loops run over the lanes, whose roots and quotients then overlap. The totals' last row holds the variance that is left meanwhile. */
// prettier-ignore
export function drawLaw(
  d: i32, length: i32, tracks: usize, assets: usize, rest: usize, leads: usize, direction: usize, apart: f64, factor: usize,
  logs: usize, lifts: usize, martingales: usize, normals: usize,
): void {
  const zero = f64x2.splat(0), end = <usize>length << 3;
  for (let i = 0; i < d; i++, logs += ROW, lifts += ROW, martingales += ROW) {
    const a = arrayOf(tracks, i, 0), aExcesses = arrayOf(tracks, i, 1), totals = arrayOf(tracks, i, 2), rests = totals + 6 * ROW;
    const row = rowOf(factor, i * d), pivots = rowOf(row, i), rho = twice(assets, 2 * i), share = mul(rho, rho);
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const own = totals + lane, variance = v128.load(own);
      const open = add(mul(sub(f64x2.splat(1), share), variance), mul(share, v128.load(own, 4 * 64)));
      const left = f64x2.pmax(zero, sub(open, mul(twice(assets, 2 * i + 1), v128.load(own, 3 * 64))));
      const martingale = add(mul(rho, v128.load(own, 64)), v128.load(own, 2 * 64));
      v128.store(pivots + lane, mul(f64x2.splat(1 - apart), left));
      v128.store(rests + lane, mul(f64x2.splat(1 - apart), left));
      v128.store(lifts + lane, f64x2.sqrt(mul(f64x2.splat(apart), left)));
      v128.store(martingales + lane, martingale);
      v128.store(logs + lane, sub(martingale, mul(f64x2.splat(0.5), variance)));
    }
    for (let j = 0; j < i; j++) {
      const b = arrayOf(tracks, j, 0), bExcesses = arrayOf(tracks, j, 1), other = rowOf(factor, j * d);
      const both = twice(rest, i * d + j), first = twice(leads, i * d + j), second = twice(leads, j * d + i);
      for (let lane: usize = 0; lane < ROW; lane += 16) {
        let entry = zero;
        for (let at = lane; at < end; at += ROW) {
          const own = v128.load(a + at), ahead = mul(sub(mul(both, own), mul(first, v128.load(aExcesses + at))), v128.load(b + at));
          entry = add(entry, sub(ahead, mul(mul(second, own), v128.load(bExcesses + at))));
        }
        for (let k = 0; k < j; k++) entry = sub(entry, mul(v128.load(rowOf(row, k) + lane), v128.load(rowOf(other, k) + lane)));
        const left = v128.load(rests + lane), most = f64x2.sqrt(left), pivot = v128.load(rowOf(other, j) + lane);
        entry = v128.and(f64x2.gt(pivot, zero), f64x2.pmin(most, f64x2.pmax(f64x2.neg(most), f64x2.div(entry, pivot))));
        v128.store(rowOf(row, j) + lane, entry);
        v128.store(rests + lane, f64x2.pmax(zero, sub(left, mul(entry, entry))));
      }
    }
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const left = v128.load(rests + lane), least = mul(f64x2.splat(1e-12), v128.load(pivots + lane));
      v128.store(pivots + lane, v128.and(f64x2.gt(left, least), f64x2.sqrt(left)));
      let log = v128.load(logs + lane), lift = v128.load(lifts + lane);
      for (let j = 0; j <= i; j++) {
        const entry = v128.load(rowOf(row, j) + lane);
        log = add(log, mul(entry, v128.load(rowOf(normals, j) + lane)));
        lift = add(lift, mul(entry, twice(direction, j)));
      }
      v128.store(logs + lane, log);
      v128.store(lifts + lane, lift);
    }
  }
}
