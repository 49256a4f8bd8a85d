// All the Greeks of a lattice from one forward (adjoint) sweep, which gives the chance of exercising at each node. Every
// market term sits in the payoff, so a first derivative is the pathwise Σ chance × ∂payoff over those nodes. Gamma is
// the same sum for delta under the likelihood ratio y/√t of the first exercise time.
import { inverse } from "ml-matrix";
import { difference, dot, transpose } from "../../math/vectors.js";
import { periodAt } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { packTriangle } from "../lognormal/leg-sensitivities.js";
import { StopTotals } from "../lognormal/stop-totals.js";
import { emptyWords, type Floats } from "../simd/floats.js";
import { stopAtMaturity } from "./last-stop.js";
import { Lattice, type LatticeJob, type LatticeProblem } from "./lattice.js";
import { bytesOf } from "./loops.js";
import { type Rainbow, ratioDeviation, termsAt } from "./rainbow.js";

export interface LatticeGreeksJob extends LatticeJob {
  /** Its covariance must have full rank. */
  readonly rainbow: Rainbow;
}

/** Proportional dividends are bumped until they move a leg by this many of its standard deviations, or by this share. */
const DIVIDEND_BUMP = 0.1;

/** The chances at the first exercise time, then their derivatives as today's z moves along each of so many axes. */
function firstFields(lattice: Lattice, field: Floats, axes: number): Floats[] {
  const { loops, nodes, bell, ball, exercises } = lattice;
  const fields = [field, ...Array.from({ length: axes }, () => loops.floats(field.length))];
  const [scores, root] = [new Float64Array(axes), Math.sqrt(exercises[0].time)];
  const { halves, outer, rank, maxIndex } = ball;
  const total = lattice.weigh(field.fill(1))[0];
  // The mean of y is the same on every axis.
  let mean = 0;
  lattice.forEachRow((row, _, weight) => {
    for (let j = maxIndex - halves[row]; j <= maxIndex + halves[row]; j++)
      mean += (weight * bell[j] * nodes[j]) / total;
  });
  lattice.forEachRow((row, start, weight) => {
    for (let a = 0; a < axes - 1; a++) scores[a] = (nodes[outer[row * (rank - 1) + a]] - mean) / root;
    for (let j = maxIndex - halves[row], at = 2 * start; j <= maxIndex + halves[row]; j++, at += 2) {
      const chance = (field[at] = field[at + 1] = (weight * bell[j]) / total);
      for (let a = 0; a < axes; a++) {
        const slope = chance * (a < axes - 1 ? scores[a] : (nodes[j] - mean) / root);
        fields[a + 1][at] = slope;
        fields[a + 1][at + 1] = -slope;
      }
    }
  });
  return fields;
}

/** The M with Σⱼ Mᵢⱼ loadingsⱼ = productsᵢ. */
function divide(products: readonly Float64Array[], loadings: readonly Float64Array[]): number[][] {
  const duals = inverse(transpose(loadings).map((column) => [...column])).to2DArray();
  return products.map((own) => duals.map((dual) => dot(own, dual)));
}

const symmetricPart = (m: readonly number[][]): number[] => packTriangle(m.length, (i, j) => (m[i][j] + m[j][i]) / 2);

/** For each exercise time, the `Paths.sums` of those that stop then. */
function stops(lattice: Lattice, side: number, axes: number): Float64Array[] {
  const { loops, ball, nodes, exercises, payoff } = lattice;
  const marks = loops.floats(Math.ceil(ball.size / 8));
  const regions: Uint8Array[] = [];
  const values = lattice.backwardInduction(marks, () => regions.push(bytesOf(marks).slice()));
  let fields = firstFields(lattice, values, axes);
  const addresses = emptyWords(loops, fields.length);
  const sums = loops.floats(2 * payoff.assets * (1 + ball.rank + fields.length));
  return exercises.map((_, n) => {
    if (n > 0) fields = lattice.step(fields, n - 1, "stepForward");
    bytesOf(marks).set(regions.pop() as Uint8Array);
    const paths = { fields, addresses, nodes, sums: sums.fill(0) };
    // Exercise just before a dividend on the last day leaves the chances with jumps of their own.
    if (n === exercises.length - 1 && exercises[n - 1]?.time !== 1) stopAtMaturity(lattice, side, paths);
    else loops.stopPaths(ball, lattice.payoffAt(n), marks, paths);
    return sums.slice();
  });
}

/**
 * Follows each copy's paths to where they stop. `deltas` are the derivatives in the direction of each spot, and `byLegs`
 * is how the policy changes those with the logarithm of each leg.
 */
function follow(rainbow: Rainbow, dates: ExerciseSchedule, job: LatticeJob, isDeltaOnly = false) {
  const { side, direction } = rainbow;
  const d = rainbow.members.length;
  const axes = isDeltaOnly ? 0 : d;
  const lattice = new Lattice(rainbow, dates, job, axes);
  const { loadings, exercises } = lattice;
  const found = stops(lattice, side, axes);
  const against = loadings.slice(0, d).map((loading) => difference(loading, loadings[d]));
  return [1, -1].map((mirror, copy) => {
    const totals = new StopTotals(rainbow);
    const deltas = new Float64Array(d);
    const [byLoading, byStart, deltasByStart] = [0, 1, 2].map(() => Array.from(deltas, () => new Float64Array(d)));
    const chances = new Float64Array(2 * d + 1);
    exercises.forEach((exercise, n) => {
      const { time, isCum, extraPremium } = exercise;
      const [terms, { bySpots }] = [termsAt(rainbow, exercise), periodAt(rainbow, time, isCum)];
      chances[d] = 0;
      for (let i = 0; i < d; i++) {
        const sumAt = (k: number): number => (1 + extraPremium) * found[n][2 * (i * (2 + d + axes) + k) + copy];
        const [cash, received, bySpot] = [sumAt(0), direction * side * sumAt(1 + d), bySpots?.[i] ?? 1];
        chances[i] = terms[i] > 0 ? (direction * received) / terms[i] : 0;
        chances[d] += chances[d + 1 + i] = cash;
        totals.price += received + direction * ((terms.at(d + 1 + i) ?? 0) - terms[d]) * cash;
        deltas[i] += bySpot * received;
        for (let a = 0; a < axes; a++) {
          const start = direction * side * sumAt(2 + d + a) - loadings[i][a] * received;
          byLoading[i][a] +=
            direction * side * mirror * Math.sqrt(time) * sumAt(1 + a) - time * loadings[i][a] * received;
          byStart[i][a] += start;
          deltasByStart[i][a] += bySpot * start;
        }
      }
      totals.addStop(exercise, chances);
    });
    totals.second.set(symmetricPart(divide(byStart, against)));
    totals.byCovariance.set(symmetricPart(divide(byLoading, against)));
    return { totals, deltas, byLegs: divide(deltasByStart, against) };
  });
}

/**
 * A spot moves its leg as a whole, and also changes the shares that proportional dividends take. The second part is
 * small, and no likelihood ratio gives it. This is its effect on each copy's deltas, by a central difference.
 */
function byDividends(rainbow: Rainbow, asset: number, deltasOf: (bumped: Rainbow) => Float64Array[]): Float64Array[] {
  const { timeline, members } = rainbow;
  const changes = timeline?.periods.map(
    ({ bySpots }, _, [first]) => (bySpots?.[asset] ?? 0) - (first.bySpots?.[asset] ?? 0),
  );
  if (!timeline || !changes?.some(Boolean)) return [0, 1].map(() => new Float64Array(members.length));
  const step = (DIVIDEND_BUMP * Math.min(1, ratioDeviation(rainbow, asset, members.length))) / Math.max(...changes);
  const [up, down] = [step, -step].map((by) => {
    const periods = timeline.periods.map((period, k) => {
      const scaled = (values: Float64Array, power: number) =>
        values.map((value, i) => (i === asset ? value * (1 + by * changes[k]) ** power : value));
      return { ...period, amounts: scaled(period.amounts, 1), bySpots: period.bySpots && scaled(period.bySpots, -1) };
    });
    return deltasOf({ ...rainbow, timeline: { ...timeline, periods } });
  });
  return up.map((own, copy) => difference(own, down[copy]).map((change) => change / (2 * step)));
}

/** Each job gives the derivatives of not exercising today, as the packed `StopTotals` of one copy and then of the other. */
export function solveLatticeGreeks({ dates }: LatticeProblem, jobs: readonly LatticeGreeksJob[]): number[][] {
  return jobs.map((job) => {
    const { rainbow } = job;
    const { bySpots } = periodAt(rainbow, 0);
    const deltasOf = (bumped: Rainbow) => follow(bumped, dates, job, true).map(({ deltas }) => deltas);
    const rest = bySpots ? rainbow.members.map((_, j) => byDividends(rainbow, j, deltasOf)) : [];
    return follow(rainbow, dates, job).flatMap(({ totals, byLegs }, copy) => {
      if (bySpots)
        totals.bySpots.set(symmetricPart(byLegs.map((row, i) => row.map((g, j) => g * bySpots[j] + rest[j][copy][i]))));
      return totals.pack();
    });
  });
}
