// What the plots and buttons of the Result tab make of a price's levels.
import type { Step } from "../../src/methods/computation.js";
import type { GridReport, PriceResult } from "../../src/pricing/result.js";
import { MAX_LEVEL } from "../../src/terms/terms.js";
import type { Trade } from "../../src/terms/trade.js";

const LEVELS_FITTED = 4;
/** The band plot has room for errors up to this multiple of the last. */
const BAND_SPREAD = 150;
/** Below this share of the notional, an error is rounding. */
const FINEST_TOLERANCE = 1e-14;
/** Below this share, a formula has little left but its own rounding. */
const EXACT_FORMULA = 1e-10;

export const isSimulated = (method: string) => method === "paths";
/** Whether its price is a sum over grids. Each level of the others stands alone. */
export const hasGrids = (method: string) => !isSimulated(method) && method !== "spectral" && method !== "analytic";

export const millisecondsOf = ({ steps }: PriceResult) => steps.reduce((sum, { ms }) => sum + ms, 0);

/** What an engine counts as its points. */
export function pointsName(method: string): string {
  return isSimulated(method) ? "Paths" : hasGrids(method) ? "Grid points" : "Nodes";
}

/** The steps that can be drawn on log axes, one for each number of points. */
export function plottable(steps: readonly Step[]): Step[] {
  return steps.filter(
    ({ points, error }, i) => error > 0 && error < Infinity && points > 0 && points !== steps[i + 1]?.points,
  );
}

/** The last few steps, less the first levels if their error stands still: it is then a bound that was known beforehand. */
export function fittedSteps(steps: readonly Step[]): readonly Step[] {
  const bounded = steps.findIndex(({ error }) => error < 0.9 * steps[0].error);
  return bounded < 0 ? [] : steps.slice(Math.max(bounded > 1 ? bounded : 0, steps.length - LEVELS_FITTED));
}

/** The p by which the error goes as points to the power −p, by least squares. */
export function observedOrder(fitted: readonly Step[]): number | undefined {
  if (fitted.length < 2) return undefined;
  const middle = fitted.reduce((sum, { points }) => sum + Math.log(points), 0) / fitted.length;
  let [moment, spread] = [0, 0];
  for (const { points, error } of fitted) {
    moment += (Math.log(points) - middle) * Math.log(error);
    spread += (Math.log(points) - middle) ** 2;
  }
  return -moment / spread;
}

/** How far the band plot reaches either side of the last price: enough to show the last levels closing in. */
export function bandReach(steps: readonly Step[]): number {
  const last = steps[steps.length - 1];
  const reaches = steps.flatMap(({ price, error }) => [0, error].map((band) => Math.abs(price - last.price) + band));
  const least = Math.max(last.error, Math.abs(last.price) * 1e-13, Number.MIN_VALUE * 1e20);
  return Math.max(3 * least, ...reaches.filter((reach) => reach <= BAND_SPREAD * least));
}

export interface Refinement {
  readonly term: "tolerance" | "level";
  readonly value: number;
}

/**
 * What to ask for next, or why there is nothing. A tolerance steers the grid as no fixed level does, so a trade stays
 * with whichever it has.
 */
export function nextRefinement(
  { level, tolerance }: Trade,
  { error, notional, converged, method }: PriceResult,
): Refinement | string {
  if (error <= 2 * FINEST_TOLERANCE * notional) return "The price is exact to rounding, so there is nothing to refine.";
  if (method === "analytic" && error <= EXACT_FORMULA * notional)
    return "A formula gives the price, and needs no grid.";
  if (level !== undefined) return level < MAX_LEVEL ? { term: "level", value: level + 1 } : "This is the finest level.";
  if (!converged) return "The work limit has been reached, so this is as fine as it gets.";
  // The error may already be well inside the tolerance, and asking for what is already met would change nothing.
  const aim = Math.min((tolerance ?? 1) / 2, error / notional / 2);
  return { term: "tolerance", value: Number(`1e${Math.floor(Math.log10(aim))}`) };
}

/** The second engine is the slower one, and is not asked for more than this. */
const FINEST_CHECK = 1e-6;
/** Asked for more, a simulation would run to its work limit. It then goes by its own default. */
const FINEST_SIMULATED = 1e-3;

/** The trade as another engine is asked for it. One engine's level says nothing of another's. */
export function checkBy(method: PriceResult["method"], trade: Trade): Trade {
  const { tolerance: own } = trade;
  const isTooFine = isSimulated(method) && own !== undefined && own < FINEST_SIMULATED;
  const tolerance = isTooFine ? undefined : own && Math.max(own, FINEST_CHECK);
  return { ...trade, method, tolerance, level: undefined, timeScheme: undefined };
}

/** Two prices agree if their error bars meet. */
export function agree(a: PriceResult, b: PriceResult): boolean {
  return Math.abs(a.price - b.price) <= a.error + b.error;
}

export interface Projection {
  /** The two axes that were refined most, from 0, and the numbers of nodes that grids have on each. */
  readonly axes: readonly { readonly axis: number; readonly nodes: readonly number[] }[];
  /** By the second axis's nodes and then the first's: how many grids have them, and their contributions in size. */
  readonly cells: readonly (readonly { readonly grids: number; readonly size: number }[])[];
}

/** The grids as seen along all but two axes. */
export function project(grids: readonly GridReport[]): Projection {
  const on = ({ nodes }: GridReport, axis: number) => nodes[axis] ?? 1;
  const axes = Array.from({ length: Math.max(2, ...grids.map(({ nodes }) => nodes.length)) }, (_, axis) => ({
    axis,
    nodes: [...new Set(grids.map((grid) => on(grid, axis)))].sort((a, b) => a - b),
  }))
    .sort((a, b) => b.nodes.length - a.nodes.length)
    .slice(0, 2);
  const [across, down] = axes;
  const cells = down.nodes.map((m) =>
    across.nodes.map((n) => {
      const here = grids.filter((grid) => on(grid, across.axis) === n && on(grid, down.axis) === m);
      return { grids: here.length, size: here.reduce((sum, { contribution }) => sum + Math.abs(contribution), 0) };
    }),
  );
  return { axes, cells };
}
