// European trades on sparse wavelet spaces: jump and multi-asset volatility models, which no other engine prices, and
// as a second method whatever else has at most eight axes.
import { unpack } from "../../engines/galerkin/outcome.js";
import { isRegularCompound, knownValue } from "../../engines/galerkin/parts.js";
import { GalerkinScheme } from "../../engines/galerkin/scheme.js";
import type { GalerkinProblem } from "../../engines/galerkin/solve.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { intrinsicValue } from "../../products/payoff.js";
import { barrierOf, compoundOf } from "../../products/product.js";
import { bumpedTrades } from "../bumps.js";
import type { Engine, GreekRule } from "../engine.js";
import { ADJUSTMENTS, BASKETS, LAW_AT_MATURITY, VOLATILITY_MODELS } from "../features.js";
import { checkJumps, checkSpread } from "../powers.js";
import { CENTRAL, type Differencing } from "../stencils.js";
import { BASKET_QUADRATURE } from "./baskets.js";

const GREEKS_AIM = 1e-3;
/** Bumps that share one solution have no noise to bear, and a short one suits a narrow distribution. A compound's do not. */
const SHORT: Differencing = { ...CENTRAL, step: 1e-3 };

/**
 * A call on a power above 1 has its value far out in the tail of a random volatility, where the ADI grids lose their
 * digits. A fixed level keeps the engine whose levels it counts.
 */
function isPreferred({ product, model, settings }: ResolvedTrade): boolean {
  const { underlying, payoff, events } = product;
  const isPowerCall = underlying.kind === "geometric" && payoff.direction > 0 && underlying.weights[0] > 1;
  return isPowerCall && events.length === 1 && (model.parameters.xi?.[0] ?? 0) > 0 && settings.level === undefined;
}

/** With no time left, the model makes no difference. */
function expired(trade: ResolvedTrade): ResolvedTrade {
  return { ...trade, model: { name: "blackscholes", parameters: {} } };
}

function* expiredRules(trade: ResolvedTrade, scheme: LegScheme): Iterable<GreekRule> {
  const zeros = Object.entries(trade.model.parameters).map(([name, values]) => [name, values.map(() => 0)]);
  const parameters = Object.fromEntries(zeros);
  for (const rule of BASKET_QUADRATURE.greekRules(expired(trade), scheme, { price: intrinsicValue(trade), error: 0 })) {
    yield { ...rule, read: (values) => ({ ...rule.read(values), parameters }) };
  }
}

/** The stencils are those of bumped trades, but one job gives a part's value in all of them, from one solution. */
function* sensitivityRules(trade: ResolvedTrade, scheme: GalerkinScheme): Iterable<GreekRule> {
  const stencils = bumpedTrades(trade, compoundOf(trade.product) ? CENTRAL : SHORT);
  const { trades } = stencils;
  for (const bumped of trades) checkJumps(bumped, "a price that the Greeks need");
  const problem: GalerkinProblem = { kernel: "galerkin", trades };
  for (const jobs of scheme.sensitivities(trades)) {
    const read: GreekRule["read"] = (values) => {
      const prices = trades.map((bumped) => knownValue(bumped, trade));
      jobs.forEach((job, j) =>
        unpack(values[j]).values.forEach((own, n) => (prices[job.trades[n]] += job.part.sign * own)),
      );
      return stencils.read(prices);
    };
    yield { problem, jobs, aim: GREEKS_AIM, read };
  }
}

export const GALERKIN: Engine<GalerkinScheme | LegScheme> = {
  title: "Sparse wavelet Galerkin",
  method: "galerkin",
  cheapWork: () => 1.5e8,
  offers: [
    { features: ["blackscholes", ...BASKETS, "scale", ...LAW_AT_MATURITY], assets: 8 },
    { features: [...VOLATILITY_MODELS, "kou", ...BASKETS, "scale", ...LAW_AT_MATURITY], assets: 3 },
    {
      features: ["blackscholes", ...VOLATILITY_MODELS, ...BASKETS, "scale", "knockOut", "knockIn", ...ADJUSTMENTS],
      assets: 1,
    },
    { features: ["blackscholes", ...VOLATILITY_MODELS, ...BASKETS, "compound", ...ADJUSTMENTS], assets: 1 },
  ],
  declines: (trade) =>
    compoundOf(trade.product) ? !isRegularCompound(trade) : trade.product.maturity === 0 && !!barrierOf(trade.product),
  isPreferred,

  *schemes(trade) {
    if (trade.product.maturity === 0) yield BASKET_QUADRATURE.schemes(expired(trade)).next().value as LegScheme;
    else {
      checkJumps(trade, "the call's price");
      checkSpread(trade);
      yield new GalerkinScheme(trade);
    }
  },

  greekRules: (trade, scheme) =>
    scheme instanceof GalerkinScheme ? sensitivityRules(trade, scheme) : expiredRules(trade, scheme),
};
