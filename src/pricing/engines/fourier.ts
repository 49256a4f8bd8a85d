// One-asset Europeans and digitals under the models that have a transform.
import type { Payoff } from "../../engines/fourier/contour.js";
import { type Inversion, invert } from "../../engines/fourier/inversion.js";
import { KouTransform } from "../../engines/fourier/kou.js";
import { PARAMETERS, TRANSFORMS } from "../../engines/fourier/models.js";
import { KnownPrice } from "../../engines/known.js";
import { integral } from "../../market/curve.js";
import { discountFactor, logDrift, riskySpot } from "../../market/market.js";
import { type Complex, complex, times } from "../../math/complex.js";
import { attached } from "../../math/remembered.js";
import { lognormalGreeks } from "../../models/lognormal-greeks.js";
import { FOURIER_MODELS, type FourierModel } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Sensitivities } from "../../models/sensitivities.js";
import { VOLATILITY_FACTORS } from "../../terms/model-rules.js";
import type { Engine, GreekRule } from "../engine.js";
import { BASKETS, LAW_AT_MATURITY } from "../features.js";
import { checkSpread } from "../powers.js";

/** Of the price out of the money, unless the tolerance asks for more. The true error is about its square. */
const AIM = 1e-10;
/** With no diffusion the price has a kink where the strike is the value that no jump leads to. This near, in X, is on it. */
const ON_ATOM = 1e-9;
/** A call on a power whose mean is further than this above the power of the forward is left to the grids' checks. */
const MOST_LOG_MEAN = 50;

const diffusion = ({ market, product }: ResolvedTrade) => integral(market.vols[0], product.maturity, 2);

/** The trade in terms of X = log(S/F): its price is `amount` times the value of `payoff` struck at `x`. */
const claimOf = attached((trade: ResolvedTrade) => {
  const { product, market, model } = trade;
  const { underlying, payoff: terms, maturity } = product;
  const name = model.name as FourierModel;
  const names = PARAMETERS[name].filter((one) => model.parameters[one]);
  const values = names.map((one) => model.parameters[one]?.[0] ?? 0);
  const transform = new TRANSFORMS[name](name === "kou" ? [diffusion(trade), ...values] : values, maturity);
  const [weight] = underlying.weights;
  const [power, scale] = underlying.kind === "geometric" ? [weight, underlying.scale ?? 1] : [1, weight];
  const spot = riskySpot(market, 0, maturity);
  const x = Math.log(terms.strike / (scale * spot ** power)) / power - logDrift(market, 0, maturity);
  const side = terms.direction * weight > 0 ? 1 : -1;
  const payoff: Payoff = terms.kind === "digital" ? { side } : { side, power };
  const amount = discountFactor(market, maturity) * (terms.kind === "digital" ? terms.payout : Math.abs(terms.strike));
  return { names, transform, payoff, x, amount };
});

/** What is certain to be exercised or not, and a power whose mean is infinite or about to be. */
function declines(trade: ResolvedTrade): boolean {
  if (trade.product.maturity === 0) return true;
  const { transform, payoff, x } = claimOf(trade);
  if (!Number.isFinite(x) || !(transform.variance > Number.EPSILON ** 2)) return true;
  if (transform instanceof KouTransform && diffusion(trade) === 0 && Math.abs(x - transform.drift) < ON_ATOM)
    return true;
  const { power = 1, side } = payoff;
  if (power === 1 || side * power < 0) return false;
  return !(transform.hasMoment(power, true) && transform.cumulant(power, 0).re < MOST_LOG_MEAN);
}

function inverted(trade: ResolvedTrade, isForGreeks: boolean): Inversion {
  const { transform, payoff, x } = claimOf(trade);
  const aim = Math.min(AIM, (trade.settings.tolerance ?? 1) / 10);
  return invert({ transform, payoff, strikes: [x], aim, isNearby: isForGreeks, isForGamma: isForGreeks });
}

/** @param derivatives of the price: F ∂/∂F, F² ∂²/∂F², and those of the transform's gradient */
function greeksFrom(trade: ResolvedTrade, price: number, derivatives: readonly number[]): Sensitivities {
  const { model, product } = trade;
  const [byForward, curvature, ...own] = derivatives;
  const byMaturity = own.pop() ?? 0;
  const byDiffusion = model.name === "kou" ? (own.shift() ?? 0) : 0;
  // The market moves the price only through the forward, the discount factor and the diffusion's variance.
  const law = {
    time: product.maturity,
    byPrepaid: [byForward],
    byDiscount: price - byForward,
    byCovariance: [[2 * byDiffusion]],
  };
  const greeks = lognormalGreeks(trade, { byTime: [law], second: [[curvature]] });
  const factor = VOLATILITY_FACTORS[model.name];
  return {
    ...greeks,
    vega: factor ? [own[0] * factor.perVolatility(model.parameters[factor.today]?.[0] ?? 0)] : greeks.vega,
    theta: greeks.theta - byMaturity,
    parameters: Object.fromEntries(claimOf(trade).names.map((name, k) => [name, [own[k] + 0]])),
  };
}

/** The last two trapezoidal rules, under the integral sign. */
function* greekRules(trade: ResolvedTrade, { problem, price }: KnownPrice): Iterable<GreekRule> {
  const { transform, amount } = claimOf(trade);
  const inversion = inverted(trade, true);
  // K(1) is 0 whatever the parameters.
  const gradient = (z: Complex) =>
    z.re === 1 && z.im === 0 ? transform.gradient(complex(0.5)).map(() => complex(0)) : transform.gradient(z);
  const rules = inversion.sensitivities((z) => [z, times(z, complex(z.re - 1, z.im)), ...gradient(z)]);
  for (const [derivatives] of rules) {
    const inMoney = derivatives.map((derivative) => amount * derivative);
    yield { problem, jobs: [], aim: 0, read: () => greeksFrom(trade, price, inMoney) };
  }
}

export const FOURIER: Engine<KnownPrice> = {
  title: "Fourier inversion",
  method: "analytic",
  offers: [{ features: [...FOURIER_MODELS, ...BASKETS, "scale", "digital", ...LAW_AT_MATURITY], assets: 1 }],
  declines,

  *schemes(trade) {
    if (trade.model.name === "schobelzhu") checkSpread(trade);
    const { amount } = claimOf(trade);
    const { values, errors, count } = inverted(trade, false);
    yield new KnownPrice(amount * values[0], Math.abs(amount) * errors[0], count);
  },

  greekRules,
};
