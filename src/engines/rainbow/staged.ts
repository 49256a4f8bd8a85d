// Refinement over a ladder of ever finer lattices, none nested in another. Each stage is solved twice, interleaved. The
// error has three parts: how the stages differ, how the two copies do, and a bound on what no stage can show.
import type { Job, Problem } from "../../grid/computation.js";
import { costOf } from "../../grid/refine.js";
import type { Estimate, GridReport, LevelPlan } from "../../grid/scheme.js";
import { combine, sum } from "../../math/vectors.js";
import type { Dates } from "../certain.js";
import {
  exerciseValue,
  type Rainbow,
  type RainbowScheme,
  type RainbowSensitivities,
  roundingOf,
  type SensitivityRule,
} from "./rainbow.js";
import { exerciseAt } from "./riskless.js";

type Values = readonly (readonly number[])[];

export interface Stage {
  /** In standard deviations. */
  readonly spacing: number;
  /** The two copies. */
  readonly jobs: readonly Job[];
  readonly points: number;
  /** On each axis, and then in time. */
  readonly nodes: readonly number[];
  readonly hiddenError: number;
  /** A bound on the error if this stage and those before it all exercise today. */
  readonly exercisedError?: number;
}

export interface GreekStage {
  readonly spacing: number;
  readonly problem: Problem;
  readonly jobs: readonly Job[];
  /** The price, the derivative by the rate, the first derivatives, the second by rows, those by the covariance by rows. */
  read(values: Values): Float64Array;
}

export interface Ladder {
  readonly problem: Problem;
  /** The power of the spacing that the error falls with. */
  readonly order: number;
  /** Whether it does so steadily enough to be extrapolated away. */
  readonly extrapolates: boolean;
  /** Nothing once a stage would not fit in memory. */
  stage(k: number): Stage | undefined;
  greekStage(k: number): GreekStage | undefined;
}

/** Each stage takes about this many times the work of the one before. */
export const STAGE_GROWTH = 2.5;

const FIRST_STAGES = 4;
/** Extrapolation pairs a stage with the one this many before it, and so does the judging of Greeks. */
const LAG = 2;
const SAFETY = 1.5;
/** The share of an extrapolation's correction that is not trusted. */
const DISTRUST = 0.3;
/** The Greeks start no finer than a stage of this many operations. */
const FIRST_GREEKS_WORK = 2.5e9;
const GREEKS_AIM = 2e-3;

interface Solved extends Stage {
  readonly value: number;
  readonly noise: number;
}

function unpack(d: number, packed: Float64Array): RainbowSensitivities {
  const row = (at: number): number[] => Array.from(packed.subarray(at, at + d));
  const matrix = (at: number): number[][] => Array.from({ length: d }, (_, i) => row(at + i * d));
  const [price, byRate] = packed;
  return {
    price,
    byRate,
    first: row(2),
    second: matrix(2 + d),
    byCovariance: matrix(2 + d + d * d),
    isExercised: false,
  };
}

export class StagedRainbow implements RainbowScheme {
  readonly problem: Problem;
  readonly floor: number;
  /** What exercising today pays, if that is allowed. */
  private readonly today: number;
  private readonly planned: Stage[] = [];
  private readonly solved: Solved[] = [];
  private held = 0;

  constructor(
    readonly rainbow: Rainbow,
    dates: Dates,
    private readonly ladder: Ladder,
  ) {
    this.problem = ladder.problem;
    this.floor = 100 * roundingOf(rainbow);
    this.today = dates === "any" ? exerciseValue(rainbow, 0) : -Infinity;
  }

  plan(): LevelPlan | undefined {
    const { planned } = this;
    const jobs: Job[] = [];
    do {
      const stage = this.ladder.stage(planned.length);
      if (!stage) return undefined;
      planned.push(stage);
      jobs.push(...stage.jobs);
    } while (planned.length < FIRST_STAGES);
    const { points, nodes } = planned[planned.length - 1];
    return { jobs, points, log10FullPoints: Math.max(Math.log10(points), sum(nodes.slice(0, -1).map(Math.log10))) };
  }

  /** The error of the finer of two stages, per unit of their difference. */
  private gain(fine: { spacing: number }, coarse: { spacing: number }): number {
    return 1 / ((coarse.spacing / fine.spacing) ** this.ladder.order - 1);
  }

  /** @param stages the finest first */
  private plain([finest, ...others]: readonly Solved[]): Estimate {
    const errors = others.map((other) => Math.abs(finest.value - other.value) * Math.min(2, this.gain(finest, other)));
    return { price: finest.value, error: SAFETY * Math.max(...errors.slice(0, 3)) };
  }

  private extrapolated(stages: readonly Solved[]): Estimate {
    const corrections = stages
      .slice(LAG)
      .map((coarse, k) => (stages[k].value - coarse.value) * this.gain(stages[k], coarse));
    const [price, ...others] = corrections.map((correction, k) => stages[k].value + correction);
    const scatter = Math.max(...others.map((other, k) => Math.abs(other - price) / (k + 1)));
    return {
      price,
      error: SAFETY * scatter + DISTRUST * Math.max(Math.abs(corrections[0]), Math.abs(corrections[1]) / 2),
    };
  }

  absorb(values: Values): Estimate {
    const { solved } = this;
    for (let k = 0; k < values.length; k += 2) {
      const [[one], [other]] = values.slice(k);
      solved.push({ ...this.planned[solved.length], value: (one + other) / 2, noise: Math.abs(one - other) / 2 });
    }
    const stages = solved.slice(-5).reverse();
    const { price, error } = this.ladder.extrapolates ? this.extrapolated(stages) : this.plain(stages);
    const noise = Math.max(stages[0].noise, stages[1].noise / 2);
    this.held = price;
    const { hiddenError, exercisedError = Infinity } = stages[0];
    const most = stages.every(({ value }) => value < this.today) ? exercisedError : Infinity;
    // Where exercising today wins, only the error beyond its lead counts.
    const doubt = Math.min(most, error + noise + hiddenError - Math.max(0, this.today - price));
    return { price: Math.max(price, this.today), error: Math.max(0, doubt) };
  }

  grids(): GridReport[] {
    return this.solved.map(({ nodes, value }, k) => ({
      nodes,
      level: Math.max(1, k + 2 - FIRST_STAGES),
      contribution: value - (this.solved[k - 1]?.value ?? 0),
    }));
  }

  *sensitivities(): Generator<SensitivityRule> {
    const { ladder, rainbow } = this;
    if (this.today > 0 && this.held <= this.today + 100 * this.floor) {
      yield { problem: this.problem, jobs: [], aim: 0, read: () => exerciseAt(rainbow, { time: 0 }) };
      return;
    }
    const known: (GreekStage | undefined)[] = [];
    const stageAt = (k: number): GreekStage | undefined => (known[k] ??= ladder.greekStage(k));
    const { spacing } = this.solved[this.solved.length - 1];
    const suits = (stage?: GreekStage): boolean =>
      stage !== undefined && stage.spacing >= 0.99 * spacing && costOf(stage) <= FIRST_GREEKS_WORK;
    const least = ladder.extrapolates ? LAG + 1 : LAG;
    let top = least;
    while (suits(stageAt(top + 1))) top++;

    for (let k = ladder.extrapolates ? top - 1 : top - LAG; ; k += ladder.extrapolates ? 1 : LAG) {
      const [fine, coarse] = [stageAt(k), ladder.extrapolates ? stageAt(k - LAG) : undefined];
      if (!fine) return;
      const read = (values: Values): RainbowSensitivities => {
        const found = [fine.read(values.slice(0, fine.jobs.length))];
        if (coarse) found.push(coarse.read(values.slice(fine.jobs.length)));
        const gain = coarse ? this.gain(fine, coarse) : 0;
        return unpack(rainbow.legs.length - 1, combine(found, [1 + gain, -gain]));
      };
      yield { problem: fine.problem, jobs: [...fine.jobs, ...(coarse?.jobs ?? [])], aim: GREEKS_AIM, read };
    }
  }
}
