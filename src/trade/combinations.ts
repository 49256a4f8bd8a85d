// The rules that tie terms together. What is offered, and on how many assets, is for the engines to say.
import { grossUnderlying } from "../products/payoff.js";
import { isRainbow } from "../products/product.js";
import { PricingError, show } from "./errors.js";
import type { CheckedTerms } from "./trade.js";

/** Squares of amounts must neither overflow nor vanish. */
const NOTIONAL = { min: 1e-60, max: 1e60 };

function checkPayoff({ payoff, weights, strike, spots }: CheckedTerms): void {
  if (weights.every((weight) => weight === 0)) {
    throw new PricingError("weights", "every entry is 0, but at least one must not be.");
  }
  const i = isRainbow(payoff) ? weights.findIndex((weight) => weight <= 0) : -1;
  if (i >= 0)
    throw new PricingError(
      "weights",
      `entry ${i + 1} is ${show(weights[i])}, but must be above 0 for payoff ${payoff}.`,
    );
  if (payoff !== "basket" && strike <= 0) {
    throw new PricingError("strike", `the value is ${show(strike)}, but must be above 0 for payoff ${payoff}.`);
  }
  const size = grossUnderlying({ kind: payoff, weights }, spots);
  if (!(size >= NOTIONAL.min && size <= NOTIONAL.max)) {
    throw new PricingError(
      "weights",
      `with these spots the notional is ${show(size)}, but must be from 1e-60 to 1e60.`,
    );
  }
}

function checkOuterMaturity({ outerMaturity = 0, maturity }: CheckedTerms): void {
  if (outerMaturity <= maturity) return;
  const rule = `must be at most the maturity, ${show(maturity)}. Both run from today`;
  throw new PricingError("outerMaturity", `the value is ${show(outerMaturity)}, but ${rule}.`);
}

function checkRank({ rank, order, spots }: CheckedTerms): void {
  if (rank === undefined && order) {
    throw new PricingError("order", `is ${order}, but corrects for the axes that rank drops, and there is no rank.`);
  }
  if (rank !== undefined && rank > spots.length) {
    throw new PricingError("rank", `the value is ${rank}, but must be at most the number of assets, ${spots.length}.`);
  }
}

export function checkCombination(trade: CheckedTerms): void {
  checkPayoff(trade);
  checkOuterMaturity(trade);
  checkRank(trade);
}
