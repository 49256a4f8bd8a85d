// Where a trade's underlying stands, and the moves of the spots that take it to the strike and the barriers.
import { meanOver } from "../market/curve.js";
import { sum } from "../math/vectors.js";
import { underlyingValue } from "../products/payoff.js";
import { eventsOf, type Underlying } from "../products/product.js";
import { underlyingOf } from "../terms/product.js";
import { resolve } from "../terms/resolve.js";
import type { Trade } from "../terms/trade.js";
import { validate } from "../terms/validate.js";

export interface Landmark {
  readonly term: "strike" | "barrier" | "knockIn" | "couponBarrier" | "autocallBarrier";
  /** The share by which the spots that move must do so to reach it. */
  readonly shift: number;
}

/** After a shift s of the spots that move, the underlying is at fixed + moving × (1 + s)^power. */
export interface Response {
  readonly fixed: number;
  readonly moving: number;
  readonly power: number;
}

export interface Landmarks {
  /** Of the assets that the trade is on, after its own shifts. */
  readonly spots: readonly number[];
  readonly names?: readonly string[];
  /** Each asset's volatility to maturity. */
  readonly vols: readonly number[];
  readonly maturity: number;
  /** All spots move together, but for the short legs of a spread, which would only cancel the move. */
  readonly moves: readonly boolean[];
  /** Of the spot itself for an option on one asset with no initial spot. */
  readonly response: Response;
  /** Whether levels are shares of the initial spots. */
  readonly isShare: boolean;
  /** A note's are those of its next observation. Levels that no move can reach are left out. */
  readonly marks: readonly Landmark[];
}

function responseOf(underlying: Underlying, spots: readonly number[], moves: readonly boolean[]): Response {
  const { kind, weights } = underlying;
  const today = underlyingValue(underlying, spots);
  const moved = weights.map((weight, i) => (moves[i] ? weight : 0));
  if (kind !== "basket") return { fixed: 0, moving: today, power: kind === "geometric" ? sum(moved) : 1 };
  const moving = underlyingValue({ kind, weights: moved }, spots);
  return { fixed: today - moving, moving, power: 1 };
}

const shiftTo = ({ fixed, moving, power }: Response, level: number) => ((level - fixed) / moving) ** (1 / power) - 1;

export function landmarks(input: Trade): Landmarks {
  const terms = validate(input);
  const { product, market } = resolve(terms);
  const { spots } = market;
  const initial = terms.contract.performance?.initialSpots;
  const hasLongLeg = terms.weights.some((weight) => weight > 0);
  const moves = terms.weights.map((weight) => weight >= 0 || !hasLongLeg);
  const ofUnderlying = responseOf(underlyingOf(terms), spots, moves);
  const isOnSpot = spots.length === 1 && terms.type !== "note";
  const response = isOnSpot ? { fixed: 0, moving: spots[0] / (initial?.[0] ?? 1), power: 1 } : ofUnderlying;
  const next = eventsOf(product, "observation").at(0);
  const levels = [
    ["barrier", terms.barrier],
    ["knockIn", terms.knockedIn === "yes" ? 0 : terms.knockIn],
    ["couponBarrier", next?.coupon && next.couponBarrier],
    ["autocallBarrier", next?.autocallBarrier],
  ] as const;
  const marks: Landmark[] = [
    { term: "strike", shift: shiftTo(ofUnderlying, terms.strike) },
    ...levels.flatMap(([term, level]) => (level ? { term, shift: shiftTo(response, level) } : [])),
  ];
  return {
    spots,
    names: terms.names,
    vols: market.vols.map((curve) => meanOver(curve, 0, product.maturity || 1, 2)),
    maturity: product.maturity,
    moves,
    response,
    isShare: initial !== undefined,
    marks: marks.filter(({ shift }) => shift > -1 && shift < Infinity),
  };
}
