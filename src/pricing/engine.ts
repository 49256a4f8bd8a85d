// What the pricing loops need to know of an engine. They know no model and no payoff by name.
import type { Job, Problem } from "../methods/computation.js";
import type { Estimate, Scheme } from "../methods/scheme.js";
import type { Method, ResolvedTrade } from "../models/resolved-trade.js";
import type { Sensitivities } from "../models/sensitivities.js";
import type { Feature } from "./features.js";

/** Jobs whose values give all the Greeks. */
export interface GreekRule {
  readonly problem: Problem;
  /** A job that two rules share is the same object in both, and is solved once. */
  readonly jobs: readonly Job[];
  /** The change from the rule before, relative to the largest Greek of a kind, at which this one is good enough. */
  readonly aim: number;
  /** A change is relative to at least this share of notional per unit of the term, where that is not 1e-4. */
  readonly negligible?: number;
  /** The operations that all rules up to this may take, in place of the usual allowance. */
  readonly mostWork?: number;
  /** What every rule may be off by, as such a change. The error counts it, and the aim does not. */
  readonly bias?: number;
  /** In plain units. */
  read(values: readonly (readonly number[])[]): Sensitivities;
  /** For a random rule: the Greeks of parts of its sample. Their scatter then stands for the change from the rule before. */
  resamples?(values: readonly (readonly number[])[]): Sensitivities[];
}

/** What a note is expected to do. Chances are under the pricing measure, and seen from today. */
export interface NoteOutcomes {
  /** For each observation and issuer's call, by time. What is repaid at maturity counts in the last. */
  readonly dates: readonly {
    readonly time: number;
    readonly couponChance: number;
    /** That the note is called then, automatically or by its issuer. */
    readonly callChance: number;
    /** Coupons and principal, not discounted. */
    readonly payment: number;
    readonly value: number;
  }[];
  /** That it reaches maturity knocked in and below its strike. */
  readonly lossChance: number;
}

export interface OutcomeRule extends Pick<GreekRule, "problem" | "jobs"> {
  read(values: readonly (readonly number[])[]): NoteOutcomes;
}

/** The trades on up to this many assets that have no feature but these. */
export interface Offer {
  readonly features: readonly Feature[];
  readonly assets: number;
}

export interface Engine<S extends Scheme = Scheme> {
  /** For the manual. */
  readonly title: string;
  /** The value of the term `method` that asks for it. */
  readonly method: Method;
  /** All that it prices. A feature that no offer names rules the engine out. */
  readonly offers: readonly Offer[];
  /** Whether a trade within its offers is a corner that it leaves to another engine. */
  declines?(trade: ResolvedTrade): boolean;
  /** Whether `auto` should take it before the engines that are listed earlier. */
  isPreferred?(trade: ResolvedTrade): boolean;
  /** Whether `auto` should try both it and the other best engine, if the first of the two does not converge. */
  isSecondTry?(trade: ResolvedTrade): boolean;
  /**
   * Without a tolerance: the share of notional that counts as converged, and past which it refines only while that is
   * cheap, where that is not 1e-4.
   * @param isAlone whether no other method can price the trade
   */
  settlesFor?(trade: ResolvedTrade, isAlone: boolean): number;
  /** The operations that count as cheap while its error is this share of notional, where they are not `CHEAP_WORK`. */
  cheapWork?(trade: ResolvedTrade, share: number): number | undefined;
  /** Its schemes for the trade, most promising first. There is always one. */
  schemes(trade: ResolvedTrade): Iterator<S>;
  /** A scheme of one level for a moved trade, on the very grids that have solved `trade`, if they still suit it. */
  frozen?(trade: ResolvedTrade, scheme: S, moved: ResolvedTrade): Scheme | undefined;
  /** Ever finer rules, for the scheme that gave the price. The first is coarse, and serves to judge the second. */
  greekRules(trade: ResolvedTrade, scheme: S, price: Estimate): Iterable<GreekRule>;
  /** As fine as the scheme's last level. An engine that offers notes has it. */
  outcomes?(trade: ResolvedTrade, scheme: S): OutcomeRule;
}

export interface EngineSet {
  /** In order of preference. */
  readonly engines: readonly Engine[];
  /** The functions that solve their jobs. Each is pure, and a job's values do not depend on the jobs solved beside it. */
  readonly kernels: Readonly<Record<string, (problem: never, jobs: never) => number[][]>>;
}
