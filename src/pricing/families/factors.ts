// One asset on ADI grids: under a model with further factors (a volatility, or two short rates), or with a barrier or
// an outer option under any of those or Black–Scholes.
import type { Combination } from "../../engines/adi/combination.js";
import { FullCombination } from "../../engines/adi/full.js";
import { type AdiProblem, jobOf, PLACE } from "../../engines/adi/grid.js";
import { barrierFate, layoutOf } from "../../engines/adi/layout.js";
import { AdiScheme } from "../../engines/adi/scheme.js";
import { SparseCombination } from "../../engines/adi/sparse.js";
import { KnownPrice } from "../../engines/known.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { Scheme } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { PricingError, show } from "../../trade/errors.js";
import { innerOption, isKnockedOut, isKnockIn, outerValue, withoutBarrier } from "../../trade/exotics.js";
import { checkNoise } from "../../trade/model-rules.js";
import { direction, intrinsicValue, underlying } from "../../trade/payoff.js";
import type { ValidTrade } from "../../trade/trade.js";
import { bumpedRule, type Readings } from "../bumps.js";
import type { Family, GreekRule } from "../family.js";
import { FORWARD } from "../stencils.js";

/** See `GreekRule.aim`. */
const GREEKS_AIM = { european: 3e-3, early: 5e-3 };

/** About how many bumped trades the Greeks of any model here take. */
const MOST_BUMPS = 12;

/** One of the options that a trade is a sum of. It is a function, so that it applies to a bumped trade too. */
interface Piece {
  readonly of: (trade: ValidTrade) => ValidTrade;
  readonly amount: number;
}

const ITSELF: Piece = { of: (trade) => trade, amount: 1 };
const VANILLA: Piece = { of: withoutBarrier, amount: 1 };
const LESS_KNOCK_OUT: Piece = {
  of: (trade) => ({ ...trade, barrierType: trade.barrierType === "up-in" ? "up-out" : "down-out" }),
  amount: -1,
};

/** What the holder has who decides nothing today. A knock-in is the vanilla less the knock-out. */
function piecesOf(trade: ValidTrade): Piece[] {
  if (trade.outerMaturity === 0) return [{ of: innerOption, amount: 1 }];
  if (!trade.barrierType) return [ITSELF];
  const fate = barrierFate(trade);
  if (isKnockIn(trade)) return { missed: [], hit: [VANILLA], open: [VANILLA, LESS_KNOCK_OUT] }[fate];
  return fate === "missed" ? [VANILLA] : fate === "hit" && trade.exercise === "european" ? [] : [ITSELF];
}

/** The price, given the value of the pieces. */
function settled(trade: ValidTrade, held: number): number {
  return trade.outerMaturity === 0 ? outerValue(trade, held) : held;
}

function problemOf(
  trade: ValidTrade,
  pieces: readonly Piece[],
  layouts = pieces.map(({ of }) => layoutOf(of(trade))),
): AdiProblem {
  return {
    kernel: "adi",
    parts: pieces.map(({ of, amount }, k) => ({ trade: of(trade), layout: layouts[k], amount })),
  };
}

/** Delta, gamma and the derivatives by today's factors, which the solution itself holds. */
function readingsOf(trade: ValidTrade): Readings {
  const [spot] = trade.spots;
  const factors = dynamicsOf(trade).axes.slice(1);
  const byFactors = factors.map(({ term }, k) => [term, (sums: readonly number[]) => [sums[PLACE.factors + k]]]);
  return {
    byTerm: { spots: (sums) => [sums[PLACE.first] / spot], ...Object.fromEntries(byFactors) },
    gamma: (sums) => [[sums[PLACE.second] / spot ** 2]],
  };
}

/** The Greeks of `amount` times the underlying, with cash. */
function holdingRule(trade: ValidTrade, amount: number): GreekRule {
  const [[spot], [weight]] = [trade.spots, trade.weights];
  const power = trade.payoff === "geometric" ? weight : 1;
  const delta = (amount * power * underlying(trade)) / spot;
  const { problem } = new KnownPrice(0);
  const readings = { byTerm: { spots: () => [delta] }, gamma: () => [[(delta * (power - 1)) / spot]] };
  return bumpedRule(trade, { problem, jobs: [], weights: [] }, () => problem, 0, readings);
}

/** How many units of the underlying exercising today amounts to. */
function exposure(trade: ValidTrade): number {
  const inner = intrinsicValue(innerOption(trade)) > 0 ? direction(trade) : 0;
  return intrinsicValue(trade) > 0 ? inner * (trade.outerType === "put" ? -1 : 1) : 0;
}

function* gridRules(trade: ValidTrade, scheme: AdiScheme, amount: number): Generator<GreekRule> {
  const pieces = piecesOf(trade);
  const layouts = scheme.problem.parts.map(({ layout }) => layout);
  const aim = trade.exercise === "european" ? GREEKS_AIM.european : GREEKS_AIM.early;
  // With one factor the steps damp lightly, and gamma still rings on a sparse grid's members that take few of them.
  const full = layouts[0].meshes.length === 2 ? new FullCombination(3) : undefined;
  for (const rule of scheme.rules(WORK_LIMIT / MOST_BUMPS, full)) {
    const weights = rule.weights.map((weight) => amount * weight);
    yield bumpedRule(
      trade,
      { ...rule, weights },
      (bumped) => problemOf(bumped, pieces, layouts),
      aim,
      readingsOf(trade),
      FORWARD,
    );
  }
}

/** The coarsest combination of each kind that suits the trade, most promising first. */
function combinationsFor(trade: ValidTrade, problem: AdiProblem): Combination[] {
  const axes = problem.parts[0].layout.meshes.length;
  const isAmerican = trade.exercise === "american";
  const [sparse, full] = [SparseCombination.first(axes, isAmerican), new FullCombination(axes + 1)];
  const suited = isAmerican && axes < 3 ? [full] : [sparse, full];
  const cost = sum(suited[0].grids.map((fineness) => jobOf(problem, { fineness, margins: [0, 0] }).cost));
  if (cost <= WORK_LIMIT / 2) return suited;
  const term = trade.exercise === "bermudan" ? "exerciseTimes" : "maturity";
  const found = term === "maturity" ? `${show(trade.maturity)} years` : `${trade.exerciseTimes.length} dates`;
  throw new PricingError(term, `with these terms, ${found} take even the coarsest grids past the work limit.`);
}

function earlyExerciseCanPay(trade: ValidTrade): boolean {
  const { model, payoff, barrierType, weights, spots, dividends, strike, rate } = trade;
  if (model === "fx" || barrierType || (payoff === "geometric" && weights[0] !== 1)) return true;
  return direction(trade) * weights[0] * spots[0] * dividends[0] > 0 || direction(trade) * strike * rate < 0;
}

export const FACTORS: Family<Scheme> = {
  engines: () => ["combination"],

  *schemes(trade) {
    checkNoise(trade, dynamicsOf(trade).axes[0].width);
    const pieces = trade.maturity === 0 || isKnockedOut(trade) ? [] : piecesOf(trade);
    if (pieces.length === 0) return yield new KnownPrice(trade.maturity === 0 ? intrinsicValue(trade) : 0);
    const problem = problemOf(trade, pieces);
    for (const first of combinationsFor(trade, problem))
      yield new AdiScheme(problem, first, (held) => settled(trade, held));
  },

  earlyExerciseCanPay,

  *greekRules(given, scheme, { price }) {
    if (!(scheme instanceof AdiScheme)) return yield holdingRule(given, given.maturity === 0 ? exposure(given) : 0);
    const trade = earlyExerciseCanPay(given)
      ? given
      : { ...given, exercise: "european" as const, exerciseTimes: [given.maturity] };
    if (trade.outerMaturity !== 0) yield* gridRules(trade, scheme, 1);
    else if (price === 0) yield holdingRule(trade, 0);
    else yield* gridRules(trade, scheme, trade.outerType === "call" ? 1 : -1);
  },
};
