// A geometric basket is a product of powers of the assets. These rules keep its variance in range, and its mean finite.
import { sum } from "../math/vectors.js";
import { finiteUntil, isBelowMean } from "../models/explosion.js";
import { PricingError, show } from "./errors.js";
import { isKnockedOut } from "./exotics.js";
import { MAX_TOTAL_VOL } from "./terms.js";
import type { ValidTrade } from "./trade.js";

/** Under a lognormal volatility, higher or negative powers seldom have a finite mean, and no grid would show that. */
function checkScottPowers({ model, type, weights, maturity }: ValidTrade): void {
  if (model !== "scott" || type !== "call" || maturity === 0 || isBelowMean(weights)) return;
  const least = Math.min(...weights);
  const found = least < 0 ? `one is ${show(least)}` : `they sum to ${show(sum(weights))}`;
  throw new PricingError(
    "weights",
    `${found}, but under scott a geometric call's must be at least 0 and sum to at most 1, or its price may be infinite.`,
  );
}

/** A geometric basket is one lognormal asset, and has that asset's limit. */
function checkGeometricVol({ weights, vols, correlation, maturity }: ValidTrade): void {
  const loads = weights.map((weight, i) => weight * vols[i]);
  const variance = loads.reduce(
    (total, load, i) => loads.reduce((t, other, j) => t + load * correlation[i][j] * other, total),
    0,
  );
  if (variance * maturity <= MAX_TOTAL_VOL ** 2) return;
  const found = `these weights give the basket a volatility of ${show(Math.sqrt(variance))} over ${show(maturity)} years`;
  throw new PricingError("weights", `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`);
}

/** For how long a price rests on the mean of a product of powers of the assets. It is 0 if the payoff is bounded. */
export function exposedTime(trade: ValidTrade): number {
  const { payoff, type, weights, barrierType, maturity, outerType, outerMaturity = 0 } = trade;
  const isCapped = barrierType === (weights[0] > 0 ? "up-out" : "down-out") || isKnockedOut(trade);
  if (payoff !== "geometric" || type !== "call" || isCapped) return 0;
  return outerType === "put" ? maturity - outerMaturity : maturity;
}

/** The share of the time to an infinite price that a trade may run for. Nearer to it no grid can bound its error. */
const BEFORE_EXPLOSION = 0.97;

/** Refuses a geometric call that a random volatility makes infinite, since a bounded grid would not show it. */
function checkExplosion(trade: ValidTrade): void {
  const time = exposedTime(trade);
  const limit = finiteUntil(trade, time / BEFORE_EXPLOSION);
  if (limit === time / BEFORE_EXPLOSION) return;
  const { weights, correlation, barrierType, model } = trade;
  const isIndependent = correlation.every((row, i) => row.every((c, j) => i === j || c === 0));
  const isSure = !barrierType?.endsWith("out") && (isIndependent || model === "schobelzhu");
  const found = weights.length > 1 ? `they are ${weights.map(show).join(", ")}` : `the value is ${show(weights[0])}`;
  const end = `${isSure ? "becomes" : "may become"} infinite at ${show(Number(limit.toPrecision(3)))} years`;
  throw new PricingError(
    "weights",
    `${found}, and under ${model} a geometric call's price then ${end}. This one runs for ${show(time)}. Lower the maturity or xi.`,
  );
}

export function checkPowers(trade: ValidTrade): void {
  checkGeometricVol(trade);
  checkScottPowers(trade);
  checkExplosion(trade);
}
