// The Greeks of an average, or of a digital on one, from the price's derivatives by the legs of its lognormal sum.
import { discountFactor, escrow } from "../market/market.js";
import { dot, type Matrix, sum } from "../math/vectors.js";
import { type AverageSum, fixingsOf } from "./average-sum.js";
import { type Exposure, geometricCurvature, lognormalGreeks } from "./lognormal-greeks.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";
import type { Sensitivities } from "./sensitivities.js";

/** The derivatives of a price P by legs with amounts a. Its curvature by two legs is aᵢ aⱼ ∂²P/∂aᵢ∂aⱼ. */
export interface AverageSensitivities {
  readonly price: number;
  /** By the amount of the strike's leg. */
  readonly byCash: number;
  /** aᵢ ∂P/∂aᵢ. */
  readonly first: readonly number[];
  /** For each fixing, the curvature summed over it and all later ones: by the covariance that gathers just before it. */
  readonly fromFixing: readonly Matrix[];
  /** Gamma, if the legs were linear in the spots. */
  readonly bySpots: Matrix;
}

const zeros = (size: number): Matrix => Array.from({ length: size }, () => new Array<number>(size).fill(0));

/** Those of a sum whose chance of exercise nothing can change. */
export function decidedSensitivities({ amounts, average, payout }: AverageSum, chance: number): AverageSensitivities {
  const byCash = payout === undefined ? chance : 0;
  return {
    price: chance * (payout ?? sum(amounts)),
    byCash,
    first: Array.from(amounts.subarray(0, -1), (amount) => byCash * amount),
    fromFixing: [],
    bySpots: zeros(average.bySpots.length),
  };
}

/** A leg is a prepaid forward, carried at interest from its fixing to the maturity. */
function exposuresAtFixings(trade: ResolvedTrade, width: number, found: AverageSensitivities): Exposure[] {
  const { market, product } = trade;
  const { kind, weights } = product.underlying;
  const byCash = found.byCash * product.payoff.direction * discountFactor(market, product.maturity);
  const none = zeros(width);
  return fixingsOf(product).map(({ time, share }, k) => {
    const first = found.first.slice(k * width, (k + 1) * width);
    const [from = none, later = none] = found.fromFixing.slice(k, k + 2);
    const own = from.map((row, i) => row.map((value, j) => value - later[i][j]));
    const byPrepaid = kind === "geometric" ? weights.map((weight) => weight * first[0]) : first;
    const escrowed = sum(weights.map((weight, i) => weight * escrow(market, i, time)));
    return {
      time,
      byPrepaid,
      byEscrow: weights.map((weight) => (byCash * share * weight) / discountFactor(market, time)),
      byDiscount: -sum(byPrepaid) - byCash * share * escrowed,
      byCovariance: kind === "geometric" ? geometricCurvature(weights, own[0][0], first[0]) : own,
    };
  });
}

export function averageGreeks(
  trade: ResolvedTrade,
  { average }: AverageSum,
  found: AverageSensitivities,
): Sensitivities {
  const { underlying, maturity } = trade.product;
  const { kind, weights } = underlying;
  const { spots } = lawOf(trade);
  const weighted = average.bySpots.map((slopes) => slopes.map((slope, leg) => slope * found.first[leg]));
  const ofPowers = (i: number, j: number): number =>
    kind === "geometric" && weights[i] !== 0
      ? dot(weighted[i], average.bySpots[j]) * (i === j ? 1 - 1 / weights[i] : 1)
      : 0;
  const second = found.bySpots.map((row, i) =>
    row.map((gamma, j) => (gamma + ofPowers(Math.max(i, j), Math.min(i, j))) * (spots[i] * spots[j])),
  );
  // A fixing today moves with the spots alone, and stays as it is when time passes.
  const ahead = exposuresAtFixings(trade, average.width, found).filter(({ time }) => time > 0);
  const payment = {
    time: maturity,
    byPrepaid: weights.map(() => 0),
    byDiscount: found.price,
    byCovariance: zeros(weights.length),
  };
  return { ...lognormalGreeks(trade, { byTime: [...ahead, payment], second }), delta: weighted.map(sum) };
}
