// An option's value on one path, integrated over the factor z. It pays on an interval of z: past the strike's threshold,
// and on one side of the barrier's edge.
import { discountFactor, forward } from "../../market/market.js";
import { sum } from "../../math/vectors.js";
import { fixingsOf } from "../../models/average-sum.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, eventsOf } from "../../products/product.js";
import type { BarrierWatch } from "./barrier.js";
import { nodeAt } from "./mesh.js";
import { crossing } from "./rising.js";
import { chance, nudged, type UnderlyingPath } from "./underlying.js";

/** The mean of a basket at maturity, or of its average. */
export function meanUnderlying({ product, market }: ResolvedTrade): number {
  const at = (time: number) => sum(product.underlying.weights.map((weight, i) => weight * forward(market, i, time)));
  return sum(fixingsOf(product).map(({ time, share }) => share * at(time)));
}

/** @param hedge see `Frame` */
export function optionValue(
  trade: ResolvedTrade,
  underlying: UnderlyingPath,
  watch: BarrierWatch | undefined,
  hedge: number,
): () => number {
  const { product, market } = trade;
  const { payoff, maturity } = product;
  const { times } = underlying.path;
  const [terms, isAverage] = [fixingsOf(product), eventsOf(product, "fixing").length > 0];
  const mean = hedge && meanUnderlying(trade);
  const rows = terms.map(({ time }) => nodeAt(times, time) * underlying.stride);
  const shares = terms.map(({ share }) => share);
  const { level, log } = nudged(payoff.strike, payoff.direction);
  const discount = discountFactor(market, maturity);
  const { kind, side = 1, rebate = 0 } = barrierOf(product) ?? {};
  const average = {
    slope: 0,
    at(z: number): number {
      let value = 0, slope = 0; // prettier-ignore
      for (let k = 0; k < rows.length; k++) {
        underlying.row = rows[k];
        value += shares[k] * underlying.at(z);
        slope += shares[k] * underlying.slope;
      }
      this.slope = slope;
      return value;
    },
  };

  const massBetween = (low: number, high: number) => {
    let mass = 0;
    for (let k = 0; k < rows.length; k++) mass += shares[k] * underlying.mass(rows[k], low, high);
    return mass;
  };
  const { hasFactor } = underlying;
  const atMaturity = underlying.thresholds([{ row: rows[0], level, log }]);
  const threshold = () => (isAverage ? crossing(average, level) : atMaturity()[0]);

  return () => {
    const plain = hasFactor ? 0 : average.at(0);
    const atStrike = hasFactor ? threshold() : plain < level ? Infinity : -Infinity;
    let low = payoff.direction > 0 ? atStrike : -Infinity;
    let high = payoff.direction > 0 ? Infinity : atStrike;
    let rebated = 0;
    if (watch) {
      if ((kind === "knockOut") === side < 0) low = Math.max(low, -side * watch.edge);
      else high = Math.min(high, -side * watch.edge);
      if (rebate) rebated = rebate * (kind === "knockOut" ? watch.atHit : discount * chance(watch.edge, Infinity));
    }
    if (payoff.kind === "digital") return rebated + discount * payoff.payout * chance(low, high);
    const paying = chance(low, high);
    const gain = (hasFactor ? massBetween(low, high) : plain * paying) - payoff.strike * paying;
    const surprise = hedge && (hasFactor ? massBetween(-Infinity, Infinity) : plain) - mean;
    return rebated + discount * (payoff.direction * gain - hedge * surprise);
  };
}
