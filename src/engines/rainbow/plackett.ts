// Orthant probabilities in a few dimensions, by Plackett's (1954) reduction. Scaling the correlations of X₁ by t,
//
//   P = Φ(h₁) P(the rest) + Σⱼ ∫₀¹ ρ₁ⱼ φ₂(h₁, hⱼ; t ρ₁ⱼ) P(the others | X₁ = h₁, Xⱼ = hⱼ) dt,
//
// so each integral removes two dimensions. The integrands are analytic short of t = 1, even if the matrix is singular.
import { spectrum } from "../../covariance/factor.js";
import { cdf } from "../../math/normal.js";
import { gram } from "../../math/vectors.js";
import { gaussLegendre } from "../../methods/gauss-legendre.js";
import type { Orthant } from "./orthants.js";
import { CERTAIN_DEVIATIONS } from "./rainbow.js";

/** Correlations this close to ±1 are taken as ±1. */
const PARALLEL = 1e-14;

/** How far past t = 1 the nearest singularity may lie: the smallest eigenvalue, which conditioning never lowers. */
export function leastEigenvalueOf(orthant: Orthant): number {
  return orthant.limits.length < 2 ? 1 : Math.max(PARALLEL, spectrum(gram(orthant.normals)).values.at(-1) ?? 0);
}

/** In operations. */
export function plackettCost(dimensions: number, nodes: number): number {
  if (dimensions < 2) return 10;
  const inner = 20 + 5 * (dimensions - 2) ** 2 + plackettCost(dimensions - 2, nodes);
  return plackettCost(dimensions - 1, nodes) + (dimensions - 1) * nodes * inner;
}

class Reduction {
  /** 1 − t at the nodes, which are spread evenly in the logarithm of the distance to the singularity. */
  private readonly gaps: Float64Array;
  private readonly weights: Float64Array;
  /** Room for one problem of each dimension: its limits, its correlations by rows, and its conditional loadings. */
  readonly limits: Float64Array[];
  readonly correlations: Float64Array[];
  private readonly scratch: Float64Array[];

  constructor(dimensions: number, nodes: number, leastEigenvalue: number) {
    const rule = gaussLegendre(nodes);
    const span = Math.log1p(1 / leastEigenvalue);
    this.gaps = rule.nodes.map((u) => leastEigenvalue * Math.expm1(span * u));
    this.weights = rule.weights.map((weight, m) => (weight * span * (this.gaps[m] + leastEigenvalue)) / (2 * Math.PI));
    const room = (size: (n: number) => number): Float64Array[] =>
      Array.from({ length: dimensions + 1 }, (_, n) => new Float64Array(size(n)));
    this.limits = room((n) => n);
    this.correlations = room((n) => n * n);
    this.scratch = room((n) => 2 * n);
  }

  /** Solves the problem in the room for dimension n. */
  probability(n: number): number {
    const h = this.limits[n];
    const rho = this.correlations[n];
    if (n < 2) return n === 0 ? 1 : cdf(h[0]);
    let loosest = 0;
    let least = Infinity;
    for (let i = 0; i < n; i++) {
      if (Math.abs(h[i]) > CERTAIN_DEVIATIONS) return h[i] > 0 ? this.without(n, i) : 0;
      let largest = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        if (Math.abs(rho[i * n + j]) > 1 - PARALLEL) return this.merged(n, i, j);
        largest = Math.max(largest, Math.abs(rho[i * n + j]));
      }
      if (largest < least) {
        least = largest;
        loosest = i;
      }
    }
    let total = cdf(h[loosest]) * this.without(n, loosest);
    for (let j = 0; j < n; j++) if (j !== loosest && rho[loosest * n + j] !== 0) total += this.coupling(n, loosest, j);
    return total;
  }

  private without(n: number, dropped: number): number {
    const rho = this.correlations[n];
    const kept = this.correlations[n - 1];
    for (let i = 0, a = 0, at = 0; i < n; i++) {
      if (i === dropped) continue;
      this.limits[n - 1][a++] = this.limits[n][i];
      for (let j = 0; j < n; j++) if (j !== dropped) kept[at++] = rho[i * n + j];
    }
    return this.probability(n - 1);
  }

  /** Two constraints on one variable: the tighter counts, or they bound it on both sides. */
  private merged(n: number, i: number, j: number): number {
    const h = this.limits[n];
    if (this.correlations[n][i * n + j] > 0) return this.without(n, h[i] > h[j] ? i : j);
    if (h[i] <= -h[j]) return 0;
    const below = this.without(n, j);
    h[i] = -h[j];
    return below - this.without(n, j);
  }

  /** The integral for the pair (i, j), as the correlations of i grow from nothing. */
  private coupling(n: number, i: number, j: number): number {
    const { gaps, weights } = this;
    const h = this.limits[n];
    const rho = this.correlations[n];
    const full = rho[i * n + j];
    let total = 0;
    for (let m = 0; m < gaps.length; m++) {
      const t = 1 - gaps[m];
      const r = t * full;
      const root = Math.sqrt((1 - r) * (1 + r));
      const residual = (h[i] - r * h[j]) / root;
      const exponent = (residual * residual + h[j] * h[j]) / 2;
      if (exponent > (CERTAIN_DEVIATIONS * CERTAIN_DEVIATIONS) / 2) continue;
      const others = n === 2 ? 1 : this.conditional(n, i, j, t, root, residual);
      total += (weights[m] * Math.exp(-exponent) * others) / root;
    }
    return full * total;
  }

  /** The others, given Xⱼ = hⱼ and the standardised `residual` of Xᵢ on Xⱼ, whose own deviation is `root`. */
  private conditional(n: number, i: number, j: number, t: number, root: number, residual: number): number {
    const h = this.limits[n];
    const rho = this.correlations[n];
    const limits = this.limits[n - 2];
    const inner = this.correlations[n - 2];
    const scratch = this.scratch[n];
    for (let k = 0, a = 0; k < n; k++) {
      if (k === i || k === j) continue;
      const onJ = rho[j * n + k];
      const onI = (t * (rho[i * n + k] - rho[i * n + j] * onJ)) / root;
      const scale = 1 / Math.sqrt(Math.max(1e-30, (1 - onJ) * (1 + onJ) - onI * onI));
      limits[a] = (h[k] - onJ * h[j] - onI * residual) * scale;
      scratch[2 * k] = onI;
      scratch[2 * k + 1] = scale;
      for (let l = 0, b = 0; l < k; l++) {
        if (l === i || l === j) continue;
        const covariance = rho[k * n + l] - onJ * rho[j * n + l] - onI * scratch[2 * l];
        inner[a * (n - 2) + b] = inner[b * (n - 2) + a] = covariance * scale * scratch[2 * l + 1];
        b++;
      }
      a++;
    }
    return this.probability(n - 2);
  }
}

/** The probability, with this many nodes in each integral. */
export function plackett(orthant: Orthant, nodes: number, leastEigenvalue: number): number {
  const n = orthant.limits.length;
  const reduction = new Reduction(n, n < 2 ? 0 : nodes, leastEigenvalue);
  reduction.limits[n].set(orthant.limits);
  reduction.correlations[n].set(gram(orthant.normals).flat());
  return reduction.probability(n);
}
