// The kernel: an American on one asset in a constant market, from the boundary of a put. A call is the put with the spot
// and the strike exchanged, and the rate and the yield too (McDonald and Schroder 1998).
import type { Job, Problem } from "../../methods/computation.js";
import { type Derivatives, type OneAsset, settled } from "../../models/one-asset.js";
import { europeanDerivatives, vanilla } from "../closed-form/european.js";
import { boundaryOf, improve, type UnitPut } from "./boundary.js";
import { NODES } from "./collocation.js";
import { distanceOf, premiumOf } from "./premium.js";

export interface BoundaryProblem extends Problem {
  readonly kernel: "boundary";
  readonly option: OneAsset;
}

/** Orders up to this are solved, each from the one before. */
export interface BoundaryJob extends Job {
  readonly order: number;
  /** An order that need not be solved again, nor those before it. */
  readonly known?: Settled;
  /** If so its values are the last order's `Derivatives`. If not, they are those of `readOrders`. */
  readonly wantsGreeks?: boolean;
}

export interface Settled {
  readonly order: number;
  readonly g: readonly number[];
}

/** Where Newton's method failed, the distance, the move and g are NaN. */
export interface SolvedOrder extends Settled {
  readonly price: number;
  /** Over the European, for a strike of 1. */
  readonly premium: number;
  readonly distance: number;
  /** See `Boundary`. */
  readonly move: number;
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

function pricesOf(option: OneAsset, { order: last, known }: BoundaryJob): number[] {
  const put = putOf(option);
  const held = vanilla(option).price;
  const values: number[] = [];
  let g = known?.g;
  for (let order = known ? known.order + 1 : 0; order <= last; order++) {
    // An order at which Newton's method fails has no boundary, and the next starts afresh.
    const boundary = boundaryOf(put, order, g);
    g = boundary?.g;
    const distance = g ? distanceOf(put, put.logSpot, order, g) : NaN;
    const premium = g && distance > 0 ? Math.max(0, premiumOf(put, put.logSpot, order, g).price) : 0;
    const price = distance > 0 ? held + put.size * premium : Math.max(held, exerciseValue(option));
    values.push(order, price, premium, distance, boundary?.move ?? NaN);
    for (let i = 0; i < NODES[order]; i++) values.push(g ? g[i] : NaN);
  }
  return values;
}

export function readOrders(values: readonly number[]): SolvedOrder[] {
  const orders: SolvedOrder[] = [];
  for (let at = 0; at < values.length;) {
    const order = values[at++] | 0;
    const g = values.slice(at + 4, at + 4 + NODES[order]);
    orders.push({
      order,
      price: values[at],
      premium: values[at + 1],
      distance: values[at + 2],
      move: values[at + 3],
      g,
    });
    at += 4 + g.length;
  }
  return orders;
}

/** Of a term's own scale. The premium has all its digits, so a one-sided difference keeps about six. */
const STEP = 1e-6;

/** The last order up to one at which Newton's method settles. */
function finestBoundary(put: UnitPut, { order: last, known }: BoundaryJob): Settled {
  let finest = known;
  for (let order = known ? known.order + 1 : 0, g = known?.g; order <= last; order++) {
    g = boundaryOf(put, order, g)?.g;
    if (g) finest = { order, g };
  }
  if (!finest) throw new Error("The exercise boundary did not settle at any order.");
  return finest;
}

function derivativesOf(option: OneAsset, job: BoundaryJob): Derivatives {
  const { amount, direction, spot, maturity } = option;
  const put = putOf(option);
  const { r, q, vol, logSpot, size } = put;
  const european = europeanDerivatives(option, vanilla(option));
  const { order, g: rough } = finestBoundary(put, job);
  const g = rough.slice();
  improve(put, order, g);
  if (distanceOf(put, logSpot, order, g) <= 0) return settled(exerciseValue(option), amount * direction * spot);
  // Each term's boundary is one step of Newton's method away. Raising r and lowering q keeps X on its side of q = r.
  const premiumAt = (moved: UnitPut, wantsSlopes = false) => {
    const own = g.slice();
    improve(moved, order, own);
    return premiumOf(moved, logSpot, order, own, wantsSlopes);
  };
  const { price, first, second } = premiumAt({ r, q, vol }, true);
  const by = (moved: UnitPut, step: number) => (size * (premiumAt(moved).price - price)) / step;
  const rStep = STEP * Math.max(r, -q);
  const qStep = -STEP * Math.max(r, Math.abs(q));
  const byR = maturity * by({ r: r + rStep, q, vol }, rStep);
  const byQ = maturity * by({ r, q: q + qStep, vol }, qStep);
  return {
    price: european.price + size * price,
    first: european.first + size * (direction < 0 ? first : price - first),
    second: european.second + size * second,
    byVol: european.byVol + Math.sqrt(maturity) * by({ r, q, vol: vol + STEP * vol }, STEP * vol),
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
    const { price, first, second, byVol, byRate, byDividend, theta } = derivativesOf(option, job);
    return [price, first, second, byVol, byRate, byDividend, Number(theta === 0)];
  });
}
