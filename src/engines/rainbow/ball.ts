// The points of the integer lattice inside a ball, stored row by row along the last axis.

export interface Ball {
  readonly rank: number;
  /** Coordinates run from −maxIndex to maxIndex. */
  readonly maxIndex: number;
  readonly size: number;
  /** Each row runs from −half to half. */
  readonly halves: Int32Array;
  /** The other coordinates of each row, plus `maxIndex`: rank − 1 to a row. */
  readonly outer: Int32Array;
  /** Where each point goes when its last coordinate is moved to the front. Applied `rank` times it is the identity. */
  readonly permutation: Int32Array;
}

const UNIT_VOLUMES = [1, 2, Math.PI, (4 * Math.PI) / 3, Math.PI ** 2 / 2, (8 * Math.PI ** 2) / 15];

/** About how many points a ball holds. */
export function ballSize(rank: number, radius: number): number {
  return Math.ceil(UNIT_VOLUMES[rank] * radius ** rank);
}

export function ballOf(rank: number, radius: number): Ball {
  const maxIndex = Math.floor(radius);
  const halves: number[] = [];
  const outer: number[] = [];
  const place = new Array<number>(rank - 1).fill(0);
  const addRows = (axis: number, room: number): void => {
    const half = Math.floor(Math.sqrt(room));
    if (axis === rank - 1) {
      halves.push(half);
      outer.push(...place);
      return;
    }
    for (let j = -half; j <= half; j++) {
      place[axis] = j + maxIndex;
      addRows(axis + 1, room - j * j);
    }
  };
  addRows(0, Math.floor(radius * radius));

  // Points are in lexicographic order, so that permutation is a stable counting sort by the last coordinate.
  const next = new Int32Array(2 * maxIndex + 2);
  for (const half of halves) for (let j = -half; j <= half; j++) next[j + maxIndex + 1]++;
  for (let j = 1; j < next.length; j++) next[j] += next[j - 1];
  const permutation = new Int32Array(next[next.length - 1]);
  let at = 0;
  for (const half of halves) for (let j = -half; j <= half; j++) permutation[at++] = next[j + maxIndex]++;
  return {
    rank,
    maxIndex,
    size: permutation.length,
    halves: Int32Array.from(halves),
    outer: Int32Array.from(outer),
    permutation,
  };
}
