// One asset on ADI grids: under a model with further factors (a volatility, or two short rates), or with a barrier or
// an outer option under any of those or Black–Scholes.
import type { Combination } from "../../engines/adi/combination.js";
import { FullCombination } from "../../engines/adi/full.js";
import { type AdiProblem, jobOf, PLACE } from "../../engines/adi/grid.js";
import { barrierFate, type Layout, layoutOf } from "../../engines/adi/layout.js";
import { AdiScheme } from "../../engines/adi/scheme.js";
import { SparseCombination } from "../../engines/adi/sparse.js";
import { KnownPrice } from "../../engines/known.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { Scheme } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { intrinsicValue, isPastBarrier, payoffAt, underlyingValue } from "../../products/payoff.js";
import {
  type Barrier,
  barrierOf,
  compoundOf,
  exerciseStyle,
  exerciseTimes,
  isAmerican,
  type Product,
  without,
} from "../../products/product.js";
import { PricingError, show } from "../../trade/errors.js";
import { checkNoise } from "../../trade/model-rules.js";
import { bumpedRule, type Readings } from "../bumps.js";
import type { Engine, GreekRule } from "../engine.js";
import { BASKETS, EARLY_EXERCISE, VOLATILITY_MODELS } from "../features.js";
import { FORWARD } from "../stencils.js";

/** See `GreekRule.aim`. */
const GREEKS_AIM = { european: 3e-3, early: 5e-3 };

/** About how many bumped trades the Greeks of any model here take. */
const MOST_BUMPS = 12;

/** One of the options that a trade is a sum of. It is a function, so that it applies to a bumped trade too. */
interface Piece {
  readonly of: (product: Product) => Product;
  readonly amount: number;
}

const ITSELF: Piece = { of: (product) => product, amount: 1 };
const VANILLA: Piece = { of: (product) => without(product, barrierOf(product)), amount: 1 };
const INNER_OPTION: Piece = { of: (product) => without(product, compoundOf(product)), amount: 1 };
const LESS_KNOCK_OUT: Piece = {
  of(product) {
    const knockOut: Barrier = { ...(barrierOf(product) as Barrier), kind: "knockOut" };
    return { ...product, events: [...VANILLA.of(product).events, knockOut] };
  },
  amount: -1,
};

/** A compound whose holder decides today. */
function dueCompound(product: Product) {
  const compound = compoundOf(product);
  return compound?.time === 0 ? compound : undefined;
}

/** What the holder has who decides nothing today. A knock-in is the vanilla less the knock-out. */
function piecesOf(trade: ResolvedTrade): Piece[] {
  const { product } = trade;
  const barrier = barrierOf(product);
  if (dueCompound(product)) return [INNER_OPTION];
  if (!barrier) return [ITSELF];
  const fate = barrierFate(trade, barrier);
  if (barrier.kind === "knockIn") return { missed: [], hit: [VANILLA], open: [VANILLA, LESS_KNOCK_OUT] }[fate];
  return fate === "missed" ? [VANILLA] : fate === "hit" && exerciseStyle(product) === "european" ? [] : [ITSELF];
}

function problemOf(trade: ResolvedTrade, pieces: readonly Piece[], layouts?: readonly Layout[]): AdiProblem {
  const parts = pieces.map(({ of, amount }, k) => {
    const part = { ...trade, product: of(trade.product) };
    return { trade: part, layout: layouts?.[k] ?? layoutOf(part), amount };
  });
  return { kernel: "adi", parts };
}

/** Delta, gamma and the derivatives by today's factors, which the solution itself holds. */
function readingsOf(trade: ResolvedTrade): Readings {
  const [spot] = trade.market.spots;
  const factors = dynamicsOf(trade).axes.slice(1);
  const byFactors = factors.map(({ input }, k) => [input, (sums: readonly number[]) => [sums[PLACE.factors + k]]]);
  return {
    byTerm: { spots: (sums) => [sums[PLACE.first] / spot], ...Object.fromEntries(byFactors) },
    gamma: (sums) => [[sums[PLACE.second] / spot ** 2]],
  };
}

/** The Greeks of `amount` times the underlying, with cash. */
function holdingRule(trade: ResolvedTrade, amount: number): GreekRule {
  const [{ underlying }, { spots }] = [trade.product, trade.market];
  const [[spot], power] = [spots, underlying.kind === "geometric" ? underlying.weights[0] : 1];
  const delta = (amount * power * underlyingValue(underlying, spots)) / spot;
  const { problem } = new KnownPrice(0);
  const readings = { byTerm: { spots: () => [delta] }, gamma: () => [[(delta * (power - 1)) / spot]] };
  return bumpedRule(trade, { problem, jobs: [], weights: [] }, () => problem, 0, readings);
}

/** How many units of the underlying exercising today amounts to. */
function exposure(trade: ResolvedTrade): number {
  const { product } = trade;
  const inner = intrinsicValue({ ...trade, product: INNER_OPTION.of(product) }) > 0 ? product.payoff.direction : 0;
  return intrinsicValue(trade) > 0 ? inner * (compoundOf(product)?.direction ?? 1) : 0;
}

function* gridRules(trade: ResolvedTrade, scheme: AdiScheme, amount: number): Generator<GreekRule> {
  const pieces = piecesOf(trade);
  const layouts = scheme.problem.parts.map(({ layout }) => layout);
  const aim = exerciseStyle(trade.product) === "european" ? GREEKS_AIM.european : GREEKS_AIM.early;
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
function combinationsFor(product: Product, problem: AdiProblem): Combination[] {
  const axes = problem.parts[0].layout.meshes.length;
  const [sparse, full] = [SparseCombination.first(axes, isAmerican(product)), new FullCombination(axes + 1)];
  const suited = isAmerican(product) && axes < 3 ? [full] : [sparse, full];
  const cost = sum(suited[0].grids.map((fineness) => jobOf(problem, { fineness, margins: [0, 0] }).cost));
  if (cost <= WORK_LIMIT / 2) return suited;
  const term = exerciseStyle(product) === "bermudan" ? "exerciseTimes" : "maturity";
  const found = term === "maturity" ? `${show(product.maturity)} years` : `${exerciseTimes(product).length} dates`;
  throw new PricingError(term, `with these terms, ${found} take even the coarsest grids past the work limit.`);
}

const ONE_FACTOR = ["blackscholes", ...VOLATILITY_MODELS, ...BASKETS] as const;

export const ADI: Engine<Scheme> = {
  title: "ADI finite differences",
  method: "combination",
  offers: [
    { features: [...ONE_FACTOR, "fx", ...EARLY_EXERCISE, "knockOut"], assets: 1 },
    { features: [...ONE_FACTOR, "fx", "knockIn"], assets: 1 },
    { features: [...ONE_FACTOR, "compound"], assets: 1 },
  ],

  *schemes(trade) {
    const { product } = trade;
    checkNoise(trade.model.name, dynamicsOf(trade).axes[0].width);
    const pieces = product.maturity === 0 || isPastBarrier(trade) ? [] : piecesOf(trade);
    if (pieces.length === 0) return yield new KnownPrice(product.maturity === 0 ? intrinsicValue(trade) : 0);
    const [problem, due] = [problemOf(trade, pieces), dueCompound(product)];
    for (const first of combinationsFor(product, problem)) {
      yield new AdiScheme(problem, first, due && ((held) => payoffAt(due, held)));
    }
  },

  *greekRules(trade, scheme, { price }) {
    const due = dueCompound(trade.product);
    if (!(scheme instanceof AdiScheme)) yield holdingRule(trade, trade.product.maturity === 0 ? exposure(trade) : 0);
    else if (due && price === 0) yield holdingRule(trade, 0);
    else yield* gridRules(trade, scheme, due?.direction ?? 1);
  },
};
