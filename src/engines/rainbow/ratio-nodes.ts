// The nodes of the ratios that a log-ratio lattice visits, and when.
import { dot, sum } from "../../math/vectors.js";
import type { LogRatios, Move } from "./ratio-coordinates.js";

export interface Nodes {
  readonly count: number;
  /**
   * Their coordinates in a row, in spacings. Those needed earliest come first, and those never updated, which are the
   * boundary, last.
   */
  readonly points: Int32Array;
  /** For each node that is updated, the squared distance in standard deviations from the path of the mean. */
  readonly distances: Float64Array;
  /** For each of those, the nodes one move up and one move down, for each move. */
  readonly neighbours: Int32Array;
  /** Nodes within this squared distance are updated even today. */
  readonly seedDistance: number;
  /** −1 for a point that is no node. */
  placeOf(point: ArrayLike<number>): number;
}

/** Each principal axis's variance at the horizon. One narrower than the spacing is as wide as the lattice makes it. */
const spreadsOf = ({ variances }: LogRatios, spacing: number, horizon: number): number[] =>
  variances.map((variance) => Math.max(horizon * variance, spacing ** 2 / 2));

/** Measures squared distances from the mean's path up to `horizon`, in standard deviations at that time. */
function metric(logRatios: LogRatios, spacing: number, horizon: number): (point: Int32Array) => number {
  const { start, drifts, axes } = logRatios;
  const scaled = spreadsOf(logRatios, spacing, horizon).map((spread, k) => axes[k].map((x) => x / Math.sqrt(spread)));
  const [origin, path] = [start, drifts.map((drift) => horizon * drift)].map((vector) =>
    Float64Array.from(scaled, (axis) => dot(axis, vector)),
  );
  const [length, rank, flat] = [dot(path, path), start.length, Float64Array.from(scaled.flat(), (x) => spacing * x)];
  return (point) => {
    let square = 0, along = 0; // prettier-ignore
    for (let k = 0; k < rank; k++) {
      let offset = -origin[k];
      for (let i = 0; i < rank; i++) offset += flat[k * rank + i] * point[i];
      square += offset * offset;
      along += offset * path[k];
    }
    const time = along <= 0 ? 0 : Math.min(1, along / length);
    return Math.max(0, square - time * (2 * along - time * length));
  };
}

/** Numbers the cells of a box that holds all within a squared distance, and their neighbours. */
function boxOf(logRatios: LogRatios, spacing: number, horizon: number, limit: number) {
  const { start, drifts, axes } = logRatios;
  const spreads = spreadsOf(logRatios, spacing, horizon);
  const [lows, lengths, strides] = [0, 1, 2].map(() => new Int32Array(start.length));
  let cells = 1;
  start.forEach((today, i) => {
    const reach = Math.sqrt(limit * sum(spreads.map((spread, k) => spread * axes[k][i] ** 2)));
    lows[i] = Math.floor((today + Math.min(0, horizon * drifts[i]) - reach) / spacing) - 1;
    lengths[i] = Math.ceil((today + Math.max(0, horizon * drifts[i]) + reach) / spacing) + 2 - lows[i];
    strides[i] = cells;
    cells *= lengths[i];
  });
  return {
    cells,
    strides,
    /** −1 outside the box. */
    cellOf(point: ArrayLike<number>): number {
      let cell = 0;
      for (let i = 0; i < lows.length; i++) {
        if (point[i] < lows[i] || point[i] >= lows[i] + lengths[i]) return -1;
        cell += (point[i] - lows[i]) * strides[i];
      }
      return cell;
    },
    write(cell: number, points: Int32Array, at: number): void {
      for (let i = 0; i < lows.length; i++) {
        const rest = (cell / lengths[i]) | 0;
        points[at + i] = lows[i] + cell - rest * lengths[i];
        cell = rest;
      }
    },
  };
}

/**
 * Floods outwards from `seeds`, the nodes whose values are wanted today.
 * @param radius in standard deviations at the horizon
 */
export function nodesOf(
  logRatios: LogRatios,
  moves: readonly Move[],
  { spacing, radius }: { spacing: number; radius: number },
  horizon: number,
  seeds: readonly (readonly number[])[],
): Nodes {
  const rank = logRatios.start.length;
  const distanceOf = metric(logRatios, spacing, horizon);
  const seedDistance = 1.01 * Math.max(...seeds.map((seed) => distanceOf(Int32Array.from(seed))));
  const limit = Math.max(radius ** 2, seedDistance);
  const box = boxOf(logRatios, spacing, horizon, limit);
  const hops = Int32Array.from(moves.flatMap(({ steps }) => [dot(steps, box.strides), -dot(steps, box.strides)]));
  /** One more than each cell's place, or during the flood 1 if it is found. */
  const places = new Int32Array(box.cells);
  const found = [...new Set(seeds.map((seed) => box.cellOf(seed)))];
  for (const cell of found) places[cell] = 1;

  // Whole shells keep the flood's order, and with it neighbours close in memory. The boundary is the last.
  const boundary = Math.floor(limit) + 1;
  const shellOf = (distance: number): number => (distance > limit ? boundary : Math.floor(distance));
  const [starts, point, squares] = [new Int32Array(boundary + 2), new Int32Array(rank), [] as number[]];
  for (let node = 0; node < found.length; node++) {
    box.write(found[node], point, 0);
    const distance = distanceOf(point);
    squares.push(distance);
    starts[shellOf(distance) + 1]++;
    for (let m = 0; m < hops.length && distance <= limit; m++) {
      const cell = found[node] + hops[m];
      if (places[cell] === 0) found.push(cell);
      places[cell] = 1;
    }
  }
  for (let shell = 1; shell < starts.length; shell++) starts[shell] += starts[shell - 1];

  const [points, distances] = [new Int32Array(found.length * rank), new Float64Array(starts[boundary])];
  const neighbours = new Int32Array(distances.length * hops.length);
  for (let node = 0; node < found.length; node++) places[found[node]] = ++starts[shellOf(squares[node])];
  for (let node = 0; node < found.length; node++) {
    const place = places[found[node]] - 1;
    box.write(found[node], points, place * rank);
    if (place >= distances.length) continue;
    distances[place] = squares[node];
    for (let m = 0; m < hops.length; m++) neighbours[place * hops.length + m] = places[found[node] + hops[m]] - 1;
  }
  const placeOf = (other: ArrayLike<number>): number => {
    const cell = box.cellOf(other);
    return cell < 0 ? -1 : places[cell] - 1;
  };
  return { count: found.length, points, distances, neighbours, seedDistance, placeOf };
}

/** Each node is the middle of an edge, which crosses no tie, between two nodes of twice the spacing. These are its ends. */
export function parentsOf({ count, points }: Nodes, coarse: Nodes): Int32Array {
  const [parents, point] = [new Int32Array(2 * count), new Int32Array(points.length / count)];
  for (let k = 0; k < parents.length; k++) {
    for (let i = 0; i < point.length; i++) point[i] = (points[(k >> 1) * point.length + i] + (k & 1)) >> 1;
    parents[k] = coarse.placeOf(point);
  }
  return parents;
}
