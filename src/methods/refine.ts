// The refinement loop. It asks schemes for their levels' jobs, has them run, and stops at a fixed level, at a
// tolerance, or at the work limit. It counts operations and reads no clock, so its outcome is the same everywhere.
import type { Answers, Computation, Step } from "./computation.js";
import type { Estimate, LevelPlan, Scheme } from "./scheme.js";

/** The operations that one price may take. */
export const WORK_LIMIT = 1e10;
/** About half a second of them. */
const CHEAP_WORK = 5e8;
/** The first scheme has this many operations to itself. */
const HEAD_START = 2e7;
/** A scheme that is behind gets about this share of the leader's work, in case it is only slow to start. */
const TRAILING_SHARE = 1 / 6;
/** A scheme's checks may bring its operations to this many: a call's own overhead, or 20 ms if no tolerance is stated. */
const CHECK_WORK = { stated: 2e5, otherwise: 2e7 };
const MOST_LEVELS = 30;
const NO_ANSWERS: Answers = { values: [], ms: 0 };

export interface Refinement extends Estimate {
  readonly steps: readonly Step[];
  /** For each step, the kernel and the estimate behind its error. */
  readonly estimators: readonly string[];
  /** The scheme that the steps belong to. */
  readonly scheme: Scheme;
  /** The operations that its steps took. */
  readonly spent: number;
  /** Which of the engine's schemes it is, from 0. Absent for the first. */
  readonly place?: number;
}

/** Brings a level's estimate into what is known of the price beforehand. */
export type Adjust = (estimate: Estimate) => Estimate;

export function costOf({ jobs }: Pick<LevelPlan, "jobs">): number {
  return jobs.reduce((total, job) => total + job.cost, 0);
}

/** One scheme and how far it has come. */
class Run {
  readonly steps: Step[] = [];
  private readonly estimators: string[] = [];
  spent = 0;
  private upcoming?: { plan: LevelPlan | undefined };

  constructor(
    readonly scheme: Scheme,
    private readonly adjust: Adjust,
  ) {}

  get last(): Step {
    return this.steps[this.steps.length - 1];
  }

  /** The cost of the next level; infinite if there is none, or none could help. */
  get nextCost(): number {
    const isSettled =
      this.steps.length >= MOST_LEVELS || (this.steps.length > 0 && this.last.error <= 2 * this.scheme.floor);
    const plan = isSettled ? undefined : (this.upcoming ??= { plan: this.scheme.plan(true) }).plan;
    return plan ? costOf(plan) : Infinity;
  }

  *advance(plan: LevelPlan | undefined = this.upcoming?.plan, shown = this.steps): Computation<void> {
    const { scheme, steps } = this;
    const level = steps.length + 1;
    this.upcoming = undefined;
    if (!plan) {
      steps.push({ ...this.last, level, ms: 0 });
      this.estimators.push(this.estimators[level - 2]);
      return;
    }
    this.absorb(plan, yield { problem: scheme.problem, jobs: plan.jobs, steps: [...shown] });
  }

  absorb(plan: LevelPlan, { values, ms }: Answers): void {
    const { scheme, steps } = this;
    const level = steps.length + 1;
    const raw = scheme.absorb(values);
    if (!Number.isFinite(raw.price + raw.error))
      throw new Error(`The ${scheme.problem.kernel} grids gave ${raw.price} ± ${raw.error}.`);
    const { price, error } = this.adjust({ price: raw.price, error: raw.error + scheme.floor });
    this.spent += costOf(plan);
    this.estimators.push(scheme.problem.kernel + (raw.estimator ? `: ${raw.estimator}` : ""));
    const step = { level, points: plan.points, price, error, ms };
    steps.push(raw.iterations === undefined ? step : { ...step, iterations: raw.iterations });
  }

  /** Measures the last level's error, while the operations stay within `most`. */
  *check(most: number, shown: readonly Step[]): Computation<void> {
    const { scheme, steps } = this;
    // A check about doubles the work, and is not even planned if that would be too much.
    while (2 * this.spent <= most) {
      const check = scheme.check?.();
      if (!check || this.spent + costOf(check) > most) return;
      this.spent += costOf(check);
      const { values, ms } = yield { problem: scheme.problem, jobs: check.jobs, steps: [...shown] };
      const raw = check.absorb(values);
      const measured = this.adjust({ price: raw.price, error: raw.error + scheme.floor });
      this.estimators[steps.length - 1] = `${scheme.problem.kernel}: ${raw.estimator}`;
      steps[steps.length - 1] = { ...this.last, ...measured, ms: this.last.ms + ms };
    }
  }

  /** Noise can leave finer levels less certain than a coarser one. If they all agree with that one, they are dropped. */
  endOnBest(): void {
    const { steps } = this;
    const stands = ({ price, error, level }: Step): boolean =>
      steps.slice(level).every((later) => later.error > error && Math.abs(later.price - price) <= later.error + error);
    steps.length = steps.find(stands)?.level ?? 0;
  }

  outcome(): Refinement {
    const { last, steps, scheme, spent, estimators } = this;
    return {
      price: last.price,
      error: last.error,
      steps,
      estimators: estimators.slice(0, steps.length),
      scheme,
      spent,
    };
  }
}

/** The plans of levels 1 to `level`, or of as many as the scheme has. They stop after the first past the work limit. */
export function planLevels(scheme: Scheme, level: number): { plans: LevelPlan[]; affordable: boolean } {
  const plans: LevelPlan[] = [];
  let cost = 0;
  while (plans.length < level && cost <= WORK_LIMIT) {
    const plan = scheme.plan(false);
    if (!plan) break;
    plans.push(plan);
    cost += costOf(plan);
  }
  return { plans, affordable: cost <= WORK_LIMIT };
}

/** Solves planned levels. Past the scheme's finest level, its value stands. */
export function* refineToLevel(
  scheme: Scheme,
  plans: readonly LevelPlan[],
  level: number,
  adjust: Adjust,
): Computation<Refinement> {
  const run = new Run(scheme, adjust);
  for (let n = 0; n < level; n++) yield* run.advance(plans[n]);
  return run.outcome();
}

/** Solves as many levels as another refinement did, unless the scheme or the work limit ends before. */
export function* refineLike(scheme: Scheme, { steps }: Refinement, adjust: Adjust): Computation<Refinement> {
  const run = new Run(scheme, adjust);
  while (
    run.steps.length < steps.length &&
    run.nextCost <= (run.spent > 0 ? WORK_LIMIT - run.spent : Number.MAX_VALUE)
  ) {
    yield* run.advance();
  }
  return run.outcome();
}

/**
 * Refines until the error is at most `target`, or the work limit comes. `schemes` is in order of promise; the later
 * ones are built, and join in, only once the first has used up its head start.
 * @param enough an error from which it goes on only while the work is cheap
 * @param cheap the operations that count as that, at an error
 */
export function* refineToError(
  schemes: Iterator<Scheme>,
  target: number,
  adjust: Adjust,
  enough = 0,
  cheap?: (error: number) => number | undefined,
): Computation<Refinement> {
  const scheme = schemes.next().value as Scheme;
  const runs = [new Run(scheme, adjust)];
  let leader = runs[0];
  const isDone = () => leader.last.error <= Math.max(target, 2 * leader.scheme.floor);
  // The first level is solved whatever it costs, since without it there is nothing to report.
  const first = scheme.plan(true) as LevelPlan;
  const { jobs } = first;
  leader.absorb(first, jobs.length > 0 ? yield { problem: scheme.problem, jobs, steps: [] } : NO_ANSWERS);
  if (isDone()) return leader.outcome();
  let spent = leader.spent;
  while (!isDone()) {
    if (spent + leader.nextCost > HEAD_START) {
      for (let next = schemes.next(); !next.done; next = schemes.next()) runs.push(new Run(next.value, adjust));
    }
    const handicap = (run: Run): number => (run.spent + run.nextCost) / (run === leader ? 1 : TRAILING_SHARE);
    const limit = leader.last.error <= enough ? (cheap?.(leader.last.error) ?? CHEAP_WORK) : WORK_LIMIT;
    const open = runs.filter((run) => run.nextCost <= limit - spent);
    if (open.length === 0) break;
    const chosen = open.reduce((best, run) => (handicap(run) < handicap(best) ? run : best));
    spent += chosen.nextCost;
    yield* chosen.advance(undefined, leader.steps);
    if (chosen.last.error <= target)
      yield* chosen.check(CHECK_WORK[enough > target ? "otherwise" : "stated"], leader.steps);
    leader = runs.reduce(better);
  }
  for (const run of runs) run.endOnBest();
  return reconcile(runs.reduce(better), runs);
}

function better(best: Run, run: Run): Run {
  return run.steps.length > 0 && run.last.error < best.last.error ? run : best;
}

/** If another scheme's error bar does not meet the leader's, one of them is wrong, and the error covers both. */
function reconcile(leader: Run, runs: readonly Run[]): Refinement {
  const { price, error } = leader.last;
  let widened = error;
  for (const { last } of runs.filter((run) => run.steps.length > 0)) {
    const gap = Math.abs(last.price - price);
    if (gap > last.error + error) widened = Math.max(widened, gap + last.error);
  }
  if (widened > error) leader.steps[leader.steps.length - 1] = { ...leader.last, error: widened };
  return { ...leader.outcome(), place: runs.indexOf(leader) };
}
