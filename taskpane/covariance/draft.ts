// The volatilities and correlations under edit.
import type { Matrix } from "../../src/terms/trade.js";

export interface MarketDraft {
  readonly names: readonly string[];
  /** Undefined where one is still to be entered. */
  readonly vols: readonly (number | undefined)[];
  /** Before the shift. */
  readonly correlation: Matrix;
  /** Added to every correlation. It is kept apart, so that taking it back restores those that it pushed to ±1. */
  readonly shift: number;
  /** The newest prices, if it came from a history. */
  readonly spots?: readonly number[];
}

export function shifted({ correlation, shift }: MarketDraft): Matrix {
  if (shift === 0) return correlation;
  // Rounding keeps 0.79 + 0.1 from reaching the sheet as 0.8900000000000001.
  const move = (rho: number) => Math.max(-1, Math.min(1, Math.round((rho + shift) * 1e14) / 1e14));
  return correlation.map((row, i) => row.map((rho, j) => (i === j ? 1 : move(rho))));
}

/** How many pairs the shift would take past ±1. */
export function countCapped({ correlation, shift }: MarketDraft): number {
  return correlation.reduce((n, row, i) => n + row.filter((rho, j) => j < i && Math.abs(rho + shift) > 1).length, 0);
}

/** The matrix takes the place of the shifted one, and so ends the shift. */
export function withMatrix(draft: MarketDraft, correlation: Matrix): MarketDraft {
  return { ...draft, correlation, shift: 0 };
}

export function withCorrelation(draft: MarketDraft, a: number, b: number, value: number): MarketDraft {
  const isPair = (i: number, j: number) => (i === a && j === b) || (i === b && j === a);
  return withMatrix(
    draft,
    shifted(draft).map((row, i) => row.map((rho, j) => (isPair(i, j) ? value : rho))),
  );
}

export function withVol(draft: MarketDraft, asset: number, value: number): MarketDraft {
  return { ...draft, vols: draft.vols.map((vol, i) => (i === asset ? value : vol)) };
}

export function completeVols({ vols }: MarketDraft): readonly number[] | undefined {
  return vols.every((vol) => vol !== undefined) ? vols : undefined;
}
