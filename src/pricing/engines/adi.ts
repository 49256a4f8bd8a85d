// ADI grids. One asset: under a model with further factors (a volatility, or two short rates), with a barrier or an outer
// option, or on a market that changes with time. Two or three lognormal assets: on their own axes, on any market.
import type { Combination } from "../../engines/adi/combination.js";
import { FIRST_MESH_WITH_DIVIDENDS, FullCombination } from "../../engines/adi/full.js";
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
  type Product,
  without,
} from "../../products/product.js";
import { PricingError, show } from "../../trade/errors.js";
import { checkNoise } from "../../trade/model-rules.js";
import { bumpedRule, type Readings, variantCount } from "../bumps.js";
import type { Engine, GreekRule } from "../engine.js";
import { BASKETS, EARLY_EXERCISE, LAW_AT_MATURITY, VOLATILITY_MODELS } from "../features.js";
import { FORWARD } from "../stencils.js";

/** See `GreekRule.aim`. */
const GREEKS_AIM = { european: 3e-3, early: 5e-3 };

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

/**
 * Delta, gamma and the derivatives by today's factors, which the solution itself holds. Under proportional dividends it
 * holds the shares fixed and not the amounts, so the spots are bumped.
 */
function readingsOf(trade: ResolvedTrade): Readings {
  const { spots, cashDividends } = trade.market;
  const { axes } = dynamicsOf(trade);
  const first = (sums: readonly number[], axis: number) => sums[PLACE.derivatives + axis];
  const byFactors = Object.fromEntries(
    axes.flatMap(({ input }, k) => (input ? [[input, (sums: readonly number[]) => [first(sums, k)]]] : [])),
  );
  if (cashDividends?.model === "proportional") return { byTerm: byFactors };
  return {
    byTerm: { spots: (sums) => spots.map((_, i) => first(sums, i)), ...byFactors },
    gamma: (sums) => spots.map((_, i) => spots.map((_, j) => first(sums, axes.length + i * spots.length + j))),
  };
}

/** The Greeks of `amount` times the underlying, with cash. */
function holdingRule(trade: ResolvedTrade, amount: number): GreekRule {
  const [{ underlying }, { spots }] = [trade.product, trade.market];
  const { kind, weights } = underlying;
  const value = underlyingValue(underlying, spots);
  const picked = spots.map((spot, i) => Number(kind === "basket" || weights[i] * spot === value));
  const ties = kind === "basket" ? 1 : sum(picked);
  const delta = spots.map((spot, i) => amount * weights[i] * (kind === "geometric" ? value / spot : picked[i] / ties));
  const bend = (i: number, j: number) => (kind === "geometric" ? (weights[j] - Number(i === j)) / spots[j] : 0);
  const { problem } = new KnownPrice(0);
  const readings = {
    byTerm: { spots: () => delta },
    gamma: () => delta.map((d, i) => spots.map((_, j) => d * bend(i, j))),
  };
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
  const full = layouts[0].meshes.length === 2 && trade.market.spots.length === 1 ? new FullCombination(3) : undefined;
  const readings = readingsOf(trade);
  for (const rule of scheme.rules(WORK_LIMIT / variantCount(trade, readings, FORWARD), full)) {
    const weights = rule.weights.map((weight) => amount * weight);
    yield bumpedRule(
      trade,
      { ...rule, weights },
      (bumped) => problemOf(bumped, pieces, layouts),
      aim,
      readings,
      FORWARD,
    );
  }
}

/** The coarsest combination of each kind that suits the trade, most promising first. */
function combinationsFor({ product, market }: ResolvedTrade, problem: AdiProblem): Combination[] {
  const { meshes, origins, hasObstacle } = problem.parts[0].layout;
  const axes = meshes.length;
  const meshLevel = axes === 1 && market.cashDividends ? FIRST_MESH_WITH_DIVIDENDS : undefined;
  const full = new FullCombination(axes + 1, meshLevel);
  const isAffordable = ({ grids }: Combination) =>
    sum(grids.map((fineness) => jobOf(problem, { fineness, margins: [0, 0] }).cost)) <= WORK_LIMIT / 2;
  // An exercise boundary suits full grids best, but three assets with many ex-times can afford only sparse ones.
  const prefersFull = hasObstacle && (axes < 3 || origins.length > 1);
  if (prefersFull && isAffordable(full)) return [full];
  const sparse = SparseCombination.first(axes, hasObstacle);
  if (!(prefersFull && axes < 3) && isAffordable(sparse)) return [sparse, full];
  const term = exerciseStyle(product) === "bermudan" ? "exerciseTimes" : "maturity";
  const found = term === "maturity" ? `${show(product.maturity)} years` : `${exerciseTimes(product).length} dates`;
  throw new PricingError(term, `with these terms, ${found} take even the coarsest grids past the work limit.`);
}

/** A `spot` dividend can take a price to 0, where a negative power of it is infinite. */
function checkPowersOfZero({ product: { underlying, payoff }, market: { cashDividends } }: ResolvedTrade): void {
  if (underlying.kind !== "geometric" || payoff.direction < 0 || cashDividends?.model !== "spot") return;
  const weight = underlying.weights.find((weight, i) => weight < 0 && cashDividends.schedules[i].length > 0);
  if (weight === undefined) return;
  const rule = "a spot dividend can take its asset to 0, so a geometric call's price is infinite";
  throw new PricingError("weights", `one is ${show(weight)}, but ${rule}. Use another dividendModel.`);
}

const ANY_MARKET = [...LAW_AT_MATURITY, "spot"] as const;
const ONE_FACTOR = ["blackscholes", ...VOLATILITY_MODELS, ...BASKETS, ...ANY_MARKET] as const;
const FX = ["fx", ...BASKETS] as const;

export const ADI: Engine<Scheme> = {
  title: "ADI finite differences",
  method: "combination",
  offers: [
    { features: [...ONE_FACTOR, ...EARLY_EXERCISE, "knockOut"], assets: 1 },
    { features: [...ONE_FACTOR, "knockIn"], assets: 1 },
    { features: [...ONE_FACTOR, "compound"], assets: 1 },
    { features: [...FX, ...EARLY_EXERCISE, "knockOut"], assets: 1 },
    { features: [...FX, "knockIn"], assets: 1 },
    { features: ["blackscholes", ...BASKETS, "best", "worst", ...EARLY_EXERCISE, ...ANY_MARKET], assets: 3 },
  ],

  *schemes(trade) {
    const { product } = trade;
    checkPowersOfZero(trade);
    checkNoise(trade.model.name, dynamicsOf(trade).axes[0].width);
    const pieces = product.maturity === 0 || isPastBarrier(trade) ? [] : piecesOf(trade);
    if (pieces.length === 0) return yield new KnownPrice(product.maturity === 0 ? intrinsicValue(trade) : 0);
    const [problem, due] = [problemOf(trade, pieces), dueCompound(product)];
    for (const first of combinationsFor(trade, problem)) {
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
