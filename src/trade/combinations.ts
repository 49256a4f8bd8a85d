// The rules that tie terms together: which products are offered, and on how many assets.
import { PricingError, show } from "./errors.js";
import { isRainbow, notional } from "./payoff.js";
import { MAX_ASSETS, MAX_TOTAL_VOL } from "./terms.js";
import type { ValidTrade } from "./trade.js";

/** The choices that say what kind of product a trade is. */
export type Kind = Pick<ValidTrade, "model" | "payoff" | "exercise">;

/** Squares of amounts must neither overflow nor vanish. */
const NOTIONAL = { min: 1e-60, max: 1e60 };

function mostAssets(kind: Kind): number {
  const isEuropean = kind.exercise === "european";
  if (isRainbow(kind)) return isEuropean ? 20 : 5;
  return isEuropean ? MAX_ASSETS : 100;
}

export function checkAssetCount(kind: Kind, assets: number): void {
  const limit = mostAssets(kind);
  if (assets <= limit) return;
  const product = `payoff ${kind.payoff} with ${kind.exercise} exercise`;
  throw new PricingError("spots", `there are ${assets} assets, but ${product} is limited to ${limit}.`);
}

function checkPayoff(trade: ValidTrade): void {
  const { payoff, weights, strike } = trade;
  if (weights.every((weight) => weight === 0)) {
    throw new PricingError("weights", "every entry is 0, but at least one must not be.");
  }
  const i = isRainbow(trade) ? weights.findIndex((weight) => weight <= 0) : -1;
  if (i >= 0)
    throw new PricingError(
      "weights",
      `entry ${i + 1} is ${show(weights[i])}, but must be above 0 for payoff ${payoff}.`,
    );
  if (payoff !== "basket" && strike <= 0) {
    throw new PricingError("strike", `the value is ${show(strike)}, but must be above 0 for payoff ${payoff}.`);
  }
  const size = notional(trade);
  if (!(size >= NOTIONAL.min && size <= NOTIONAL.max)) {
    throw new PricingError(
      "weights",
      `with these spots the notional is ${show(size)}, but must be from 1e-60 to 1e60.`,
    );
  }
}

/** A geometric basket is one lognormal asset, and has that asset's limit. */
function checkGeometricVol({ weights, vols, correlation, maturity }: ValidTrade): void {
  const loads = weights.map((weight, i) => weight * vols[i]);
  const variance = correlation.reduce(
    (total, row, i) => row.reduce((t, rho, j) => t + loads[i] * rho * loads[j], total),
    0,
  );
  if (variance * maturity <= MAX_TOTAL_VOL ** 2) return;
  const found = `these weights give the basket a volatility of ${show(Math.sqrt(variance))} over ${show(maturity)} years`;
  throw new PricingError("weights", `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`);
}

function checkMethod({ method, exercise, rank, order, spots }: ValidTrade): void {
  if (method === "quadrature" && exercise !== "european") {
    throw new PricingError(
      "method",
      `quadrature prices European exercise only, but exercise is ${exercise}. Use auto or combination.`,
    );
  }
  if (rank === undefined && order) {
    throw new PricingError("order", `is ${order}, but corrects for the axes that rank drops, and there is no rank.`);
  }
  if (rank !== undefined && rank > spots.length) {
    throw new PricingError("rank", `the value is ${rank}, but must be at most the number of assets, ${spots.length}.`);
  }
}

export function checkCombination(trade: ValidTrade): void {
  checkPayoff(trade);
  if (trade.payoff === "geometric") checkGeometricVol(trade);
  checkMethod(trade);
}
