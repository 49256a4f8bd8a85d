// The coordinates of the log-ratio lattice, for an American call on the worst or put on the best. These are exercised on
// the planes where two assets tie, and their values keep a kink there. A scheme that can step over such a plane is only
// of first order, so this lattice has every tie on its nodes: the log ratios log(Sᵢ/S_last) are multiples of one spacing,
// and a move raises or lowers a group of assets together, which changes no ratio by more than a spacing. What the assets
// have in common, given their ratios, is one more axis, and crosses no tie.
import { spectrum } from "../../covariance/factor.js";
import { addScaled, combine, difference, dot, gram, norm, sum, transpose } from "../../math/vectors.js";
import { assetLoadings, legValues, type Rainbow, ratioDeviation } from "./rainbow.js";

/** A group of assets that moves up or down together. Its steps are on the ratios to the last asset. */
export interface Move {
  readonly steps: readonly number[];
  readonly variance: number;
  readonly drift: number;
}

/** log leg = constant + drift·t + slopes·ratios + common·w, where w is the common axis's Brownian motion. */
export interface LogLeg {
  readonly constant: number;
  readonly drift: number;
  readonly slopes: Float64Array;
  readonly common: number;
}

export interface LogRatios {
  /** Today's logarithms of the ratios to the last asset, and their drifts. */
  readonly start: Float64Array;
  readonly drifts: Float64Array;
  /** The principal axes of the ratios' covariance, and their variances, largest first. */
  readonly axes: readonly number[][];
  readonly variances: readonly number[];
}

/** Of each leg's logarithm. The lattice's moves take it as constant. */
function driftsOf({ yields, axes }: Rainbow): number[] {
  return transpose(axes).map((loading, i) => -yields[i] - dot(loading, loading) / 2);
}

function ratioLoadings(rainbow: Rainbow): Float64Array[] {
  const loadings = assetLoadings(rainbow);
  return loadings.slice(0, -1).map((loading) => difference(loading, loadings[loadings.length - 1]));
}

export function logRatiosOf(rainbow: Rainbow): LogRatios {
  const [today, drifts, last] = [legValues(rainbow, 0), driftsOf(rainbow), rainbow.members.length - 1];
  const { values, vectors } = spectrum(gram(ratioLoadings(rainbow)));
  return {
    start: today.slice(0, last).map((value) => Math.log(value / today[last])),
    drifts: Float64Array.from(drifts.slice(0, last), (drift) => drift - drifts[last]),
    axes: vectors,
    variances: values,
  };
}

/** The last asset's leg and the strike's. */
export function logLegs(rainbow: Rainbow, { start, drifts, axes, variances }: LogRatios): LogLeg[] {
  const loadings = ratioLoadings(rainbow);
  const principal = axes.map((axis) => combine(loadings, axis));
  const [today, own, rows] = [legValues(rainbow, 0), driftsOf(rainbow), transpose(rainbow.axes)];
  return [rows.length - 2, rows.length - 1].map((i) => {
    // The regression of the leg on the ratios. A put's strike leaves no residual, nor do a call's assets.
    const slopes = new Float64Array(start.length);
    principal.forEach((loading, k) => addScaled(slopes, dot(loading, rows[i]) / variances[k], axes[k]));
    const common = norm(difference(rows[i], combine(loadings, slopes)));
    return { constant: Math.log(today[i]) - dot(slopes, start), drift: own[i] - dot(slopes, drifts), slopes, common };
  });
}

/**
 * The groups are the arcs of a circle of the assets. Their variances are then fixed by those of the ratios (Bandelt and
 * Dress 1992), and the scheme is stable even where some are negative, as its symbol is a sum over chords of a circle.
 *
 * @param step the time step, whose drift adds to the second moments
 */
export function movesOf(rainbow: Rainbow, circularOrder: readonly number[], step: number): Move[] {
  const d = circularOrder.length;
  const drifts = driftsOf(rainbow).slice(0, d);
  const apart = (a: number, b: number): number => {
    const [i, j] = [circularOrder[a % d], circularOrder[b % d]];
    return ratioDeviation(rainbow, i, j) ** 2 + step * (drifts[i] - drifts[j]) ** 2;
  };
  const mean = sum(drifts) / d;
  const moves: Move[] = [];
  for (let a = 1; a < d; a++) {
    for (let b = a; b < d; b++) {
      const group = circularOrder.slice(a, b + 1);
      const inside = (i: number): number => (group.includes(i) ? 1 : 0);
      // An asset's drift goes on its own move. The first's is the opposite of moving all the others.
      const own = a === b ? drifts[circularOrder[a]] - mean : 0;
      moves.push({
        steps: drifts.slice(0, -1).map((_, i) => inside(i) - inside(d - 1)),
        variance: (apart(a - 1, b) + apart(a, b + 1) - apart(a - 1, b + 1) - apart(a, b)) / 2,
        drift: group.length === d - 1 ? own - (drifts[circularOrder[0]] - mean) : own,
      });
    }
  }
  return moves;
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

/** The sum of the sizes of the moves' variances, which limits the time step. */
export function totalVariance(moves: readonly Move[]): number {
  return sum(moves.map(({ variance }) => Math.abs(variance)));
}

/** The circular order of the assets whose moves' variances are least negative. */
export function bestCircularOrder(rainbow: Rainbow): number[] {
  const candidates = permutations([...rainbow.members.keys()].slice(1)).map((rest) => [0, ...rest]);
  const scores = candidates.map((circularOrder) =>
    sum(movesOf(rainbow, circularOrder, 0).map(({ variance }) => Math.min(0, variance))),
  );
  return candidates[scores.indexOf(Math.max(...scores))];
}
