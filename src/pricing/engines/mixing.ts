// Europeans on several assets with random volatilities. Only the volatilities are simulated.
import { jobMaker, pathCost } from "../../engines/mixing/cost.js";
import { MixingScheme } from "../../engines/mixing/scheme.js";
import { frameOf } from "../../engines/paths/frame.js";
import { sum } from "../../math/vectors.js";
import { SCRAMBLES } from "../../methods/randomised-sobol.js";
import { isBelowMean } from "../../models/explosion.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { isRainbow } from "../../products/product.js";
import { bumpedTrades } from "../bumps.js";
import type { Engine, GreekRule } from "../engine.js";
import { BASKETS, LAW_AT_MATURITY, VOLATILITY_MODELS } from "../features.js";
import { checkSpread } from "../powers.js";
import { differencing, sampled } from "./path-greeks.js";
import { PATHS } from "./paths.js";

/** Below this tolerance, Galerkin's wavelets are the likelier to finish. */
const FINEST_PREFERRED = 2e-5;

/** The Greeks take at most this many times the price's work, unless they are then too noisy or the points too few. */
const GREEKS = { timesPrice: 4, leastPoints: 32 };
/** Of a spot's scale. With no tie to bend at, a path's value is smooth, and a short bump has no more noise than a wide one. */
const SPOT_STEP = 1e-2;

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

/** Every bump is valued on the same paths, and each rule has twice the points of the one before. */
function* greekRules(trade: ResolvedTrade, { problem: priced, solved }: MixingScheme): Iterable<GreekRule> {
  const how = differencing(trade, frameOf(trade));
  const bumps = bumpedTrades(trade, isRainbow(trade.product.underlying.kind) ? how : { ...how, spotStep: SPOT_STEP });
  const problem = { ...priced, trades: bumps.trades, controls: [] };
  const make = jobMaker(problem, solved.steps);
  const affordable = (GREEKS.timesPrice * solved.spent) / (SCRAMBLES * pathCost(problem, solved.steps));
  const first = Math.max(GREEKS.leastPoints, 2 ** Math.floor(Math.log2(affordable))) / 2;
  for (let points = first, jobs = make(0, first); ; jobs = jobs.concat(make(points, (points *= 2)))) {
    const [own, count] = [jobs, points];
    const rule = sampled(trade, (values, scrambles) => {
      const kept = values.filter((_, k) => scrambles.includes(own[k].scramble));
      return bumps.read(
        bumps.trades.map((_, n) => sum(kept.map((sums) => sums[n] - sums[0])) / scrambles.length / count),
      );
    });
    yield { ...rule, problem, jobs };
  }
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
  cheapWork: () => 3.5e8,

  *schemes(trade) {
    checkSpread(trade);
    const aim = trade.settings.tolerance ?? PATHS.settlesFor?.(trade, true) ?? 0;
    yield new MixingScheme(trade, aim * notional(trade));
  },

  greekRules,
};
