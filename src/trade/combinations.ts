// The rules that tie terms together: which products are offered, and on how many assets.
import { PricingError, show } from "./errors.js";
import { isRainbow, notional } from "./payoff.js";
import { checkPowers } from "./powers.js";
import { MAX_ASSETS } from "./terms.js";
import type { ValidTrade } from "./trade.js";

/** The choices that say what kind of product a trade is. */
export type Kind = Pick<ValidTrade, "model" | "payoff" | "exercise" | "barrierType" | "outerType">;

/** Squares of amounts must neither overflow nor vanish. */
const NOTIONAL = { min: 1e-60, max: 1e60 };

/** Refuses a payoff, a style of exercise or a pair of features that is not offered on any number of assets. */
function checkFeatures(kind: Kind): void {
  const { model, payoff, exercise, barrierType, outerType } = kind;
  if (isRainbow(kind) && model !== "blackscholes") {
    throw new PricingError("payoff", `${payoff} is offered only when model is blackscholes, but it is ${model}.`);
  }
  if (isRainbow(kind) && (barrierType || outerType)) {
    const term = barrierType ? "barrierType" : "outerType";
    throw new PricingError(term, `applies only when payoff is basket or geometric, but it is ${payoff}.`);
  }
  if (barrierType && outerType) {
    throw new PricingError("outerType", "a compound on a barrier option is not offered. Remove it, or barrierType.");
  }
  const europeanOnly = [
    model === "kou" && "model kou",
    barrierType?.endsWith("in") && `a knock-in (barrierType ${barrierType})`,
    outerType && "the inner option of a compound (outerType)",
  ].find(Boolean);
  if (europeanOnly && exercise !== "european") {
    throw new PricingError("exercise", `must be european for ${europeanOnly}, but is ${exercise}.`);
  }
}

function mostAssets(kind: Kind): number {
  const isEuropean = kind.exercise === "european";
  if (kind.model === "fx") return 1;
  if (kind.model !== "blackscholes") return isEuropean ? 3 : 1;
  if (isRainbow(kind)) return isEuropean ? 20 : 5;
  return isEuropean ? MAX_ASSETS : 100;
}

export function checkProduct(kind: Kind, assets: number): void {
  checkFeatures(kind);
  const exotic = (["barrierType", "outerType"] as const).find((term) => kind[term]);
  if (exotic && assets > 1) throw new PricingError(exotic, `is offered on one asset, but spots has ${assets}.`);
  const limit = mostAssets(kind);
  if (assets <= limit) return;
  const limited = kind.model === "blackscholes" ? `payoff ${kind.payoff}` : `model ${kind.model}`;
  const product = `${limited} with ${kind.exercise} exercise`;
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

function checkOuterMaturity({ outerMaturity = 0, maturity }: ValidTrade): void {
  if (outerMaturity <= maturity) return;
  const rule = `must be at most the maturity, ${show(maturity)}. Both run from today`;
  throw new PricingError("outerMaturity", `the value is ${show(outerMaturity)}, but ${rule}.`);
}

function checkMethod({ method, exercise, rank, order, spots, barrierType, outerType }: ValidTrade): void {
  if (method === "quadrature" && exercise !== "european") {
    throw new PricingError(
      "method",
      `quadrature prices European exercise only, but exercise is ${exercise}. Use auto or combination.`,
    );
  }
  if (rank !== undefined && (barrierType || outerType)) {
    throw new PricingError("rank", `the value is ${rank}, but a barrier option or a compound has no axes to drop.`);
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
  checkOuterMaturity(trade);
  if (trade.payoff === "geometric") checkPowers(trade);
  checkMethod(trade);
}
