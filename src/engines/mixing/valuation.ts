// What every European makes of the normal law of its assets, for a block of paths.
import { discountFactor } from "../../market/market.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { LANES } from "../paths/loops.js";

/** Blocks of one row, with a column for each asset. */
export interface Lines {
  readonly logs: Float64Array;
  readonly lifts: Float64Array;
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

  /** @param drawn a spare normal for each lane: z itself, should a basket not rise with it */
  abstract follow(lines: Lines, drawn: Float64Array): void;
}
