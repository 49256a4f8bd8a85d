// Rules for the mean of a function of one standard normal variable.
import { spectrum } from "../covariance/factor.js";
import { remembered } from "../math/remembered.js";
import { sum } from "../math/vectors.js";

export interface Rule {
  /** Ascending, and symmetric about 0. */
  readonly nodes: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
}

/**
 * A rule that can also step a function of z/√t back in time under the heat equation: going from t₁ to t₀ multiplies
 * mode k by (t₀/t₁)^(orders[k]/2). Mode 0 is the constant, and the modes are orthonormal under the weights.
 */
export interface ModalRule extends Rule {
  readonly modes: readonly Float64Array[];
  readonly orders: readonly number[];
}

function normalised(weights: Float64Array): Float64Array {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function square(n: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
}

/** Gauss–Hermite, with nodes from the Jacobi matrix (Golub and Welsch 1969) and the Hermite polynomials as modes. */
export const gaussHermite = remembered((n: number): ModalRule => {
  const { values } = spectrum(square(n, (i, j) => (Math.abs(i - j) === 1 ? Math.sqrt(Math.max(i, j)) : 0)));
  const nodes = Float64Array.from(values, (value, m) => (values[n - 1 - m] - value) / 2);
  const modes = [nodes.map(() => 1)];
  for (let k = 1; k < n; k++) {
    modes.push(nodes.map((x, m) => (x * modes[k - 1][m] - Math.sqrt(k - 1) * (modes[k - 2]?.[m] ?? 0)) / Math.sqrt(k)));
  }
  const weights = normalised(nodes.map((_, m) => 1 / sum(modes.map((mode) => mode[m] ** 2))));
  return { nodes, weights, modes, orders: modes.map((_, k) => k) };
});

/** Equal spacing over ±reach. Gauss–Hermite spacing shrinks only as 1/√n, so this is finer once n is large. */
export function trapezoid(n: number, reach: number): Rule {
  const nodes = Float64Array.from({ length: n }, (_, m) => (reach * (2 * m - (n - 1))) / (n - 1));
  return { nodes, weights: normalised(nodes.map((x) => Math.exp((-x * x) / 2))) };
}

/**
 * Equal spacing with modes. Times √φ, the Hermite polynomials are the eigenfunctions of −d²/dx² + x²/4, which is
 * discretised with the sinc formula of Colbert and Miller (1992). Give `reach` few distinct values: rules are kept.
 */
export const sincRule = remembered((n: number, reach: number): ModalRule => {
  const { nodes } = trapezoid(n, reach);
  const h = nodes[1] - nodes[0];
  const oscillator = square(n, (i, j) =>
    i === j ? Math.PI ** 2 / (3 * h * h) + nodes[i] ** 2 / 4 : (2 * (-1) ** (i - j)) / (h * (i - j)) ** 2,
  );
  const { values, vectors } = spectrum(oscillator);
  const [levels, states] = [values.reverse(), vectors.reverse()];
  return {
    nodes,
    weights: normalised(Float64Array.from(states[0], (x) => x * x)),
    modes: states.map((state) => Float64Array.from(state, (x, m) => x / states[0][m])),
    orders: levels.map((level) => level - levels[0]),
  };
});
