// AssemblyScript: the loops of ../../adi/loops.ts, which says what each computes. Most take two neighbouring nodes at
// once. The recurrences along the price take one node of two lines, and an odd last line goes with itself. Only they
// read `scale`, `behind` and `ahead`, so here those hold such pairs side by side, in the order of elimination.
import { add, apart, entry, from, mul, pair, put, putApart, putBefore, sub, twice } from "./pairs";

/** a × entries j and j + 1 of one array + b × those of another. */
function blend(a: v128, one: usize, b: v128, other: usize, j: i32): v128 {
  return add(mul(a, pair(one, j)), mul(b, pair(other, j)));
}

// prettier-ignore
export function applyPrice(
  n: i32, lines: i32, down1: usize, up1: usize, down2: usize, up2: usize, diffusion: usize, drift: usize,
  diagonal: usize, u: usize, times: f64, plus: f64, out: usize,
): void {
  for (let line = 0; line < lines; line++, u = from(u, n), out = from(out, n)) {
    const a = f64x2.splat(times * entry(diffusion, line));
    const b = f64x2.splat(times * entry(drift, line));
    const c = f64x2.splat(times * entry(diagonal, line) + plus);
    // The last node has no weight upwards, so the value read beyond it does not count.
    for (let j = 0, before = f64x2.splat(0); j < n; j += 2) {
      const here = pair(u, j);
      const rise = sub(pair(u, j + 1), here);
      const fall = f64x2.shuffle(before, rise, 1, 2);
      const flow = sub(mul(blend(a, up2, b, up1, j), rise), mul(blend(a, down2, b, down1, j), fall));
      putBefore(n, out, j, add(pair(out, j), add(flow, mul(c, here))));
      before = rise;
    }
  }
}

// prettier-ignore
export function applyFactor(
  places: i32, stride: i32, downs: usize, ups: usize, n: i32, lines: i32, across: usize,
  mixing: usize, u: usize, times: f64, timesMixed: f64, out: usize,
): void {
  for (let line = 0; line < lines; line++, u = from(u, n), out = from(out, n)) {
    const place = ((line * n) / stride) % places;
    const low = from(u, (place > 0 ? -1 : 2) * stride);
    const high = from(u, (place < places - 1 ? 1 : -2) * stride);
    const down = f64x2.splat(times * entry(downs, place));
    const up = f64x2.splat(times * entry(ups, place));
    const mixed = f64x2.splat(timesMixed * entry(mixing, line));
    // `across` is 0 at both ends, so the values read beyond them do not count.
    for (let j = 0, before = sub(pair(high, -1), pair(low, -1)); j < n; j += 2) {
      const after = sub(pair(high, j + 1), pair(low, j + 1));
      const twist = mul(mul(mixed, pair(across, j)), sub(after, before));
      putBefore(n, out, j, add(pair(out, j), add(blend(down, low, up, high, j), twist)));
      before = after;
    }
  }
}

// prettier-ignore
export function applyCross(
  stride: i32, otherStride: i32, weights: usize, lines: i32, n: i32, u: usize, times: f64, out: usize,
): void {
  const same = stride + otherStride, opposed = stride - otherStride;
  for (let line = 0; line < lines; line++, u = from(u, n), out = from(out, n)) {
    const weight = times * entry(weights, line);
    if (weight === 0) continue;
    for (let j = 0, both = f64x2.splat(weight); j < n; j += 2) {
      const corners = sub(sub(add(pair(u, j + same), pair(u, j - same)), pair(u, j + opposed)), pair(u, j - opposed));
      putBefore(n, out, j, add(pair(out, j), mul(both, corners)));
    }
  }
}

// prettier-ignore
export function factorPrice(
  n: i32, lines: i32, way: i32, held: i32, back1: usize, back2: usize, forth1: usize, forth2: usize,
  diffusion: usize, drift: usize, growth: usize, scale: usize, behind: usize, ahead: usize, alpha: f64, damping: usize,
): void {
  const zero = f64x2.splat(0), one = f64x2.splat(1), alphas = f64x2.splat(alpha);
  for (let p = 0; p < lines; p += 2) {
    const gap = p + 1 < lines ? 1 : 0;
    const more = damping ? apart(damping, p, gap) : zero;
    const a = mul(alphas, add(apart(diffusion, p, gap), more));
    const b = mul(alphas, apart(drift, p, gap));
    const c = sub(one, mul(alphas, apart(growth, p, gap)));
    for (let m = 0, j = way > 0 ? 0 : n - 1, k = p * n, link = zero; m < n; m++, j += way, k += 2) {
      const free = j === held ? zero : one;
      let back = add(mul(a, twice(back2, j)), mul(b, twice(back1, j)));
      let forth = add(mul(a, twice(forth2, j)), mul(b, twice(forth1, j)));
      if (damping && v128.any_true(v128.or(f64x2.lt(back, zero), f64x2.lt(forth, zero))) && m > 0 && m < n - 1) {
        const lack = f64x2.min(zero, f64x2.min(back, forth));
        back = sub(back, lack);
        forth = sub(forth, lack);
      }
      const scales = f64x2.div(free, add(mul(free, add(forth, mul(back, sub(one, link)))), c));
      link = mul(forth, scales);
      put(scale, k, scales);
      put(behind, k, mul(back, scales));
      put(ahead, k, link);
    }
  }
}

export function eliminatePrice(n: i32, lines: i32, way: i32, scale: usize, behind: usize, r: usize, y: usize): void {
  for (let p = 0; p < lines; p += 2) {
    const gap = p + 1 < lines ? n : 0;
    let values = f64x2.splat(0);
    for (let k = p * n, end = k + 2 * n, i = way > 0 ? k : k + n - 1; k < end; k += 2, i += way) {
      values = add(mul(pair(scale, k), apart(r, i, gap)), mul(pair(behind, k), values));
      putApart(y, i, gap, values);
    }
  }
}

export function substitutePrice(n: i32, lines: i32, way: i32, ahead: usize, x: usize): void {
  for (let p = 0; p < lines; p += 2) {
    const gap = p + 1 < lines ? n : 0;
    let values = f64x2.splat(0);
    for (let start = p * n, k = start + 2 * n - 2, i = way > 0 ? start + n - 1 : start; k >= start; k -= 2, i -= way) {
      values = add(apart(x, i, gap), mul(pair(ahead, k), values));
      putApart(x, i, gap, values);
    }
  }
}

// prettier-ignore
export function substituteAbove(
  n: i32, lines: i32, way: i32, held: i32, scale: usize, behind: usize, ahead: usize,
  x: usize, u: usize, obstacle: usize, force: usize,
): void {
  const zero = f64x2.splat(0), one = f64x2.splat(1);
  for (let p = 0; p < lines; p += 2) {
    const gap = p + 1 < lines ? n : 0;
    let change = zero, passed = zero, forced = zero;
    for (let start = p * n, k = start + 2 * n - 2, j = way > 0 ? n - 1 : 0; k >= start; k -= 2, j -= way) {
      const i = start + j;
      const values = apart(x, i, gap);
      change = sub(mul(pair(ahead, k), change), apart(force, i, gap));
      const lift = sub(sub(sub(twice(obstacle, j), apart(u, i, gap)), values), change);
      const isLifted = f64x2.gt(lift, zero);
      if (v128.any_true(isLifted) && j !== held) {
        change = v128.bitselect(add(change, lift), change, isLifted);
        const isEased = v128.and(isLifted, f64x2.gt(passed, zero));
        if (v128.any_true(isEased)) {
          putApart(force, i + way, gap, v128.bitselect(f64x2.max(zero, sub(forced, mul(passed, lift))), forced, isEased));
        }
        const stiffness = f64x2.div(one, pair(scale, k));
        forced = v128.and(mul(stiffness, lift), isLifted);
        passed = v128.and(mul(stiffness, pair(behind, k)), isLifted);
      } else {
        forced = passed = zero;
      }
      putApart(force, i, gap, forced);
      putApart(x, i, gap, add(values, change));
    }
  }
}

/** row += weight × the row that lies `offset` further on. */
function addRow(row: usize, length: i32, weight: v128, offset: i32): void {
  const other = from(row, offset);
  for (let i = 0; i < length; i += 2) putBefore(length, row, i, add(pair(row, i), mul(weight, pair(other, i))));
}

// prettier-ignore
export function solveFactor(
  n: i32, scale: usize, behind: usize, ahead: usize, farBehind: f64, farAhead: f64, x: usize, size: i32, stride: i32,
): void {
  for (const end = from(x, size); x < end; x = from(x, n * stride)) {
    for (let i = 0, first = twice(scale, 0); i < stride; i += 2) putBefore(stride, x, i, mul(pair(x, i), first));
    for (let j = 1; j < n; j++) {
      const row = from(x, j * stride), before = from(row, -stride);
      const own = twice(scale, j), carried = twice(behind, j);
      for (let i = 0; i < stride; i += 2) putBefore(stride, row, i, blend(own, row, carried, before, i));
    }
    addRow(from(x, (n - 1) * stride), stride, f64x2.splat(farBehind), -2 * stride);
    for (let j = n - 2; j >= 0; j--) addRow(from(x, j * stride), stride, twice(ahead, j), stride);
    addRow(x, stride, f64x2.splat(farAhead), 2 * stride);
  }
}

export function project(size: i32, x: usize, u: usize, obstacle: usize, force: usize): void {
  for (let i = 0, zero = f64x2.splat(0); i < size; i += 2) {
    const free = sub(pair(x, i), pair(force, i));
    const lift = f64x2.pmax(zero, sub(sub(pair(obstacle, i), pair(u, i)), free));
    put(force, i, lift);
    put(x, i, add(free, lift));
  }
}

export function addForce(size: i32, r: usize, force: usize, carried: f64, x: usize): void {
  for (let i = 0, both = f64x2.splat(carried); i < size; i += 2) {
    const forced = mul(pair(force, i), both);
    put(force, i, forced);
    put(x, i, add(pair(r, i), forced));
  }
}

export function addTo(size: i32, u: usize, change: usize): void {
  for (let i = 0; i < size; i += 2) put(u, i, add(pair(u, i), pair(change, i)));
}
