// AssemblyScript: the loops of ../../adi/loops.ts, which says what each computes. Most take two neighbouring nodes at
// once. The recurrences along the price take one node of two lines, and an odd last line goes with itself. Only they
// read `scale`, `behind` and `ahead`, so here those hold such pairs side by side, in the order of elimination.
import { add, apart, entry, from, mul, pair, put, putApart, putBefore, sub, twice } from "./pairs";

/** a × entries j and j + 1 of one array + b × those of another. */
function blend(a: v128, one: usize, b: v128, other: usize, j: i32): v128 {
  return add(mul(a, pair(one, j)), mul(b, pair(other, j)));
}

function towards(way: i32, place: i32, places: i32, stride: i32): i32 {
  return (<u32>(place + way) < <u32>places ? way : places > 1 ? -2 * way : 0) * stride;
}

// prettier-ignore
export function applyOperator(
  n: i32, down1: usize, up1: usize, down2: usize, up2: usize, across: usize,
  diffusion: usize, drift: usize, growth: usize, crossing: usize,
  rows: i32, rowDowns: usize, rowUps: usize, rowAcross: usize, rowMixing: usize,
  planes: i32, planeDowns: usize, planeUps: usize, planeAcross: usize, planeMixing: usize,
  u: usize, times: f64, timesMixed: f64, plus: f64, isAdded: bool, out: usize,
): void {
  for (let plane = 0, line = 0; plane < planes; plane++) {
    const back = towards(-1, plane, planes, n * rows), forth = towards(1, plane, planes, n * rows);
    const backs = f64x2.splat(times * entry(planeDowns, plane)), forths = f64x2.splat(times * entry(planeUps, plane));
    for (let row = 0; row < rows; row++, line++, u = from(u, n), out = from(out, n)) {
      const low = from(u, towards(-1, row, rows, n)), high = from(u, towards(1, row, rows, n));
      const lows = f64x2.splat(times * entry(rowDowns, row)), highs = f64x2.splat(times * entry(rowUps, row));
      const a = f64x2.splat(times * entry(diffusion, line));
      const b = f64x2.splat(times * entry(drift, line));
      const c = sub(f64x2.splat(times * entry(growth, line) + plus), add(add(lows, highs), add(backs, forths)));
      const byRow = f64x2.splat(timesMixed * entry(rowAcross, row) * entry(rowMixing, line));
      const byPlane = f64x2.splat(timesMixed * entry(planeAcross, plane) * entry(planeMixing, line));
      const byBoth = f64x2.splat(timesMixed * entry(rowAcross, row) * entry(planeAcross, plane) * entry(crossing, line));
      const rear = from(u, back), front = from(u, forth);
      let risen = f64x2.splat(0);
      let before = add(mul(byRow, sub(pair(high, -1), pair(low, -1))), mul(byPlane, sub(pair(front, -1), pair(rear, -1))));
      // The weights of nodes beyond a line's ends are 0, so the values read there do not count.
      for (let j = 0; j < n; j += 2) {
        const here = pair(u, j);
        const rise = sub(pair(u, j + 1), here);
        const fall = f64x2.shuffle(risen, rise, 1, 2);
        let total = add(sub(mul(blend(a, up2, b, up1, j), rise), mul(blend(a, down2, b, down1, j), fall)), mul(c, here));
        risen = rise;
        if (rows > 1) {
          let after = mul(byRow, sub(pair(high, j + 1), pair(low, j + 1)));
          let sides = blend(lows, low, highs, high, j);
          if (planes > 1) {
            after = add(after, mul(byPlane, sub(pair(front, j + 1), pair(rear, j + 1))));
            const corners = sub(add(pair(high, j + forth), pair(low, j + back)), add(pair(high, j + back), pair(low, j + forth)));
            sides = add(sides, add(blend(backs, rear, forths, front, j), mul(byBoth, corners)));
          }
          total = add(total, add(sides, mul(pair(across, j), sub(after, before))));
          before = after;
        }
        putBefore(n, out, j, isAdded ? add(pair(out, j), total) : total);
      }
    }
  }
}

// prettier-ignore
export function addBend(
  n: i32, stride: i32, downs: usize, ups: usize, across: usize, size: i32, u: usize, times: f64, mask: usize, out: usize,
): void {
  const scale = f64x2.splat(times), run = stride > 1 ? stride : n;
  for (let start = 0, place = 0; start < size; start += run, place = place + 1 < n ? place + 1 : 0) {
    if (stride > 1 && (place === 0 || place === n - 1)) continue;
    let weight = mul(scale, twice(across, place)), down = twice(downs, place), up = twice(ups, place);
    for (let j = 0, i = start; j < run; j += 2, i += 2) {
      if (stride === 1) {
        weight = mul(scale, pair(across, j));
        down = pair(downs, j);
        up = pair(ups, j);
      }
      const here = pair(u, i);
      const bend = mul(weight, add(mul(down, sub(pair(u, i - stride), here)), mul(up, sub(pair(u, i + stride), here))));
      putBefore(start + run, out, i, add(pair(out, i), mask ? mul(pair(mask, i), bend) : bend));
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

// prettier-ignore
export function eliminatePrice(
  n: i32, lines: i32, isShared: bool, way: i32, scale: usize, behind: usize, r: usize, y: usize,
): void {
  for (let p = 0; p < lines; p += 2) {
    const gap = p + 1 < lines ? n : 0;
    let values = f64x2.splat(0);
    for (let k = isShared ? 0 : p * n, end = k + 2 * n, i = p * n + (way > 0 ? 0 : n - 1); k < end; k += 2, i += way) {
      values = add(mul(pair(scale, k), apart(r, i, gap)), mul(pair(behind, k), values));
      putApart(y, i, gap, values);
    }
  }
}

export function substitutePrice(n: i32, lines: i32, isShared: bool, way: i32, ahead: usize, x: usize): void {
  for (let p = 0; p < lines; p += 2) {
    const gap = p + 1 < lines ? n : 0;
    const start = isShared ? 0 : p * n;
    let values = f64x2.splat(0);
    for (let k = start + 2 * n - 2, i = p * n + (way > 0 ? n - 1 : 0); k >= start; k -= 2, i -= way) {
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
