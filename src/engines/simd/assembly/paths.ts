// AssemblyScript: the loops of ../../paths/loops.ts, which says what each does. Pairs run along a row.
import { add, entry, from, mul, pair, put, putBefore, sub, twice } from "./pairs";

function word(array: usize, j: i32): i32 {
  return load<i32>(array + ((<usize>j) << 2));
}

function set(array: usize, j: i32, value: f64): void {
  store<f64>(from(array, j), value);
}

/** As in ../../../math/sobol.ts. */
function hashed(x: i32): i32 {
  x = (x ^ (x >>> 16)) * 0x85ebca6b;
  x = (x ^ (x >>> 13)) * 0xc2b2ae35;
  return x ^ (x >>> 16);
}

// prettier-ignore
export function drawNumbers(
  count: i32, order: usize, normalCount: i32, dimensions: i32, words: usize, directions: usize, quantiles: usize,
  counter: i32, key: i32, numbers: usize,
): void {
  for (let j = 0; j < count; j++) {
    let bits: i32;
    if (j < dimensions) {
      bits = word(words, j);
      store<i32>(words + ((<usize>j) << 2), bits ^ word(directions, j));
    } else bits = hashed(hashed((counter += 0x9e3779b9)) ^ key);
    const odd = ((bits ^ (bits >> 31)) << 1) | 1;
    const octave = clz(odd);
    const cell = from(quantiles, 128 * octave + 4 * (((odd << octave) >>> 26) & 31)), u = <f64>((odd << octave) & 0x3ffffff);
    const lower = entry(cell, 0) + u * (entry(cell, 1) + u * (entry(cell, 2) + u * entry(cell, 3)));
    const place = word(order, j);
    set(numbers, place, place < normalCount ? lower * <f64>((bits >> 31) | 1) : (<f64>(<u32>bits) + 0.5) / 4294967296.0);
  }
}

// prettier-ignore
export function bridge(d: i32, steps: i32, nodes: usize, weights: usize, normals: usize, path: usize, out: usize): void {
  for (let j = 0; j < steps; j++) {
    const node = from(path, word(nodes, 3 * j) * d), own = from(normals, j * d);
    const left = from(path, word(nodes, 3 * j + 1) * d), right = from(path, word(nodes, 3 * j + 2) * d);
    const share = twice(weights, 3 * j), deviation = twice(weights, 3 * j + 1);
    for (let c = 0; c < d; c += 2) {
      const start = pair(left, c);
      putBefore(d, node, c, add(add(start, mul(share, sub(pair(right, c), start))), mul(deviation, pair(own, c))));
    }
  }
  for (let k = 0; k < steps; k++) {
    const perRoot = twice(weights, 3 * k + 2), end = (k + 1) * d;
    for (let at = k * d; at < end; at += 2) putBefore(end, out, at, mul(sub(pair(path, at + d), pair(path, at)), perRoot));
  }
}

export function dotProduct(length: i32, a: usize, b: usize): f64 {
  let totals = f64x2.splat(0);
  let at = 0;
  for (; at + 1 < length; at += 2) totals = add(totals, mul(pair(a, at), pair(b, at)));
  const total = f64x2.extract_lane(totals, 0) + f64x2.extract_lane(totals, 1);
  return at < length ? total + entry(a, at) * entry(b, at) : total;
}

/** Four columns go at once, so that no sum waits on its last addition. */
// prettier-ignore
export function correlate(
  d: i32, steps: i32, times: f64, start: usize, matrix: usize, normals: usize, scales: usize, out: usize,
): void {
  const kept = f64x2.splat(times);
  for (let k = 0; k < steps; k++) {
    const own = from(normals, k * d), before = from(start, k * d), row = from(out, k * d), scale = twice(scales, k);
    for (let i = 0; i < d; i += 4) {
      const j = i + 2 < d ? i + 2 : i;
      let first = f64x2.splat(0), second = first;
      for (let c = 0, line = matrix; c < d; c++, line = from(line, d)) {
        const normal = twice(own, c);
        first = add(first, mul(pair(line, i), normal));
        second = add(second, mul(pair(line, j), normal));
      }
      second = add(mul(kept, pair(before, j)), mul(scale, second));
      putBefore(d, row, i, add(mul(kept, pair(before, i)), mul(scale, first)));
      putBefore(d, row, j, second);
    }
  }
}

export function addPairs(d: i32, length: i32, values: usize, out: usize): void {
  for (let row = 0; row < length; row += d) {
    for (let at = row; at < row + d; at += 2) {
      putBefore(row + d, out, at, add(pair(values, row + at), pair(values, row + d + at)));
    }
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
function cellOf(cubic: usize, u: f64): usize {
  const place = f64x2.splat((u - entry(cubic, 0)) * entry(cubic, 1));
  const within = f64x2.pmin(twice(cubic, 2), f64x2.pmax(f64x2.splat(0), place));
  // Adding 2⁵² leaves the nearest whole number in the low word.
  const nearest = i32x4.extract_lane(add(within, f64x2.splat(4503599627370496.0)), 0);
  let cell = from(cubic, word(from(cubic, 3), nearest));
  cell += 40 * <usize>(u >= entry(cell, 5));
  while (u >= entry(cell, 5)) cell += 40;
  return cell;
}

function valueAt(cubic: usize, u: f64): f64 {
  const cell = inline.always(cellOf(cubic, u));
  const h = u - entry(cell, 0);
  return entry(cell, 1) + h * entry(cell, 2) + h * h * (entry(cell, 3) + h * entry(cell, 4));
}

function slopeAt(cubic: usize, u: f64): f64 {
  const cell = inline.always(cellOf(cubic, u));
  const h = u - entry(cell, 0);
  return entry(cell, 2) + h * (2 * entry(cell, 3) + 3 * h * entry(cell, 4));
}

/** Without deviations, their address is 0. All tracks enter a step before any leaves it, so that more look-ups overlap. */
// prettier-ignore
export function walk(
  n: i32, d: i32, steps: i32, maps: usize, assets: usize, starts: usize, drifts: usize, lengths: usize, isSeen: usize,
  states: usize, logs: usize, outLifts: usize, deviations: usize, prices: usize, lifts: usize, centre: f64, half: f64,
): void {
  for (let t = 0; t < n; t++) put(states, 2 * t, twice(starts, t));
  for (let k = 0, row = n; k < steps; k++) {
    const length = entry(lengths, k), seen = word(isSeen, k);
    for (let t = 0; t < n; t++) {
      const enter = <usize>word(maps, 2 * (k * n + t));
      const y = inline.always(valueAt(enter, entry(states, 2 * t)));
      set(states, 2 * t, y);
      set(states, 2 * t + 1, half > 0 ? inline.always(valueAt(enter, entry(states, 2 * t + 1))) : y);
    }
    for (let t = 0; t < n; t++) {
      const leave = <usize>word(maps, 2 * (k * n + t) + 1), at = k * d + word(assets, t);
      const move = entry(prices, at) + entry(lifts, at) * centre + entry(drifts, t) * length, spread = entry(lifts, at) * half;
      const y = entry(states, 2 * t), yBelow = entry(states, 2 * t + 1);
      const above = inline.always(valueAt(leave, y + (move + spread)));
      const below = half > 0 ? inline.always(valueAt(leave, yBelow + (move - spread))) : above;
      set(states, 2 * t, above);
      set(states, 2 * t + 1, below);
      if (!seen) continue;
      set(logs, row + t, 0.5 * (above + below) - entry(starts, t));
      set(outLifts, row + t, 0.5 * (above - below));
      if (deviations) set(deviations, k * n + t, slopeAt(leave, 0.5 * (y + yBelow + move)) * sqrt(length));
    }
    row += n * seen;
  }
}

// prettier-ignore
export function gather(n: i32, d: i32, length: i32, columns: usize, values: usize, offsets: usize, out: usize): void {
  for (let i = 0; i < d; i++) {
    for (let at = i, source = word(columns, i); at < length; at += d, source += n) {
      set(out, at, entry(values, source) + entry(offsets, at));
    }
  }
}
