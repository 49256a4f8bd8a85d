// A rainbow's value by backward induction on a lattice in y = z/√t, cut to a ball. The kinks of the payoff and of the
// exercise boundary run in many directions, so the lattice is isotropic, and is rotated and shifted at random: kinks
// then meet it at irrational slopes, and their errors cancel along their length.
import { dot, transpose } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { type Ball, ballOf } from "./ball.js";
import { type ExerciseTime, exerciseTimesOf } from "./exercise-times.js";
import { type Rainbow, termsAt } from "./rainbow.js";
import { rotationOf } from "./rotation.js";
import { type Mesh, Transition } from "./transition.js";

export interface LatticeProblem extends Problem {
  readonly rainbow: Rainbow;
  readonly dates: ExerciseSchedule;
}

export interface LatticeJob extends Job, Mesh {
  /** The time steps of an American. */
  readonly steps: number;
  /** Picks the rotation and the shift. */
  readonly seed: number;
}

export class Lattice {
  readonly ball: Ball;
  readonly exercises: readonly ExerciseTime[];
  /** The legs' loadings on the lattice's axes. */
  readonly loadings: readonly Float64Array[];
  /** The values of y on each axis. */
  readonly nodes: readonly Float64Array[];
  private readonly variances: readonly number[];
  private readonly shifts: Float64Array;
  private spare: Float64Array;

  constructor(
    readonly rainbow: Rainbow,
    dates: ExerciseSchedule,
    private readonly job: LatticeJob,
  ) {
    const { loadings, shifts } = rotationOf(rainbow, job.spacing, job.seed);
    const { maxIndex, size } = (this.ball = ballOf(shifts.length, job.radius / job.spacing));
    this.exercises = exerciseTimesOf(rainbow, dates, job.steps);
    this.loadings = loadings;
    this.nodes = Array.from(shifts, (shift) =>
      new Float64Array(2 * maxIndex + 1).map((_, j) => job.spacing * (j - maxIndex + shift)),
    );
    this.variances = transpose(rainbow.axes).map((loading) => dot(loading, loading));
    this.shifts = shifts;
    this.spare = new Float64Array(size);
  }

  /** The steps of the axes from exercise time n to the next, last axis first. */
  transitions(n: number): Transition[] {
    const ratio = Math.sqrt(this.exercises[n].time / this.exercises[n + 1].time);
    if (ratio === 1) return [];
    return Array.from(this.shifts, (shift) => new Transition(this.ball, this.job, shift, ratio)).reverse();
  }

  /** Steps a field through all the axes. The array given is used up. */
  step(field: Float64Array, transitions: readonly Transition[], way: "back" | "forward"): Float64Array {
    for (const transition of transitions) {
      transition[way](field, this.spare);
      [field, this.spare] = [this.spare, field];
    }
    return field;
  }

  /**
   * Visits the rows with the legs' growth on them: leg i at node j of the row is its forward times scales[i] × along[i][j].
   * Nodes are counted from the end of the axis, and `start` is the place of the row's first.
   */
  forEachRow(time: number, visit: RowVisitor): void {
    const { halves, outer, rank, maxIndex } = this.ball;
    const root = Math.sqrt(time);
    const growth = this.nodes.map((nodes, a) => this.loadings.map((v) => nodes.map((y) => Math.exp(v[a] * root * y))));
    const medians = this.variances.map((variance) => Math.exp((-variance * time) / 2));
    const scales = new Float64Array(medians.length);
    for (let row = 0, start = 0; row < halves.length; start += 2 * halves[row++] + 1) {
      for (let i = 0; i < scales.length; i++) {
        let scale = medians[i];
        for (let a = 0; a < rank - 1; a++) scale *= growth[a][i][outer[row * (rank - 1) + a]];
        scales[i] = scale;
      }
      visit(row, start, maxIndex - halves[row], maxIndex + halves[row], scales, growth[rank - 1]);
    }
  }

  /** The chances of the nodes at the first exercise time. */
  chances(): Float64Array {
    const { halves, outer, rank, maxIndex, size } = this.ball;
    const bells = this.nodes.map((nodes) => nodes.map((y) => Math.exp((-y * y) / 2)));
    const chances = new Float64Array(size);
    let total = 0;
    for (let row = 0, at = 0; row < halves.length; row++) {
      let scale = 1;
      for (let a = 0; a < rank - 1; a++) scale *= bells[a][outer[row * (rank - 1) + a]];
      for (let j = maxIndex - halves[row]; j <= maxIndex + halves[row]; j++)
        total += chances[at++] = scale * bells[rank - 1][j];
    }
    for (let at = 0; at < size; at++) chances[at] /= total;
    return chances;
  }

  /** The values at the first exercise time. Adds each time's exercise region to any `exercised`, last first. */
  backwardInduction(exercised?: Uint8Array[]): Float64Array {
    const { side, direction, members } = this.rainbow;
    const d = members.length;
    const leading = new Float64Array(2 * this.ball.maxIndex + 1);
    let field: Float64Array = new Float64Array(this.ball.size);
    for (let n = this.exercises.length - 1; n >= 0; n--) {
      if (n < this.exercises.length - 1) field = this.step(field, this.transitions(n), "back");
      const { time, extraPremium } = this.exercises[n];
      const terms = termsAt(this.rainbow, this.exercises[n]);
      const values = field;
      const marks = exercised && new Uint8Array(values.length);
      this.forEachRow(time, (_, start, low, high, scales, along) => {
        const cash = along[d];
        for (let i = 0; i < d; i++) {
          const scale = side * terms[i] * scales[i];
          const escrow = terms.length > d + 1 ? side * terms[d + 1 + i] * scales[d] : 0;
          const growth = along[i];
          for (let j = low; j <= high; j++) {
            const value = scale * growth[j] + escrow * cash[j];
            if (i === 0 || value > leading[j]) leading[j] = value;
          }
        }
        const strike = terms[d] * scales[d];
        for (let j = low, at = start; j <= high; j++, at++) {
          const payoff = direction * (side * leading[j] - strike * cash[j]);
          if (payoff <= values[at] || payoff <= 0) continue;
          values[at] = payoff + extraPremium * (payoff - values[at]);
          if (marks) marks[at] = 1;
        }
      });
      if (marks) exercised.push(marks);
    }
    return field;
  }
}

type RowVisitor = (
  row: number,
  start: number,
  low: number,
  high: number,
  scales: Float64Array,
  along: readonly Float64Array[],
) => void;

/** Each job gives the value of not exercising today. */
export function solveLattices({ rainbow, dates }: LatticeProblem, jobs: readonly LatticeJob[]): number[][] {
  return jobs.map((job) => {
    const lattice = new Lattice(rainbow, dates, job);
    return [dot(lattice.backwardInduction(), lattice.chances())];
  });
}
