// AssemblyScript: the loops of ../../paths/loops.ts, which says what each does. Pairs run along a block's lanes, or a row.
import { add, apart, entry, firsts, from, mul, pair, put, putBefore, seconds, sub, twice } from "./pairs";

const LANES = 8;

function wordAt(array: usize, j: i32): usize {
  return array + ((<usize>j) << 2);
}

function word(array: usize, j: i32): i32 {
  return load<i32>(wordAt(array, j));
}

function set(array: usize, j: i32, value: f64): void {
  store<f64>(from(array, j), value);
}

/** As in ../../../math/sobol.ts, on four words. */
function hashed(x: v128): v128 {
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x85ebca6b));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(x, i32x4.shr_u(x, 16));
}

/**
 * For the first two of four words. As a double, twice the odd number that a word folds to has the cell in its exponent and
 * leading bits, and the cubic's variable in the others.
 */
function normalsOf(words: v128, quantiles: usize): v128 {
  const odd = f64x2.convert_low_i32x4_s(v128.xor(words, i32x4.shr_s(words, 31)));
  const bits = add(mul(odd, f64x2.splat(4)), f64x2.splat(2));
  const cells = v128.andnot(v128.xor(i64x2.shr_u(bits, 42), i64x2.splat(0x7c00)), i64x2.splat(~0x7fe0));
  const top = f64x2.splat(2147483648.0);
  const u = sub(v128.or(v128.and(bits, i64x2.splat(0x7fffffffffff)), top), top), square = mul(u, u); // prettier-ignore
  const a = quantiles + i32x4.extract_lane(cells, 0), b = quantiles + i32x4.extract_lane(cells, 2); // prettier-ignore
  const first = add(v128.load(a), mul(firsts(square, square), v128.load(a, 16)));
  const second = add(v128.load(b), mul(seconds(square, square), v128.load(b, 16)));
  const signs = i64x2.shl(i64x2.extend_low_i32x4_u(i32x4.shr_u(words, 31)), 63);
  return v128.xor(signs, add(firsts(first, second), mul(u, seconds(first, second))));
}

// prettier-ignore
export function drawNumbers(
  count: i32, order: usize, normalCount: i32, dimensions: i32, words: usize, directions: usize, turn: i32, seeds: usize,
  quantiles: usize, numbers: usize,
): void {
  for (let j = 0; j < count; j++) {
    const place = word(order, j);
    for (let lane = 0; lane < LANES; lane += 4) {
      let bits: v128;
      if (j < dimensions) {
        const own = wordAt(words, j * LANES + lane);
        bits = v128.load(own);
        v128.store(own, v128.xor(bits, i32x4.splat(word(directions, 2 * dimensions + j) ^ word(directions, turn + j))));
      } else {
        const own = wordAt(seeds, lane), counters = i32x4.add(v128.load(own), i32x4.splat(0x9e3779b9));
        v128.store(own, counters);
        bits = hashed(v128.xor(hashed(counters), v128.load(own, 4 * LANES)));
      }
      for (let at = place * LANES + lane, end = at + 4; at < end; at += 2, bits = seconds(bits, bits)) {
        if (place < normalCount) put(numbers, at, inline.always(normalsOf(bits, quantiles)));
        else put(numbers, at, mul(add(f64x2.convert_low_i32x4_u(bits), f64x2.splat(0.5)), f64x2.splat(2.0 ** -32)));
      }
    }
  }
}

// prettier-ignore
export function bridge(width: i32, steps: i32, nodes: usize, weights: usize, normals: usize, path: usize, out: usize): void {
  for (let j = 0; j < steps; j++) {
    const node = from(path, word(nodes, 3 * j) * width), own = from(normals, j * width);
    const left = from(path, word(nodes, 3 * j + 1) * width), right = from(path, word(nodes, 3 * j + 2) * width);
    const share = twice(weights, 3 * j), deviation = twice(weights, 3 * j + 1);
    for (let c = 0; c < width; c += 2) {
      const start = pair(left, c);
      put(node, c, add(add(start, mul(share, sub(pair(right, c), start))), mul(deviation, pair(own, c))));
    }
  }
  for (let k = 0; k < steps; k++) {
    const perRoot = twice(weights, 3 * k + 2), end = (k + 1) * width;
    for (let at = k * width; at < end; at += 2) put(out, at, mul(sub(pair(path, at + width), pair(path, at)), perRoot));
  }
}

/** Sets the lanes of `out` to `kept` × themselves, plus `scale` × the sum of some entries of a block by their weights. */
function combine(count: i32, weights: usize, block: usize, kept: v128, scale: v128, out: usize): void {
  let a = f64x2.splat(0), b = a, c = a, d = a; // prettier-ignore
  for (const end = from(weights, count); weights < end; weights += 8, block += 8 * LANES) {
    const weight = v128.load64_splat(weights);
    a = add(a, mul(weight, v128.load(block)));
    b = add(b, mul(weight, v128.load(block, 16)));
    c = add(c, mul(weight, v128.load(block, 32)));
    d = add(d, mul(weight, v128.load(block, 48)));
  }
  v128.store(out, add(mul(kept, v128.load(out)), mul(scale, a)));
  v128.store(out, add(mul(kept, v128.load(out, 16)), mul(scale, b)), 16);
  v128.store(out, add(mul(kept, v128.load(out, 32)), mul(scale, c)), 32);
  v128.store(out, add(mul(kept, v128.load(out, 48)), mul(scale, d)), 48);
}

export function dotLanes(length: i32, direction: usize, block: usize, out: usize): void {
  combine(length, direction, block, f64x2.splat(0), f64x2.splat(1), out);
}

// prettier-ignore
export function correlate(d: i32, steps: i32, kept: f64, matrix: usize, normals: usize, scales: usize, out: usize): void {
  for (let k = 0; k < steps; k++, normals = from(normals, d * LANES)) {
    for (let i = 0; i < d; i++, out += 8 * LANES) {
      inline.always(combine(d, from(matrix, i * d), normals, f64x2.splat(kept), twice(scales, k), out));
    }
  }
}

/** An odd row's last pair runs into the next row, which is written later. */
export function mergeRows(width: i32, count: i32, ends: usize, values: usize, out: usize): void {
  for (let k = 0, first = 0; k < count; first = word(ends, k++) * width) {
    const end = word(ends, k) * width;
    for (let c = 0; c < width; c += 2) {
      let total = f64x2.splat(0);
      for (let at = first + c; at < end; at += width) total = add(total, pair(values, at));
      put(out, k * width + c, total);
    }
  }
}

export function pickLane(length: i32, lane: usize, times: f64, added: usize, out: usize): void {
  for (let at = 0; at < length; at += 2, lane += 16 * LANES) {
    putBefore(length, out, at, add(apart(lane, 0, LANES), mul(f64x2.splat(times), pair(added, at))));
  }
}

export function addArrays(length: i32, a: usize, b: usize, out: usize): void {
  for (let at = 0; at < length; at += 2) put(out, at, add(pair(a, at), pair(b, at)));
}

export function accumulate(d: i32, length: i32, scales: usize, moves: usize, drifts: usize, out: usize): void {
  for (let i = 0; i < d; i += 2) {
    let total = pair(out, i);
    for (let at = i; at < length; at += d) {
      total = add(total, add(mul(pair(scales, at), pair(moves, at)), pair(drifts, at)));
      putBefore(at - i + 2 * d, out, at + d, total);
    }
  }
}

// prettier-ignore
export function edges(d: i32, count: i32, sign: f64, rows: usize, levels: usize, logs: usize, lifts: usize, out: usize): void {
  const signs = f64x2.splat(sign);
  for (let k = 0; k < count; k++) {
    const first = word(rows, k) * d;
    let most = f64x2.splat(-Infinity);
    for (let i = 0; i < d; i += 2) {
      const z = f64x2.div(mul(signs, sub(pair(levels, k * d + i), pair(logs, first + i))), f64x2.abs(pair(lifts, first + i)));
      most = f64x2.pmax(most, i + 1 < d ? z : f64x2.shuffle(z, z, 0, 0));
    }
    set(out, k, sign * f64x2.extract_lane(f64x2.pmax(most, f64x2.shuffle(most, most, 1, 1)), 0));
  }
}

/** The address of a cell of a `RisingCubic`, whose numbers are laid out as ../../../math/rising-cubic.ts says. */
function cellOf(cubic: usize, guide: i32, u: f64): usize {
  let cell = from(cubic, load<i32>(wordAt(cubic, guide), 24));
  cell += 40 * <usize>(u >= load<f64>(cell, 40));
  while (u >= load<f64>(cell, 40)) cell += 40;
  return cell;
}

/** Puts each of some numbers through a `RisingCubic`, or through its slope. */
function mapAll(cubic: usize, isSlope: bool, count: i32, values: usize): void {
  const start = twice(cubic, 0), perUnit = twice(cubic, 1), last = twice(cubic, 2); // prettier-ignore
  for (const end = from(values, count); values < end; values += 16) {
    const u = v128.load(values);
    const within = f64x2.pmin(last, f64x2.pmax(f64x2.splat(0), mul(sub(u, start), perUnit)));
    // Adding 2⁵² leaves the nearest whole number in the low word.
    const guides = add(within, f64x2.splat(4503599627370496.0));
    const a = inline.always(cellOf(cubic, i32x4.extract_lane(guides, 0), load<f64>(values)));
    const b = inline.always(cellOf(cubic, i32x4.extract_lane(guides, 2), load<f64>(values, 8)));
    const headA = v128.load(a), headB = v128.load(b), restA = v128.load(a, 16), restB = v128.load(b, 16); // prettier-ignore
    const h = sub(u, firsts(headA, headB)), slope = firsts(restA, restB), bend = seconds(restA, restB); // prettier-ignore
    const cubed = mul(h, firsts(v128.load(a, 32), v128.load(b, 32)));
    if (isSlope) v128.store(values, add(slope, mul(h, add(add(bend, bend), mul(f64x2.splat(3), cubed)))));
    else v128.store(values, add(add(seconds(headA, headB), mul(h, slope)), mul(mul(h, h), add(bend, cubed))));
  }
}

/** Without deviations, their address is 0. */
// prettier-ignore
export function walk(
  n: i32, d: i32, steps: i32, width: i32, maps: usize, assets: usize, starts: usize, drifts: usize, lengths: usize,
  isSeen: usize, shifts: usize, states: usize, logs: usize, deviations: usize, isBrownian: bool, moves: usize, lifts: usize,
): void {
  for (let t = 0; t < n; t++) {
    const start = twice(starts, t);
    for (let m = 0; m < width; m += 2) put(states, m, start);
    for (let k = 0, row = n; k < steps; k++, maps += 8) {
      const at = k * d + word(assets, t), leave = <usize>word(maps, 1), slopes = from(deviations, (k * n + t) * width);
      const own = from(moves, at * LANES), lift = twice(lifts, at), drift = mul(twice(drifts, t), twice(lengths, k));
      mapAll(<usize>word(maps, 0), false, width, states);
      for (let m = 0; m < width; m += 2) {
        const move = add(add(pair(own, m & (LANES - 1)), mul(lift, pair(shifts, m))), drift);
        if (deviations) put(slopes, m, add(pair(states, m), mul(f64x2.splat(0.5), move)));
        put(states, m, add(pair(states, m), move));
      }
      if (word(isSeen, k)) {
        const results = from(logs, (row + t) * width);
        for (let m = 0; m < width; m += 2) put(results, m, pair(states, m));
        if (!isBrownian) {
          mapAll(leave, false, width, results);
          for (let m = 0; m < width; m += 2) put(results, m, sub(pair(results, m), start));
        }
        row += n;
      }
      if (!deviations) continue;
      mapAll(leave, true, width, slopes);
      for (let m = 0; m < width; m += 2) put(slopes, m, mul(pair(slopes, m), f64x2.sqrt(twice(lengths, k))));
    }
  }
}

/** Of the node at an address, and those beside it. */
function bendAt(node: usize): v128 {
  return sub(add(v128.load(node - 8 * LANES), v128.load(node, 8 * LANES)), add(v128.load(node), v128.load(node)));
}

/** The lanes of a pair may be in different cells, so each cell in turn replaces the last where the level is past its start. */
// prettier-ignore
export function crossings(count: i32, nodes: i32, isCounted: bool, logs: usize, entries: usize, levels: usize, out: usize): void {
  const zero = f64x2.splat(0), half = f64x2.splat(0.5), one = f64x2.splat(1); // prettier-ignore
  for (let k = 0; k < count; k++) {
    const level = twice(levels, k), own = from(logs, word(entries, k) * nodes * LANES); // prettier-ignore
    for (let lane = 0; lane < LANES; lane += 2, out += 16) {
      let cell = zero;
      if (isCounted) {
        for (let j = 0; j < nodes; j++) cell = add(cell, v128.and(f64x2.ge(level, pair(own, j * LANES + lane)), one));
        v128.store(out, cell);
        continue;
      }
      let node = from(own, lane + LANES);
      let low = pair(own, lane), high = v128.load(node), first = bendAt(node), second = first;
      for (let j = 2; j < nodes; j++) {
        const isPast = f64x2.ge(level, high);
        node += 8 * LANES;
        cell = add(cell, v128.and(isPast, one));
        low = v128.bitselect(high, low, isPast);
        high = v128.bitselect(v128.load(node), high, isPast);
        first = v128.bitselect(second, first, isPast);
        if (j + 1 < nodes) second = v128.bitselect(bendAt(node), second, isPast);
      }
      const perRise = f64x2.div(one, sub(high, low)), straight = mul(sub(level, low), perRise); // prettier-ignore
      first = mul(first, perRise);
      second = mul(second, perRise);
      const start = f64x2.pmin(one, f64x2.pmax(zero, straight));
      let t = start;
      for (let n = 0; n < 2; n++) {
        const bend = mul(add(add(add(first, first), second), mul(t, sub(second, first))), f64x2.splat(1.0 / 6));
        t = f64x2.pmin(one, f64x2.pmax(zero, add(start, mul(mul(t, sub(one, t)), bend))));
      }
      const outer = v128.bitselect(f64x2.neg(first), second, f64x2.lt(straight, zero));
      t = add(t, f64x2.div(sub(straight, start), f64x2.pmax(half, add(one, mul(half, outer)))));
      v128.store(out, add(cell, t));
    }
  }
}

export function extremesOf(d: i32, count: i32, sign: f64, slots: usize, block: usize, out: usize): void {
  const signs = f64x2.splat(sign);
  for (const end = from(out, count); out < end; out += 8 * LANES) {
    let a = f64x2.splat(-Infinity), b = a, c = a, e = a; // prettier-ignore
    for (let i = 0; i < d; i++, slots += 4) {
      const own = from(block, load<i32>(slots) * LANES);
      a = f64x2.pmax(a, mul(signs, v128.load(own)));
      b = f64x2.pmax(b, mul(signs, v128.load(own, 16)));
      c = f64x2.pmax(c, mul(signs, v128.load(own, 32)));
      e = f64x2.pmax(e, mul(signs, v128.load(own, 48)));
    }
    v128.store(out, mul(signs, a));
    v128.store(out, mul(signs, b), 16);
    v128.store(out, mul(signs, c), 32);
    v128.store(out, mul(signs, e), 48);
  }
}

// prettier-ignore
export function gather(
  n: i32, d: i32, width: i32, length: i32, columns: usize, first: usize, second: usize, sign: f64, offsets: usize, out: usize,
): void {
  for (let i = 0; i < d; i++) {
    for (let at = i, source = word(columns, i) * width; at < length; at += d, source += n * width) {
      set(out, at, entry(offsets, at) + 0.5 * (entry(first, source) + sign * entry(second, source)));
    }
  }
}
