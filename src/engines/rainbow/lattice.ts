// A rainbow's value by backward induction on a lattice in y = z/√t, cut to a ball. The kinks of the payoff and of the
// exercise boundary run in many directions, so the lattice is isotropic, and is rotated at random: kinks then meet it at
// irrational slopes, and their errors cancel along their length.
//
// A second copy is the mirror image of the first. It has the same chances, and its nodes are half a spacing from the
// first's on every axis, so the leading aliases cancel in the mean of the two and show in their difference.
import { dot, transpose } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { emptyWords, type Floats } from "../simd/floats.js";
import { type Ball, ballOf, pointsWithin } from "./ball.js";
import { type ExerciseTime, exerciseTimesOf } from "./exercise-times.js";
import { type Band, type Loops, loopsFor, type Payoff } from "./loops.js";
import { type Rainbow, rankOf, termsAt } from "./rainbow.js";
import { rotatedLoadings } from "./rotation.js";
import { type Mesh, setTransition, SHIFT, tapsFor } from "./transition.js";

export interface LatticeProblem extends Problem {
  readonly rainbow: Rainbow;
  readonly dates: ExerciseSchedule;
}

export interface LatticeJob extends Job, Mesh {
  /** The time steps of an American. */
  readonly steps: number;
  /** Picks the rotation. */
  readonly seed: number;
}

/** Numbers for the small arrays, and for the gaps between all of them. */
const SUNDRIES = 400;

/** Its arrays last until the next lattice is made. */
export class Lattice {
  readonly loops: Loops;
  readonly ball: Ball;
  readonly exercises: readonly ExerciseTime[];
  /** The legs' loadings on the lattice's axes. */
  readonly loadings: readonly Float64Array[];
  /** The first copy's values of y, which are the same on every axis, and exp(−y²/2) there. */
  readonly nodes: Floats;
  readonly bell: Float64Array;
  readonly payoff: Payoff;
  private readonly variances: readonly number[];
  private readonly band: Band;
  private spare: Floats;

  /** @param moreFields how many the caller will make, beyond that of the values */
  constructor(
    private readonly rainbow: Rainbow,
    dates: ExerciseSchedule,
    private readonly job: LatticeJob,
    moreFields = 0,
  ) {
    const [rank, legs, square] = [rankOf(rainbow), rainbow.amounts.length, Math.floor((job.radius / job.spacing) ** 2)];
    const [across, taps] = [pointsWithin(1, square), tapsFor(job, 0)];
    const forPoints = (5 + 2 * moreFields) * pointsWithin(rank, square) + (rank * pointsWithin(rank - 1, square)) / 2;
    const loops = (this.loops = loopsFor(forPoints + across * (6 + taps + 2 * rank * legs) + 8 * taps + SUNDRIES));
    const { maxIndex, size } = (this.ball = ballOf(loops, rank, square));
    this.exercises = exerciseTimesOf(rainbow, dates, job.steps);
    this.loadings = rotatedLoadings(rainbow, job.spacing, job.seed);
    this.nodes = loops.floats(across);
    for (let j = 0; j < across; j++) this.nodes[j] = job.spacing * (j - maxIndex + SHIFT);
    this.bell = this.nodes.map((y) => Math.exp((-y * y) / 2));
    this.variances = transpose(rainbow.axes).map((loading) => dot(loading, loading));
    const [growth, terms, scales, weights, padded, spare] = [
      ...[2 * rank * across * legs, 2 * legs + 2, 2 * legs],
      ...[across * taps, 4 * (across + 2 * taps), 2 * size],
    ].map((length) => loops.floats(length));
    this.payoff = { assets: legs - 1, growth, terms, scales };
    this.band = { taps, firsts: emptyWords(loops, across), weights, padded };
    this.spare = spare;
  }

  /** Steps fields through all the axes, between exercise time n and the next. The arrays given are used up. */
  step(fields: Floats[], n: number, way: "stepBack" | "stepForward"): Floats[] {
    const ratio = Math.sqrt(this.exercises[n].time / this.exercises[n + 1].time);
    if (ratio === 1) return fields;
    setTransition(this.band, this.job, ratio);
    return fields.map((field) => {
      for (let a = 0; a < this.ball.rank; a++) {
        const stepped = this.spare;
        this.loops[way](this.ball, this.band, field, stepped);
        this.spare = field;
        field = stepped;
      }
      return field;
    });
  }

  /** Sets `payoff` to that of exercise time n. */
  payoffAt(n: number): Payoff {
    const { rainbow, payoff, loadings, nodes, variances } = this;
    const { assets: d, growth, terms } = payoff;
    const { time, extraPremium } = this.exercises[n];
    const amounts = termsAt(rainbow, this.exercises[n]);
    const [last, stride] = [nodes.length - 1, 2 * (d + 1)];
    for (let i = 0; i <= d; i++) {
      terms[i] = (i < d ? rainbow.side * amounts[i] : 1) * Math.exp((-variances[i] * time) / 2);
      if (i < d && amounts.length > d + 1) terms[d + 1 + i] = rainbow.side * amounts[d + 1 + i];
      for (let a = 0; a < this.ball.rank; a++) {
        const slope = loadings[i][a] * Math.sqrt(time);
        const rise = Math.exp(slope * this.job.spacing);
        let factor = Math.exp(slope * nodes[0]);
        for (let j = 0, at = a * nodes.length * stride + 2 * i; j <= last; j++, at += stride, factor *= rise) {
          growth[at] = factor;
          growth[at + 1] = 1 / factor;
        }
      }
    }
    terms[2 * d + 1] = rainbow.direction * rainbow.side;
    terms[2 * d + 2] = rainbow.direction * amounts[d];
    terms[2 * d + 3] = extraPremium;
    return payoff;
  }

  /** Visits the rows with the place of each one's first node, and the product of `bell` over its other coordinates. */
  forEachRow(visit: (row: number, start: number, weight: number) => void): void {
    const { halves, outer, rank } = this.ball;
    for (let row = 0, start = 0; row < halves.length; start += 2 * halves[row++] + 1) {
      let weight = 1;
      for (let a = 0; a < rank - 1; a++) weight *= this.bell[outer[row * (rank - 1) + a]];
      visit(row, start, weight);
    }
  }

  /** The sum of exp(−|y|²/2) over the nodes, and then that times each copy's values. */
  weigh(values: Floats): Float64Array {
    const [{ halves, maxIndex }, bell, sums] = [this.ball, this.bell, new Float64Array(3)];
    this.forEachRow((row, start, weight) => {
      let mass = 0, one = 0, other = 0; // prettier-ignore
      for (let j = maxIndex - halves[row], end = maxIndex + halves[row], at = 2 * start; j <= end; j++, at += 2) {
        mass += bell[j];
        one += bell[j] * values[at];
        other += bell[j] * values[at + 1];
      }
      sums[0] += weight * mass;
      sums[1] += weight * one;
      sums[2] += weight * other;
    });
    return sums;
  }

  /** The values at the first exercise time. Any `marks` hold each time's exercise region in turn, last first. */
  backwardInduction(marks?: Floats, afterExercise?: () => void): Floats {
    let field = this.loops.floats(2 * this.ball.size);
    for (let n = this.exercises.length - 1; n >= 0; n--) {
      if (n < this.exercises.length - 1) [field] = this.step([field], n, "stepBack");
      this.loops.exerciseBall(this.ball, this.payoffAt(n), field, marks);
      afterExercise?.();
    }
    return field;
  }
}

/** Each job gives each copy's value of not exercising today. */
export function solveLattices({ rainbow, dates }: LatticeProblem, jobs: readonly LatticeJob[]): number[][] {
  return jobs.map((job) => {
    const lattice = new Lattice(rainbow, dates, job);
    const [mass, ...sums] = lattice.weigh(lattice.backwardInduction());
    return sums.map((total) => total / mass);
  });
}
