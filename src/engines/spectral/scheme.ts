// Ever wider boxes with ever more harmonics. Each level aims at a tenth of the error of the one before.
import { integral } from "../../market/curve.js";
import { discountFactor, forward } from "../../market/market.js";
import { attached } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import type { Estimate, GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { barrierOf, eventsOf } from "../../products/product.js";
import { type Chain, chainOf } from "./chain.js";
import { costOf } from "./cost.js";
import { type Fineness, layoutOf, reachOf } from "./layout.js";
import { sizeOf, slotsOf } from "./series.js";
import type { SpectralJob, SpectralProblem } from "./solve.js";

/** The level that is expected to reach 1e-4 of notional. */
export const USUAL_LEVEL = 3;

/** At the first level, the error allowed to the boxes, as a share of notional, and the damping over one move. */
const FIRST = { escape: 9e-3, damping: 1 };
/** No level drops a harmonic of which a move leaves more than this. */
const MOST_DAMPING = 0.5;
/** Of that bound, the share that counts. The boxes have cost at most a quarter of it, since only one side is likely to matter. */
const ESCAPED = 0.5;
/** A call's grid: by the number of assets, its oversampling at the first level and the growth of that with each. */
const OVERSAMPLING = { first: [3, 2, 1.25], growth: [1.5, 1.4, 1.22] };
/** The shares of the last two changes in the price that the error is at least. Two, since one can vanish by chance. */
const SHARES = { plain: [0.35, 0.03], callable: [0.6, 0.06] };
/**
 * Where a level runs beside the boundary of an issuer's call, the error is of second order in the grid's spacing, and can
 * stand still from one level to the next. It is taken as this share of the range, by the number of assets, times the square
 * of the spacing in deviations of a move. On one asset every level runs beside it; on more, only in places.
 */
const BESIDE_A_LEVEL = [2e-4, 1e-4, 5e-5];
const ROUNDING = 2e-14;

/** How far apart two paths' values can be, and the deviation of the payoff's logarithm if that is only their scale. */
function spreadOf({ product, market }: ResolvedTrade, { marker }: Chain): { range: number; growth: number } {
  const { payoff, maturity } = product;
  const discount = Math.max(1, discountFactor(market, maturity));
  if (payoff.kind === "note") {
    const coupons = eventsOf(product, "observation").map(({ coupon }) => coupon);
    const extras = [payoff.maturityCoupon, product.state?.unpaidCoupons ?? 0, ...coupons];
    return { range: discount * payoff.principal * (1 + sum(extras.map(Math.abs))), growth: 0 };
  }
  const rebate = barrierOf(product)?.rebate ?? 0;
  if (payoff.kind === "digital") return { range: discount * Math.max(payoff.payout, rebate), growth: 0 };
  const fixed = Math.max(rebate, Math.abs(payoff.strike));
  if (payoff.direction * marker.factor < 0) return { range: discount * fixed, growth: 0 };
  const deviations = market.vols.map((curve) => Math.sqrt(integral(curve, maturity, 2)));
  const medians = deviations.map((deviation, i) => {
    const median = marker.weights[i] * forward(market, i, maturity) * Math.exp(-(deviation ** 2) / 2);
    return Math.abs(marker.factor) * median ** marker.power;
  });
  return { range: discount * Math.max(fixed, ...medians), growth: Math.abs(marker.power) * Math.max(...deviations) };
}

/** By level. Routing has already asked for the first few. */
const jobsOf = attached<ResolvedTrade, SpectralJob[]>(() => []);

export class SpectralScheme implements Scheme {
  readonly problem: SpectralProblem;
  readonly floor: number;
  readonly chain: Chain;
  private readonly spread: { range: number; growth: number };
  private readonly jobs: SpectralJob[];
  private readonly prices: number[] = [];
  private planned = 0;

  constructor(private readonly trade: ResolvedTrade) {
    this.problem = { kernel: "spectral", trades: [trade] };
    this.chain = chainOf(trade);
    this.jobs = jobsOf(trade);
    this.spread = spreadOf(trade, this.chain);
    this.floor = ROUNDING * notional(trade) * this.chain.stages.length;
  }

  /** The levels absorbed so far. */
  get level(): number {
    return this.prices.length;
  }

  private finenessOf(level: number): Fineness {
    const { range, growth } = this.spread;
    const share = 10 ** (1 - level) / Math.max(1, range / notional(this.trade));
    const { start } = this.chain;
    return {
      escape: FIRST.escape * share,
      damping: Math.min(MOST_DAMPING, FIRST.damping * share),
      oversampling: OVERSAMPLING.first[start.length - 1] * OVERSAMPLING.growth[start.length - 1] ** (level - 1),
      growth,
    };
  }

  /** What the boxes may cost, and rounding in the largest value within them. */
  private boundsOf(level: number): { escape: number; rounding: number } {
    const [{ range, growth }, fineness] = [this.spread, this.finenessOf(level)];
    const rounding = ROUNDING * range * Math.exp(growth * reachOf(this.chain, fineness));
    return { escape: range * fineness.escape, rounding };
  }

  /** The one job of a level, unless it does not fit in memory, or rounding would undo it. */
  jobOf(level: number): SpectralJob | undefined {
    const { escape, rounding } = this.boundsOf(level);
    if (rounding > escape) return undefined;
    if (!this.jobs[level]) {
      const layout = layoutOf(this.chain, this.finenessOf(level));
      this.jobs[level] = { layout, trade: 0, cost: costOf(this.chain, layout) };
    }
    return this.jobs[level].cost < Infinity ? this.jobs[level] : undefined;
  }

  /** The largest box of a level. */
  private axesOf(level: number) {
    return this.jobs[level].layout.map(({ box }) => box).reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  }

  plan(): LevelPlan | undefined {
    const job = this.jobOf(this.planned + 1);
    if (!job) return undefined;
    const points = sizeOf(this.axesOf(++this.planned));
    return { jobs: [job], points, log10FullPoints: Math.log10(points) };
  }

  absorb([[price]]: readonly (readonly number[])[]): Estimate {
    const { prices, spread, chain } = this;
    const level = prices.push(price);
    const { escape, rounding } = this.boundsOf(level);
    const isCallable = chain.stages.some(({ callPrice }) => callPrice);
    const shares = SHARES[isCallable ? "callable" : "plain"];
    const { oversampling, damping } = this.finenessOf(level);
    const spacing = Math.PI / (oversampling * Math.sqrt(-2 * Math.log(damping)));
    const call = isCallable ? BESIDE_A_LEVEL[chain.start.length - 1] * spread.range * spacing ** 2 : 0;
    // Before there are two changes, a tenth of the range stands in for the one that is missing.
    const change = (k: number) => (k > 1 ? Math.abs(prices[k - 1] - prices[k - 2]) : spread.range / 10);
    const series = Math.max(...shares.map((share, back) => share * change(level - back)));
    return {
      price,
      error: ESCAPED * escape + rounding + call + series,
      estimator: isCallable ? "call" : ESCAPED * escape > series ? "box" : "changes",
    };
  }

  grids(): GridReport[] {
    return this.prices.map((price, k) => ({
      nodes: this.axesOf(k + 1).map(slotsOf),
      level: k + 1,
      contribution: price - (this.prices[k - 1] ?? 0),
    }));
  }
}
