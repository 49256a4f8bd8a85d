// A European's value when asset i ends at its forward times exp(logs + lifts × z), integrated over the normal z.
import { discountFactor, forward } from "../../market/market.js";
import { exp } from "../../math/exp.js";
import { cdf } from "../../math/normal.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { LANES } from "../paths/loops.js";
import { crossing, REACH, type Rising } from "../paths/rising.js";

/** Blocks of one row, with a column for each asset. */
export interface Lines {
  readonly logs: Float64Array;
  readonly lifts: Float64Array;
}

/** No normal has weight to speak of beyond this. */
const TAIL = 8.5;

/** The chance that z is between two values. */
function between(low: number, high: number): number {
  return (high > TAIL ? 1 : high < -TAIL ? 0 : cdf(high)) - (low < -TAIL ? 0 : low > TAIL ? 1 : cdf(low));
}

export abstract class Valuation {
  /** For each lane. */
  readonly values = new Float64Array(LANES);
  protected readonly strike: number;
  protected readonly direction: number;
  /** What is paid for the chance of ending in the money, and for the underlying's mean there times that chance. */
  protected readonly perChance: number;
  protected readonly perMass: number;

  constructor({ product: { payoff, maturity }, market }: ResolvedTrade) {
    const discount = discountFactor(market, maturity);
    [this.strike, this.direction] = [payoff.strike, payoff.direction];
    this.perChance = discount * (payoff.kind === "digital" ? payoff.payout : -payoff.direction * payoff.strike);
    this.perMass = payoff.kind === "digital" ? 0 : discount * payoff.direction;
  }

  /** @param drawn a value of z for each lane, in case a basket does not rise with it */
  abstract follow(lines: Lines, drawn: Float64Array): void;
}

class OfBasket extends Valuation implements Rising {
  slope = 0.5;
  /** Of the lane at hand: each leg's mean over z, and its lift. */
  private readonly means: Float64Array;
  private readonly lifts: Float64Array;

  constructor(
    trade: ResolvedTrade,
    private readonly amounts: Float64Array,
    /** It is added to every value. */
    private readonly known: number,
  ) {
    super(trade);
    [this.means, this.lifts] = [amounts.slice(), amounts.slice()];
  }

  at(z: number): number {
    const { means, lifts } = this;
    let value = 0, slope = 0; // prettier-ignore
    for (let i = 0; i < means.length; i++) {
      const leg = means[i] * exp(lifts[i] * (z - 0.5 * lifts[i]));
      value += leg;
      slope += leg * lifts[i];
    }
    this.slope = slope;
    return value;
  }

  follow({ logs, lifts: all }: Lines, drawn: Float64Array): void {
    const { amounts, means, lifts, strike, direction, known } = this;
    for (let lane = 0; lane < LANES; lane++) {
      let total = 0, first = 0, second = 0, isRising = true; // prettier-ignore
      for (let i = 0, at = lane; i < means.length; i++, at += LANES) {
        const lift = (lifts[i] = all[at]), mean = (means[i] = amounts[i] * exp(logs[at] + 0.5 * lift * lift)); // prettier-ignore
        total += mean;
        first += mean * lift;
        second += mean * lift * lift;
        if (mean * lift < 0) isRising = false;
      }
      if (!isRising) {
        const value = this.at(drawn[lane]);
        this.values[lane] = known + (direction * (value - strike) > 0 ? this.perChance + this.perMass * value : 0);
        continue;
      }
      // The logarithm of a basket with no short leg is all but a parabola in z, and Newton's method then takes one step.
      const lift = first / total, spread = second / total - lift * lift; // prettier-ignore
      const plain = Math.log(strike / total) / lift + 0.5 * lift, off = plain - lift; // prettier-ignore
      const guess = plain - (0.5 * spread * (off * off - 1)) / lift;
      const edge = crossing(this, strike, Math.abs(guess) < REACH ? guess : 0);
      let mass = 0;
      for (let i = 0; i < means.length; i++) mass += means[i] * between(-Infinity, direction * (lifts[i] - edge));
      this.values[lane] = known + this.perChance * between(-Infinity, -direction * edge) + this.perMass * mass;
    }
  }
}

/** The log holdings are lines in z. It follows the lowest or the highest from one crossing to the next. */
class OfLines extends Valuation {
  private readonly level = Math.log(Math.max(0, this.strike));

  /** @param sign 1 for the lowest, and −1 for the highest */
  constructor(
    trade: ResolvedTrade,
    private readonly offsets: Float64Array,
    private readonly sign: number,
  ) {
    super(trade);
  }

  follow({ logs, lifts }: Lines): void {
    const { offsets, sign, level, direction } = this;
    const d = offsets.length;
    for (let lane = 0; lane < LANES; lane++) {
      let height = 0, lift = 0, least = Infinity, chance = 0, mass = 0; // prettier-ignore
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
          chance += between(low, high);
          mass += exp(height + 0.5 * lift * lift) * between(low - lift, high - lift);
        }
        from = to;
        if (next < 0) break;
        height = offsets[next] + logs[next * LANES + lane];
        lift = lifts[next * LANES + lane];
      }
      this.values[lane] = this.perChance * chance + this.perMass * mass;
    }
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

export function valuationOf(trade: ResolvedTrade, isPut: boolean): Valuation {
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
  return new OfLines(trade, amounts.map(Math.log), kind === "worst" ? 1 : -1);
}
