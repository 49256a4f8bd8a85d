// Fits local volatility to implied volatilities, one expiry after another. As in Andreasen and Huge (2011), the unknown
// is the local volatility itself, so the fit is free of arbitrage whatever the quotes hold. Unlike their one implicit
// step, Dupire's equation is solved in full, so it is the diffusion that returns the quotes.
//
// Every count below depends only on how many quotes there are, so the fit is a smooth function of the market.
import { impliedDeviation } from "../../math/black.js";
import { minimise, type Steps } from "../../math/quasi-newton.js";
import { DupireStep, StrikeMesh } from "./dupire.js";
import { Misfit, type Targets } from "./misfit.js";
import { logVolAt, type Slice, type Spline } from "./slice.js";

export interface Quoted extends Targets {
  readonly logForward: number;
}

export interface Fit {
  /** One for each expiry, and one for all time after. */
  readonly slices: readonly Slice[];
  /** For each expiry, the fit's implied volatility at the forward. */
  readonly atTheMoney: readonly number[];
  /** For each expiry and quote, the fit less the quote. It fades to 0 where both prices are negligible. */
  readonly misses: readonly (readonly number[])[];
}

/** Cells on each side, the reach in the largest deviation, and poles. They keep the equation's own error under 0.1 bp. */
const MESH = { cells: 80, reach: 12, poles: 6 };
/** Knots go this many deviations past the outer strikes, and so the skew goes on that far before it flattens. */
const MARGIN = 1;
const KNOTS = { spare: 5, least: 9, most: 28 };
/** In log volatility. */
const STEPS: Steps = { longest: 1, short: 0.2, trusted: 1e-4, last: 1e-6 };
/** The first guess at a forward variance is at least this share of the implied variance. */
const LEAST_FORWARD = 0.25;

/** A slip does not move it. */
function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Knots that span the strikes of an expiry and of those before it, holding the local volatility of the slice before. */
function knotsFor(expiries: readonly Quoted[], deviation: number, before?: Spline) {
  const strikes = expiries.flatMap(({ logMoneyness, logForward }) => logMoneyness.map((x) => x + logForward));
  const [low, high] = [strikes.reduce((a, b) => Math.min(a, b)), strikes.reduce((a, b) => Math.max(a, b))];
  const quotes = Math.max(...expiries.map(({ vols }) => vols.length));
  const length = Math.max(KNOTS.least, Math.min(KNOTS.most, quotes + KNOTS.spare));
  const from = low - expiries[expiries.length - 1].logForward - MARGIN * deviation;
  const spacing = (high - low + 2 * MARGIN * deviation) / (length - 1);
  const logVols = Float64Array.from({ length }, (_, k) => (before ? logVolAt(before, from + k * spacing) : 0));
  return { from, spacing, logVols };
}

/** Past the last expiry each price has its mean local variance so far. With no skew, the last implied volatility holds. */
function extrapolated(slices: readonly Slice[], times: readonly number[]): Slice {
  const { from, spacing, logVols } = slices[slices.length - 1];
  const variance = (x: number) =>
    slices.reduce((total, slice, k) => total + Math.exp(2 * logVolAt(slice, x)) * (times[k] - (times[k - 1] ?? 0)), 0);
  const logMean = (x: number) => Math.log(variance(x) / times[times.length - 1]) / 2;
  return { from, spacing, logVols: logVols.map((_, k) => logMean(from + k * spacing)) };
}

/** @param near the fit of a market that differs by a small shift, to start from */
export function fitLocalVolatility(expiries: readonly Quoted[], near?: Fit): Fit {
  const times = expiries.map(({ time }) => time);
  const vols = expiries.map((expiry) => median(expiry.vols));
  const deviations = vols.map((vol, k) => vol * Math.sqrt(times[k]));
  const mesh = new StrikeMesh(Math.min(...deviations), MESH.reach * Math.max(...deviations), MESH.cells);
  const step = new DupireStep(mesh, MESH.poles);
  const [slices, atTheMoney, misses]: [Slice[], number[], number[][]] = [[], [], []];
  let values = mesh.start();
  expiries.forEach((expiry, k) => {
    const span = times[k] - (times[k - 1] ?? 0);
    const shape = knotsFor(expiries.slice(0, k + 1), deviations[k], slices[k - 1]);
    const misfit = new Misfit(step, expiry, values, span, shape, vols[k]);
    const forwardVariance = (deviations[k] ** 2 - (deviations[k - 1] ?? 0) ** 2) / span;
    const level = Math.log(Math.max(forwardVariance, LEAST_FORWARD * vols[k] ** 2)) / 2 - logVolAt(shape, 0);
    const start = near ? Float64Array.from(near.slices[k].logVols) : shape.logVols.map((value) => value + level);
    const logVols = minimise((point) => misfit.evaluate(point), start, STEPS);
    misfit.evaluate(logVols);
    values = misfit.values;
    slices.push({ ...shape, logVols: [...logVols], until: times[k] });
    atTheMoney.push(impliedDeviation(0, values[mesh.centre]) / Math.sqrt(times[k]));
    misses.push([...misfit.misses]);
  });
  return { slices: [...slices, extrapolated(slices, times)], atTheMoney, misses };
}
