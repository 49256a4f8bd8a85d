// A price as a weighted sum of grids, blind to what is solved on them.
import type { Fineness } from "./grid.js";

/** What is known of the grids of a combination, and of those that might join it. */
export interface SolvedGrids {
  /** 1 or more: how far a correlation turns the solution's ridges off the axes, where errors fall slower than they should. */
  readonly coupling: number;
  /** Whether a payoff's kink cuts across the assets' axes. What its filter leaves is erratic. */
  readonly hasObliqueKink: boolean;
  value(grid: Fineness): number;
  /** What the value gains when each spot moves into the money by one standard deviation, to first order. */
  slope(grid: Fineness): number;
  /** See `ExerciseBoundaryError`. Only a finer price axis and finer steps reduce it. */
  boundaryError(grid: Fineness): number;
  cost(grid: Fineness): number;
}

export interface Combination {
  /** Of its error estimate. */
  readonly name: string;
  /** All that its value and its error need, coarser ones first. */
  readonly grids: readonly Fineness[];
  /** Of each grid in the value. */
  weights(): number[];
  /** What each grid added to the value beyond the coarser ones. */
  contributions(solved: SolvedGrids): number[];
  /** Of the value, from the spacing and the time steps. */
  error(solved: SolvedGrids): number;
  /** The next one, with all of these grids. Given their values, it refines where the error is. */
  next(solved?: SolvedGrids): Combination | undefined;
  /** One step less fine in every direction. */
  coarser(): Combination;
}

/** The most operations of one job, which bounds a worker's time out of reach and its memory. */
export const LARGEST_JOB = 1e9;
