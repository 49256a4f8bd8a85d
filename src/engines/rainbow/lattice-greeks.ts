// All the Greeks of a lattice from one forward (adjoint) sweep, which gives the chance of exercising at each node. Every
// market term sits in the payoff, so a first derivative is the pathwise Σ chance × ∂payoff over those nodes. Gamma is
// the same sum for delta under the likelihood ratio y/√t of the first exercise time.
import { inverse } from "ml-matrix";
import { addScaled, difference, dot, sum, transpose } from "../../math/vectors.js";
import { periodAt } from "../../models/lognormal-sum.js";
import { packTriangle } from "../lognormal/leg-sensitivities.js";
import { StopTotals } from "../lognormal/stop-totals.js";
import { Lattice, type LatticeJob, type LatticeProblem } from "./lattice.js";
import { type Rainbow, ratioDeviation, termsAt } from "./rainbow.js";

export interface LatticeGreeksJob extends LatticeJob {
  /** Its covariance must have full rank. */
  readonly rainbow: Rainbow;
}

/** Proportional dividends are bumped until they move a leg by this many of its standard deviations, or by this share. */
const DIVIDEND_BUMP = 0.1;

/** Visits the nodes with their coordinates, and each leg's value there over its forward. */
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

type NodeVisitor = (at: number, y: Float64Array, growth: Float64Array) => void;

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

/** The M with Σⱼ Mᵢⱼ loadingsⱼ = productsᵢ. */
function divide(products: readonly Float64Array[], loadings: readonly Float64Array[]): number[][] {
  const duals = inverse(transpose(loadings).map((column) => [...column])).to2DArray();
  return products.map((own) => duals.map((dual) => dot(own, dual)));
}

const symmetricPart = (m: readonly number[][]): number[] => packTriangle(m.length, (i, j) => (m[i][j] + m[j][i]) / 2);

/**
 * Follows the paths to where they stop. `deltas` are the derivatives in the direction of each spot, and `byLegs` is how
 * the policy changes those with the logarithm of each leg.
 */
function follow(lattice: Lattice, isDeltaOnly = false) {
  const { rainbow, loadings, exercises } = lattice;
  const { side, direction } = rainbow;
  const d = loadings.length - 1;
  const exercised: Uint8Array[] = [];
  lattice.backwardInduction(exercised);

  const totals = new StopTotals(rainbow);
  const deltas = new Float64Array(d);
  const rows = () => Array.from(deltas, () => new Float64Array(d));
  const [byLoading, byStart, deltasByStart] = [rows(), rows(), rows()];
  let fields = isDeltaOnly ? [lattice.chances()] : firstFields(lattice);
  exercises.forEach((exercise, n) => {
    const { time, isCum, extraPremium } = exercise;
    const [root, terms, starts] = [Math.sqrt(time), termsAt(rainbow, exercise), rows()];
    const [chances, hasEscrow] = [new Float64Array(2 * d + 1), terms.length > d + 1];
    forEachNode(lattice, time, exercised.pop(), (at, y, growth) => {
      let leader = 0;
      let lead = -Infinity;
      for (let i = 0; i < d; i++) {
        const value = side * (terms[i] * growth[i] + (hasEscrow ? terms[d + 1 + i] * growth[d] : 0));
        if (value <= lead) continue;
        leader = i;
        lead = value;
      }
      const chance = (1 + extraPremium) * fields[0][at];
      const received = direction * terms[leader] * growth[leader];
      totals.price += chance * direction * (side * lead - terms[d] * growth[d]);
      chances[leader] += chance * growth[leader];
      chances[d] += chance * growth[d];
      chances[d + 1 + leader] += chance * growth[d];
      for (let a = 0; a < fields.length - 1; a++) {
        const loading = loadings[leader][a];
        byLoading[leader][a] += chance * received * (root * y[a] - time * loading);
        starts[leader][a] += ((1 + extraPremium) * fields[a + 1][at] - chance * loading) * received;
      }
      for (let a = 0; a < fields.length; a++) fields[a][at] *= -extraPremium;
    });
    totals.addStop(exercise, chances);
    starts.forEach((row, i) => {
      const bySpot = periodAt(rainbow, time, isCum).bySpots?.[i] ?? 1;
      deltas[i] += direction * terms[i] * chances[i] * bySpot;
      addScaled(byStart[i], 1, row);
      addScaled(deltasByStart[i], bySpot, row);
    });
    if (n === exercises.length - 1) return;
    const transitions = lattice.transitions(n).reverse();
    fields = fields.map((field) => lattice.step(field, transitions, "forward"));
  });

  const against = loadings.slice(0, d).map((loading) => difference(loading, loadings[d]));
  totals.second.set(symmetricPart(divide(byStart, against)));
  totals.byCovariance.set(symmetricPart(divide(byLoading, against)));
  return { totals, deltas, byLegs: divide(deltasByStart, against) };
}

/**
 * A spot moves its leg as a whole, and also changes the shares that proportional dividends take. The second part is
 * small, and no likelihood ratio gives it. This is its effect on the deltas, by a central difference.
 */
function byDividends(rainbow: Rainbow, asset: number, deltasOf: (bumped: Rainbow) => Float64Array): Float64Array {
  const { timeline, members } = rainbow;
  const changes = timeline?.periods.map(
    ({ bySpots }, _, [first]) => (bySpots?.[asset] ?? 0) - (first.bySpots?.[asset] ?? 0),
  );
  if (!timeline || !changes?.some(Boolean)) return new Float64Array(members.length);
  const step = (DIVIDEND_BUMP * Math.min(1, ratioDeviation(rainbow, asset, members.length))) / Math.max(...changes);
  const [up, down] = [step, -step].map((by) => {
    const periods = timeline.periods.map((period, k) => {
      const scaled = (values: Float64Array, power: number) =>
        values.map((value, i) => (i === asset ? value * (1 + by * changes[k]) ** power : value));
      return { ...period, amounts: scaled(period.amounts, 1), bySpots: period.bySpots && scaled(period.bySpots, -1) };
    });
    return deltasOf({ ...rainbow, timeline: { ...timeline, periods } });
  });
  return difference(up, down).map((change) => change / (2 * step));
}

/** Each job gives the derivatives of not exercising today, as packed `StopTotals`. */
export function solveLatticeGreeks({ dates }: LatticeProblem, jobs: readonly LatticeGreeksJob[]): number[][] {
  return jobs.map((job) => {
    const { rainbow } = job;
    const { totals, byLegs } = follow(new Lattice(rainbow, dates, job));
    const { bySpots } = periodAt(rainbow, 0);
    if (bySpots) {
      const deltasOf = (bumped: Rainbow) => follow(new Lattice(bumped, dates, job), true).deltas;
      const rest = byLegs.map((_, j) => byDividends(rainbow, j, deltasOf));
      totals.bySpots.set(symmetricPart(byLegs.map((row, i) => row.map((g, j) => g * bySpots[j] + rest[j][i]))));
    }
    return totals.pack();
  });
}
