// AssemblyScript: the loops of ../../combination/loops.ts, which says what each computes, on two nodes at once.
import { add, firsts, from, mul, pair, put, putBefore, seconds, sub, twice } from "./pairs";

// prettier-ignore
export function explicit(n: i32, down: usize, up: usize, beta: f64, w: usize, force: usize, share: f64, size: i32): void {
  const betas = f64x2.splat(beta), shares = f64x2.splat(share);
  for (let lines = size / n; lines > 0; lines--, w = from(w, n), force = from(force, n)) {
    // Nothing flows up from the last node, so the value read beyond it does not count.
    for (let j = 0, before = f64x2.splat(0); j < n; j += 2) {
      const here = pair(w, j);
      const rise = sub(pair(w, j + 1), here);
      const fall = f64x2.shuffle(before, rise, 1, 2);
      const change = sub(mul(pair(up, j), rise), mul(pair(down, j), fall));
      putBefore(n, w, j, add(add(here, mul(betas, change)), mul(shares, pair(force, j))));
      before = rise;
    }
  }
}

function mixMany(matrix: usize, n: i32, source: usize, to: usize, length: i32): void {
  const half = n >> 1;
  const across = (n - 1) * length;
  for (let a = 0, row = matrix; a <= half; a++, row = from(row, n)) {
    const lows = from(to, a * length), highs = from(to, across - a * length); // prettier-ignore
    for (let j = 0; j < length; j += 2) {
      let low = mul(twice(row, half), pair(source, j + half * length));
      let high = low;
      for (let b = 0, below = j, above = j + across; b < half; b++, below += length, above -= length) {
        const near = twice(row, b), far = twice(row, n - 1 - b), x = pair(source, below), y = pair(source, above); // prettier-ignore
        low = add(low, add(mul(near, x), mul(far, y)));
        high = add(high, add(mul(far, x), mul(near, y)));
      }
      putBefore(length, lows, j, low);
      putBefore(length, highs, j, high);
    }
  }
}

function mixThree(matrix: usize, source: usize, to: usize, length: i32): void {
  const same = twice(matrix, 0), inward = twice(matrix, 1), across = twice(matrix, 2); // prettier-ignore
  const outward = twice(matrix, 3), centre = twice(matrix, 4); // prettier-ignore
  // An odd run ends with a pair that overlaps the one before.
  for (let next = 0; next < length; next += 2) {
    const j = min(next, length - 2);
    const low = pair(source, j);
    const middle = pair(source, j + length);
    const high = pair(source, j + 2 * length);
    put(to, j, add(add(mul(same, low), mul(inward, middle)), mul(across, high)));
    put(to, j + length, add(mul(outward, add(low, high)), mul(centre, middle)));
    put(to, j + 2 * length, add(add(mul(across, low), mul(inward, middle)), mul(same, high)));
  }
}

export function mix(matrix: usize, n: i32, source: usize, to: usize, length: i32, size: i32): void {
  for (let start = 0; start < size; start += n * length) {
    if (n === 3) mixThree(matrix, from(source, start), from(to, start), length);
    else mixMany(matrix, n, from(source, start), from(to, start), length);
  }
}

export function addRows(n: i32, out: usize, cash: f64, rows: usize, amounts: usize, count: i32): void {
  for (let j = 0; j < n; j += 2) put(out, j, f64x2.splat(cash));
  for (let i = 0; i < count; i += 2) {
    const isAlone = i + 1 === count;
    const p = from(rows, i * n), q = isAlone ? p : from(p, n); // prettier-ignore
    const a = twice(amounts, i), b = isAlone ? f64x2.splat(0) : twice(amounts, i + 1); // prettier-ignore
    if (f64x2.extract_lane(a, 0) === 0 && f64x2.extract_lane(b, 0) === 0) continue;
    for (let j = 0; j < n; j += 2) put(out, j, add(add(pair(out, j), mul(a, pair(p, j))), mul(b, pair(q, j))));
  }
}

// prettier-ignore
export function eliminate(
  n: i32, scale: usize, behind: usize, r: usize, y: usize, w: usize, force: usize, share: f64, paid: usize,
): void {
  const zero = f64x2.splat(0), one = f64x2.splat(1), shares = f64x2.splat(share);
  for (let j = 0, before = zero; j < n; j += 2) {
    const known = sub(sub(pair(w, j), mul(shares, pair(force, j))), pair(paid, j));
    const own = mul(pair(scale, j), known);
    const links = pair(behind, j);
    const values = add(add(own, mul(links, firsts(zero, own))), mul(mul(links, firsts(one, links)), before));
    put(r, j, known);
    put(y, j, values);
    before = seconds(values, values);
  }
}

export function lastFree(n: i32, scale: usize, y: usize, paid: usize): i32 {
  const zero = f64x2.splat(0), half = f64x2.splat(0.5); // prettier-ignore
  for (let j = n - 2; j >= -1; j -= 2) {
    const lift = mul(mul(pair(scale, j), f64x2.pmax(zero, pair(paid, j))), half);
    const held = i64x2.bitmask(f64x2.le(add(pair(y, j), lift), zero));
    if (held !== 0b11) return held & 0b10 ? j : j + 1;
  }
  return -1;
}

export function substitute(n: i32, ahead: usize, r: usize, y: usize, edge: i32, w: usize, force: usize): bool {
  const zero = f64x2.splat(0), one = f64x2.splat(1); // prettier-ignore
  let faults = zero;
  store<f64>(from(r, n), 0);
  for (let j = edge + 1; j < n; j += 2) {
    const held = f64x2.neg(pair(r, j));
    putBefore(n, w, j, zero);
    putBefore(n, force, j, held);
    faults = v128.or(faults, f64x2.lt(held, zero));
  }
  for (let j = edge - 1, after = zero; j >= -1; j -= 2) {
    const own = pair(y, j);
    const links = pair(ahead, j);
    let values = add(add(own, mul(links, seconds(own, zero))), mul(mul(links, seconds(links, one)), after));
    if (j >= 0) {
      put(w, j, values);
      put(force, j, zero);
    } else {
      values = seconds(values, values);
      putBefore(1, w, 0, values);
      putBefore(1, force, 0, zero);
    }
    faults = v128.or(faults, f64x2.le(values, zero));
    after = firsts(values, values);
  }
  return !v128.any_true(faults);
}
