// Dense vectors, and matrices as lists of them.

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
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

/** The symmetric matrix of the products a[i]·b[j]. The caller vouches for the symmetry. */
export function symmetricProducts(a: readonly Float64Array[], b: readonly Float64Array[]): Float64Array[] {
  const products = a.map(() => new Float64Array(a.length));
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = dot(a[i], b[j]);
  }
  return products;
}
