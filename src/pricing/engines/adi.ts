// ADI grids. One asset: under a model with further factors (a volatility, or two short rates), with a barrier or an outer
// option, or on a market that changes with time. Up to three assets under flat or local volatility: on their own axes, on
// any market, and notes too.
import { paymentDates } from "../../engines/adi/claims.js";
import type { Combination } from "../../engines/adi/combination.js";
import { FIRST_MESH_WITH_DIVIDENDS, FullCombination } from "../../engines/adi/full.js";
import { type AdiProblem, PLACE } from "../../engines/adi/grid.js";
import { AdiScheme } from "../../engines/adi/scheme.js";
import { SparseCombination } from "../../engines/adi/sparse.js";
import { KnownPrice } from "../../engines/known.js";
import { discountFactor } from "../../market/market.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { Scheme, WeightedJobs } from "../../methods/scheme.js";
import { dot, sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { intrinsicValue, isPastBarrier, payoffAt, underlyingValue } from "../../products/payoff.js";
import { barrierOf, compoundOf, eventsOf, exerciseStyle, exerciseTimes } from "../../products/product.js";
import { PricingError, show } from "../../errors.js";
import { checkNoise } from "../../terms/model-rules.js";
import { bumpedRule, type Grids, type Readings, variantCount } from "../bumps.js";
import type { Engine, GreekRule, OutcomeRule } from "../engine.js";
import { BASKETS, EARLY_EXERCISE, LAW_AT_MATURITY, VOLATILITY_MODELS } from "../features.js";
import { CENTRAL, type Differencing, FORWARD } from "../stencils.js";
import { checkCallable, checkEarlyBarrier, checkPowersOfZero, declines } from "./adi-limits.js";
import { costOn, dueCompound, INNER_OPTION, onFourCorners, piecesOf, problemOf } from "./adi-pieces.js";

/** See `GreekRule.aim`. */
const GREEKS_AIM = { european: 3e-3, early: 5e-3 };

/** Gamma is then a second difference, which at a shorter step would show the rounding of the local volatility. */
const ON_QUOTES: Differencing = { ...FORWARD, spotStep: 1e-4 };
/** With a right to exercise or to call, a value bends as the boundary passes a node. Gamma needs a bump that takes it past many. */
const RIGHTS_ON_QUOTES: Differencing = {
  ...FORWARD,
  spotStep: 7e-3,
  spotFormulas: CENTRAL.formulas,
  isDiagonal: true,
};

/**
 * The bumps start on the finest level that they can all solve in this many times the price's work, and on full grids from this
 * mesh level. Until they settle they go on: to the price's finest within this share of the work limit, and then beyond.
 */
const BUMPS_OVER_PRICE = 3;
const FIRST_MESH_OF_BUMPS = 2;
const THEN_OF_LIMIT = 0.45;

/** Each expiry of each surface is one more bump. Past so many work limits, the Greeks take coarser grids than the price. */
const MOST_BUDGETS = 2;

/**
 * Delta, gamma and the derivatives by today's factors, which the solution itself holds. Under proportional dividends it
 * holds the shares fixed and not the amounts, and on a surface the local volatility and not the quotes, so there the spots
 * are bumped.
 */
function readingsOf(trade: ResolvedTrade): Readings {
  const { spots, cashDividends, surfaces } = trade.market;
  const { axes } = dynamicsOf(trade);
  const first = (sums: readonly number[], axis: number) => sums[PLACE.derivatives + axis];
  const byFactors = Object.fromEntries(
    axes.flatMap(({ input }, k) => (input ? [[input, (sums: readonly number[]) => [first(sums, k)]]] : [])),
  );
  if (surfaces || cashDividends?.model === "proportional") return { byTerm: byFactors };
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
  return bumpedRule(trade, { rule: { problem, jobs: [], weights: [] }, problemOf: () => problem }, 0, readings);
}

/** How many units of the underlying exercising today amounts to. */
function exposure(trade: ResolvedTrade): number {
  const { product } = trade;
  const barrier = barrierOf(product);
  if (product.payoff.kind === "digital") return 0;
  if (barrier && isPastBarrier(trade) === (barrier.kind === "knockOut")) return 0;
  const inner = intrinsicValue({ ...trade, product: INNER_OPTION.of(product) }) > 0 ? product.payoff.direction : 0;
  return intrinsicValue(trade) > 0 ? inner * (compoundOf(product)?.direction ?? 1) : 0;
}

function* gridRules(trade: ResolvedTrade, scheme: AdiScheme, amount: number): Generator<GreekRule> {
  const pieces = piecesOf(trade);
  const layouts = scheme.problem.parts.map(({ layout }) => layout);
  const isEarly = exerciseStyle(trade.product) !== "european";
  const aim = isEarly ? GREEKS_AIM.early : GREEKS_AIM.european;
  const readings = readingsOf(trade);
  const hasRights = isEarly || eventsOf(trade.product, "issuerCall", "compound").length > 0;
  const how = trade.market.surfaces ? (hasRights ? RIGHTS_ON_QUOTES : ON_QUOTES) : FORWARD;
  const variants = variantCount(trade, readings, how);
  const [axes, most] = [layouts[0].meshes.length, WORK_LIMIT / variants];
  // At a fixed level there is no going on, so the bumps start on that level.
  const isFixed = trade.settings.level !== undefined;
  const share = isFixed ? most : Math.min(most, (BUMPS_OVER_PRICE * scheme.spent) / variants);
  // With one factor the steps damp lightly, and gamma still rings on a sparse grid's members that take few of them.
  const full = (meshLevel?: number) =>
    axes === 2 && trade.market.spots.length === 1 ? new FullCombination(3, meshLevel) : undefined;
  // The first level on one axis is finer than a bump needs.
  const limit = axes === 1 ? share : trade.market.surfaces && MOST_BUDGETS * most;
  const finer = readings.gamma && scheme.rules([most], full());
  const held = (rule: WeightedJobs) => ({ ...rule, weights: rule.weights.map((weight) => amount * weight) });
  for (const rule of scheme.rules(
    [share, THEN_OF_LIMIT * most],
    full(isFixed ? undefined : FIRST_MESH_OF_BUMPS),
    limit,
  )) {
    const grids: Grids = {
      rule: held(rule),
      finer: finer && held(finer.next().value as WeightedJobs),
      problemOf: (bumped) => problemOf(bumped, pieces, layouts),
      known: (job) => scheme.valuesOf(job),
    };
    yield bumpedRule(trade, grids, aim, readings, how);
  }
}

/** The coarsest combination of each kind that suits the trade, most promising first. */
function combinationsFor({ product, market }: ResolvedTrade, problem: AdiProblem): Combination[] {
  const { meshes, origins, hasObstacle } = problem.parts[0].layout;
  const axes = meshes.length;
  const meshLevel = axes === 1 && market.cashDividends ? FIRST_MESH_WITH_DIVIDENDS : undefined;
  const full = new FullCombination(axes + 1, meshLevel);
  const isAffordable = (combination: Combination) => costOn(problem, combination) <= WORK_LIMIT / 2;
  // An exercise boundary suits full grids best, but three assets with many ex-times can afford only sparse ones.
  const prefersFull = hasObstacle && (axes < 3 || origins.length > 1);
  if (prefersFull && isAffordable(full)) return [full];
  const sparse = SparseCombination.first(axes, hasObstacle);
  if (!(prefersFull && axes < 3) && isAffordable(sparse)) return [sparse, full];
  if (product.payoff.kind === "note") {
    const found = `${new Set(product.events.map(({ time }) => time)).size} dates`;
    throw new PricingError(
      "callTimes",
      `with an issuer's call, this note's ${found} take even the coarsest grids past the work limit.`,
    );
  }
  const term = exerciseStyle(product) === "bermudan" ? "exerciseTimes" : "maturity";
  const found = term === "maturity" ? `${show(product.maturity)} years` : `${exerciseTimes(product).length} dates`;
  throw new PricingError(term, `with these terms, ${found} take even the coarsest grids past the work limit.`);
}

function outcomes({ product, market }: ResolvedTrade, scheme: Scheme): OutcomeRule {
  const dates = paymentDates(product);
  // Each date has three claims, which on average live half as long as the note.
  const times = 2 + 1.5 * dates.length;
  const [, { problem, jobs, weights }] = (scheme as AdiScheme).rules([WORK_LIMIT / times]);
  const wanted: AdiProblem = { ...(problem as AdiProblem), wantsOutcomes: true };
  return {
    problem: wanted,
    jobs: jobs.map((job) => ({ ...job, cost: times * job.cost })),
    read(values) {
      const at = (place: number) => dot(weights, values.map((own) => own[place])); // prettier-ignore
      return {
        dates: dates.map(({ time, paymentTime }, k) => {
          const value = Math.max(0, at(3 * k + 2));
          const payment = value / discountFactor(market, paymentTime);
          return { time, couponChance: at(3 * k), callChance: at(3 * k + 1), payment, value };
        }),
        lossChance: at(3 * dates.length),
      };
    },
  };
}

const ANY_MARKET = [...LAW_AT_MATURITY, "spot"] as const;
const POWERS = [...BASKETS, "scale"] as const;
const ONE_FACTOR = ["blackscholes", "localvol", ...VOLATILITY_MODELS, ...POWERS, ...ANY_MARKET] as const;
const SEVERAL = ["blackscholes", "localvol", "best", "worst", ...ANY_MARKET] as const;
/** Under the other models, the spectral engine and the paths take these. */
const ON_A_SURFACE = ["localvol", "digital", "knockOut", "knockIn", "onDates", "rebate", ...ANY_MARKET] as const;
const FX = ["fx", ...POWERS] as const;

export const ADI: Engine<Scheme> = {
  title: "ADI finite differences",
  method: "combination",
  offers: [
    { features: [...ONE_FACTOR, ...EARLY_EXERCISE, "knockOut", "rebate"], assets: 1 },
    { features: [...ONE_FACTOR, "knockIn", "rebate"], assets: 1 },
    { features: [...ONE_FACTOR, "compound"], assets: 1 },
    { features: [...FX, ...EARLY_EXERCISE, "knockOut", "rebate"], assets: 1 },
    { features: [...FX, "knockIn", "rebate"], assets: 1 },
    { features: [...SEVERAL, ...POWERS, ...EARLY_EXERCISE], assets: 3 },
    { features: [...SEVERAL, "knockOut", "knockIn", "rebate"], assets: 3 },
    { features: [...SEVERAL, ...POWERS, "note", "knockIn", "onDates", "issuerCall"], assets: 3 },
    { features: [...ON_A_SURFACE, "basket"], assets: 1 },
    { features: [...ON_A_SURFACE, "best", "worst"], assets: 3 },
  ],
  declines,
  outcomes,

  *schemes(trade) {
    const { product } = trade;
    checkPowersOfZero(trade);
    checkCallable(trade);
    checkEarlyBarrier(trade);
    checkNoise(trade.model.name, dynamicsOf(trade).axes[0].width);
    const isOver = product.maturity === 0 || isPastBarrier(trade);
    const pieces = isOver ? [] : piecesOf(trade);
    if (pieces.length === 0) return yield new KnownPrice(isOver ? intrinsicValue(trade) : 0);
    const [problem, due] = [problemOf(trade, pieces), dueCompound(product)];
    for (const first of combinationsFor(trade, problem)) {
      const own = first instanceof SparseCombination ? onFourCorners(problem) : problem;
      yield new AdiScheme(own, first, due && ((held) => payoffAt(due, held)));
    }
  },

  *greekRules(trade, scheme, { price }) {
    const due = dueCompound(trade.product);
    if (!(scheme instanceof AdiScheme)) yield holdingRule(trade, trade.product.maturity === 0 ? exposure(trade) : 0);
    else if (due && price === 0) yield holdingRule(trade, 0);
    else yield* gridRules(trade, scheme, due?.direction ?? 1);
  },
};
