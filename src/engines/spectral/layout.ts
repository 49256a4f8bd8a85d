// The box and the harmonics of each date. A box spans some deviations of the whole time until its date, and the
// harmonics reach as far as the one move before it leaves any. So a first date tomorrow has a small box, and costs little.
import { quantile } from "../../math/normal.js";
import type { Matrix } from "../../math/vectors.js";
import type { Chain } from "./chain.js";
import type { GridAxis } from "./issuer-call.js";
import type { EventDate } from "./rules.js";
import { type Axis, frequency, type Interval, isSameBox } from "./series.js";

/** For each stage. Only a stage at which the issuer can call has a grid. */
export type Layout = readonly { readonly box: readonly Axis[]; readonly grid?: readonly GridAxis[] }[];

export interface Fineness {
  /** The most that the chance of a path's leaving the boxes may be. */
  readonly escape: number;
  /** A harmonic is dropped if a move leaves less than this share of it. */
  readonly damping: number;
  /** The harmonics of a call's grid, over those of the series on either side of it. */
  readonly oversampling: number;
  /** The deviation of the payoff's logarithm, if the payoff has no bound, and else 0. */
  readonly growth: number;
}

/** Dates share a box that is at most this much wider than any of them needs, since a change of box costs a cut. */
const SLACK = 1.25;
/**
 * The chance of passing one side of the boxes at some date, over that at maturity alone. It is at most 2 within the last
 * box, by reflection. Each box before covers under 1 / SLACK² of the next one's variance, and is allowed the square of
 * that share of its chance, so the boxes sum to 2 / (1 − SLACK⁻⁴).
 */
const CROSSINGS = 3.4;
/** Today's density is a spike, and gamma weighs the harmonics by their squares, so the first move must damp them further. */
const FIRST_DAMPING = 1e-4;
/** A density that has spread keeps about this share of a high harmonic, from its cuts. After a date tomorrow it keeps it all. */
const SPREAD_DAMPING = 0.05;
/**
 * An orthant's harmonics are largest along the axes. Those off them, which correlated prices damp more slowly, come from
 * its corners alone, and are counted at this share of the size.
 */
const OFF_AXIS = 0.1;
/** A call's grid overhangs the box by this many deviations of its seam. */
const OVERHANG = 2.5;
/** The edges of a box are a cut too, but one that few paths reach. */
const SPARE_MODES = 2;

/** The variance of each log price given the others. */
function conditionalVariances(c: Matrix): number[] {
  if (c.length === 1) return [c[0][0]];
  const minor = (j: number, k: number) => c[j][j] * c[k][k] - c[j][k] ** 2;
  if (c.length === 2) return [minor(0, 1) / c[1][1], minor(0, 1) / c[0][0]];
  const determinant =
    c[0][0] * minor(1, 2) - c[1][1] * c[0][2] ** 2 - c[2][2] * c[0][1] ** 2 + 2 * c[0][1] * c[0][2] * c[1][2];
  return c.map((_, i) => determinant / minor((i + 1) % 3, (i + 2) % 3));
}

/** Runs of dates, from the last one back, each with the hull of what its dates need. */
function shared(needs: readonly Interval[][]): Interval[][] {
  const boxes: Interval[][] = [];
  for (let last = needs.length - 1, first = last; last >= 0; last = --first) {
    let hull = needs[last];
    for (; first > 0; first--) {
      const need = needs[first - 1];
      const wider = hull.map(([from, to], i): Interval => [Math.min(from, need[i][0]), Math.max(to, need[i][1])]);
      if (wider.some(([from, to], i) => to - from > SLACK * (need[i][1] - need[i][0]))) break;
      hull = wider;
    }
    for (let k = first; k <= last; k++) boxes[k] = hull;
  }
  return boxes;
}

/** The deviations that the last box spans on each side. A payoff that grows weighs the tail by exp(growth × deviations). */
export function reachOf({ start, stages }: Chain, { escape, growth }: Fineness): number {
  const plain = quantile(escape / (2 * start.length * Math.min(stages.length, CROSSINGS)));
  return growth + Math.hypot(growth, plain);
}

/**
 * A call's oversampling of the series before it (way −1) or after it (+1). Dates that only watch the knock-in need high
 * harmonics near it alone, so the call's boundary is resolved on the scale of the time to the nearest other date.
 */
function oversamplingOf({ stages }: Chain, stage: number, way: 1 | -1, { oversampling }: Fineness): number {
  const isWatchOnly = (date?: EventDate) => date && !(date.observation ?? date.issuerCall ?? date.isMaturity);
  let other = stage + way;
  while (isWatchOnly(stages[other]?.date)) other += way;
  const gapTo = (k: number) => (stages[k]?.date.time ?? 0) - stages[stage].date.time;
  return Math.max(oversampling * Math.sqrt(gapTo(stage + way) / gapTo(other)), oversampling ** 0.25);
}

function gridOf(
  box: readonly Axis[],
  next: readonly Axis[],
  [before, after]: readonly number[],
  decay: number,
  isCut: boolean,
): GridAxis[] {
  return box.map((axis, i) => {
    const highest = Math.max(before * frequency(axis, axis.modes), after * frequency(next[i], next[i].modes));
    const seam = Math.sqrt(2 * decay) / highest;
    const margin = isSameBox(box, next) ? 0 : OVERHANG * seam;
    const width = axis.width + 2 * margin;
    const upTo = (omega: number): Axis => ({
      low: axis.low - margin,
      width,
      modes: Math.ceil((omega * width) / (2 * Math.PI)),
    });
    // Only a level's cut brings the capped value's higher harmonics down into the box's.
    const needed = isCut ? highest : Math.min(highest, frequency(axis, axis.modes + SPARE_MODES));
    return { ...upTo(highest), seam, kept: upTo(needed) };
  });
}

/** Harmonics that are not finite mean that some move has no variance in some direction. */
export function layoutOf(chain: Chain, fineness: Fineness): Layout {
  const { start, stages } = chain;
  const reach = reachOf(chain, fineness);
  let [means, variances] = [start, start.map(() => 0)];
  const laws = stages.map(({ move }) => {
    means = means.map((mean, i) => mean + move.mean[i]);
    variances = variances.map((variance, i) => variance + move.covariance[i][i]);
    return { means, variances };
  });
  // Early dates are cheap, so they are held to less error.
  const earliness = (k: number, i: number) => Math.log(variances[i] / laws[k].variances[i]);
  const needs = laws.map((law, k) =>
    law.means.map((mean, i): Interval => {
      const half = Math.sqrt((reach ** 2 + 4 * earliness(k, i)) * law.variances[i]);
      return [mean - half, mean + half];
    }),
  );
  const decay = fineness.growth * reach - Math.log(fineness.damping);
  const spans = shared(needs);
  let runStart = 0;
  const boxes = spans.map((span, k) => {
    const conditional = conditionalVariances(stages[k].move.covariance);
    if (span !== spans[runStart]) runStart = k;
    return span.map(([low, high], i): Axis => {
      const variance = stages[k].move.covariance[i][i];
      const unspread = -Math.log(SPREAD_DAMPING) - (decay * (laws[k].variances[i] - variance)) / variance;
      const own = decay + earliness(runStart, i) / 2 + (k === 0 ? -Math.log(FIRST_DAMPING) : Math.max(0, unspread));
      const alone = own / variance;
      const together = Math.max(own / 10, own + Math.log(OFF_AXIS)) / conditional[i];
      const highest = together > 0 ? Math.sqrt(2 * Math.max(alone, together)) : Infinity;
      return { low, width: high - low, modes: Math.ceil((highest * (high - low)) / (2 * Math.PI)) };
    });
  });
  return boxes.map((box, k) => {
    if (stages[k].callPrice === undefined) return { box };
    const oversampling = ([-1, 1] as const).map((way) => oversamplingOf(chain, k, way, fineness));
    const isCut = stages[k].fields.some(({ pieces }) =>
      pieces.some(({ edges, weights }) => edges && weights.some(Boolean)),
    );
    return { box, grid: gridOf(box, boxes[k + 1], oversampling, decay, isCut) };
  });
}
