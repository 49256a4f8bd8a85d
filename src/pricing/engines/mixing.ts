// Europeans on several assets with random volatilities. Only the volatilities are simulated.
import { jobMaker, pathCost } from "../../engines/mixing/cost.js";
import { MixingScheme } from "../../engines/mixing/scheme.js";
import { othersOf } from "../../engines/mixing/solve.js";
import { frameOf } from "../../engines/paths/frame.js";
import { SCRAMBLES } from "../../methods/randomised-sobol.js";
import { isBelowMean } from "../../models/explosion.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { isRainbow } from "../../products/product.js";
import { bumpedTrades } from "../bumps.js";
import type { Engine, GreekRule } from "../engine.js";
import { BASKETS, LAW_AT_MATURITY, VOLATILITY_MODELS } from "../features.js";
import { checkSpread } from "../powers.js";
import { CENTRAL, type Differencing } from "../stencils.js";
import { PATHS } from "./paths.js";
import { byNoise, sampledRules } from "./sampled-greeks.js";

/** Below this tolerance, Galerkin's wavelets are the likelier to finish. */
const FINEST_PREFERRED = 2e-5;

/** The Greeks take at most this many times the price's work, unless they are then too noisy or the points too few. */
const GREEKS = { timesPrice: 4, leastPoints: 128, quietShare: 1 / 4 };
/** Of a spot's scale. Where a path's value jumps, or bends sharply at a tie, only wide bumps have enough paths between them. */
const SPOT_STEP = 1e-2;
const WIDE_STEP = 2.5e-2;

/** The offer under every model but Heston's is that of Galerkin, which also takes what these paths decline. */
function declines({ product, market, model }: ResolvedTrade): boolean {
  if (market.spots.length === 1 || product.maturity === 0) return true;
  if (model.name !== "scott") return false;
  // No transform bounds the tail of an asset under Scott's model, and with a positive ρ its mean is below its forward.
  const { kind, weights } = product.underlying;
  const isLong = kind === "geometric" || weights.every((weight) => weight >= 0);
  const isByParity = kind === "basket" && !!model.parameters.rho?.every((rho) => rho <= 0);
  return !isLong || (product.payoff.direction > 0 && !isByParity);
}

/** A level or a time scheme is Galerkin's own. */
const isShared = ({ settings }: ResolvedTrade) => settings.level === undefined && !settings.timeScheme;

/** A call on higher powers has its value far out in a tail, which few paths reach. */
function isPreferred(trade: ResolvedTrade): boolean {
  const { underlying, payoff } = trade.product;
  const isPowerCall = underlying.kind === "geometric" && payoff.direction > 0 && !isBelowMean(underlying.weights);
  return isShared(trade) && !isPowerCall && (trade.settings.tolerance ?? 1) >= FINEST_PREFERRED;
}

function greekRules(trade: ResolvedTrade, { problem: priced, solved }: MixingScheme): Iterable<GreekRule> {
  const { underlying, payoff } = trade.product;
  const isRough = payoff.kind === "digital" && !frameOf(trade).factor;
  const spotStep = isRainbow(underlying.kind) || isRough ? WIDE_STEP : SPOT_STEP;
  const bumps = bumpedTrades(trade, { ...CENTRAL, ...(isRough && { step: WIDE_STEP }), spotStep, isDiagonal: true });
  const { noisy, quiet } = byNoise(bumps);
  const problem = { ...priced, trades: noisy, others: quiet, controls: [] };
  const [ofNoisy, ofQuiet] = [problem, othersOf(problem)].map((one) => jobMaker(one, solved.steps));
  const costs = [problem, othersOf(problem)].map((one) => SCRAMBLES * pathCost(one, solved.steps));
  const affordable = (GREEKS.timesPrice * solved.spent) / (costs[0] + GREEKS.quietShare * costs[1]);
  const points = Math.max(GREEKS.leastPoints, 2 ** Math.floor(Math.log2(affordable)));
  const forOthers = (first: number, end: number) => ofQuiet(first, end).map((job) => ({ ...job, isForOthers: true }));
  const groups = [
    { trades: noisy, share: 1, jobs: ofNoisy },
    { trades: quiet, share: GREEKS.quietShare, jobs: forOthers },
  ];
  return sampledRules(problem, bumps, groups, points);
}

export const MIXING: Engine<MixingScheme> = {
  title: "Conditional quasi-Monte Carlo",
  method: "paths",
  offers: [
    { features: ["heston", ...BASKETS, "best", "worst", "scale", "digital", ...LAW_AT_MATURITY], assets: 20 },
    { features: [...VOLATILITY_MODELS, ...BASKETS, "scale", ...LAW_AT_MATURITY], assets: 3 },
  ],
  declines,
  isPreferred,
  isSecondTry: isShared,
  settlesFor: PATHS.settlesFor,
  cheapWork: 3.5e8,

  *schemes(trade) {
    checkSpread(trade);
    const aim = trade.settings.tolerance ?? PATHS.settlesFor?.(trade, true) ?? 0;
    yield new MixingScheme(trade, aim * notional(trade));
  },

  greekRules,
};
