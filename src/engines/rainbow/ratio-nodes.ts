// The nodes of the ratios that a log-ratio lattice visits, and when.
import { dot } from "../../math/vectors.js";
import type { LogRatios, Move } from "./ratio-coordinates.js";

export interface Nodes {
  /** In spacings. Those needed earliest come first, and those never updated, which are the boundary, last. */
  readonly points: readonly (readonly number[])[];
  /** For each node that is updated, the squared distance in standard deviations from the path of the mean. */
  readonly distances: Float64Array;
  /** For each of those, the nodes one move up and one move down, for each move. */
  readonly neighbours: Int32Array;
  placeOf(point: readonly number[]): number | undefined;
}

/** The coordinates share a key of this many bits, which maps hash fastest. That is room for all affordable lattices. */
const KEY_BITS = 30;

/**
 * Measures squared distances from the mean's path up to `horizon`, in standard deviations at that time. An axis
 * narrower than the spacing is as wide as the lattice makes it.
 */
export function metric(
  { start, drifts, axes, variances }: LogRatios,
  spacing: number,
  horizon: number,
): (point: readonly number[]) => number {
  const scaled = axes.map((axis, k) =>
    axis.map((x) => x / Math.sqrt(Math.max(horizon * variances[k], spacing ** 2 / 2))),
  );
  const [origin, path] = [start, drifts.map((drift) => horizon * drift)].map((vector) =>
    scaled.map((axis) => dot(axis, vector)),
  );
  const length = dot(path, path);
  return (point) => {
    let [square, along] = [0, 0];
    for (let k = 0; k < scaled.length; k++) {
      const offset = spacing * dot(scaled[k], point) - origin[k];
      square += offset * offset;
      along += offset * path[k];
    }
    const time = along <= 0 ? 0 : Math.min(1, along / length);
    return square - time * (2 * along - time * length);
  };
}

/** Floods outwards from `seeds` while the squared distance is at most `limit`. */
export function nodesOf(
  seeds: readonly (readonly number[])[],
  moves: readonly Move[],
  distanceOf: (point: readonly number[]) => number,
  limit: number,
): Nodes {
  const radix = Math.floor(2 ** (KEY_BITS / seeds[0].length));
  const keyOf = (point: readonly number[]): number => point.reduceRight((key, x) => key * radix + x, 0) | 0;
  const originKey = keyOf(seeds[0]);
  const offsetKey = (point: readonly number[]): number => (keyOf(point) - originKey) | 0;
  const hops = moves.flatMap(({ steps }) => [steps, steps.map((x) => -x)]);
  const hopKeys = hops.map(keyOf);
  const found = new Map<number, number>();
  const points: (readonly number[])[] = [];
  const keys: number[] = [];
  const add = (key: number, point: readonly number[]): number => {
    found.set(key, points.length);
    keys.push(key);
    return points.push(point) - 1;
  };
  for (const seed of seeds) if (!found.has(offsetKey(seed))) add(offsetKey(seed), seed);

  const inner: { node: number; distance: number; links: number }[] = [];
  const outer: number[] = [];
  const links: number[] = [];
  for (let node = 0; node < points.length; node++) {
    const distance = distanceOf(points[node]);
    if (distance > limit) {
      outer.push(node);
      continue;
    }
    inner.push({ node, distance, links: links.length });
    for (let m = 0; m < hops.length; m++) {
      const key = (keys[node] + hopKeys[m]) | 0;
      links.push(
        found.get(key) ??
          add(
            key,
            points[node].map((x, k) => x + hops[m][k]),
          ),
      );
    }
  }

  // Whole shells keep the flood's order, and with it neighbours close in memory.
  inner.sort((a, b) => Math.floor(a.distance) - Math.floor(b.distance) || a.node - b.node);
  const order = [...inner.map(({ node }) => node), ...outer];
  const places = new Int32Array(order.length);
  order.forEach((node, place) => (places[node] = place));
  const neighbours = new Int32Array(links.length);
  inner.forEach((one, place) => {
    for (let m = 0; m < hops.length; m++) neighbours[place * hops.length + m] = places[links[one.links + m]];
  });
  return {
    points: order.map((node) => points[node]),
    distances: Float64Array.from(inner, ({ distance }) => distance),
    neighbours,
    placeOf: (point) => places[found.get(offsetKey(point)) ?? -1],
  };
}
