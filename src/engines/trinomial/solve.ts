// The kernel: an American on one asset, on any curves and with any cash dividends, back through a trinomial lattice.
import type { Job, Problem } from "../../methods/computation.js";
import { sum } from "../../math/vectors.js";
import { highestAt, type Layout, lowestAt, spacingOf, type Stretch } from "./layout.js";
import { loopsFor } from "./loops.js";
import type { Period, Timeline } from "./periods.js";
import { roomFor, Slice } from "./slice.js";

export interface TrinomialProblem extends Problem {
  readonly kernel: "trinomial";
  readonly layout: Layout;
  /** The trade's own first, and then those of any bumped trades. */
  readonly timelines: readonly Timeline[];
}

export interface TrinomialJob extends Job {
  /** That the whole life would take at the first spacing. */
  readonly steps: number;
  readonly timeline: number;
}

/**
 * Where each of a job's values is. With X the asset's lognormal part, `first` is X ∂P/∂X and `second` X² ∂²P/∂X².
 * `nearBoundary` is the price's second difference beside today's boundary, if the spot is within a few nodes of that.
 */
export const PLACE = { price: 0, first: 1, second: 2, isExercised: 3, nearBoundary: 4 } as const;

/** A call is taken before a dividend at maturity, and a put after it. */
function atMaturity(slice: Slice, { periods, last }: Timeline, direction: number): void {
  const { end, fall } = periods[periods.length - 1];
  if (direction > 0) return slice.exerciseOnce(end.asset, end.escrow - end.strike);
  slice.exerciseOnce(-last.asset, last.strike + fall * last.asset);
  if (fall > 0) slice.values.set(slice.values.map((value) => Math.min(value, last.strike)));
}

/**
 * The nodes beside a kink may be corrected to below their exercise value, so exercise waits this many steps for them to
 * smooth out. That costs an error of third order, where cutting them off would leave an erratic one of second.
 */
const SMOOTHING_STEPS = 2;

function stepThrough(
  slice: Slice,
  { start, end, variance }: Period,
  stretch: Stretch,
  direction: number,
  steps: number,
) {
  const { from, to, variances, lowered, hasExercise, endsInKink, slide } = stretch;
  const count = Math.max(1, Math.ceil(stretch.share * steps - 1e-6));
  const step = (to - from) / count;
  const chance = (variance * step) / (2 * slice.spacing * slice.spacing);
  const [assetRatio, strikeRatio] = [end.asset / start.asset, end.strike / start.strike];
  const escrowRatio = start.escrow > 0 ? end.escrow / start.escrow : 1;
  const [assetStep, strikeStep, escrowStep] = [assetRatio ** -step, strikeRatio ** -step, escrowRatio ** -step];
  let asset = start.asset * assetRatio ** to;
  let strike = start.strike * strikeRatio ** to;
  let escrow = start.escrow * escrowRatio ** to;
  for (let left = count - 1; left >= 0; left--) {
    asset *= assetStep;
    strike *= strikeStep;
    escrow *= escrowStep;
    const isRough = endsInKink && left > 0 && left >= count - SMOOTHING_STEPS;
    if (hasExercise && !isRough)
      slice.diffuseOrExercise(chance, direction * asset, direction * (escrow - strike), slide);
    else slice.diffuse(chance);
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

function solveLattice(layout: Layout, timeline: Timeline, steps: number): number[] {
  const { direction, stretches } = layout;
  const { periods } = timeline;
  const reachOf = ({ variances }: Stretch, lowered: number) =>
    [lowestAt(variances[1], lowered), highestAt(variances[1], direction)] as const;
  // A stretch makes at most two slices: for a finer spacing, and for a fall.
  const rooms = stretches.map((own, k) =>
    roomFor(spacingOf(layout, steps, own.depth), ...reachOf(own, (stretches[k - 1] ?? own).lowered)),
  );
  let slice = new Slice(
    loopsFor(2 * sum(rooms) + 2),
    spacingOf(layout, steps),
    ...reachOf(stretches[0], stretches[0].lowered),
  );
  atMaturity(slice, timeline, direction);
  // A put on a worthless asset is taken when its strike is worth most.
  let atZero = 0;
  stretches.forEach((stretch, k) => {
    const period = periods[stretch.period];
    const later = stretches[k - 1] as Stretch | undefined;
    if (later && later.depth < stretch.depth) {
      slice = slice.resampled(spacingOf(layout, steps, stretch.depth), ...reachOf(stretch, later.lowered));
    }
    if (later && later.period > stretch.period) {
      const { start, end } = periods[later.period];
      if (direction < 0) atZero = Math.max(atZero, start.strike, end.strike);
      if (period.fall > 0) slice = slice.beforeFall(period.fall, atZero, ...reachOf(stretch, stretch.lowered));
      if (period.isEx && direction > 0) slice.exerciseOnce(period.end.asset, period.end.escrow - period.end.strike);
    }
    stepThrough(slice, period, stretch, direction, steps);
  });
  return readOut(slice, periods[0], direction, stretches[stretches.length - 1].hasExercise);
}

export function solveLattices({ layout, timelines }: TrinomialProblem, jobs: readonly TrinomialJob[]): number[][] {
  return jobs.map(({ steps, timeline }) => solveLattice(layout, timelines[timeline], steps));
}
