// The rules that tie terms together. What is offered, and on how many assets, is for the engines to say.
import { grossUnderlying } from "../products/payoff.js";
import { isRainbow } from "../products/product.js";
import { PricingError, show } from "../errors.js";
import { underlyingOf } from "./product.js";
import { SHARE } from "./terms.js";
import type { CheckedTerms } from "./trade.js";

/** Squares of amounts must neither overflow nor vanish. */
const NOTIONAL = { min: 1e-60, max: 1e60 };

function checkPayoff(trade: CheckedTerms): void {
  const { payoff, weights, strike, spots } = trade;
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
  const size = grossUnderlying(underlyingOf(trade), spots);
  if (!(size >= NOTIONAL.min && size <= NOTIONAL.max)) {
    throw new PricingError(
      "weights",
      `with these spots the notional is ${show(size)}, but must be from 1e-60 to 1e60.`,
    );
  }
}

/** With initial spots, a level far above any share was meant as a percentage or as a price. */
function checkShares(trade: CheckedTerms): void {
  const { type, strike, weights, spots, contract } = trade;
  if (!contract.performance) return;
  if (type === "note" && (strike <= 0 || weights.some((weight) => weight < 0))) {
    const [name, found] = strike <= 0 ? ["strike", `the value is ${show(strike)}`] : ["weights", "one is negative"];
    throw new PricingError(name, `${found}, but a note's must be above 0, since it repays underlying / strike.`);
  }
  const sizes = [spots, contract.performance.initialSpots].map((at) => grossUnderlying(underlyingOf(trade), at));
  const most = SHARE.max * Math.max(1, ...sizes);
  for (const name of ["strike", "barrier", "outerStrike", "pastAverage"] as const) {
    const value = trade[name] ?? 0;
    if (value <= most) continue;
    const rule = `${type === "note" ? "for a note" : "with initialSpots"} it is a share of the initial spots`;
    const cure = value / 100 <= most ? `For ${show(value)}% enter ${show(value / 100)}` : "For 100% enter 1";
    throw new PricingError(name, `the value is ${show(value)}, but ${rule}. ${cure}.`);
  }
}

function checkPastAverage({ pastAverage = 1, payoff, weights, contract: { average } }: CheckedTerms): void {
  if (pastAverage > 0) return;
  const isSigned = payoff === "basket" && weights.some((weight) => weight < 0);
  if (isSigned || average?.times.length === average?.count) return;
  const found = pastAverage === 0 ? "blank or 0" : show(pastAverage);
  throw new PricingError("pastAverage", `the value is ${found}, but must be above 0, as the underlying is.`);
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
  checkShares(trade);
  checkPastAverage(trade);
  checkOuterMaturity(trade);
  checkRank(trade);
}
