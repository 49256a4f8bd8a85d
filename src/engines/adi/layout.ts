// Where the nodes and the time steps of a trade's coarsest grid lie. A bumped trade keeps the layout of its original.
import { largestMagnitude, sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { Axis, Dynamics } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { type Barrier, barrierOf, isAmerican, type Product } from "../../products/product.js";
import { type Mesh, meshOver } from "./mesh.js";
import { driftAcross, factorSpan, moneySide, priceSpan, spreadOf, WIDTH } from "./spans.js";

export interface Layout {
  readonly meshes: readonly Mesh[];
  /**
   * How far the nodes of the log price move until maturity, at a steady rate, so that a drift need not carry a kink
   * across them. No bump then moves the strike among them either.
   */
  readonly travel: number;
  /** Of the log price at maturity, up to the widest scale on which a price bends. */
  readonly deviation: number;
  /** See `SolvedGrids`. */
  readonly coupling: number;
  /** In each period between two of the trade's dates. */
  readonly steps: readonly number[];
}

/** In standard deviations: how far the domain goes, and how far a barrier must be to be left out of account. */
const REACH = { domain: 5, certain: 12 };
/** Of the coarsest grid, in the stretched coordinates. Several factors multiply the work, so they start coarser. */
const SPACING = { price: 0.3, onlyFactor: 0.4, factor: 0.6 };
/** Of the coarsest grid. The jump in the payoff at a barrier takes more steps to die down than a kink does. */
const STEPS = { american: 6, plain: 8, barrier: 14 };
/** In standard deviations over the trade's life. */
const DRIFT = { strong: 2, overwhelming: 200 };
const MOST_COUPLING = 10;

/** The dates after today on which the holder decides something, ascending. Each ends a period. */
export function datesOf({ events }: Product): number[] {
  return [...new Set(events.map(({ time }) => time))].filter((date) => date > 0);
}

/** Whether the spot is all but sure to reach its barrier, or to miss it. Then the barrier needs no place on a grid. */
export function barrierFate(trade: ResolvedTrade, { side, level }: Barrier): "hit" | "missed" | "open" {
  const [axis] = dynamicsOf(trade, REACH.certain).axes;
  const distance = side * Math.log(level / trade.market.spots[0]);
  const approach = side * (axis.growth ?? 0);
  if (distance > Math.max(0, approach) + spreadOf(axis)) return "missed";
  return distance < approach - spreadOf(axis) ? "hit" : "open";
}

/**
 * How far the nodes move until maturity: with the forward, as a rule. A barrier holds them still. So does an American's
 * exercise boundary, which hardly moves, unless a strong drift leads into the money or there is next to no diffusion.
 */
function travelOf(product: Product, { growth = 0, width }: Axis): number {
  const inward = moneySide(product) * growth;
  const isAtBoundary = inward <= DRIFT.strong * width && -inward < DRIFT.overwhelming * width;
  return barrierOf(product) || (isAmerican(product) && isAtBoundary) ? 0 : growth;
}

/** The largest rate at which cash or the asset gains or loses value, at any corner of the factors' domain. */
function fastestRate({ axes, terms }: Dynamics): number {
  const alongPrice = terms.filter(({ factors }) => factors.every(({ axis, order }) => axis === 0 || order === 0));
  // A point's first entry is the power of the price that is held, and the others are the factors.
  const rateAt = (point: readonly number[]) =>
    alongPrice.map(({ scale, factors }) =>
      factors.reduce(
        (rate, { axis, order, coefficient }) => rate * (coefficient?.(point[axis]) ?? point[0] ** order),
        scale,
      ),
    );
  const corners = axes
    .slice(1)
    .reduce((points, { lower, upper }) => points.flatMap((point) => [[...point, lower], [...point, upper]]), [[0], [1]]); // prettier-ignore
  return largestMagnitude(corners.map((point) => sum(rateAt(point))));
}

function stepsOf(trade: ResolvedTrade, dynamics: Dynamics, travel: number): number[] {
  const { product } = trade;
  const { maturity } = product;
  const usual = barrierOf(product) ? STEPS.barrier : isAmerican(product) ? STEPS.american : STEPS.plain;
  // No step may carry the distribution far across the nodes, or discount by much.
  const drift = driftAcross(trade, dynamics.axes[0], travel);
  const perLife = Math.max(usual, (usual * drift) / 2, 2 * maturity * fastestRate(dynamics));
  return datesOf(product).map((date, k, dates) => {
    const length = date - (dates[k - 1] ?? 0);
    // The periods next to today and to maturity need more than their share, as they start or end in a point.
    const share = Math.max(
      length / (date * (k + 1)),
      date === maturity ? Math.sqrt(length / maturity) : length / maturity,
    );
    return Math.ceil(perLife * share * (1 - 1e-12));
  });
}

/** The noise of a volatility, over the part of it that the price does not share. */
function couplingOf({ model }: ResolvedTrade): number {
  const { xi = [0], rho = [0] } = model.parameters;
  return xi[0] > 0 ? Math.min(MOST_COUPLING, 1 / Math.sqrt(1 - rho[0] ** 2)) : 1;
}

export function layoutOf(trade: ResolvedTrade): Layout {
  const dynamics = dynamicsOf(trade, REACH.domain);
  const [price, ...factors] = dynamics.axes;
  const travel = travelOf(trade.product, price);
  const meshes = [
    meshOver(priceSpan(trade, price, travel, datesOf(trade.product)[0]), SPACING.price),
    ...factors.map((axis) => meshOver(factorSpan(axis), factors.length > 1 ? SPACING.factor : SPACING.onlyFactor)),
  ];
  return {
    meshes,
    travel,
    deviation: Math.min(WIDTH.most, price.width),
    coupling: couplingOf(trade),
    steps: stepsOf(trade, dynamics, travel),
  };
}
