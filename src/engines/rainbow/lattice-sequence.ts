// Ever finer isotropic lattices: their sizes, their costs and their order of convergence.
import { sum } from "../../math/vectors.js";
import { type Estimator, unextrapolated } from "../../methods/richardson.js";
import { periodAt } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { ballSize } from "./ball.js";
import { breaksError, exerciseTimesOf } from "./exercise-times.js";
import { fullRank } from "./full-rank.js";
import type { LatticeGreeksJob } from "./lattice-greeks.js";
import { type GreeksPlan, type LatticeSequence, type LatticePlan, WORK_GROWTH } from "./lattice-scheme.js";
import type { LatticeJob, LatticeProblem } from "./lattice.js";
import { hasConcaveKinks, inLatticeNumeraire, type Rainbow, rankOf } from "./rainbow.js";
import { tapsFor } from "./transition.js";
import { boundaryLayerError, waitingGainBound, truncationOf } from "./truncation.js";

/** By rank. */
const FIRST_SPACINGS = [0, 0.45, 0.6, 0.75, 0.85, 0.92];
/** An American's steps, times the squared spacing. */
const STEPS = 3;
/** Skipping a date on a concave kink costs √Δt, so such a Bermudan has this many times the steps. */
const KINK_STEPS = 16;
/** The share of the value left outside the ball, over the cubed spacing. With under `FEW_DATES` dates it is smaller. */
const TAIL = 4e-4;
const FEW_DATES = 10;
const MANY_DATES = 30;
/** Both copies of two fields, and the ball. The Greeks add a field an asset and a byte an exercise time. */
const BYTES_PER_POINT = 38;

/** Stepping over a concave kink costs √Δt, which is of first order in the spacing. */
function estimatorFor(rainbow: Rainbow, dates: ExerciseSchedule, firstSteps: number): Estimator {
  if (!exercisesOnKinks(rainbow, dates)) {
    // The more axes, the better a kink's aliases cancel. With few dates too, they are all of the error, and erratic.
    if (rankOf(rainbow) > 3) return unextrapolated(3);
    return rankOf(rainbow) <= 2 && dates !== "any" ? unextrapolated(2, 2.5) : unextrapolated(2);
  }
  const skipsDates = dates === "any" || exerciseTimesOf(rainbow, dates, firstSteps).length < dates.length;
  // A Bermudan that keeps its dates passes from first order to second as the spacing resolves its steps. On one or two
  // axes a kink's aliases cancel too little to count on that.
  return unextrapolated(skipsDates || rankOf(rainbow) <= 2 ? 1 : 1.5);
}

function exercisesOnKinks(rainbow: Rainbow, dates: ExerciseSchedule): boolean {
  return hasConcaveKinks(rainbow) && (dates === "any" || dates.length > 1);
}

export class IsotropicLattices implements LatticeSequence {
  readonly problem: LatticeProblem;
  readonly estimate: Estimator;
  readonly extrapolates = false;

  constructor(
    private readonly rainbow: Rainbow,
    private readonly dates: ExerciseSchedule,
  ) {
    this.problem = { kernel: "lattice", rainbow: inLatticeNumeraire(rainbow), dates };
    this.estimate = estimatorFor(rainbow, dates, this.stepsOf(this.spacingOf(rankOf(rainbow), 0)));
  }

  private spacingOf(rank: number, k: number): number {
    const { dates } = this;
    // The work grows as this power of 1/spacing: one for each axis, and one for the taps or two for the steps.
    const power = dates === "any" || dates.length > MANY_DATES ? rank + 2 : rank + 1;
    const spacing = FIRST_SPACINGS[rank] / WORK_GROWTH ** (k / power);
    return Math.sqrt(STEPS / Math.round(STEPS / spacing ** 2));
  }

  private stepsOf(spacing: number): number {
    const { rainbow, dates } = this;
    return Math.round(STEPS / spacing ** 2) * (dates !== "any" && exercisesOnKinks(rainbow, dates) ? KINK_STEPS : 1);
  }

  plan(k: number, rainbow = this.rainbow): LatticePlan & { job: LatticeJob; exercises: number } {
    const { dates } = this;
    const rank = rankOf(rainbow);
    const spacing = this.spacingOf(rank, k);
    const steps = this.stepsOf(spacing);
    const times = exerciseTimesOf(rainbow, dates, steps).map(({ time }) => time);
    const share = dates === "any" ? 1 : Math.min(1, 0.2 + (dates.length / FEW_DATES) ** 2);
    const { radius, error } = truncationOf(rainbow, rank, share * TAIL * spacing ** 3);
    const mesh = { spacing, radius };

    const [points, across] = [ballSize(rank, radius / spacing), 2 * Math.floor(radius / spacing) + 1];
    const taps = sum(times.slice(1).map((time, n) => tapsFor(mesh, Math.sqrt(times[n] / time))));
    const perPoint = 14 + 0.65 * rank * taps + times.length * (3.6 * rank + 1.8 * rainbow.amounts.length);
    const perNode = 3 * taps + 6 * times.length * rank * rainbow.amounts.length;
    const cost = 2e5 * rank + 3000 * rank * times.length + points * perPoint + across * perNode;
    return {
      spacing,
      job: { ...mesh, steps, seed: k, cost },
      points: 2 * points,
      bytes: BYTES_PER_POINT * points,
      nodes: [...new Array<number>(rank).fill(across), times.length],
      hiddenError: error + (dates === "any" ? boundaryLayerError(rainbow, times[0]) + breaksError(rainbow, times) : 0),
      ...(dates === "any" && !hasConcaveKinks(rainbow) && { exercisedError: waitingGainBound(rainbow, times[0]) }),
      exercises: times.length,
    };
  }

  greeksPlan(k: number): GreeksPlan {
    const d = this.rainbow.members.length;
    const rainbow = fullRank(this.rainbow, this.spacingOf(d, k));
    const { spacing, job, points, exercises, bytes } = this.plan(k, rainbow);
    const cost = (periodAt(rainbow, 0).bySpots ? 7 : 2) * d * job.cost;
    const followed: LatticeGreeksJob = { ...job, rainbow: inLatticeNumeraire(rainbow), cost };
    return {
      spacing,
      problem: { ...this.problem, kernel: "lattice greeks" },
      job: followed,
      bytes: bytes + (points / 2) * (16 * d + exercises),
      read: (found) => found,
    };
  }
}
