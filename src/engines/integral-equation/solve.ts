// The kernel: an American on one asset in a constant market, from the boundary of a put. A call is the put with the spot
// and the strike exchanged, and the rate and the yield too (McDonald and Schroder 1998).
import type { Job, Problem } from "../../methods/computation.js";
import { type Derivatives, type OneAsset, settled } from "../../models/one-asset.js";
import { europeanDerivatives, vanilla } from "../closed-form/european.js";
import { boundaryOf, improve, type UnitPut } from "./boundary.js";
import { distanceOf, premiumOf } from "./premium.js";

export interface BoundaryProblem extends Problem {
  readonly kernel: "boundary";
  readonly option: OneAsset;
}

/** Every order up to this is solved, each from the one before. */
export interface BoundaryJob extends Job {
  readonly order: number;
  /** g of the order before, which then need not be solved again. */
  readonly coarser?: readonly number[];
  /** If so its values are the last order's `Derivatives`. If not, a price and a distance for each order, then the last g. */
  readonly wantsGreeks?: boolean;
}

export interface ScaledPut extends UnitPut {
  readonly logSpot: number;
  /** What its strike of 1 stands for. */
  readonly size: number;
}

export function putOf({ amount, direction, strike, spot, rate, dividend, vol, maturity }: OneAsset): ScaledPut {
  const isPut = direction < 0;
  return {
    r: (isPut ? rate : dividend) * maturity,
    q: (isPut ? dividend : rate) * maturity,
    vol: vol * Math.sqrt(maturity),
    logSpot: -direction * Math.log(spot / strike),
    size: amount * (isPut ? strike : spot),
  };
}

const exerciseValue = ({ amount, direction, strike, spot }: OneAsset) => amount * direction * (spot - strike);

function pricesOf(option: OneAsset, { order: last, coarser }: BoundaryJob): number[] {
  const put = putOf(option);
  const [held, exercised] = [vanilla(option).price, exerciseValue(option)];
  const values: number[] = [];
  let g = coarser;
  for (let order = g ? last : 0; order <= last; order++) {
    // An order at which Newton's method fails has no boundary, and the next starts afresh.
    g = boundaryOf(put, order, g);
    const distance = g ? distanceOf(put, put.logSpot, order, g) : NaN;
    const price = g && distance > 0 ? held + put.size * premiumOf(put, put.logSpot, order, g).price : exercised;
    values.push(Math.max(held, price), distance);
  }
  for (const value of g ?? []) values.push(value);
  return values;
}

/** Of a term's own scale. The premium has all its digits, so a one-sided difference keeps about six. */
const STEP = 1e-6;

/** The last order up to one at which Newton's method settles. */
function finestBoundary(put: UnitPut, last: number): { order: number; g: number[] } {
  let finest: { order: number; g: number[] } | undefined;
  for (let order = 0, g; order <= last; order++) {
    g = boundaryOf(put, order, g);
    if (g) finest = { order, g };
  }
  if (!finest) throw new Error("The exercise boundary did not settle at any order.");
  return finest;
}

function derivativesOf(option: OneAsset, wanted: number): Derivatives {
  const { amount, direction, spot, maturity } = option;
  const put = putOf(option);
  const { r, q, vol, logSpot, size } = put;
  const european = europeanDerivatives(option, vanilla(option));
  const { order, g } = finestBoundary(put, wanted);
  improve(put, order, g);
  if (distanceOf(put, logSpot, order, g) <= 0) return settled(exerciseValue(option), amount * direction * spot);
  // Each term's boundary is one step of Newton's method away. Raising r and lowering q keeps X on its side of q = r.
  const premiumAt = (moved: UnitPut, wantsSlopes = false) => {
    const own = [...g];
    improve(moved, order, own);
    return premiumOf(moved, logSpot, order, own, wantsSlopes);
  };
  const { price, first, second } = premiumAt(put, true);
  const by = (name: keyof UnitPut, step: number) =>
    (size * (premiumAt({ ...put, [name]: put[name] + step }).price - price)) / step;
  const byR = maturity * by("r", STEP * Math.max(r, -q));
  const byQ = maturity * by("q", -STEP * Math.max(r, Math.abs(q)));
  return {
    price: european.price + size * price,
    first: european.first + size * (direction < 0 ? first : price - first),
    second: european.second + size * second,
    byVol: european.byVol + Math.sqrt(maturity) * by("vol", STEP * vol),
    byRate: european.byRate + (direction < 0 ? byR : byQ),
    byDividend: european.byDividend + (direction < 0 ? byQ : byR),
  };
}

export function readDerivatives(values: readonly number[]): Derivatives {
  const [price, first, second, byVol, byRate, byDividend, isExercised] = values;
  return isExercised ? settled(price, first) : { price, first, second, byVol, byRate, byDividend };
}

export function solveBoundaries({ option }: BoundaryProblem, jobs: readonly BoundaryJob[]): number[][] {
  return jobs.map((job) => {
    if (!job.wantsGreeks) return pricesOf(option, job);
    const { price, first, second, byVol, byRate, byDividend, theta } = derivativesOf(option, job.order);
    return [price, first, second, byVol, byRate, byDividend, Number(theta === 0)];
  });
}
