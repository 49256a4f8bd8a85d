import { expect } from "vitest";

/** Matches a matrix whose entries equal these to so many decimals. */
export function closeToMatrix(matrix, digits = 12) {
  return matrix.map((row) => row.map((entry) => expect.closeTo(entry, digits)));
}
