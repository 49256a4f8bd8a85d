// AssemblyScript: the loops of ../../rainbow/loops.ts and ratio-loops.ts. A pair is one node of a lattice's two copies, and
// here indices count pairs.
import { add, entry, mul, sub, twice } from "./pairs";

function past(array: usize, j: i32): usize {
  return array + ((<usize>j) << 4);
}

function get(array: usize, j: i32): v128 {
  return v128.load(past(array, j));
}

function set(array: usize, j: i32, values: v128): void {
  v128.store(past(array, j), values);
}

function addTo(array: usize, j: i32, values: v128): void {
  set(array, j, add(get(array, j), values));
}

function word(array: usize, j: i32): i32 {
  return load<i32>(array + ((<usize>j) << 2));
}

/** A row goes with its mirror image, which has the same weights. `padded` has the two side by side. */
// prettier-ignore
export function stepBack(
  rows: i32, size: i32, maxIndex: i32, halves: usize, permutation: usize,
  taps: i32, firsts: usize, weights: usize, padded: usize, values: usize, means: usize,
): void {
  const centre = past(padded, 2 * (maxIndex + taps));
  for (let row = 0, start = 0; 2 * row < rows; row++) {
    const half = word(halves, row);
    const middle = start + half, mirror = size - 1 - middle;
    for (let j = min(-half, word(firsts, maxIndex - half)), end = max(half + 1, word(firsts, maxIndex + half) + taps); j < end; j++) {
      const inside = max(-half, min(half, j));
      set(centre, 2 * j, get(values, middle + inside));
      set(centre, 2 * j + 1, get(values, mirror + inside));
    }
    let w = weights + ((<usize>((maxIndex - half) * taps)) << 3);
    for (let j = -half; j <= half; j++) {
      let one = f64x2.splat(0), other = one;
      for (let k = 0, x = past(centre, 2 * word(firsts, maxIndex + j)); k < taps; k += 5, x += 160, w += 40) {
        const a = v128.load64_splat(w), b = v128.load64_splat(w, 8), c = v128.load64_splat(w, 16);
        const d = v128.load64_splat(w, 24), e = v128.load64_splat(w, 32);
        one = add(one, add(add(add(mul(a, v128.load(x)), mul(b, v128.load(x, 32))), mul(c, v128.load(x, 64))), add(mul(d, v128.load(x, 96)), mul(e, v128.load(x, 128)))));
        other = add(other, add(add(add(mul(a, v128.load(x, 16)), mul(b, v128.load(x, 48))), mul(c, v128.load(x, 80))), add(mul(d, v128.load(x, 112)), mul(e, v128.load(x, 144)))));
      }
      set(means, word(permutation, middle + j), one);
      set(means, word(permutation, mirror + j), other);
    }
    start += 2 * half + 1;
  }
}

// prettier-ignore
export function stepForward(
  rows: i32, size: i32, maxIndex: i32, halves: usize, permutation: usize,
  taps: i32, firsts: usize, weights: usize, padded: usize, chances: usize, moved: usize,
): void {
  const centre = past(padded, 2 * (maxIndex + taps)), zero = f64x2.splat(0);
  for (let row = 0, start = 0; 2 * row < rows; row++) {
    const half = word(halves, row);
    const middle = start + half, mirror = size - 1 - middle;
    const low = min(-half, word(firsts, maxIndex - half)), end = max(half + 1, word(firsts, maxIndex + half) + taps);
    for (let j = 2 * low; j < 2 * end; j++) set(centre, j, zero);
    let w = weights + ((<usize>((maxIndex - half) * taps)) << 3);
    for (let j = -half; j <= half; j++) {
      const one = get(chances, word(permutation, middle + j)), other = get(chances, word(permutation, mirror + j));
      for (let k = 0, x = past(centre, 2 * word(firsts, maxIndex + j)); k < taps; k += 5, x += 160, w += 40) {
        const a = v128.load64_splat(w), b = v128.load64_splat(w, 8), c = v128.load64_splat(w, 16);
        const d = v128.load64_splat(w, 24), e = v128.load64_splat(w, 32);
        v128.store(x, add(v128.load(x), mul(a, one)));
        v128.store(x, add(v128.load(x, 16), mul(a, other)), 16);
        v128.store(x, add(v128.load(x, 32), mul(b, one)), 32);
        v128.store(x, add(v128.load(x, 48), mul(b, other)), 48);
        v128.store(x, add(v128.load(x, 64), mul(c, one)), 64);
        v128.store(x, add(v128.load(x, 80), mul(c, other)), 80);
        v128.store(x, add(v128.load(x, 96), mul(d, one)), 96);
        v128.store(x, add(v128.load(x, 112), mul(d, other)), 112);
        v128.store(x, add(v128.load(x, 128), mul(e, one)), 128);
        v128.store(x, add(v128.load(x, 144), mul(e, other)), 144);
      }
    }
    for (let j = low; j < end; j++) {
      const inside = max(-half, min(half, j));
      if (inside === j) continue;
      addTo(centre, 2 * inside, get(centre, 2 * j));
      addTo(centre, 2 * inside + 1, get(centre, 2 * j + 1));
    }
    for (let j = -half; j <= half; j++) {
      set(moved, middle + j, get(centre, 2 * j));
      set(moved, mirror + j, get(centre, 2 * j + 1));
    }
    start += 2 * half + 1;
  }
}

// prettier-ignore
function scaleRow(rank: i32, nodes: i32, legs: i32, row: i32, outer: usize, growth: usize, terms: usize, scales: usize): void {
  for (let i = 0; i < legs; i++) {
    let scale = twice(terms, i);
    for (let a = 0; a < rank - 1; a++) scale = mul(scale, get(growth, (a * nodes + word(outer, row * (rank - 1) + a)) * legs + i));
    set(scales, i, scale);
  }
}

// prettier-ignore
export function exerciseBall(
  rows: i32, rank: i32, maxIndex: i32, halves: usize, outer: usize,
  d: i32, growth: usize, terms: usize, scales: usize, values: usize, marks: usize,
): void {
  const nodes = 2 * maxIndex + 1, legs = d + 1, escrows = terms + ((<usize>legs) << 3);
  const sign = twice(terms, 2 * d + 1), strike = twice(terms, 2 * d + 2), extra = twice(terms, 2 * d + 3);
  for (let row = 0, at = 0; row < rows; row++) {
    const half = word(halves, row);
    inline.always(scaleRow(rank, nodes, legs, row, outer, growth, terms, scales));
    let along = past(growth, ((rank - 1) * nodes + maxIndex - half) * legs);
    for (const end = at + 2 * half + 1; at < end; at++, along = past(along, legs)) {
      const cash = mul(get(scales, d), get(along, d));
      let lead = add(mul(get(scales, 0), get(along, 0)), mul(twice(escrows, 0), cash));
      for (let i = 1; i < d; i++) lead = f64x2.pmax(lead, add(mul(get(scales, i), get(along, i)), mul(twice(escrows, i), cash)));
      const payoff = sub(mul(sign, lead), mul(strike, cash)), held = get(values, at);
      const isTaken = f64x2.gt(payoff, f64x2.pmax(held, f64x2.splat(0)));
      set(values, at, v128.bitselect(add(payoff, mul(extra, sub(payoff, held))), held, isTaken));
      if (marks) store<u8>(marks + at, i64x2.bitmask(isTaken));
    }
  }
}

// prettier-ignore
export function stopPaths(
  rows: i32, rank: i32, maxIndex: i32, halves: usize, outer: usize,
  d: i32, growth: usize, terms: usize, scales: usize, marks: usize, ys: usize, count: i32, fields: usize, sums: usize,
): void {
  const nodes = 2 * maxIndex + 1, legs = d + 1, escrows = terms + ((<usize>legs) << 3);
  const rebound = f64x2.neg(twice(terms, 2 * d + 3)), bits = i64x2(1, 2);
  for (let row = 0, at = 0; row < rows; row++) {
    const half = word(halves, row);
    let isScaled = false;
    for (let j = maxIndex - half; j <= maxIndex + half; j++, at++) {
      const mark = load<u8>(marks + at);
      if (mark === 0) continue;
      if (!isScaled) inline.always(scaleRow(rank, nodes, legs, row, outer, growth, terms, scales));
      isScaled = true;
      const along = past(growth, ((rank - 1) * nodes + j) * legs), cash = mul(get(scales, d), get(along, d));
      let lead = f64x2.splat(-Infinity);
      for (let i = 0; i < d; i++) lead = f64x2.pmax(lead, add(mul(get(scales, i), get(along, i)), mul(twice(escrows, i), cash)));
      const isTaken = i64x2.eq(v128.and(i64x2.splat(mark), bits), bits), chance = get(word(fields, 0), at);
      let isOpen = isTaken;
      for (let i = 0; i < d; i++) {
        const leg = mul(get(scales, i), get(along, i));
        const leads = v128.and(isOpen, f64x2.eq(lead, add(leg, mul(twice(escrows, i), cash))));
        if (!v128.any_true(leads)) continue;
        isOpen = v128.andnot(isOpen, leads);
        const own = past(sums, i * (1 + rank + count)), received = v128.and(leads, leg), weighted = mul(chance, received);
        addTo(own, 0, mul(chance, v128.and(leads, cash)));
        for (let a = 0; a < rank - 1; a++) addTo(own, 1 + a, mul(weighted, twice(ys, word(outer, row * (rank - 1) + a))));
        addTo(own, rank, mul(weighted, twice(ys, j)));
        for (let f = 0; f < count; f++) addTo(own, 1 + rank + f, mul(get(word(fields, f), at), received));
      }
      const kept = v128.bitselect(rebound, f64x2.splat(1), isTaken);
      for (let f = 0; f < count; f++) set(word(fields, f), at, mul(get(word(fields, f), at), kept));
    }
  }
}

// prettier-ignore
export function stepRatios(
  count: i32, directions: i32, maxIndex: i32, leastHalf: i32, distances: usize, neighbours: usize,
  chances: usize, byNode: usize, along: usize, step: usize, mixed: usize, later: usize, earlier: usize,
): void {
  const width = 2 * maxIndex + 1, stay = twice(chances, directions);
  const assetGrowth = twice(step, 0), strikeGrowth = twice(step, 1), sideways = twice(step, 2);
  const limit = entry(step, 3), reach = entry(step, 4), perDeviation = entry(step, 5);
  for (let node = 0; node < count && entry(distances, node) < limit + 1; node++) {
    const room = Math.sqrt(max<f64>(0, reach - entry(distances, node)));
    const half = max(0, min(maxIndex - 1, max(leastHalf, <i32>Math.ceil(room * perDeviation))));
    const low = max(0, maxIndex - half - 1), high = min(width - 1, maxIndex + half + 1);
    const own = past(later, node * width), link = node * directions;
    let m = directions % 4;
    const above = past(later, word(neighbours, link) * width), below = past(later, word(neighbours, link + 1) * width);
    const up = m ? twice(chances, 0) : f64x2.splat(0), down = m ? twice(chances, 1) : f64x2.splat(0);
    for (let j = low; j <= high; j++) set(mixed, j + 1, add(add(mul(stay, get(own, j)), mul(up, get(above, j))), mul(down, get(below, j))));
    for (; m < directions; m += 4) {
      const p = twice(chances, m), q = twice(chances, m + 1), r = twice(chances, m + 2), s = twice(chances, m + 3);
      const a = past(later, word(neighbours, link + m) * width), b = past(later, word(neighbours, link + m + 1) * width);
      const c = past(later, word(neighbours, link + m + 2) * width), d = past(later, word(neighbours, link + m + 3) * width);
      for (let j = low; j <= high; j++) {
        addTo(mixed, j + 1, add(add(mul(p, get(a, j)), mul(q, get(b, j))), add(mul(r, get(c, j)), mul(s, get(d, j)))));
      }
    }
    const received = mul(assetGrowth, twice(byNode, 2 * node)), given = mul(strikeGrowth, twice(byNode, 2 * node + 1));
    const out = past(earlier, node * width);
    for (let j = maxIndex - half; j <= maxIndex + half; j++) {
      const middle = get(mixed, j + 1);
      const held = add(middle, mul(sideways, sub(add(get(mixed, j), get(mixed, j + 2)), add(middle, middle))));
      set(out, j, f64x2.pmax(held, sub(mul(received, get(along, j)), mul(given, get(along, width + j)))));
    }
  }
}
