// Derivatives by a trade's terms as weighted sums of the prices of nearby trades. None leaves the range of a term: at
// its end they are one-sided.
import { isSemidefinite } from "../covariance/factor.js";
import { type Curve, cutAtPillars, integral } from "../market/curve.js";
import { breakTimes } from "../market/market.js";
import {
  agedMarket,
  type CurveName,
  curvesOf,
  nearByCurve,
  nearBySpot,
  type Place,
  shiftedMarket,
} from "../market/shifts.js";
import type { Matrix } from "../math/vectors.js";
import type { ModelParameters } from "../models/model.js";
import { lawOf, type ResolvedTrade } from "../models/resolved-trade.js";
import { isPastBarrier } from "../products/payoff.js";
import { aged } from "../products/product.js";
import { PricingError } from "../errors.js";
import { VOLATILITY_FACTORS } from "../terms/model-rules.js";
import type { NumericTerm } from "../terms/terms.js";
import { isInside } from "../terms/values.js";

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
  /** In its place for the spots. */
  readonly spotStep?: number;
  /** For some of a model's terms, a wide bump, which is taken to second order. */
  readonly bumps?: Partial<Record<string, readonly number[]>>;
  readonly spotFormulas?: readonly Formula[];
  /** Whether a cross gamma takes only the two corners at which both spots move the same way. */
  readonly isDiagonal?: boolean;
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

function parameterOf({ model }: ResolvedTrade, name: string): readonly number[] {
  return model.parameters[name as keyof ModelParameters] ?? [];
}

function scaleOf(term: NumericTerm, value: number, maturity: number): number {
  const { min, max, openMin } = term.range;
  if (term.unit === "annual") return Math.max(LEAST_SCALE, min < 0 ? RATE_SCALE / Math.max(1, maturity) : value);
  // A correlation or a probability.
  if (max === 1) return 1;
  // Near an open end a price may grow without bound.
  return openMin ? value - min : Math.max(LEAST_SCALE, Math.abs(value));
}

const withEntry = (values: readonly number[], entry: number, value: number) =>
  values.map((other, k) => (k === entry ? value : other));

/** By one number of a model's own term. */
export function byParameter(trade: ResolvedTrade, term: NumericTerm, entry: number, how: Differencing): Stencil {
  const { model, product } = trade;
  const values = parameterOf(trade, term.name);
  const factor = VOLATILITY_FACTORS[model.name];
  const range = factor && (term.name === factor.today || term.name === "theta") ? factor.range : term.range;
  const path: Path = (offset) => {
    const parameters = { ...model.parameters, [term.name]: withEntry(values, entry, values[entry] + offset) };
    return isInside(values[entry] + offset, range) ? { ...trade, model: { ...model, parameters } } : undefined;
  };
  const bump = how.bumps?.[term.name]?.[entry];
  if (bump) return along(path, 1, { ...CENTRAL, step: bump }) as Stencil;
  return along(path, scaleOf(term, values[entry], product.maturity), how) as Stencil;
}

/** By one spot, which never crosses a barrier. */
export function bySpot(trade: ResolvedTrade, asset: number, how: Differencing, order: 1 | 2 = 1): Stencil {
  const { market, product } = trade;
  const [isPast, law, near] = [isPastBarrier(trade), lawOf(trade), nearBySpot(market, asset, product.maturity)];
  const path: Path = (offset) => {
    const moved = { ...trade, market: near(offset) };
    return isPastBarrier(moved) === isPast ? moved : undefined;
  };
  const deviation = Math.max(LEAST_SCALE, law.vols[asset] * Math.sqrt(product.maturity));
  return along(
    path,
    SPOT_SCALE * law.spots[asset] * deviation,
    { ...how, step: how.spotStep ?? how.step, formulas: how.spotFormulas ?? how.formulas },
    order,
  ) as Stencil;
}

/** By two different spots. */
export function byTwoSpots(trade: ResolvedTrade, i: number, j: number, how: Differencing): Stencil {
  const [first, second] = [bySpot(trade, i, how), bySpot(trade, j, how)];
  const corners = first.map((point) => scaled(bySpot(point.trade, j, how), point.weight));
  if (!how.isDiagonal || [first, second, ...corners].some(({ length }) => length !== 2)) return corners.flat();
  // Abramowitz and Stegun, 25.3.27. Its other points are those of the two gammas.
  return corners.flatMap((points, way) => {
    const corner = points[way];
    const sides = [first[way], second[way]].map((side) => ({ trade: side.trade, weight: -corner.weight }));
    return scaled([corner, ...sides, { trade, weight: corner.weight }], 2);
  });
}

/** Total variance may fall by this share, which is rounding. */
const ROUNDING = 1e-11;
/** How many times as far the whole curve may have to move as one of its rows: see `byCurve`. */
const WITH_PARALLEL = [4, 64, 1024];

function varianceFalls(curve: Curve, maturity: number): boolean {
  const totals = cutAtPillars([curve], 0, maturity).map((time) => integral(curve, time, 2));
  return totals.some((total, k) => total < totals[k - 1] * (1 - ROUNDING));
}

/**
 * The last time at which a price depends on the rate. A note may pay after its maturity, and the local volatility until
 * then is fitted to the quotes of the next expiry, on its forward.
 */
function rateHorizon({ product: { maturity, events }, market }: ResolvedTrade): number {
  const payments = events.flatMap((event) => ("paymentTime" in event ? event.paymentTime : []));
  const expiries = (market.surfaces ?? []).flatMap(
    ({ smiles, elapsed }) => smiles.map(({ time }) => time - elapsed).find((time) => time >= maturity) ?? [],
  );
  return Math.max(maturity, ...payments, ...expiries);
}

/** By a shift of the rate, the yields or the volatilities. */
export function byCurve(trade: ResolvedTrade, name: CurveName, place: Place, how: Differencing): Stencil {
  const { market, product } = trade;
  const { maturity } = product;
  const vols = lawOf(trade).vols.filter((_, i) => (place.asset ?? i) === i);
  const scale = Math.max(LEAST_SCALE, name === "vols" ? Math.min(...vols) : RATE_SCALE / Math.max(1, maturity));
  const towards = (own: number, parallel: number) => {
    const near = nearByCurve(market, name, place, maturity);
    const path: Path = (offset) => {
      const shifted = near(own * offset);
      const moved = parallel ? shiftedMarket(shifted, name, parallel * offset) : shifted;
      const isInvalid =
        name === "vols" &&
        !market.surfaces &&
        ((offset < 0 && Math.min(...vols) + offset < 0) || moved.vols.some((curve) => varianceFalls(curve, maturity)));
      return isInvalid ? undefined : { ...trade, market: moved };
    };
    return along(path, scale, how);
  };
  // A pillar past those that the horizon lies between has no effect.
  const horizon = name === "rate" ? rateHorizon(trade) : maturity;
  const isIdle = (curve: Curve) =>
    typeof curve === "number" ||
    curve.times.some((time) => time - (curve.elapsed ?? 0) >= horizon && time < (place.pillar ?? 0));
  if (place.pillar && curvesOf(market, name).every(isIdle)) return [];
  const direct = towards(1, 0);
  if (direct) return direct;
  // Where the variance stands still on both sides of a row, it can move only while the whole curve rises by more.
  for (const times of WITH_PARALLEL) {
    const [withRow, without] = [towards(1 / times, 1), towards(0, 1)];
    if (withRow && without) return scaled([...withRow, ...scaled(without, -1)], times);
  }
  throw new PricingError("volCurve", "no row can move without total variance falling, so there is no vega by time.");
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

/** By passing time, which brings every date of the trade and the market nearer. A date that is today stays today. */
export function byTime(trade: ResolvedTrade, how: Differencing): Stencil {
  const { maturity, events } = trade.product;
  if (maturity === 0) return [];
  const times = [...events.map(({ time }) => time), ...breakTimes(trade.market, maturity)];
  const soonest = Math.min(...times.filter((time) => time > 0));
  const path: Path = (passed) =>
    passed > soonest / 2
      ? undefined
      : { ...trade, product: aged(trade.product, passed), market: agedMarket(trade.market, passed) };
  return along(path, Math.max(soonest, LEAST_SCALE * maturity), how) as Stencil;
}
