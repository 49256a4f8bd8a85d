// All the Greeks of a lattice from one forward (adjoint) sweep, which gives the chance of exercising at each node. Every
// market term sits in the payoff, so a first derivative is the pathwise Σ chance × ∂payoff over those nodes. Gamma is
// the same sum for delta under the likelihood ratio y/√t of the first exercise time.
import { inverse } from "ml-matrix";
import { addScaled, difference, dot, sum, transpose } from "../../math/vectors.js";
import { Lattice, type LatticeJob, type LatticeProblem } from "./lattice.js";
import type { Rainbow } from "./rainbow.js";

export interface LatticeGreeksJob extends LatticeJob {
  /** Its covariance must have full rank. */
  readonly rainbow: Rainbow;
}

/** Visits the nodes with their coordinates. */
function forEachNode(lattice: Lattice, time: number, marks: Uint8Array | undefined, visit: NodeVisitor): void {
  const { rank, outer } = lattice.ball;
  const y = new Float64Array(rank);
  const values = new Float64Array(lattice.loadings.length);
  lattice.forEachRow(time, (row, start, low, high, scales, along) => {
    for (let a = 0; a < rank - 1; a++) y[a] = lattice.nodes[a][outer[row * (rank - 1) + a]];
    for (let j = low, at = start; j <= high; j++, at++) {
      if (marks && !marks[at]) continue;
      y[rank - 1] = lattice.nodes[rank - 1][j];
      for (let i = 0; i < values.length; i++) values[i] = scales[i] * along[i][j];
      visit(at, y, values);
    }
  });
}

type NodeVisitor = (at: number, y: Float64Array, legValues: Float64Array) => void;

/** The chances at the first exercise time, then their derivatives as today's z moves along each axis. */
function firstFields(lattice: Lattice): Float64Array[] {
  const chances = lattice.chances();
  const { time } = lattice.exercises[0];
  const fields = lattice.nodes.map(() => new Float64Array(chances.length));
  forEachNode(lattice, time, undefined, (at, y) => {
    for (let a = 0; a < y.length; a++) fields[a][at] = (chances[at] * y[a]) / Math.sqrt(time);
  });
  for (const field of fields) addScaled(field, -sum(field), chances);
  return [chances, ...fields];
}

/** The symmetric M with Σⱼ Mᵢⱼ loadingsⱼ = productsᵢ, by rows. */
function divide(products: readonly Float64Array[], loadings: readonly Float64Array[]): number[] {
  const duals = inverse(transpose(loadings).map((column) => [...column])).to2DArray();
  return products.flatMap((own, i) => products.map((other, j) => (dot(own, duals[j]) + dot(other, duals[i])) / 2));
}

function differentiate(lattice: Lattice): number[] {
  const { side, direction } = lattice.rainbow;
  const { loadings, exercises } = lattice;
  const d = loadings.length - 1;
  const exercised: Uint8Array[] = [];
  lattice.backwardInduction(exercised);

  const first = new Float64Array(d);
  const [byLoading, byStart] = [0, 1].map(() => Array.from(first, () => new Float64Array(d)));
  let [price, byRate] = [0, 0];
  let fields = firstFields(lattice);
  exercises.forEach(({ time, extraPremium }, n) => {
    const root = Math.sqrt(time);
    forEachNode(lattice, time, exercised.pop(), (at, y, values) => {
      let leader = 0;
      for (let i = 1; i < d; i++) if (side * values[i] > side * values[leader]) leader = i;
      const received = direction * (1 + extraPremium) * values[leader];
      const given = direction * (1 + extraPremium) * values[d];
      const chance = fields[0][at];
      price += chance * (received - given);
      first[leader] += chance * received;
      byRate += chance * given * time;
      for (let a = 0; a < d; a++) {
        byLoading[leader][a] += chance * received * (root * y[a] - time * loadings[leader][a]);
        byStart[leader][a] += fields[a + 1][at] * received;
      }
      for (let a = 0; a <= d; a++) fields[a][at] *= -extraPremium;
    });
    if (n === exercises.length - 1) return;
    const transitions = lattice.transitions(n).reverse();
    fields = fields.map((field) => lattice.step(field, transitions, "forward"));
  });

  byStart.forEach((row, i) => addScaled(row, -first[i], loadings[i]));
  const against = loadings.slice(0, d).map((loading) => difference(loading, loadings[d]));
  return [price, byRate, ...first, ...divide(byStart, against), ...divide(byLoading, against)];
}

/** Each job gives the derivatives of not exercising today, in the order of `GreeksPlan.read`. */
export function solveLatticeGreeks({ dates }: LatticeProblem, jobs: readonly LatticeGreeksJob[]): number[][] {
  return jobs.map((job) => differentiate(new Lattice(job.rainbow, dates, job)));
}
