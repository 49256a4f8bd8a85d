// Fits local volatility to implied volatilities, one expiry after another. As in Andreasen and Huge (2011), the unknown
// is the local volatility itself, so the fit is free of arbitrage whatever the quotes hold. Unlike their one implicit
// step, Dupire's equation is solved in full, so it is the diffusion that returns the quotes.
//
// Every count below depends only on how many quotes there are, so the fit is a smooth function of the market.
import { impliedDeviation } from "../../math/black.js";
import { minimise, type Steps } from "../../math/quasi-newton.js";
import { meanOver } from "../curve.js";
import { DupireStep, StrikeMesh } from "./dupire.js";
import { Misfit, type Targets, withoutSlips } from "./misfit.js";
import { type Knots, raggedness, WALL } from "./penalty.js";
import { logVolAt, type Slice, type Spline } from "./slice.js";
import { quoteAt } from "./smile.js";
import { findSlips } from "./slips.js";

export interface Quoted extends Omit<Targets, "slips"> {
  readonly logForward: number;
}

export interface Fit {
  /** One for each expiry, and one for all time after. */
  readonly slices: readonly Slice[];
  /** For each expiry, the fit's implied volatility at the forward. */
  readonly atTheMoney: readonly number[];
  /** For each expiry and quote, the fit less the quote. It fades to 0 where both prices are negligible. */
  readonly misses: readonly (readonly number[])[];
  /** Whether each quote was left out. */
  readonly slips: readonly (readonly boolean[])[];
  /** The least and the largest deviation of an expiry, which set the mesh. */
  readonly deviations: readonly [number, number];
}

/** The fit of a market that differs by a small shift. It is the start for the expiries `from` to before `to`, and stands for the rest. */
export interface Near {
  readonly fit: Fit;
  readonly from: number;
  readonly to: number;
}

/** Cells on each side, the reach in the largest deviation, and poles. The equation's own error is then about 0.1 bp. */
const MESH = { cells: 90, reach: 12, poles: 6 };
/** Knots go this many deviations past the outer strikes, and so the skew goes on that far before it flattens. */
const MARGIN = 0.5;
const KNOTS = { spare: 10, least: 9, most: 28 };
/** In log volatility. */
const STEPS: Steps = { longest: 1, short: 0.2, trusted: 1e-4, last: 1e-6 };
/** The first guess at a forward variance is at least this share of the implied variance. */
const LEAST_FORWARD = 0.25;

/** Times the surface's median. A short expiry's smile is sharp between wide strikes, and that is not noise. */
const MOST_NOISE = 3;

function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Knots that span the strikes of an expiry and of those before it, holding the local volatility of the slice before. */
function knotsFor(expiries: readonly Quoted[], deviation: number, before?: Spline): Knots {
  const strikes = expiries.flatMap(({ logMoneyness, logForward }) => logMoneyness.map((x) => x + logForward));
  const [low, high] = [strikes.reduce((a, b) => Math.min(a, b)), strikes.reduce((a, b) => Math.max(a, b))];
  const quotes = Math.max(...expiries.map(({ vols }) => vols.length));
  const length = Math.max(KNOTS.least, Math.min(KNOTS.most, quotes + KNOTS.spare));
  const from = low - expiries[expiries.length - 1].logForward - MARGIN * deviation;
  const spacing = (high - low + 2 * MARGIN * deviation) / (length - 1);
  const logVols = Float64Array.from({ length }, (_, k) => (before ? logVolAt(before, from + k * spacing) : 0));
  return { from, spacing, logVols };
}

/**
 * The slice before at a new level, but no lower in a wing than twice the quotes' own skew. From below, a far quote's
 * price would be lost in rounding, and give no slope to follow.
 */
function firstGuess(
  shape: Knots,
  level: number,
  { logMoneyness, vols }: Omit<Targets, "slips">,
  vol: number,
): Float64Array {
  return shape.logVols.map((value, k) => {
    const quote = quoteAt(logMoneyness, vols, shape.from + k * shape.spacing);
    return Math.max(value + level, level + logVolAt(shape, 0) + 2 * Math.log(quote / vol));
  });
}

/** Past the last expiry each price has its mean local variance so far. With no skew, the last implied volatility holds. */
function extrapolated(slices: readonly Slice[], times: readonly number[], lastVol: number): Slice {
  const { from, spacing, logVols } = slices[slices.length - 1];
  const variance = (x: number) =>
    slices.reduce((total, slice, k) => total + Math.exp(2 * logVolAt(slice, x)) * (times[k] - (times[k - 1] ?? 0)), 0);
  // A spike that arbitrage raised in one expiry must not go on for ever.
  const most = Math.log(lastVol) + WALL.at;
  const logMean = (x: number) => Math.log(variance(x) / times[times.length - 1]) / 2;
  return { from, spacing, logVols: logVols.map((_, k) => Math.min(most, logMean(from + k * spacing))) };
}

/** Quotes with no skew are a volatility curve. If its variance grows, its forward volatilities are the exact fit. */
function forwardVols(expiries: readonly Quoted[]): number[] | undefined {
  if (expiries.some(({ vols }) => vols.some((vol) => vol !== vols[0]))) return undefined;
  const [times, values] = [expiries.map(({ time }) => time), expiries.map(({ vols }) => vols[0])];
  const forwards = times.map((time, k) => meanOver({ times, values }, times[k - 1] ?? 0, time, 2));
  return forwards.every((vol, k) => Math.log(values[k] / vol) < WALL.at) ? forwards : undefined;
}

export function fitLocalVolatility(expiries: readonly Quoted[], near?: Near): Fit {
  const times = expiries.map(({ time }) => time);
  const slips = near?.fit.slips ?? expiries.map(({ logMoneyness, vols, time }) => findSlips(logMoneyness, vols, time));
  const targets = expiries.map((expiry, k) => ({ ...expiry, slips: slips[k] }));
  const vols = targets.map((expiry) => median(withoutSlips(expiry).vols));
  const noises = targets.map((expiry) => raggedness(withoutSlips(expiry)));
  const deviations = vols.map((vol, k) => vol * Math.sqrt(times[k]));
  const [least, largest] = near?.fit.deviations ?? [Math.min(...deviations), Math.max(...deviations)];
  const mesh = new StrikeMesh(least, MESH.reach * largest, MESH.cells);
  const step = new DupireStep(mesh, MESH.poles);
  const [slices, atTheMoney, misses]: [Slice[], number[], (readonly number[])[]] = [[], [], []];
  const exact = forwardVols(expiries);
  let values = mesh.start();
  targets.forEach((expiry, k) => {
    const span = times[k] - (times[k - 1] ?? 0);
    if (near && (k < near.from || k >= near.to)) {
      const slice = near.fit.slices[k];
      if (k < near.from) values = step.advance(values, mesh.nodes.map((x) => logVolAt(slice, x)), span); // prettier-ignore
      slices.push(slice);
      atTheMoney.push(near.fit.atTheMoney[k]);
      misses.push(near.fit.misses[k]);
      return;
    }
    const shape = knotsFor(expiries.slice(0, k + 1), deviations[k], slices[k - 1]);
    if (exact) {
      slices.push({ ...shape, logVols: Array.from(shape.logVols, () => Math.log(exact[k])), until: times[k] });
      atTheMoney.push(vols[k]);
      misses.push(expiry.vols.map(() => 0));
      return;
    }
    const misfit = new Misfit(
      step,
      expiry,
      values,
      span,
      shape,
      vols[k],
      Math.min(noises[k], MOST_NOISE * median(noises)),
    );
    const forwardVariance = (deviations[k] ** 2 - (deviations[k - 1] ?? 0) ** 2) / span;
    const level = Math.log(Math.max(forwardVariance, LEAST_FORWARD * vols[k] ** 2)) / 2 - logVolAt(shape, 0);
    const start = near
      ? Float64Array.from(near.fit.slices[k].logVols)
      : firstGuess(shape, level, withoutSlips(expiry), vols[k]);
    const logVols = minimise((point) => misfit.evaluate(point), start, STEPS);
    misfit.evaluate(logVols);
    values = misfit.values;
    slices.push({ ...shape, logVols: [...logVols], until: times[k] });
    atTheMoney.push(impliedDeviation(0, values[mesh.centre]) / Math.sqrt(times[k]));
    misses.push([...misfit.misses]);
  });
  slices.push(extrapolated(slices, times, atTheMoney[times.length - 1]));
  return { slices, atTheMoney, misses, slips, deviations: [least, largest] };
}
