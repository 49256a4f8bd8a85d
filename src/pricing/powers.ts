// A geometric basket is a product of powers of the assets. These rules keep its variance in range, and its mean finite.
import { sum } from "../math/vectors.js";
import { dynamicsOf } from "../models/dynamics.js";
import { exposedTime, finiteUntil, isBelowMean } from "../models/explosion.js";
import { momentParts } from "../models/jumps.js";
import { geometricVariance } from "../models/lognormal-sum.js";
import { lawOf, type ResolvedTrade } from "../models/resolved-trade.js";
import { barrierOf } from "../products/product.js";
import { PricingError, show } from "../errors.js";
import { checkNoise } from "../terms/model-rules.js";
import { MAX_TOTAL_VOL } from "../terms/terms.js";

/** Under a lognormal volatility, higher or negative powers seldom have a finite mean, and no grid would show that. */
function checkScottPowers({ model, product }: ResolvedTrade, weights: readonly number[]): void {
  if (model.name !== "scott" || product.payoff.direction < 0 || product.maturity === 0 || isBelowMean(weights)) return;
  const least = Math.min(...weights);
  const found = least < 0 ? `one is ${show(least)}` : `they sum to ${show(sum(weights))}`;
  throw new PricingError(
    "weights",
    `${found}, but under scott a geometric call's must be at least 0 and sum to at most 1, or its price may be infinite.`,
  );
}

/** A geometric basket is one lognormal asset, and has that asset's limit. */
function checkGeometricVol(trade: ResolvedTrade, weights: readonly number[]): void {
  const [variance, { maturity }] = [geometricVariance(lawOf(trade), weights), trade.product];
  if (variance * maturity <= MAX_TOTAL_VOL ** 2) return;
  const found = `these weights give the basket a volatility of ${show(Math.sqrt(variance))} over ${show(maturity)} years`;
  throw new PricingError("weights", `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`);
}

/** The share of the time to an infinite price that a trade may run for. Nearer to it no grid can bound its error. */
const BEFORE_EXPLOSION = 0.97;

/** Refuses a geometric call that a random volatility makes infinite, since a bounded grid would not show it. */
function checkExplosion(trade: ResolvedTrade, weights: readonly number[]): void {
  const time = exposedTime(trade);
  const limit = finiteUntil(trade, time / BEFORE_EXPLOSION);
  if (limit === time / BEFORE_EXPLOSION) return;
  const { name } = trade.model;
  const isIndependent = trade.market.correlation.every((row, i) => row.every((c, j) => i === j || c === 0));
  const isSure = barrierOf(trade.product)?.kind !== "knockOut" && (isIndependent || name === "schobelzhu");
  const found = weights.length > 1 ? `they are ${weights.map(show).join(", ")}` : `the value is ${show(weights[0])}`;
  const end = `${isSure ? "becomes" : "may become"} infinite at ${show(Number(limit.toPrecision(3)))} years`;
  throw new PricingError(
    "weights",
    `${found}, and under ${name} a geometric call's price then ${end}. This one runs for ${show(time)}. Lower the maturity or xi.`,
  );
}

/**
 * A product of powers of the assets has no finite mean if a power reaches the rate of a jump.
 * @param outcome what is then infinite
 */
export function checkJumps(trade: ResolvedTrade, outcome: string): void {
  const { kind, weights } = trade.product.underlying;
  if (kind !== "geometric" || trade.product.payoff.direction < 0) return;
  const sizes = dynamicsOf(trade).jumps.flatMap(({ intensity, sizes }) => (intensity > 0 ? sizes : []));
  const wild = sizes.find((size) => sum(momentParts(size, weights[size.axis])) === Infinity);
  if (!wild) return;
  const weight = weights[wild.axis];
  const rule =
    weight > 0
      ? `below its jumps' up rate, ${show(wild.upRate)}`
      : `above minus its jumps' down rate, ${show(wild.downRate)}`;
  throw new PricingError(
    "weights",
    `entry ${wild.axis + 1} is ${show(weight)}, but must be ${rule}, or ${outcome} is infinite.`,
  );
}

/** A random volatility may spread an asset no further than a constant one. */
export function checkSpread(trade: ResolvedTrade): void {
  const variances = dynamicsOf(trade).axes.map(({ variance }) => variance?.usual ?? 0);
  checkNoise(trade.model.name, Math.sqrt(Math.max(...variances)));
}

export function checkPowers(trade: ResolvedTrade): void {
  const { kind, weights } = trade.product.underlying;
  if (kind !== "geometric") return;
  for (const check of [checkGeometricVol, checkScottPowers, checkExplosion]) check(trade, weights);
}
