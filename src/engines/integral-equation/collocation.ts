// Where the exercise boundary's equation is imposed, and the rules for its integrals. The life is 1, and u is the time left.
//
// The boundary is X exp(−σ √u g(u)), X being its limit at expiry. As a rule g grows like √(−log u) there (Evans, Kuske
// and Keller 2002), so g is √(3 − log u) times a polynomial in ∛u, through its values at the nodes. The price weighs the
// boundary's error by about u^(3/2), and nodes like those of Radau's rule for that weight make most of the error cancel.
// These choices gave the most digits for each count of nodes, among some 150 that were tried on eleven puts.
import { remembered } from "../../math/remembered.js";
import { gaussLegendre } from "../../methods/gauss-legendre.js";

/** The nodes of each order, coarsest first. */
export const NODES = [3, 4, 6, 8, 11, 15, 20, 28, 40];

/** A rule for an integral over the time s from now, with s + u fixed. */
export interface Rule {
  /** √s at each point. */
  readonly roots: Float64Array;
  readonly weights: Float64Array;
  /** For each point in turn, what each node's g adds to √u g(u) there. */
  readonly basis: Float64Array;
}

export interface Collocation {
  /** The time left at each node, ascending. */
  readonly times: Float64Array;
  /** From each node to expiry. */
  readonly rules: readonly Rule[];
  /** What each node's g adds to today's. */
  readonly today: Float64Array;
  /** For each node in turn, what each g of the order before adds to its own. */
  readonly handover: Float64Array;
}

const growth = (time: number) => Math.sqrt(3 - Math.log(time));

/** What each node's g adds to g at a time: Lagrange's basis. */
function basisAt(times: Float64Array, time: number): Float64Array {
  const [nodes, z] = [times.map(Math.cbrt), Math.cbrt(time)];
  return nodes.map((node, j) =>
    nodes.reduce(
      (part, other, k) => (k === j ? part : (part * (z - other)) / (node - other)),
      growth(time) / growth(times[j]),
    ),
  );
}

/** Gauss–Legendre in θ, with s = life × sin²θ, which takes away the square roots at both ends. */
function ruleOf(times: Float64Array, life: number, points: number, from: number, to: number): Rule {
  const { nodes, weights } = gaussLegendre(points);
  const angles = nodes.map((node) => from + (to - from) * node);
  const basis = new Float64Array(points * times.length);
  angles.forEach((angle, k) => {
    const root = Math.sqrt(life) * Math.cos(angle);
    basis.set(
      basisAt(times, root * root).map((part) => root * part),
      k * times.length,
    );
  });
  return {
    roots: angles.map((angle) => Math.sqrt(life) * Math.sin(angle)),
    weights: angles.map((angle, k) => (to - from) * weights[k] * life * Math.sin(2 * angle)),
    basis,
  };
}

export const collocationOf = remembered((order: number): Collocation => {
  const count = NODES[order];
  // Szegő's estimate of the zeros of the Jacobi polynomial with α = −1 and β = 3.
  const times = Float64Array.from({ length: count }, (_, i) => Math.sin((Math.PI * (i + 2.25)) / (2 * count + 3)) ** 6);
  const rules = Array.from(times, (time) => ruleOf(times, time, Math.floor(1.25 * count + 0.25), 0, Math.PI / 2));
  const handover = order > 0 ? Array.from(times, (time) => [...basisAt(collocationOf(order - 1).times, time)]) : [];
  return { times, rules, today: basisAt(times, 1), handover: Float64Array.from(handover.flat()) };
});

/** Each panel of the premium's integral ends at this share of the θ at which the one before ends. */
export const PANEL_RATIO = 1 / 3;
export const MOST_PANELS = 20;

const panels = remembered((key: number): Rule => {
  const order = Math.floor(key / MOST_PANELS);
  const to = (Math.PI / 2) * PANEL_RATIO ** (key % MOST_PANELS);
  return ruleOf(collocationOf(order).times, 1, NODES[order] + 3, PANEL_RATIO * to, to);
});

/** Panels shrink towards today, since a spot near the boundary feels it within a very short time. */
export function panelOf(order: number, panel: number): Rule {
  return panels(order * MOST_PANELS + panel);
}
