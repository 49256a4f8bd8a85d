// The points of the integer lattice inside a ball, stored row by row along the last axis.
import { type Allocator, emptyWords, type Words } from "../simd/floats.js";

export interface Ball {
  readonly rank: number;
  /** Coordinates run from −maxIndex to maxIndex. */
  readonly maxIndex: number;
  readonly size: number;
  /** Each row runs from −half to half. */
  readonly halves: Words;
  /** The other coordinates of each row, plus `maxIndex`: rank − 1 to a row. */
  readonly outer: Words;
  /** Where each point goes when its last coordinate is moved to the front. Applied `rank` times it is the identity. */
  readonly permutation: Words;
}

const UNIT_VOLUMES = [1, 2, Math.PI, (4 * Math.PI) / 3, Math.PI ** 2 / 2, (8 * Math.PI ** 2) / 15];

/** About how many points a ball holds. */
export function ballSize(rank: number, radius: number): number {
  return Math.ceil(UNIT_VOLUMES[rank] * radius ** rank);
}

/** Exactly how many points are within the square root of a whole number. */
export function pointsWithin(rank: number, square: number): number {
  const half = Math.floor(Math.sqrt(square));
  if (rank < 2) return rank * 2 * half + 1;
  let count = pointsWithin(rank - 1, square);
  for (let j = 1; j <= half; j++) count += 2 * pointsWithin(rank - 1, square - j * j);
  return count;
}

/** @param square of the radius, a whole number */
export function ballOf(allocator: Allocator, rank: number, square: number): Ball {
  const [maxIndex, rows, size] = [
    Math.floor(Math.sqrt(square)),
    pointsWithin(rank - 1, square),
    pointsWithin(rank, square),
  ];
  const [halves, outer, permutation] = [rows, rows * (rank - 1), size].map((length) => emptyWords(allocator, length));
  // Points are in lexicographic order, so the permutation is a stable counting sort by the last coordinate.
  const next = new Int32Array(2 * maxIndex + 1);
  for (let j = -maxIndex; j < maxIndex; j++)
    next[j + maxIndex + 1] = next[j + maxIndex] + pointsWithin(rank - 1, square - j * j);
  const place = new Int32Array(rank - 1);
  let [row, at] = [0, 0];
  const addRows = (axis: number, room: number): void => {
    const half = Math.floor(Math.sqrt(room));
    if (axis === rank - 1) {
      for (let a = 0; a < axis; a++) outer[row * axis + a] = place[a];
      halves[row++] = half;
      for (let j = maxIndex - half; j <= maxIndex + half; j++) permutation[at++] = next[j]++;
      return;
    }
    for (let j = -half; j <= half; j++) {
      place[axis] = j + maxIndex;
      addRows(axis + 1, room - j * j);
    }
  };
  addRows(0, square);
  return { rank, maxIndex, size, halves, outer, permutation };
}
