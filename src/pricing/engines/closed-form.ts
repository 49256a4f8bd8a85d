// Formulas for one asset under Black–Scholes: Europeans and digitals, and continuous barriers in a constant market.
import { barrierDerivatives, barrierOption, barrierRounding, steepness } from "../../engines/closed-form/barrier.js";
import {
  digital,
  digitalRounding,
  europeanDerivatives,
  vanilla,
  vanillaRounding,
} from "../../engines/closed-form/european.js";
import { KnownPrice } from "../../engines/known.js";
import { exposuresOf, lognormalGreeks } from "../../models/lognormal-greeks.js";
import { constantGreeks, isConstant, type OneAsset, oneAssetOf, settled } from "../../models/one-asset.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Sensitivities } from "../../models/sensitivities.js";
import { isPastBarrier } from "../../products/payoff.js";
import { barrierOf } from "../../products/product.js";
import type { Engine } from "../engine.js";
import { ADJUSTMENTS, LAW_AT_MATURITY } from "../features.js";

/** The underlyings that are a multiple of their one asset. */
export const LINEAR = ["blackscholes", "basket", "best", "worst"] as const;

/** Beyond this `steepness`, or one over a digital's deviation, rounding would take a Greek's digits. */
const STEEPEST = 1e6;

const payoutOf = ({ product: { payoff } }: ResolvedTrade) => (payoff.kind === "digital" ? payoff.payout : undefined);

function european(option: OneAsset, payout?: number) {
  return payout === undefined ? vanilla(option) : digital(option, payout);
}

function schemeOf(trade: ResolvedTrade): KnownPrice {
  const option = oneAssetOf(trade);
  const payout = payoutOf(trade);
  const barrier = barrierOf(trade.product);
  if (barrier?.kind === "knockOut" && isPastBarrier(trade)) return new KnownPrice(barrier.rebate ?? 0);
  if (barrier) {
    return new KnownPrice(barrierOption(option, barrier, payout).price, barrierRounding(option, barrier, payout));
  }
  const { price } = european(option, payout);
  return new KnownPrice(price, payout === undefined ? vanillaRounding(option, price) : digitalRounding(option, payout));
}

function greeksOf(trade: ResolvedTrade): Sensitivities {
  const [option, payout, barrier] = [oneAssetOf(trade), payoutOf(trade), barrierOf(trade.product)];
  if (barrier)
    return constantGreeks(trade, isPastBarrier(trade) ? settled(0) : barrierDerivatives(option, barrier, payout));
  const found = european(option, payout);
  if (isConstant(trade.market)) return constantGreeks(trade, europeanDerivatives(option, found));
  const { price, first, second } = found;
  const byLegs = { first: [first], second: [[second]], byCovariance: [[second]], byYields: [-first] };
  return lognormalGreeks(trade, exposuresOf(trade, { ...byLegs, price, byRate: first - price, isExercised: false }));
}

export const CLOSED_FORM: Engine<KnownPrice> = {
  title: "Closed forms",
  method: "analytic",
  offers: [
    { features: [...LINEAR, "digital", ...LAW_AT_MATURITY], assets: 1 },
    { features: [...LINEAR, "digital", "knockOut", "knockIn", "rebate", ...ADJUSTMENTS], assets: 1 },
  ],

  declines(trade) {
    const barrier = barrierOf(trade.product);
    if (!barrier && payoutOf(trade) === undefined) return false;
    if (barrier && isPastBarrier(trade)) return barrier.kind === "knockIn";
    const option = oneAssetOf(trade);
    if (barrier) return !(steepness(option) <= STEEPEST);
    return option.strike <= 0 || option.vol * Math.sqrt(option.maturity) < 1 / STEEPEST;
  },

  schemes: (trade) => [schemeOf(trade)].values(),

  greekRules: (trade, { problem }) => [{ problem, jobs: [], aim: 0, read: () => greeksOf(trade) }],
};
