// Derivatives by a trade's terms as weighted sums of the prices of nearby trades. None leaves the range of a term: at
// its end they are one-sided.
import { isSemidefinite } from "../covariance/factor.js";
import type { Matrix } from "../math/vectors.js";
import type { ModelParameters } from "../models/model.js";
import { lawOf, type ResolvedTrade } from "../models/resolved-trade.js";
import { aged, barrierOf } from "../products/product.js";
import { VOLATILITY_FACTORS } from "../trade/model-rules.js";
import type { NumericTerm } from "../trade/terms.js";
import { isInside } from "../trade/values.js";

export type Stencil = readonly { readonly trade: ResolvedTrade; readonly weight: number }[];

/** A line of trades through the one at hand. It gives nothing where it has left the valid ones. */
type Path = (offset: number) => ResolvedTrade | undefined;

/** The weights of the points from `first` on, for the first and the second derivative. */
interface Formula {
  readonly first: number;
  readonly weights: readonly (readonly number[])[];
}

export interface Differencing {
  /** Of a term's own scale. */
  readonly step: number;
  /** In order of preference. */
  readonly formulas: readonly Formula[];
}

/** Of second order, with a step that can bear some noise in the prices. */
export const CENTRAL: Differencing = {
  step: 5e-3,
  formulas: [
    { first: -1, weights: [[-0.5, 0, 0.5], [1, -2, 1]] }, // prettier-ignore
    { first: 0, weights: [[-1.5, 2, -0.5], [2, -5, 4, -1]] }, // prettier-ignore
  ],
};

/**
 * For prices that are smooth to their last digits. It takes half as many, and its step is too short to carry the
 * distribution off a frozen grid, however narrow that is.
 */
export const FORWARD: Differencing = {
  step: 2e-5,
  formulas: [{ first: 0, weights: [[-1, 1], [1, -2, 1]] }], // prettier-ignore
};

/** The scale of a term whose value is smaller than this. */
const LEAST_SCALE = 0.01;
/** The scale of a rate, over a life of up to a year. */
const RATE_SCALE = 0.1;
/** The scale of a spot, in standard deviations. */
const SPOT_SCALE = 4;

function along(path: Path, scale: number, { step, formulas }: Differencing, order: 1 | 2 = 1): Stencil | undefined {
  for (const { first, weights } of formulas) {
    for (const h of [step * scale, -step * scale]) {
      const points = weights[order - 1].flatMap((weight, k) => {
        const trade = path((first + k) * h);
        return trade ? [{ trade, weight: weight / h ** order }] : [];
      });
      if (points.length === weights[order - 1].length) return points.filter(({ weight }) => weight !== 0);
    }
  }
  return undefined;
}

function scaled(stencil: Stencil, scale: number): Stencil {
  return stencil.map(({ trade, weight }) => ({ trade, weight: scale * weight }));
}

const isOfMarket = (name: string) => name === "spots" || name === "vols" || name === "rate";

/** The numbers of an input of the market or the model; none if the trade does not have it. */
export function entriesOf({ market, model }: ResolvedTrade, { name }: NumericTerm): readonly number[] {
  return isOfMarket(name) ? [market[name]].flat() : (model.parameters[name as keyof ModelParameters] ?? []);
}

function withEntries(trade: ResolvedTrade, { name }: NumericTerm, values: readonly number[]): ResolvedTrade {
  const { market, model } = trade;
  if (isOfMarket(name)) return { ...trade, market: { ...market, [name]: name === "rate" ? values[0] : values } };
  const yields = name === "foreignRate" && model.name === "blackscholes" ? values : market.yields;
  return {
    ...trade,
    market: { ...market, yields },
    model: { ...model, parameters: { ...model.parameters, [name]: values } },
  };
}

function isAllowed(trade: ResolvedTrade, term: NumericTerm, from: number, to: number): boolean {
  const factor = VOLATILITY_FACTORS[trade.model.name];
  const range = factor && (term.name === factor.today || term.name === "theta") ? factor.range : term.range;
  const barrier = barrierOf(trade.product)?.level;
  const crosses = term.name === "spots" && barrier !== undefined && (from - barrier) * (to - barrier) < 0;
  return isInside(to, range) && !crosses;
}

function scaleOf(trade: ResolvedTrade, term: NumericTerm, entry: number): number {
  const value = entriesOf(trade, term)[entry];
  const { min, max, openMin } = term.range;
  const { maturity } = trade.product;
  if (term.name === "spots")
    return SPOT_SCALE * value * Math.max(LEAST_SCALE, lawOf(trade).vols[entry] * maturity ** 0.5);
  if (term.unit === "annual") return Math.max(LEAST_SCALE, min < 0 ? RATE_SCALE / Math.max(1, maturity) : value);
  // A correlation or a probability.
  if (max === 1) return 1;
  // Near an open end a price may grow without bound.
  return openMin ? value - min : Math.max(LEAST_SCALE, Math.abs(value));
}

/** By one number of a term. */
export function byEntry(
  trade: ResolvedTrade,
  term: NumericTerm,
  entry: number,
  how: Differencing,
  order: 1 | 2 = 1,
): Stencil {
  const values = entriesOf(trade, term);
  const path: Path = (offset) => {
    const value = values[entry] + offset;
    const moved = values.map((x, k) => (k === entry ? value : x));
    return isAllowed(trade, term, values[entry], value) ? withEntries(trade, term, moved) : undefined;
  };
  return along(path, scaleOf(trade, term, entry), how, order) as Stencil;
}

/** By two different numbers of a term. */
export function byTwoEntries(
  trade: ResolvedTrade,
  term: NumericTerm,
  i: number,
  j: number,
  how: Differencing,
): Stencil {
  return byEntry(trade, term, i, how).flatMap((point) => scaled(byEntry(point.trade, term, j, how), point.weight));
}

/** By ρᵢⱼ and ρⱼᵢ together. */
export function byCorrelation(trade: ResolvedTrade, i: number, j: number, how: Differencing): Stencil {
  const towards = (direction: (a: number, b: number, rho: number) => number) => {
    const path: Path = (offset) => {
      const correlation: Matrix = trade.market.correlation.map((row, a) =>
        row.map((rho, b) => (a === b ? 1 : rho + offset * direction(a, b, rho))),
      );
      return isSemidefinite(correlation) ? { ...trade, market: { ...trade.market, correlation } } : undefined;
    };
    return along(path, 1, how);
  };
  const pair = (a: number, b: number) => Number((a === i && b === j) || (a === j && b === i));
  const direct = towards(pair);
  if (direct) return direct;
  // A singular matrix may allow neither direction, but it can always move towards the identity, with or without the pair.
  const withPair = towards((a, b, rho) => pair(a, b) - rho) as Stencil;
  const without = towards((_a, _b, rho) => -rho) as Stencil;
  return [...withPair, ...scaled(without, -1)];
}

/** By passing time, which brings every date of the trade nearer. A date that is today stays today. */
export function byTime(trade: ResolvedTrade, how: Differencing): Stencil {
  const { maturity, events } = trade.product;
  if (maturity === 0) return [];
  const soonest = Math.min(...events.map(({ time }) => time).filter((time) => time > 0));
  const path: Path = (passed) =>
    passed > soonest / 2 ? undefined : { ...trade, product: aged(trade.product, passed) };
  return along(path, Math.max(soonest, LEAST_SCALE * maturity), how) as Stencil;
}
