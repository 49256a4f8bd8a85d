// The levels of the exercise boundary's integral equation, and their errors.
import type { Estimate, GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import type { OneAsset } from "../../models/one-asset.js";
import { vanillaRounding } from "../closed-form/european.js";
import { NODES } from "./collocation.js";
import { type BoundaryJob, type BoundaryProblem, putOf, type ScaledPut } from "./solve.js";

/** An estimate takes three orders, so the first level has this one. */
const FIRST_ORDER = 2;
/** The weights of the last change from order to order, and of the one before. `npm run check:errors` measures them. */
const WEIGHTS = { last: 1.2, before: 0.5 };
/** Where the yield is near the rate or above it, the boundary changes its law near expiry, and orders converge less evenly. */
const HIGH_YIELD = { shareOfRate: 0.8, safety: 2 };
/** The boundary may be this many times its last move from where the last order puts it. */
const BOUNDARY_SAFETY = 2;

export function jobOf(order: number, wantsGreeks: boolean, coarser?: readonly number[]): BoundaryJob {
  const nodes = NODES[order];
  return { order, wantsGreeks, coarser, cost: (wantsGreeks ? 2 : 1) * nodes * nodes * (300 + 15 * nodes) };
}

export class BoundaryScheme implements Scheme {
  readonly problem: BoundaryProblem;
  readonly floor: number;
  /** The last that was absorbed. */
  order = FIRST_ORDER - 1;
  private planned = FIRST_ORDER - 1;
  private isAdaptive = false;
  private readonly put: ScaledPut;
  /** A price and a distance for each order so far. */
  private readonly values: number[] = [];
  /** g of the last order, if it settled and the levels are planned one by one. */
  private boundary?: readonly number[];

  constructor(option: OneAsset) {
    this.problem = { kernel: "boundary", option };
    this.put = putOf(option);
    this.floor = vanillaRounding(option, this.put.size);
  }

  plan(isAdaptive: boolean): LevelPlan | undefined {
    this.isAdaptive = isAdaptive;
    if (this.planned === NODES.length - 1) return undefined;
    const points = NODES[++this.planned];
    return { jobs: [jobOf(this.planned, false, this.boundary)], points, log10FullPoints: Math.log10(points) };
  }

  absorb([found]: readonly (readonly number[])[]): Estimate {
    const { values } = this;
    const at = 2 * ++this.order;
    const start = this.boundary ? at : 0;
    for (let place = start; place < at + 2; place++) values[place] = found[place - start];
    const g = found.slice(at + 2 - start);
    this.boundary = this.isAdaptive && g.length > 0 ? g : undefined;
    const { r, q, vol, size } = this.put;
    const [price, distance] = [values[at], values[at + 1]];
    const safety = q > HIGH_YIELD.shareOfRate * r ? HIGH_YIELD.safety : 1;
    const changeOf = (place: number) =>
      safety *
      Math.max(
        WEIGHTS.last * Math.abs(values[place] - values[place - 2]),
        WEIGHTS.before * Math.abs(values[place - 2] - values[place - 4]),
      );
    // Orders that all exercise today agree, though the spot may be just outside the true boundary. From there the price
    // leaves the exercise value with the curvature 2 (r − q B) / σ².
    const outside = Math.max(0, distance + BOUNDARY_SAFETY * changeOf(at + 1)) - Math.max(0, distance);
    const error = changeOf(at) + (distance < outside ? size * (r + Math.max(0, -q)) * (outside / vol) ** 2 : 0);
    if (!Number.isNaN(outside)) return { price, error };
    // With an order that failed, all that is known is the most that interest and dividends could add.
    return { price, error: size * (r + Math.max(0, -q)) * Math.exp(Math.max(0, -q)) };
  }

  grids(): GridReport[] {
    const prices = this.values.filter((_, place) => place % 2 === 0).slice(FIRST_ORDER);
    return prices.map((price, k) => ({
      nodes: [NODES[FIRST_ORDER + k]],
      level: k + 1,
      contribution: price - (prices[k - 1] ?? 0),
    }));
  }
}
