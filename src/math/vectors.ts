// Dense vectors, and matrices as lists of them.

export type Matrix = readonly (readonly number[])[];

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function norm(vector: ArrayLike<number>): number {
  return Math.sqrt(dot(vector, vector));
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((x, k) => x - b[k]);
}

/** The products of the vectors with one another. */
export function gram(vectors: readonly Float64Array[]): number[][] {
  return vectors.map((a) => vectors.map((b) => dot(a, b)));
}

/** target += scale × source. */
export function addScaled(target: Float64Array, scale: number, source: ArrayLike<number>): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

/** Σ weights[k] × vectors[k]. There must be at least one vector. */
export function combine(vectors: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const total = new Float64Array(vectors[0].length);
  vectors.forEach((vector, k) => {
    if (weights[k] !== 0) addScaled(total, weights[k], vector);
  });
  return total;
}

export function transpose(vectors: readonly Float64Array[]): Float64Array[] {
  return Array.from(vectors[0], (_, i) => {
    const row = new Float64Array(vectors.length);
    for (let k = 0; k < row.length; k++) row[k] = vectors[k][i];
    return row;
  });
}

/**
 * out[i] = rows[i]·vector for the first `count` rows. Four rows go at once, since a single running sum waits on each
 * addition before the next.
 */
export function multiply(
  rows: readonly Float64Array[],
  vector: Float64Array,
  out: Float64Array,
  count = rows.length,
): Float64Array {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const a = rows[i], b = rows[i + 1], c = rows[i + 2], d = rows[i + 3]; // prettier-ignore
    let p = 0, q = 0, r = 0, s = 0; // prettier-ignore
    for (let j = 0; j < vector.length; j++) {
      const x = vector[j];
      p += a[j] * x;
      q += b[j] * x;
      r += c[j] * x;
      s += d[j] * x;
    }
    out[i] = p;
    out[i + 1] = q;
    out[i + 2] = r;
    out[i + 3] = s;
  }
  for (; i < count; i++) out[i] = dot(rows[i], vector);
  return out;
}

export function product(rows: readonly Float64Array[], vector: Float64Array): Float64Array {
  return multiply(rows, vector, new Float64Array(rows.length));
}

/** The symmetric matrix of the products a[i]·b[j]. The caller vouches for the symmetry. */
export function symmetricProducts(a: readonly Float64Array[], b: readonly Float64Array[]): Float64Array[] {
  const products = a.map((row, i) => multiply(b, row, new Float64Array(a.length), i + 1));
  products.forEach((row, i) => {
    for (let j = 0; j < i; j++) products[j][i] = row[j];
  });
  return products;
}
