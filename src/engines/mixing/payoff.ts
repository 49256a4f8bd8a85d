// A European's value when asset i ends at its forward times exp(logs + lifts × z), integrated over the normal z.
import { discountFactor, forward } from "../../market/market.js";
import { exp } from "../../math/exp.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { LANES } from "../paths/loops.js";
import { crossing, REACH, type Rising } from "../paths/rising.js";
import { OfAssetsApart } from "./apart.js";
import { TAIL, toChances, toExponentials } from "./rows.js";
import { type Lines, Valuation } from "./valuation.js";

/** A root is near enough once Newton's step is this short, since the value is level in it. */
const LAST_STEP = 1e-4;

class OfBasket extends Valuation implements Rising {
  slope = 0.5;
  /** Blocks: each leg's mean over z, and room for a row more. */
  private readonly means: Float64Array;
  private readonly work: Float64Array;
  private readonly edges = new Float64Array(LANES);
  /** What `at` reads. */
  private lifts: Float64Array;
  private lane = 0;

  constructor(
    trade: ResolvedTrade,
    private readonly amounts: Float64Array,
    /** It is added to every value. */
    private readonly known: number,
  ) {
    super(trade);
    this.lifts = this.means = new Float64Array(amounts.length * LANES);
    this.work = new Float64Array((amounts.length + 1) * LANES);
  }

  at(z: number): number {
    const { means, lifts } = this;
    let value = 0, slope = 0; // prettier-ignore
    for (let at = this.lane; at < means.length; at += LANES) {
      const leg = means[at] * exp(lifts[at] * (z - 0.5 * lifts[at]));
      value += leg;
      slope += leg * lifts[at];
    }
    this.slope = slope;
    return value;
  }

  /** The logarithm of a basket with no short leg is all but a parabola in z. An edge is NaN if the basket does not rise. */
  private guess(): void {
    const { amounts, means, lifts, edges, work } = this;
    for (let lane = 0; lane < LANES; lane++) {
      let total = 0, first = 0, second = 0, isRising = true; // prettier-ignore
      for (let i = 0, at = lane; i < amounts.length; i++, at += LANES) {
        const moment = (means[at] *= amounts[i]) * lifts[at];
        total += means[at];
        first += moment;
        second += moment * lifts[at];
        if (moment < 0) isRising = false;
      }
      const lift = first / total, spread = second / total - lift * lift; // prettier-ignore
      const plain = Math.log(this.strike / total) / lift + 0.5 * lift, off = plain - lift; // prettier-ignore
      const guess = plain - (0.5 * spread * (off * off - 1)) / lift, z = Math.abs(guess) < REACH ? guess : 0; // prettier-ignore
      edges[lane] = isRising ? z : NaN;
      for (let at = lane; at < means.length; at += LANES) work[at] = lifts[at] * (z - 0.5 * lifts[at]);
    }
  }

  /** Takes one step of Newton's method from the guess, and more where that was long. */
  private solve(): void {
    const { means, lifts, edges, work, strike } = this;
    toExponentials(work, means.length);
    for (let lane = 0; lane < LANES; lane++) {
      let value = 0, slope = 0; // prettier-ignore
      for (let at = lane; at < means.length; at += LANES) {
        value += means[at] * work[at];
        slope += means[at] * work[at] * lifts[at];
      }
      const step = (strike - value) / slope;
      this.lane = lane;
      if (Math.abs(step) < LAST_STEP) edges[lane] += step;
      else if (!Number.isNaN(edges[lane])) edges[lane] = crossing(this, strike, edges[lane]);
    }
  }

  follow({ logs, lifts }: Lines, drawn: Float64Array): void {
    const { means, work, edges, direction, values } = this;
    const last = means.length;
    this.lifts = lifts;
    for (let at = 0; at < last; at++) means[at] = logs[at] + 0.5 * lifts[at] * lifts[at];
    toExponentials(means, last);
    this.guess();
    this.solve();
    for (let at = 0; at < last; at++) work[at] = direction * (lifts[at] - edges[at % LANES]);
    for (let lane = 0; lane < LANES; lane++) work[last + lane] = -direction * edges[lane];
    toChances(work, work.length);
    for (let lane = 0; lane < LANES; lane++) {
      let chance = work[last + lane], mass = 0; // prettier-ignore
      for (let at = lane; at < last; at += LANES) mass += means[at] * work[at];
      if (Number.isNaN(edges[lane])) {
        this.lane = lane;
        const value = this.at(drawn[lane]);
        chance = Number(direction * (value - this.strike) > 0);
        mass = chance * value;
      }
      values[lane] = this.known + this.perChance * chance + this.perMass * mass;
    }
  }
}

/** The log holdings are lines in z. It follows the lowest or the highest from one crossing to the next. */
class OfLines extends Valuation {
  private readonly level = Math.log(Math.max(0, this.strike));
  /** For each stretch of z on which one line pays: its lane, its ends and those less its lift, and its mean over all z. */
  private readonly lanes: Int32Array;
  private readonly ends: Float64Array;
  private readonly means: Float64Array;

  /** @param sign 1 for the lowest, and −1 for the highest */
  constructor(
    trade: ResolvedTrade,
    private readonly offsets: Float64Array,
    private readonly sign: number,
  ) {
    super(trade);
    const most = offsets.length * LANES;
    [this.lanes, this.ends, this.means] = [new Int32Array(most), new Float64Array(4 * most), new Float64Array(most)];
  }

  follow(lines: Lines): void {
    const { lanes, ends, means, values } = this;
    const count = this.findStretches(lines);
    toChances(ends, 4 * count);
    toExponentials(means, count);
    for (let lane = 0; lane < LANES; lane++) values[lane] = 0;
    for (let k = 0; k < count; k++) {
      const chance = ends[4 * k + 1] - ends[4 * k], mass = means[k] * (ends[4 * k + 3] - ends[4 * k + 2]); // prettier-ignore
      values[lanes[k]] += this.perChance * chance + this.perMass * mass;
    }
  }

  /** It returns how many there are. */
  private findStretches({ logs, lifts }: Lines): number {
    const { offsets, sign, level, direction, lanes, ends, means } = this;
    const d = offsets.length;
    let count = 0;
    for (let lane = 0; lane < LANES; lane++) {
      let height = 0, lift = 0, least = Infinity; // prettier-ignore
      for (let i = 0, at = lane; i < d; i++, at += LANES) {
        const start = sign * (offsets[i] + logs[at] - lifts[at] * TAIL);
        if (start >= least) continue;
        least = start;
        height = offsets[i] + logs[at];
        lift = lifts[at];
      }
      // A mass is centred on its line's lift, so the outer lines run on beyond the tails.
      for (let from = -Infinity; from < Infinity;) {
        let to = TAIL + Math.abs(lift), next = -1; // prettier-ignore
        for (let i = 0, at = lane; i < d; i++, at += LANES) {
          if (sign * (lifts[at] - lift) >= 0) continue;
          const meeting = (offsets[i] + logs[at] - height) / (lift - lifts[at]);
          if (meeting >= to) continue;
          to = meeting;
          next = i;
        }
        to = next < 0 ? Infinity : Math.max(from, to);
        const edge = lift === 0 ? (direction * (height - level) > 0 ? -Infinity : Infinity) : (level - height) / lift;
        const isAbove = direction * lift >= 0;
        const low = isAbove && edge > from ? edge : from, high = !isAbove && edge < to ? edge : to; // prettier-ignore
        if (low < high) {
          ends[4 * count] = low;
          ends[4 * count + 1] = high;
          ends[4 * count + 2] = low - lift;
          ends[4 * count + 3] = high - lift;
          means[count] = height + 0.5 * lift * lift;
          lanes[count++] = lane;
        }
        from = to;
        if (next < 0) break;
        height = offsets[next] + logs[next * LANES + lane];
        lift = lifts[next * LANES + lane];
      }
    }
    return count;
  }
}

class OfProduct extends OfLines {
  private readonly line = { logs: new Float64Array(LANES), lifts: new Float64Array(LANES) };

  constructor(
    trade: ResolvedTrade,
    offset: number,
    private readonly powers: Float64Array,
  ) {
    super(trade, Float64Array.of(offset), 1);
  }

  override follow({ logs, lifts }: Lines): void {
    const { line, powers } = this;
    for (let lane = 0; lane < LANES; lane++) {
      line.logs[lane] = line.lifts[lane] = 0;
      for (let i = 0; i < powers.length; i++) {
        line.logs[lane] += powers[i] * logs[i * LANES + lane];
        line.lifts[lane] += powers[i] * lifts[i * LANES + lane];
      }
    }
    super.follow(line);
  }
}

/** A positive ρ, or a lognormal volatility, gives a basket's call a tail too heavy to sample. Its put has none. */
export function isByParity({ product: { underlying, payoff }, model }: ResolvedTrade): boolean {
  const isLongCall = payoff.kind === "vanilla" && payoff.direction > 0 && underlying.weights.every((one) => one >= 0);
  const isHeavy = model.name === "scott" || !!model.parameters.rho?.some((rho) => rho > 0);
  return underlying.kind === "basket" && isLongCall && isHeavy;
}

export function asPut(trade: ResolvedTrade): ResolvedTrade {
  return { ...trade, product: { ...trade.product, payoff: { ...trade.product.payoff, direction: -1 } } };
}

export function valuationOf(trade: ResolvedTrade, isPut: boolean, isApart: boolean): Valuation {
  const { underlying, maturity, payoff } = trade.product;
  const { kind, weights, scale = 1 } = underlying;
  const forwards = Float64Array.from(weights, (_, i) => forward(trade.market, i, maturity));
  if (kind === "geometric") {
    const offset = weights.reduce((total, weight, i) => total + weight * Math.log(forwards[i]), Math.log(scale));
    return new OfProduct(trade, offset, Float64Array.from(weights));
  }
  const amounts = forwards.map((one, i) => weights[i] * one);
  const parity = discountFactor(trade.market, maturity) * (sum(amounts) - payoff.strike);
  if (kind === "basket") return isPut ? new OfBasket(asPut(trade), amounts, parity) : new OfBasket(trade, amounts, 0);
  return new (isApart ? OfAssetsApart : OfLines)(trade, amounts.map(Math.log), kind === "worst" ? 1 : -1);
}
