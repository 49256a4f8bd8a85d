// The kernel: an American on one asset, on any curves and with any cash dividends, back through a trinomial lattice.
import type { Job, Problem } from "../../methods/computation.js";
import { recordLength, Tape } from "./adjoint.js";
import { highestAt, type Layout, lowestAt, spacingOf, type Stretch } from "./layout.js";
import { loopsFor } from "./loops.js";
import type { Period, Timeline } from "./periods.js";
import { lengthOf, roomFor, Slice } from "./slice.js";

export interface TrinomialProblem extends Problem {
  readonly kernel: "trinomial";
  readonly layout: Layout;
  /** The trade's own first, and then any that differ in the dividends' shares. */
  readonly timelines: readonly Timeline[];
}

export interface TrinomialJob extends Job {
  /** That the whole life would take at the first spacing. */
  readonly steps: number;
  readonly timeline: number;
  /** If so, the slopes of adjoint.ts follow its values. They are 0 if it exercises today. */
  readonly wantsSlopes?: boolean;
}

/**
 * Where each of a job's values is. With X the asset's lognormal part, `first` is X ∂P/∂X and `second` X² ∂²P/∂X².
 * `nearBoundary` is the price's second difference beside today's boundary, if the spot is within a few nodes of that.
 */
export const PLACE = { price: 0, first: 1, second: 2, isExercised: 3, nearBoundary: 4, slopes: 5 } as const;

/** A call is taken before a dividend at maturity, and a put after it. */
function atMaturity(slice: Slice, { periods, last }: Timeline, direction: number, tape?: Tape): void {
  const { end, fall } = periods[periods.length - 1];
  const amounts = direction > 0 ? end : { asset: last.asset, escrow: 0, strike: last.strike + fall * last.asset };
  const cap = direction < 0 && fall > 0 ? last.strike : Infinity;
  const gains = slice.exerciseOnce(direction * amounts.asset, direction * (amounts.escrow - amounts.strike));
  if (cap < Infinity) slice.values.set(slice.values.map((value) => Math.min(value, cap)));
  tape?.exercisedOnce(slice, gains, 2 * periods.length - (direction > 0 ? 1 : 0), amounts, cap);
}

/**
 * The nodes beside a kink may be corrected to below their exercise value, so exercise waits this many steps for them to
 * smooth out. That costs an error of third order, where cutting them off would leave an erratic one of second.
 */
const SMOOTHING_STEPS = 2;

/** The nodes out of reach are let go at every so many steps. */
const NARROWING_STEPS = 8;

const countOf = ({ share }: Stretch, steps: number) => Math.max(1, Math.ceil(share * steps - 1e-6)) | 0;

function stepThrough(slice: Slice, period: Period, stretch: Stretch, direction: number, count: number, tape?: Tape) {
  const { start, end, variance } = period;
  const { from, to, variances, lowered, hasExercise, endsInKink, slide } = stretch;
  const step = (to - from) / count;
  const chance = (variance * step) / (2 * slice.spacing * slice.spacing);
  const assetRate = Math.log(end.asset / start.asset);
  const strikeRate = Math.log(end.strike / start.strike);
  const escrowRate = start.escrow > 0 ? Math.log(end.escrow / start.escrow) : 0;
  const assetStep = Math.exp(-step * assetRate);
  const strikeStep = Math.exp(-step * strikeRate);
  const escrowStep = Math.exp(-step * escrowRate);
  let asset = start.asset * Math.exp(to * assetRate);
  let strike = start.strike * Math.exp(to * strikeRate);
  let escrow = start.escrow * Math.exp(to * escrowRate);
  const record = tape?.stretch(
    slice,
    stretch.period,
    chance,
    slice.loops.floats(recordLength(count, slice.values.length)),
  );
  slice.prepare(chance, slide);
  for (let left = count - 1; left >= 0; left--) {
    asset *= assetStep;
    strike *= strikeStep;
    escrow *= escrowStep;
    const mayExercise = hasExercise && !(endsInKink && left > 0 && left >= count - SMOOTHING_STEPS);
    if (mayExercise) slice.diffuseOrExercise(direction * asset, direction * (escrow - strike));
    else slice.diffuse(chance);
    record?.(mayExercise, slide, escrow, from + left * step);
    if (left % NARROWING_STEPS !== 0) continue;
    const gathered = variances[0] + ((variances[1] - variances[0]) * left) / count;
    slice.narrow(lowestAt(gathered, lowered), highestAt(gathered, direction));
  }
}

/** A node this near its exercise value, as a share of the strike, has taken it: the amounts gather rounding step by step. */
const TAKEN = 1e-11;

function readOut({ values, prices, origin }: Slice, { start }: Period, direction: number, hasExercise: boolean) {
  const gains = [-2, -1, 0, 1, 2].map((j) => {
    const gain = values[origin + j] - direction * (start.asset * prices[origin + j] + start.escrow - start.strike);
    return hasExercise && gain <= TAKEN * (start.strike + start.asset) ? 0 : gain;
  });
  const bends = [1, 2, 3].map((j) => Math.abs(gains[j + 1] - 2 * gains[j] + gains[j - 1]));
  const nearBoundary = hasExercise && gains.includes(0) ? Math.max(...bends) : 0;
  if (hasExercise && gains[2] === 0) {
    return [direction * (start.asset + start.escrow - start.strike), direction * start.asset, 0, 1, nearBoundary];
  }
  const [down, up] = [1 - prices[origin - 1], prices[origin + 1] - 1];
  const [below, above] = [(values[origin] - values[origin - 1]) / down, (values[origin + 1] - values[origin]) / up];
  return [
    values[origin],
    (below * up + above * down) / (up + down),
    (2 * (above - below)) / (up + down),
    0,
    nearBoundary,
  ];
}

function solveLattice(layout: Layout, timeline: Timeline, { steps, wantsSlopes }: TrinomialJob): number[] {
  const { direction, stretches } = layout;
  const { periods } = timeline;
  const lowestOf = ({ variances }: Stretch, lowered: number) => lowestAt(variances[1], lowered);
  const highestOf = ({ variances }: Stretch) => highestAt(variances[1], direction);
  let room = 2;
  let length = 0;
  stretches.forEach((own, k) => {
    const later = stretches[Math.max(0, k - 1)];
    const widest = lengthOf(spacingOf(layout, steps, own.depth), lowestOf(own, later.lowered), highestOf(own));
    // A stretch makes at most two slices: for a finer spacing, and for a fall. Else it keeps the last.
    length = later.depth < own.depth ? widest : Math.max(length, widest);
    room += 2 * roomFor(length) + (wantsSlopes ? recordLength(countOf(own, steps), length) + 3 : 0);
  });
  const [last] = stretches;
  const tape = wantsSlopes ? new Tape(periods, direction) : undefined;
  let slice = new Slice(loopsFor(room), spacingOf(layout, steps), lowestOf(last, last.lowered), highestOf(last));
  atMaturity(slice, timeline, direction, tape);
  // A put on a worthless asset is taken when its strike is worth most.
  let worthless = { value: 0, moment: 0 };
  stretches.forEach((stretch, k) => {
    const period = periods[stretch.period];
    const later = stretches[Math.max(0, k - 1)];
    if (later.depth < stretch.depth) {
      const from = slice;
      slice = from.resampled(
        spacingOf(layout, steps, stretch.depth),
        lowestOf(stretch, later.lowered),
        highestOf(stretch),
      );
      tape?.resampled(from, slice);
    }
    if (later.period > stretch.period) {
      const { start, end } = periods[later.period];
      const value = Math.max(start.strike, end.strike);
      if (direction < 0 && value >= worthless.value)
        worthless = { value, moment: 2 * later.period + Number(value > start.strike) };
      if (period.fall > 0) {
        const from = slice;
        slice = from.beforeFall(period.fall, worthless.value, lowestOf(stretch, stretch.lowered), highestOf(stretch));
        tape?.fell(from, slice, stretch.period, worthless);
      }
      if (period.isEx && direction > 0) {
        const gains = slice.exerciseOnce(period.end.asset, period.end.escrow - period.end.strike);
        tape?.exercisedOnce(slice, gains, 2 * stretch.period + 1, period.end);
      }
    }
    stepThrough(slice, period, stretch, direction, countOf(stretch, steps), tape);
  });
  const found = readOut(slice, periods[0], direction, stretches[stretches.length - 1].hasExercise);
  return tape ? found.concat(tape.slopesAt(slice, found[PLACE.isExercised] ? 0 : 1)) : found;
}

export function solveLattices({ layout, timelines }: TrinomialProblem, jobs: readonly TrinomialJob[]): number[][] {
  return jobs.map((job) => solveLattice(layout, timelines[job.timeline], job));
}
