// Householder reflections, I − 2 m mᵀ for a unit vector m.
import { norm } from "./vectors.js";

/** The zero vector stays as it is. */
export function unit(vector: Float64Array): Float64Array {
  const length = norm(vector);
  return length > 0 ? vector.map((x) => x / length) : vector;
}

/** The m whose reflection swaps the first coordinate axis with the line along `vector`. */
export function mirrorFor(vector: Float64Array): Float64Array {
  return unit(unit(vector).map((x, k) => x + (k > 0 ? 0 : x < 0 ? -1 : 1)));
}

/** An orthonormal basis whose first vector lies along `first`. */
export function basisAround(first: Float64Array): Float64Array[] {
  const mirror = mirrorFor(first);
  return Array.from(mirror, (m, k) => mirror.map((x, j) => (j === k ? 1 : 0) - 2 * m * x));
}
