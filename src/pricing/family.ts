// What the pricing loops need to know of a kind of product. They know no model and no payoff by name.
import type { Job, Problem } from "../methods/computation.js";
import type { Estimate, Scheme } from "../methods/scheme.js";
import type { Sensitivities } from "../trade/sensitivities.js";
import type { Method, ValidTrade } from "../trade/trade.js";

export type Engine = Exclude<Method, "auto">;

/** Jobs whose values give all the Greeks. */
export interface GreekRule {
  readonly problem: Problem;
  /** A job that two rules share is the same object in both, and is solved once. */
  readonly jobs: readonly Job[];
  /** The change from the rule before, relative to the largest Greek of a kind, at which this one is good enough. */
  readonly aim: number;
  /** In plain units. */
  read(values: readonly (readonly number[])[]): Sensitivities;
}

export interface Family<S extends Scheme = Scheme> {
  /** The engines that can price the trade. `auto` takes the first. */
  engines(trade: ValidTrade): Engine[];
  /** An engine's schemes for the trade, most promising first. There is always one. */
  schemes(trade: ValidTrade, engine: Engine): Iterator<S>;
  /** False only if exercising before maturity is never better than waiting. */
  earlyExerciseCanPay(trade: ValidTrade): boolean;
  /** Ever finer rules, for the scheme that gave the price. The first is coarse, and serves to judge the second. */
  greekRules(trade: ValidTrade, scheme: S, price: Estimate): Iterable<GreekRule>;
}
