// Where to look for an implied value. Where nothing is said of a term here, it follows from the table of terms.
import { VOLATILITY_FACTORS } from "../terms/model-rules.js";
import { requireTerm } from "../terms/names.js";
import { grossUnderlying } from "../products/payoff.js";
import type { NumericTerm, Range } from "../terms/terms.js";
import type { Model } from "../terms/trade.js";
import { isInside } from "../terms/values.js";
import { countAssets, type Draft, listOf, payoffOf } from "./entries.js";
import type { Variable } from "./variable.js";

export interface Span {
  /** The value that the terms give, or a usual one. The solution nearest to it is wanted. */
  readonly start: number;
  /** A change that is noticeable but not large. */
  readonly step: number;
  readonly min: number;
  readonly max: number;
}

/** Amounts are all but unbounded, and are searched this many steps each way: 500 times their size. */
const MOST_STEPS = 1e4;
/** How near an end that is not itself allowed the search goes, in steps. */
const MARGIN = 1e-7;

/** A note's terms, and where they lie in a usual note. */
const NOTE_SPANS: Readonly<Record<string, Span | undefined>> = {
  coupon: { start: 0.02, step: 0.02, min: 0, max: 0.99 },
  maturityCoupon: { start: 0.1, step: 0.1, min: 0, max: 2 },
  knockIn: { start: 0.6, step: 0.15, min: 0, max: 2 },
  couponBarrier: { start: 0.7, step: 0.15, min: 0, max: 2 },
  autocallBarrier: { start: 1, step: 0.15, min: 0.05, max: 3 },
  strike: { start: 1, step: 0.15, min: 0.05, max: 3 },
};

const SHIFT_STEPS: Readonly<Record<string, number>> = {
  spotShift: 0.05,
  volShift: 0.05,
  correlationShift: 0.1,
  days: 7,
};

/** The size of the trade's underlying, which with initial spots is a share. It is 1 where there is none yet. */
function sizeOf(draft: Draft): number {
  const [spots, weights] = ["spots", "weights"].map((name) => listOf(draft, requireTerm(name) as NumericTerm));
  const size = grossUnderlying({ kind: payoffOf(draft), weights }, draft.initialSpots ? spots.map(() => 1) : spots);
  return size > 0 && size < Infinity ? size : 1;
}

/** Where to start when the terms give no value: at the money, a volatility of 20%, no correlation, and so on. */
function usualValue(term: NumericTerm, draft: Draft): number {
  if (term.default === "0") return 0;
  if (term.name === "strike" || term.name === "pastAverage") return sizeOf(draft);
  if (term.name === "barrier" && (draft.initialSpots || countAssets(draft) > 1)) return sizeOf(draft);
  if (term.name === "spots") return Math.abs(Number(draft.strike)) || 1;
  if (term.name === "barrier" || term.name === "initialSpots") return Number([draft.spots].flat()[0]) || 1;
  if (term.name === "outerStrike") return sizeOf(draft) / 20;
  if (term.name === "outerMaturity") return Number(draft.maturity) / 2 || 0;
  const factor = VOLATILITY_FACTORS[draft.model as Model];
  if (factor && [factor.today, "theta"].includes(term.name)) return factor.withVolatility(0.2, 1);
  if (term.unit === "annual") return term.range.min < 0 ? 0 : 0.2;
  if (term.shape === "matrix") return 0.04;
  if (term.shape === "pairwise") return 0;
  const { min, max } = term.range;
  return [1 / countAssets(draft), 0.5, min + 1].find((x) => isInside(x, term.range)) ?? (min + max) / 2;
}

/** About 5% of an amount, 2 points of rate, 5 of volatility, or 0.1 of correlation. */
function stepOf(term: NumericTerm, start: number, draft: Draft): number {
  if (term.name === "strike") return sizeOf(draft) / 20;
  if (term.name in SHIFT_STEPS) return SHIFT_STEPS[term.name];
  if (term.unit === "annual") return term.range.min < 0 ? 0.02 : 0.05;
  if (term.unit === "years") return Math.max(start, 0.04) / 4;
  if (term.shape === "matrix") return 0.01;
  if (term.range.min === -1 && term.range.max === 1) return 0.1;
  return (Math.abs(start) || 1) / 20;
}

function spanIn({ min, max, openMin, openMax }: Range, start: number, step: number): Span {
  return {
    start,
    step,
    min: Math.max(start - MOST_STEPS * step, Math.min(start, openMin ? min + MARGIN * step : min)),
    max: Math.min(start + MOST_STEPS * step, Math.max(start, openMax ? max - MARGIN * step : max)),
  };
}

/**
 * @param given what the terms give for the variable, or NaN
 * @param draft the rest of the trade
 */
export function spanOf(variable: Variable, given: number, draft: Draft): Span {
  const term = variable.term as NumericTerm;
  // A blank arrives as 0, and a volatility or a maturity of 0 is no place to start from.
  const isBlank = given === 0 && term.range.min === 0;
  const usual = draft.type === "note" ? NOTE_SPANS[term.name] : undefined;
  if (usual) return given > usual.min && given <= usual.max ? { ...usual, start: given } : usual;
  const start = isInside(given, term.range) && !isBlank ? given : usualValue(term, draft);
  return spanIn(term.range, start, stepOf(term, start, draft));
}
