// For which z a path meets a barrier. With ζ = z for a barrier below and −z for one above, those are the ζ up to an edge,
// which only grows as time passes.
//
// Between nodes a Brownian bridge of variance V, whose ends are a and b short of a level, reaches it with the chance
// exp(−2ab/V) (Beaglehole, Dybvig and Zhou 1997). A uniform U decides: it does if ab ≤ −V log(U)/2. Unlike a product of
// chances, that keeps the event a half-line. Where any one asset can meet the barrier, each has its own bridge, and the
// uniforms have the assets' correlation. Otherwise the underlying is taken for one bridge.
import { discountFactor } from "../../market/market.js";
import { exp } from "../../math/exp.js";
import { cdf } from "../../math/normal.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { type Barrier, eventsOf } from "../../products/product.js";
import { firstPassage } from "./first-passage.js";
import { nodeAt } from "./mesh.js";
import { crossing, REACH, type Rising } from "./rising.js";
import { nudged, type UnderlyingPath } from "./underlying.js";

/** A bridge with ab above this many variances reaches the level less than once in 1e13 times. */
const OUT_OF_REACH = 15;
/** Local variance on the way to a level is taken to be at most this many times that within the step. */
const MOST_RISE = 4;

/** The underlying's lowest or highest value within a step. */
class Extreme implements Rising {
  step = 0;
  slope = 0;
  private readonly loadings: Float64Array;
  /** The correlation times the loadings. */
  private readonly shared: Float64Array;
  private readonly correlation: Float64Array;

  /** @param isLog whether the bridge is the logarithm's, which needs an underlying above 0 */
  constructor(
    private readonly watched: UnderlyingPath,
    private readonly side: number,
    private readonly level: number,
    private readonly isLog: boolean,
    { market }: ResolvedTrade,
  ) {
    this.loadings = new Float64Array(watched.assets);
    this.shared = new Float64Array(watched.assets);
    this.correlation = Float64Array.from(market.correlation.flat());
  }

  private variance(): number {
    const { loadings, correlation, shared } = this;
    let variance = 0;
    for (let i = 0, at = 0; i < loadings.length; i++) {
      let total = 0;
      for (let j = 0; j < loadings.length; j++) total += correlation[at++] * loadings[j];
      variance += loadings[i] * (shared[i] = total);
    }
    return variance;
  }

  at(z: number): number {
    const { watched, loadings, side, isLog } = this;
    const { assets: d, exposures, path } = watched;
    const first = this.step * d;
    watched.row = this.step * watched.stride;
    const start = watched.at(z);
    const perStart = isLog ? 1 / start : 1;
    const startSlope = watched.slope * perStart;
    for (let i = 0; i < d; i++) loadings[i] = exposures[i] * perStart;
    watched.row++;
    const end = watched.at(z);
    const perEnd = isLog ? 1 / end : 1;
    const endSlope = watched.slope * perEnd;
    this.slope = 0;
    if (isLog && !(start > 0 && end > 0)) return 0;
    for (let i = 0; i < d; i++) loadings[i] = 0.5 * (loadings[i] + exposures[i] * perEnd) * path.deviations[first + i];
    let variance = this.variance(), normal = 0; // prettier-ignore
    if (path.deviationTowards && variance > 0) {
      const short = isLog ? Math.log(this.level / start) : this.level - start;
      const shortAtEnd = isLog ? Math.log(this.level / end) : this.level - end;
      if (short * shortAtEnd < MOST_RISE * OUT_OF_REACH * variance) {
        // On the way to the level, each asset moves by its regression on the underlying.
        for (let i = 0; i < d; i++) {
          const deviation = path.deviations[first + i], beta = (deviation * this.shared[i]) / variance; // prettier-ignore
          loadings[i] *= path.deviationTowards(this.step, i, z, beta * short, beta * shortAtEnd) / deviation;
        }
        variance = this.variance();
      }
    }
    for (let i = 0; i < d; i++) normal += loadings[i] * path.motions.extremes[first + i];
    const rise = isLog ? Math.log(end / start) : end - start;
    const stray = variance > 0 ? -2 * variance * Math.log(cdf((-side * normal) / Math.sqrt(variance))) : 0;
    const width = Math.sqrt(rise * rise + stray);
    const move = 0.5 * (rise + side * width);
    const value = isLog ? start * exp(move) : start + move;
    const share = 0.5 * (1 + (width && (side * rise) / width));
    this.slope = (startSlope + share * (endSlope - startSlope)) * (isLog ? value : 1);
    return value;
  }
}

export class BarrierWatch {
  /** After `watch`: the barrier is met for ζ up to this. */
  edge = 0;
  /** After `watch`: the value today of 1 paid at the hit, if the barrier is a knock-out with a rebate. */
  atHit = 0;

  private readonly level: number;
  private readonly log: number;
  private readonly side: number;
  /** The rows to look at, and the discount factor of a hit at each. */
  private readonly rows: number[];
  /** In which to look at them. A rebate at the hit needs that of time. */
  private readonly order: Int32Array;
  private readonly rowsInOrder: Int32Array;
  private readonly discounts?: { readonly atRow: number[]; readonly inStep: number[] };
  private readonly knownAtHit: number = 0;
  private readonly isContinuous: boolean;
  private readonly extreme?: Extreme;
  /** Of all the rows at once, where that is quicker than searching only beyond the edge so far. */
  private readonly thresholds?: () => Float64Array;

  constructor(
    barrier: Barrier,
    private readonly watched: UnderlyingPath,
    trade: ResolvedTrade,
  ) {
    const { product, market } = trade;
    const { times, motions } = watched.path;
    const { side, isContinuous } = barrier;
    ({ level: this.level, log: this.log } = nudged(barrier.level, -side));
    this.side = side;
    this.isContinuous = isContinuous;
    const nodes = isContinuous
      ? [...times.keys()]
      : eventsOf(product, barrier.kind).map(({ time }) => nodeAt(times, time));
    this.rows = nodes.map((node) => node * watched.stride);
    if (!isContinuous && watched.isRainbow) {
      this.thresholds = watched.thresholds(this.rows.map((row) => ({ row, level: this.level, log: this.log })));
    }
    const isPaidAtHit = barrier.kind === "knockOut" && !!barrier.rebate;
    // A mesh has a single step only where `isExactOnDates` has found the formula to apply.
    if (isPaidAtHit && isContinuous && times.length === 2 && motions.span === 1)
      this.knownAtHit = firstPassage(trade, barrier);
    else if (isPaidAtHit) {
      const atRow = nodes.map((node) => discountFactor(market, times[node]));
      this.discounts = { atRow, inStep: atRow.slice(1).map((next, k) => Math.sqrt(next * atRow[k])) };
    }
    this.order = Int32Array.from(nodes.keys());
    // From the last row, and then ever closer together, the edge is soon near its end and few rows need a search.
    const spacing = (k: number) =>
      k === nodes.length - 1 ? nodes.length : (nodes.length - 1 - k) & (k + 1 - nodes.length);
    if (!this.discounts) this.order.sort((a, b) => spacing(b) - spacing(a) || b - a);
    this.rowsInOrder = this.order.map((k) => this.rows[k]);
    const isAnyAsset = watched.isRainbow && (watched.assets === 1 || (watched.kind === "worst") === side < 0);
    const isPositive = watched.kind !== "basket" || product.underlying.weights.every((weight) => weight >= 0);
    if (isContinuous && !isAnyAsset) this.extreme = new Extreme(watched, side, this.level, isPositive, trade);
  }

  watch(): void {
    const { rows, order, watched, side, level, log, discounts, extreme, isContinuous } = this;
    this.edge = -REACH;
    this.atHit = this.knownAtHit;
    if (this.thresholds) {
      const found = this.thresholds();
      for (let k = 0; k < found.length; k++)
        if (-side * found[k] > this.edge) this.widen(-side * found[k], discounts?.atRow[k]);
      return;
    }
    for (let n = 0; n < order.length && this.edge < REACH; n++) {
      if (!isContinuous) n = watched.nextPast(this.rowsInOrder, n, -side * this.edge, level, side);
      if (n === order.length) return;
      const k = order[n];
      if (isContinuous && k > 0) {
        if (extreme) extreme.step = k - 1;
        const z = -side * this.edge;
        let edge: number;
        if (!extreme) edge = this.edgeOfAssets(k - 1);
        else if (!watched.hasFactor) edge = extreme.at(0) < level === side < 0 ? Infinity : -Infinity;
        else edge = -side * crossing(extreme, level, z, side < 0 ? z : -REACH, side < 0 ? REACH : z);
        this.widen(edge, discounts?.inStep[k - 1]);
        if (watched.stride === 1) continue;
      }
      const z = -side * this.edge;
      const found = watched.threshold(rows[k], level, log, z, side < 0 ? z : -REACH, side < 0 ? REACH : z);
      this.widen(-side * found, discounts?.atRow[k]);
    }
  }

  private widen(edge: number, discount = 0): void {
    if (!(edge > this.edge)) return;
    if (discount) this.atHit += discount * (cdf(edge) - cdf(this.edge));
    this.edge = Math.min(REACH, edge);
  }

  /** Each asset's a and b are linear in ζ, so its edge is the larger root of a quadratic. */
  private edgeOfAssets(step: number): number {
    const { watched, side, level, log } = this;
    const { logs, lifts, assets: d, path } = watched;
    let { edge } = this;
    for (let i = 0, at = step * watched.stride * d; i < d && edge < REACH; i++, at++) {
      const a = side * (watched.logLevel(at, level, log) - logs[at]), aLift = lifts[at]; // prettier-ignore
      const b = side * (watched.logLevel(at + d, level, log) - logs[at + d]), bLift = lifts[at + d]; // prettier-ignore
      let variance = path.deviations[step * d + i] ** 2;
      const room = Math.max(0, a + aLift * edge) * (b + bLift * edge);
      if (room > OUT_OF_REACH * variance * (path.deviationTowards ? MOST_RISE : 1)) continue;
      if (path.deviationTowards) variance = path.deviationTowards(step, i, 0, side * a, side * b) ** 2;
      const stray = -0.5 * variance * Math.log(cdf(-side * path.motions.extremes[step * d + i]));
      if (room > stray) continue;
      const linear = a * bLift + b * aLift;
      const root = Math.sqrt((a * bLift - b * aLift) ** 2 + 4 * aLift * bLift * stray);
      if (linear > 0) edge = (2 * (stray - a * b)) / (linear + root);
      else edge = aLift * bLift > 0 ? (root - linear) / (2 * aLift * bLift) : Infinity;
    }
    return edge;
  }
}
