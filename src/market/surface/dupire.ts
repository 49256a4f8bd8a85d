// Dupire's forward equation (1994) for the time value u of math/black.ts, at x = log(strike / forward):
//
//   (2/σ²) ∂u/∂t = ∂²u/∂x² − u/4 + δ(x).
//
// In x it takes Numerov's compact differences, of fourth order: M W ∂u/∂t = L u + e, with W = 2/σ² and M and L
// tridiagonal. While σ stands still that has no error in time, since the solution is an inverse Laplace transform, which
// the trapezoidal rule on Talbot's contour gives to 3.89⁻ᴺ with N points (Trefethen, Weideman and Schmelzer 2006).

/** Three diagonals. The first and last node, where u is 0, have no rows. */
interface Band {
  readonly down: Float64Array;
  readonly own: Float64Array;
  readonly up: Float64Array;
}

const band = (size: number): Band => ({
  down: new Float64Array(size),
  own: new Float64Array(size),
  up: new Float64Array(size),
});

const STENCIL = 6;

/** A value between nodes: `offset` plus a weighted sum of nodes from `first` on. */
export interface Probe {
  readonly first: number;
  readonly weights: readonly number[];
  readonly offset: number;
}

/** Nodes at width × sinh(equal steps), with one at the money. */
export class StrikeMesh {
  readonly nodes: Float64Array;
  readonly mass: Band;
  readonly stiffness: Band;
  /** The one entry of e. */
  readonly source: number;
  private readonly step: number;

  /** @param centre the place of the node at the money, and so the number of cells on each side */
  constructor(
    private readonly width: number,
    reach: number,
    readonly centre: number,
  ) {
    this.step = Math.asinh(reach / width) / centre;
    const nodes = Float64Array.from({ length: 2 * centre + 1 }, (_, j) => width * Math.sinh((j - centre) * this.step));
    const [mass, stiffness] = [band(nodes.length), band(nodes.length)];
    for (let j = 1; j < 2 * centre; j++) {
      const [below, above] = [nodes[j] - nodes[j - 1], nodes[j + 1] - nodes[j]];
      mass.down[j] = (below * below + below * above - above * above) / (12 * below);
      mass.up[j] = (above * above + below * above - below * below) / (12 * above);
      mass.own[j] = (below + above) / 2 - mass.down[j] - mass.up[j];
      stiffness.down[j] = 1 / below - mass.down[j] / 4;
      stiffness.up[j] = 1 / above - mass.up[j] / 4;
      stiffness.own[j] = -1 / below - 1 / above - mass.own[j] / 4;
    }
    [this.nodes, this.mass, this.stiffness] = [nodes, mass, stiffness];
    this.source = 2 * stiffness.up[centre] * Math.sinh(nodes[centre + 1] / 2);
  }

  /** Today's time values. A twelfth of a cell at the money makes up for sampling the payoff's kink. */
  start(): Float64Array {
    const values = new Float64Array(this.nodes.length);
    values[this.centre] = this.nodes[this.centre + 1] / 12;
    return values;
  }

  /** By Lagrange's polynomial through the values of the option that is out of the money at x, which have no kink. */
  probe(x: number): Probe {
    const position = this.centre + Math.asinh(x / this.width) / this.step;
    const first = Math.floor(position) + 1 - STENCIL / 2;
    if (first < 0 || first + STENCIL > this.nodes.length) return { first: 0, weights: [], offset: 0 };
    const weights: number[] = [];
    let offset = 0;
    for (let k = 0; k < STENCIL; k++) {
      let weight = 1;
      for (let other = 0; other < STENCIL; other++) if (other !== k) weight *= (position - first - other) / (k - other);
      const node = this.nodes[first + k];
      if (node < 0 !== x < 0) offset += 2 * weight * Math.sinh(Math.abs(node) / 2);
      weights.push(weight);
    }
    return { first, weights, offset };
  }
}

export function read({ first, weights, offset }: Probe, values: Float64Array): number {
  let total = offset;
  for (let k = 0; k < weights.length; k++) total += weights[k] * values[first + k];
  return total;
}

/** One point z of the contour, with the factors of z M W/τ − L and its solution. Each array is (real, imaginary) pairs. */
class Pole {
  private readonly re: number;
  private readonly im: number;
  private readonly weightRe: number;
  private readonly weightIm: number;
  /** The multipliers below the diagonal, the inverse pivots, and the entries above. */
  private readonly lower: Float64Array;
  private readonly pivot: Float64Array;
  private readonly upper: Float64Array;
  private readonly solution: Float64Array;
  private readonly adjoint: Float64Array;

  constructor(
    private readonly mesh: StrikeMesh,
    place: number,
    poles: number,
  ) {
    const angle = (Math.PI * (place + 0.5)) / poles;
    const [cot, points] = [1 / Math.tan(0.6407 * angle), 2 * poles];
    [this.re, this.im] = [points * (0.5017 * angle * cot - 0.6122), points * 0.2645 * angle];
    // 2 eᶻ z′/(i N), with the 2 for the conjugate point.
    const [slopeRe, slopeIm] = [0.2645, -0.5017 * (cot - 0.6407 * angle * (1 + cot * cot))];
    const [cos, sin] = [2 * Math.exp(this.re) * Math.cos(this.im), 2 * Math.exp(this.re) * Math.sin(this.im)];
    [this.weightRe, this.weightIm] = [cos * slopeRe - sin * slopeIm, cos * slopeIm + sin * slopeRe];
    const pairs = () => new Float64Array(2 * mesh.nodes.length);
    [this.lower, this.pivot, this.upper] = [pairs(), pairs(), pairs()];
    [this.solution, this.adjoint] = [pairs(), pairs()];
  }

  /** Solves for the transform, given M W u/τ at the start, and adds its part of the values at the end. */
  addValues(inertia: Float64Array, load: Float64Array, values: Float64Array): void {
    const { re, im, lower, pivot, upper, solution, weightRe, weightIm } = this;
    const { mass, stiffness, centre, source } = this.mesh;
    let yRe = 0, yIm = 0; // prettier-ignore
    for (let j = 1, at = 2; j < 2 * centre; j++, at += 2) {
      const down = mass.down[j] * inertia[j - 1], own = mass.own[j] * inertia[j], up = mass.up[j] * inertia[j + 1]; // prettier-ignore
      const downRe = re * down - stiffness.down[j], downIm = im * down; // prettier-ignore
      const lRe = (lower[at] = downRe * pivot[at - 2] - downIm * pivot[at - 1]);
      const lIm = (lower[at + 1] = downRe * pivot[at - 1] + downIm * pivot[at - 2]);
      const pRe = re * own - stiffness.own[j] - (lRe * upper[at - 2] - lIm * upper[at - 1]);
      const pIm = im * own - (lRe * upper[at - 1] + lIm * upper[at - 2]);
      const inverse = 1 / (pRe * pRe + pIm * pIm);
      pivot[at] = pRe * inverse;
      pivot[at + 1] = -pIm * inverse;
      upper[at] = re * up - stiffness.up[j];
      upper[at + 1] = im * up;
      const share = j === centre ? source / (re * re + im * im) : 0;
      solution[at] = load[j] + share * re - (lRe * yRe - lIm * yIm);
      yIm = solution[at + 1] = -share * im - (lRe * yIm + lIm * yRe);
      yRe = solution[at];
    }
    yRe = yIm = 0;
    for (let j = 2 * centre - 1, at = 2 * j; j > 0; j--, at -= 2) {
      const restRe = solution[at] - (upper[at] * yRe - upper[at + 1] * yIm);
      const restIm = solution[at + 1] - (upper[at] * yIm + upper[at + 1] * yRe);
      yRe = solution[at] = restRe * pivot[at] - restIm * pivot[at + 1];
      yIm = solution[at + 1] = restRe * pivot[at + 1] + restIm * pivot[at];
      values[j] += weightRe * yRe - weightIm * yIm;
    }
  }

  /** Adds its part of the derivative of Σ seeds × values by each node's W/τ, from the transposed system. No seed lies before `first`. */
  addSlopes(seeds: Float64Array, first: number, before: Float64Array, slopes: Float64Array): void {
    const { re, im, lower, pivot, upper, solution, adjoint, weightRe, weightIm } = this;
    const { mass, centre } = this.mesh;
    let yRe = 0, yIm = 0; // prettier-ignore
    adjoint.fill(0, 0, 2 * first);
    for (let j = first, at = 2 * j; j < 2 * centre; j++, at += 2) {
      const restRe = weightRe * seeds[j] - (upper[at - 2] * yRe - upper[at - 1] * yIm);
      const restIm = weightIm * seeds[j] - (upper[at - 2] * yIm + upper[at - 1] * yRe);
      yRe = adjoint[at] = restRe * pivot[at] - restIm * pivot[at + 1];
      yIm = adjoint[at + 1] = restRe * pivot[at + 1] + restIm * pivot[at];
    }
    yRe = yIm = 0;
    for (let at = 4 * centre - 2; at > 0; at -= 2) {
      const restRe = adjoint[at] - (lower[at + 2] * yRe - lower[at + 3] * yIm);
      yIm = adjoint[at + 1] -= lower[at + 2] * yIm + lower[at + 3] * yRe;
      yRe = adjoint[at] = restRe;
    }
    for (let j = 1, at = 2; j < 2 * centre; j++, at += 2) {
      const aRe = mass.up[j - 1] * adjoint[at - 2] + mass.own[j] * adjoint[at] + mass.down[j + 1] * adjoint[at + 2];
      const aIm = mass.up[j - 1] * adjoint[at - 1] + mass.own[j] * adjoint[at + 1] + mass.down[j + 1] * adjoint[at + 3];
      const rateRe = re * solution[at] - im * solution[at + 1] - before[j];
      slopes[j] -= aRe * rateRe - aIm * (re * solution[at + 1] + im * solution[at]);
    }
  }
}

/** Carries time values over a span in which local volatility stands still. */
export class DupireStep {
  private readonly poles: Pole[];
  /** W/τ at each node. */
  private readonly inertia: Float64Array;
  private readonly load: Float64Array;
  private before: Float64Array;

  /** @param poles half the points on the contour */
  constructor(
    readonly mesh: StrikeMesh,
    poles: number,
  ) {
    this.poles = Array.from({ length: poles }, (_, place) => new Pole(mesh, place, poles));
    [this.inertia, this.load, this.before] = [mesh.start(), mesh.start(), mesh.start()];
  }

  /** @param logVols at the nodes */
  advance(before: Float64Array, logVols: Float64Array, span: number): Float64Array {
    const { inertia, load } = this;
    const { down, own, up } = this.mesh.mass;
    for (let j = 0; j < inertia.length; j++) inertia[j] = (2 / span) * Math.exp(-2 * logVols[j]);
    for (let j = 1; j < load.length - 1; j++) {
      const sides = down[j] * inertia[j - 1] * before[j - 1] + up[j] * inertia[j + 1] * before[j + 1];
      load[j] = own[j] * inertia[j] * before[j] + sides;
    }
    const values = new Float64Array(before.length);
    for (const pole of this.poles) pole.addValues(inertia, load, values);
    this.before = before;
    return values;
  }

  /** Sets `slopes` to the derivative of Σ seeds × the last values by each node's log volatility. */
  differentiate(seeds: Float64Array, slopes: Float64Array): void {
    slopes.fill(0);
    let first = 1;
    while (seeds[first] === 0) first++;
    for (const pole of this.poles) pole.addSlopes(seeds, first, this.before, slopes);
    for (let j = 0; j < slopes.length; j++) slopes[j] *= -2 * this.inertia[j];
  }
}
