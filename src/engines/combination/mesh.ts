// The first axis, in the variable x = z/√t. The mesh then shrinks with the spread of z towards today, and over
// θ = log t the heat equation becomes u_θ + Lu = 0 with L = (d²/dx² − x d/dx)/2, whose invariant density is normal.
import { finenessAt } from "../../methods/fineness.js";
import type { Rule } from "../../methods/rules.js";
import { dot, sum } from "../../math/vectors.js";

export interface MeshSpec {
  /** The nodes are spacing × first, …, spacing × last. */
  readonly spacing: number;
  readonly first: number;
  readonly last: number;
}

export const nodeCount = ({ first, last }: MeshSpec): number => last - first + 1;

/** The fineness is the nodes per standard deviation. The mesh widens with its level, so truncation shows as a change. */
export function meshAt(meshLevel: number, loadings: Float64Array, reachLevel = meshLevel): MeshSpec {
  const fineness = finenessAt(meshLevel);
  const reach = Math.min(8, 4.8 + 0.15 * reachLevel);
  const [below, above] = [reach - Math.min(...loadings), reach + Math.max(...loadings)];
  return { spacing: 1 / fineness, first: -Math.ceil(below * fineness), last: Math.ceil(above * fineness) };
}

/** (Lu)ⱼ = down[j] (uⱼ₋₁ − uⱼ) + up[j] (uⱼ₊₁ − uⱼ). The ends reflect, so there is no boundary value to guess. */
export interface Mesh extends Rule {
  readonly spacing: number;
  readonly down: Float64Array;
  readonly up: Float64Array;
}

/**
 * Second-order differences in conservation form, with the conductances chosen so that the weights are exactly
 * invariant and Lx = −x/2 exactly. They are positive, so the implicit steps are M-matrices on any mesh.
 */
export function meshOf({ spacing, first, last }: MeshSpec): Mesh {
  const n = last - first + 1;
  const nodes = Float64Array.from({ length: n }, (_, j) => spacing * (first + j));
  const heights = nodes.map((x) => Math.exp((-x * x) / 2));
  const total = sum(heights);
  const weights = heights.map((height) => height / total);
  const mean = dot(weights, nodes);
  const [down, up] = [new Float64Array(n), new Float64Array(n)];
  const connect = (j: number, flux: number): void => {
    up[j] = flux / (2 * spacing * weights[j]);
    down[j + 1] = flux / (2 * spacing * weights[j + 1]);
  };
  // Each flux is summed from the nearer end, where it is tiny.
  for (let j = 0, flux = 0; j < -first; j++) connect(j, (flux -= weights[j] * (nodes[j] - mean)));
  for (let j = n - 1, flux = 0; j > -first; j--) connect(j - 1, (flux += weights[j] * (nodes[j] - mean)));
  return { spacing, nodes, weights, down, up };
}
