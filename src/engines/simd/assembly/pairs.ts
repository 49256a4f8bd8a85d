// Two doubles at a time. Arrays are addresses, and indices count doubles. The memory has room around every
// array, so a pair may be read, or a scratch row written, one past either end.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** The array from entry j on. */
export function from(array: usize, j: i32): usize {
  return array + ((<usize>j) << 3);
}

export function entry(array: usize, j: i32): f64 {
  return load<f64>(from(array, j));
}

/** Entries j and j + 1. */
export function pair(array: usize, j: i32): v128 {
  return v128.load(from(array, j));
}

/** Entry j, twice. */
export function twice(array: usize, j: i32): v128 {
  return v128.load64_splat(from(array, j));
}

/** Entries j and j + gap. */
export function apart(array: usize, j: i32, gap: i32): v128 {
  return v128.load64_lane(from(array, j + gap), v128.load64_zero(from(array, j)), 1);
}

export function put(array: usize, j: i32, values: v128): void {
  v128.store(from(array, j), values);
}

/** Sets entry j, and entry j + 1 if that comes before `end`. */
export function putBefore(end: i32, array: usize, j: i32, values: v128): void {
  if (j + 1 < end) put(array, j, values);
  else v128.store64_lane(from(array, j), values, 0);
}

export function putApart(array: usize, j: i32, gap: i32, values: v128): void {
  v128.store64_lane(from(array, j), values, 0);
  v128.store64_lane(from(array, j + gap), values, 1);
}

/** The first of each. */
export function firsts(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

/** The second of each. */
export function seconds(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}
