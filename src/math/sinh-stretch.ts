// The stretched coordinate ξ(x) = Σ weight · asinh((x − at)/width). Equal steps in ξ give a mesh that is fine at each focus.

/** Nodes are closest at `at`, and their spacing grows in proportion to the distance beyond `width`. */
export interface Focus {
  readonly at: number;
  readonly width: number;
  /** Its share of the nodes, by default 1. */
  readonly weight?: number;
}

export function stretch(foci: readonly Focus[], x: number): number {
  let total = 0;
  for (const { at, width, weight = 1 } of foci) total += weight * Math.asinh((x - at) / width);
  return total;
}

function density(foci: readonly Focus[], x: number): number {
  let total = 0;
  for (const { at, width, weight = 1 } of foci) total += weight / Math.sqrt((x - at) ** 2 + width ** 2);
  return total;
}

/** The point at `target` in the stretched coordinate, by Newton's method from a neighbouring node, kept in a bracket. */
export function unstretch(foci: readonly Focus[], target: number, neighbour: number): number {
  let [x, low, high] = [neighbour, -Infinity, Infinity];
  for (let pass = 0; pass < 100; pass++) {
    const miss = target - stretch(foci, x);
    const next = x + miss / density(foci, x);
    if (Math.abs(miss) < 1e-8) return next;
    if (miss > 0) low = x;
    else high = x;
    x = pass < 8 && next > low && next < high ? next : Number.isFinite(high - low) ? (low + high) / 2 : next;
  }
  return x;
}
