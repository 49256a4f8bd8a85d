// A contract as a known amount plus a few claims that are bounded, and flat far out. Continuing such a claim by a
// constant past the end of an axis is then harmless, however heavy the tails.
//
// With P the sum of the legs received and N of those given, (P − N)⁺ = Σ Pᵢ · (1 − N/P)⁺, and each term is priced with
// its leg Pᵢ as the unit of account. Parity swaps the two sides where that leaves fewer terms, or the strike alone.
import { discountFactor } from "../../market/market.js";
import { sum } from "../../math/vectors.js";
import { legsAlong } from "../../models/lognormal-sum.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { isPastBarrier } from "../../products/payoff.js";
import { barrierOf, compoundOf } from "../../products/product.js";

/** A leg of the payoff's lognormal sum, under a model in which it is worth amount · Π (Sᵢ / Sᵢ today)^powersᵢ. */
export interface Leg {
  /** Positive if the holder receives it. */
  readonly amount: number;
  readonly powers: readonly number[];
  /** What it loses a year by being delivered later, if the forwards fix that. */
  readonly carry?: number;
}

export interface Part {
  /** A `compound` is the right to sell the option for the outer strike. */
  readonly kind: "plain" | "knockOut" | "compound";
  /** With which it enters the price. */
  readonly sign: number;
  /** 1 if it pays the legs' sum where that is positive, −1 if it pays the opposite. */
  readonly side: number;
  /** The leg that is its unit of account. */
  readonly unit: number;
}

/** Those that are not 0. The strike comes last. */
export function legsOf(trade: ResolvedTrade): Leg[] {
  const [{ kind, weights }, { rate, yields }] = [trade.product.underlying, lawOf(trade)];
  const isPlain = kind === "basket" || (weights.length === 1 && weights[0] === 1);
  const assets = isPlain
    ? yields.map((carry, i) => ({ powers: weights.map((_, j) => Number(i === j)), carry }))
    : [{ powers: weights }];
  const { amounts } = legsAlong(trade);
  return [...assets, { powers: weights.map(() => 0), carry: rate }]
    .map((leg, k) => ({ ...leg, amount: amounts[k] }))
    .filter(({ amount }) => amount !== 0);
}

function onSide(legs: readonly Leg[], side: number, kind: Part["kind"], sign: number): Part[] {
  return legs.flatMap(({ amount }, unit) => (side * amount > 0 ? { kind, sign, side, unit } : []));
}

/** The side with fewer parts; the strike counts as a little less than one. Parity needs every leg's forward. */
function bestSide(legs: readonly Leg[]): number {
  if (legs.some(({ carry }) => carry === undefined)) return 1;
  const burden = (side: number) =>
    sum(legs.map(({ amount, powers }) => (side * amount < 0 ? 0 : powers.some(Boolean) ? 1 : 0.9)));
  return burden(-1) < burden(1) ? -1 : 1;
}

/** Whether the price includes that of the option without its barrier or its outer option. */
function hasPlain({ product }: ResolvedTrade): boolean {
  return barrierOf(product)?.kind !== "knockOut" && compoundOf(product)?.direction !== -1;
}

export function partsOf(trade: ResolvedTrade): Part[] {
  const legs = legsOf(trade);
  const side = bestSide(legs);
  return [
    ...(hasPlain(trade) ? onSide(legs, side, "plain", 1) : []),
    ...(barrierOf(trade.product) && !isPastBarrier(trade) ? onSide(legs, 1, "knockOut", hasPlain(trade) ? -1 : 1) : []),
    ...(compoundOf(trade.product) ? onSide(legs, side, "compound", 1) : []),
  ];
}

/** The price less its parts, which are those of `split`: the trade itself, or the one that it is a bump of. */
export function knownValue(trade: ResolvedTrade, split = trade): number {
  if (!hasPlain(trade)) return 0;
  const [{ maturity }, compound] = [trade.product, compoundOf(trade.product)];
  const legs = legsOf(trade);
  const parity =
    bestSide(legsOf(split)) > 0 ? [] : legs.map(({ amount, carry = 0 }) => amount * Math.exp(-carry * maturity));
  return sum(parity) - (compound ? compound.strike * discountFactor(trade.market, compound.time) : 0);
}

/** Whether a compound is one that parts can express: on a call or a put with a strike, and with time before and after. */
export function isRegularCompound(trade: ResolvedTrade): boolean {
  const [{ maturity }, outerMaturity] = [trade.product, compoundOf(trade.product)?.time ?? 0];
  const [asset, strike] = legsOf(trade);
  const isOption = asset.carry !== undefined && strike !== undefined && asset.amount * strike.amount < 0;
  return isOption && outerMaturity > 0 && outerMaturity < maturity;
}
