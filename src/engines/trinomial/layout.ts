// The spacing, the steps and the reach of a lattice. A bumped trade keeps the layout of the trade itself.
//
// With a variance of h²/3 a step, the chances are 1/6, 2/3 and 1/6, and match the normal law's fourth moment. What is left
// is the error of exercising only at nodes and steps, which goes as 1 / steps. Towards today the spacing halves several
// times (Figlewski and Gao 1999), at little cost, so that a near boundary or ex-time is seen as well as a far one.
import { sum } from "../../math/vectors.js";
import { canExercisePay, type Period } from "./periods.js";

/** The lattice reaches this many deviations. What lies beyond changes a price by under `TRUNCATION` of its size. */
const REACH = 6;
export const TRUNCATION = 2e-9;
/** The spacing halves each time that the variance from today falls by this factor, and at least so many times. */
const HALVING = { factor: 8, least: 5, most: 12 };
/** A halving moves up to the end of a period if that is within this factor, so that it comes before a kink, not just after. */
const SNAP = 1.5;
/**
 * On nodes that stand still, the error depends on where between them the boundary happens to lie, and cannot be
 * extrapolated. Sliding by the golden section at each step spreads them most evenly. The last stretch ends on the spot.
 */
const SLIDE = (3 - Math.sqrt(5)) / 2;
/** `spot` dividends can take the asset to 0. Below e to this power of its level, a value is taken as linear in it. */
const LOWEST = Math.log(1e-5);

/** A part of one period, with one spacing. */
export interface Stretch {
  readonly period: number;
  /** Shares of the period. */
  readonly from: number;
  readonly to: number;
  /** How often the spacing has halved. */
  readonly depth: number;
  /** For each step that the whole life would take at the first spacing. */
  readonly share: number;
  readonly hasExercise: boolean;
  /** Whether it ends at maturity, or at an ex-time before which a call may be taken. */
  readonly endsInKink: boolean;
  /** How far the nodes move at each step with exercise, as a share of their spacing. */
  readonly slide: number;
  /** The variance from today at its ends. */
  readonly variances: readonly [number, number];
  /** How far below its own reach earlier `spot` dividends can have taken y. */
  readonly lowered: number;
}

export interface Layout {
  readonly variance: number;
  readonly direction: number;
  /** From maturity back to today. */
  readonly stretches: readonly Stretch[];
}

/** The lowest y that counts. */
export function lowestAt(variance: number, lowered: number): number {
  const reach = -REACH * Math.sqrt(variance);
  return Math.min(reach, Math.max(LOWEST, reach - lowered));
}

/** The highest. A call's value lies where the asset is large, a variance further up. */
export function highestAt(variance: number, direction: number): number {
  return REACH * Math.sqrt(variance) + (direction > 0 ? variance : 0);
}

/** The variances from today below which the spacing has halved once, twice and so on. */
function halvingsOf(ends: readonly number[]): number[] {
  const total = ends[ends.length - 1];
  const needed = Math.ceil(Math.log(total / ends[0]) / Math.log(HALVING.factor)) + 1;
  return Array.from({ length: Math.min(HALVING.most, Math.max(HALVING.least, needed)) }, (_, k) => {
    const usual = total / HALVING.factor ** (k + 1);
    return Math.max(usual, ...ends.filter((end) => end <= SNAP * usual));
  });
}

/** A period with little variance still takes this share of the steps that its years would give it. */
const BY_YEARS = 0.25;

export function layoutOf(periods: readonly Period[], direction: number): Layout {
  let variance = 0;
  const ends = periods.map((period) => (variance += period.variance));
  const [halvings, life] = [halvingsOf(ends), sum(periods.map(({ years }) => years))];
  const stretches: Stretch[] = [];
  let lowered = 0;
  periods.forEach((own, period) => {
    const [start, end] = [ends[period - 1] ?? 0, ends[period]];
    const cuts = [start, ...halvings.filter((cut) => cut > start && cut < end).reverse(), end];
    const pace = Math.max(own.variance / variance, (BY_YEARS * own.years) / life);
    const hasExercise = canExercisePay(own, direction);
    for (let k = 1; k < cuts.length; k++) {
      const [from, to] = [
        k > 1 ? (cuts[k - 1] - start) / own.variance : 0,
        cuts[k] < end ? (cuts[k] - start) / own.variance : 1,
      ];
      const depth = halvings.filter((cut) => cut >= cuts[k]).length;
      const share = 4 ** depth * pace * (to - from);
      const slide = depth < halvings.length ? SLIDE : 0;
      const endsInKink = cuts[k] === end && (end === variance || (own.isEx && direction > 0));
      stretches.push({
        period,
        from,
        to,
        depth,
        share,
        hasExercise,
        endsInKink,
        slide,
        variances: [cuts[k - 1], cuts[k]],
        lowered,
      });
    }
    if (own.fall > 0) lowered -= Math.log(Math.max(0, 1 - own.fall * Math.exp(-lowestAt(end, lowered))));
  });
  return { variance, direction, stretches: stretches.reverse() };
}

export function spacingOf({ variance }: Layout, steps: number, depth = 0): number {
  return Math.sqrt((3 * variance) / steps) / 2 ** depth;
}

/** The nodes of all steps. They grow as the steps to the power 3/2. */
export function nodeStepsOf(layout: Layout, steps: number): number {
  const each = layout.stretches.map(({ share, depth, variances: [from, to], lowered }) => {
    const width = highestAt((from + to) / 2, layout.direction) - lowestAt((from + to) / 2, lowered);
    return Math.ceil(share * steps) * (width / spacingOf(layout, steps, depth) + 8);
  });
  return Math.round(sum(each));
}
