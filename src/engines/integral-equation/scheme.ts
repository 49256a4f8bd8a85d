// The levels of the exercise boundary's integral equation, and their errors.
import type { Estimate, GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import type { OneAsset } from "../../models/one-asset.js";
import { vanillaRounding } from "../closed-form/european.js";
import { NODES } from "./collocation.js";
import {
  type BoundaryJob,
  type BoundaryProblem,
  putOf,
  readOrders,
  type ScaledPut,
  type SolvedOrder,
} from "./solve.js";

/** An estimate takes three orders, so the first level has this one. */
const FIRST_ORDER = 2;
/**
 * The weights of the last change of the price, of the one before, of the boundary's move, and of the move of today's
 * boundary. The price's changes are now and then small by chance, and the boundary's then show the error. The first
 * level gains more on the order before than later ones do. They are fitted to seeded trades.
 */
const WEIGHTS = {
  first: { last: 0.3, before: 0.08, move: 0.35, today: 0.4 },
  later: { last: 1, before: 0.1, move: 0.4, today: 0.3 },
};
/**
 * Where the yield is just above the rate, the boundary goes on moving long after the price has settled. From this order on,
 * the price's last three changes with these weights are enough.
 */
const SETTLED = { order: 5, last: 3, before: 0.5, first: 0.05 };
/** The boundary may be this many times its last two moves from where the last order puts it. */
const BOUNDARY_SAFETY = { last: 4, before: 2 };

export class BoundaryScheme implements Scheme {
  readonly problem: BoundaryProblem;
  readonly floor: number;
  private planned = FIRST_ORDER - 1;
  private readonly put: ScaledPut;
  /** Each so far. */
  private readonly orders: SolvedOrder[] = [];

  constructor(option: OneAsset) {
    this.problem = { kernel: "boundary", option };
    this.put = putOf(option);
    this.floor = vanillaRounding(option, this.put.size);
  }

  /** The last that was absorbed. */
  get order(): number {
    return this.orders.length - 1;
  }

  /** It starts from the finest order so far that is not past its own, if that one settled. */
  jobOf(order: number, wantsGreeks: boolean): BoundaryJob {
    const nodes = NODES[order];
    const from = this.orders[Math.min(order, this.order)] as SolvedOrder | undefined;
    const known = from && !Number.isNaN(from.distance) ? { order: from.order, g: from.g } : undefined;
    return { order, wantsGreeks, known, cost: (wantsGreeks ? 2 : 1) * nodes * nodes * (300 + 15 * nodes) };
  }

  plan(): LevelPlan | undefined {
    if (this.planned === NODES.length - 1) return undefined;
    const points = NODES[++this.planned];
    return { jobs: [this.jobOf(this.planned, false)], points, log10FullPoints: Math.log10(points) };
  }

  absorb(values: readonly (readonly number[])[]): Estimate {
    const { orders, put } = this;
    for (const solved of readOrders(values[0])) orders[solved.order] = solved;
    const { r, q, vol, size } = put;
    const { order, price, premium, distance, move } = orders[this.order];
    const coarse = orders[order - 1];
    const coarsest = orders[order - 2];
    const weights = order === FIRST_ORDER ? WEIGHTS.first : WEIGHTS.later;
    const shift = Math.abs(distance - coarse.distance);
    const last = Math.abs(price - coarse.price);
    const before = Math.abs(coarse.price - coarsest.price);
    // The premium is at most about the carry times the deviation, and a move of the boundary changes it by a share
    // of something between the two.
    const felt = Math.sqrt(premium * Math.max(r, Math.abs(q)) * vol);
    const ofBoundary = size * (weights.move * move * felt + (weights.today * shift * premium) / vol);
    let error = weights.last * last + weights.before * before + ofBoundary;
    if (order >= SETTLED.order) {
      const first = Math.abs(coarsest.price - orders[order - 3].price);
      error = Math.min(error, SETTLED.last * last + SETTLED.before * before + SETTLED.first * first);
    }
    // Orders that all exercise today agree, though the spot may be just outside the true boundary. From there the price
    // leaves the exercise value with the curvature 2 (r − q B) / σ².
    const doubt = Math.max(
      BOUNDARY_SAFETY.last * shift,
      BOUNDARY_SAFETY.before * Math.abs(coarse.distance - coarsest.distance),
    );
    const outside = Math.max(0, distance + doubt) - Math.max(0, distance);
    const gain = size * (r + Math.max(0, -q));
    if (!Number.isNaN(outside)) return { price, error: error + (distance < outside ? gain * (outside / vol) ** 2 : 0) };
    // With an order that failed, all that is known is the most that interest and dividends could add.
    return { price, error: gain * Math.exp(Math.max(0, -q)) };
  }

  grids(): GridReport[] {
    return this.orders.slice(FIRST_ORDER).map(({ order, price }, k) => ({
      nodes: [NODES[order]],
      level: k + 1,
      contribution: price - (k > 0 ? this.orders[order - 1].price : 0),
    }));
  }
}
