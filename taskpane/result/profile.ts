// Which trades to price for a plot of value against spot.
import type { Landmarks, Response } from "../../src/pricing/landmarks.js";
import type { PriceResult } from "../../src/pricing/result.js";
import type { Trade } from "../../src/terms/trade.js";

/** Each mark's name, and its place in the palette of every plot. The first place is today's. */
export const MARKS = {
  strike: { name: "strike", colour: 5 },
  barrier: { name: "barrier", colour: 1 },
  knockIn: { name: "knock-in", colour: 1 },
  couponBarrier: { name: "coupon", colour: 3 },
  autocallBarrier: { name: "autocall", colour: 2 },
} as const;

/** The plot reaches this many standard deviations at maturity either way, within these shares of the spot. */
const REACH = { deviations: 1.5, least: 0.04, most: 0.45 };
/** A strike or a barrier further away would squeeze the rest into a corner. */
const MARKED = { least: -0.8, most: 1.5 };
/** Room beyond the outermost mark, as a share of the width. */
const MARGIN = 0.12;
/** A point need only be right to the eye: to a share of the price, within these shares of notional. */
const TOLERANCE = { ofPrice: 0.01, least: 1e-5, most: 1e-3 };

export const levelAt = ({ fixed, moving, power }: Response, shift: number) => fixed + moving * (1 + shift) ** power;

export function marksInReach({ marks }: Landmarks): Landmarks["marks"] {
  return marks.filter(({ shift }) => shift >= MARKED.least && shift <= MARKED.most);
}

/** Ascending. Today and each mark are among them, since the value may have a corner there. */
export function shiftsToPlot(landmarks: Landmarks, steps: number): number[] {
  const deviation = Math.max(...landmarks.vols) * Math.sqrt(landmarks.maturity);
  const reach = Math.min(REACH.most, Math.max(REACH.least, REACH.deviations * deviation));
  const fixed = [0, ...marksInReach(landmarks).map(({ shift }) => shift)];
  const [first, last] = [Math.min(...fixed), Math.max(...fixed)];
  const margin = MARGIN * Math.max(last - first, reach);
  const [low, high] = [Math.max(-0.9, Math.min(-reach, first - margin)), Math.max(reach, last + margin)];
  const step = (high - low) / steps;
  const even = Array.from({ length: steps + 1 }, (_, k) => low + k * step);
  const isApart = (shift: number, k: number) => k % steps === 0 || fixed.every((x) => Math.abs(x - shift) > step / 3);
  const distinct = fixed.filter((x, k) => fixed.findIndex((other) => Math.abs(other - x) < 1e-9) === k);
  return [...distinct, ...even.filter(isApart)].sort((a, b) => a - b);
}

/** The trade after a move on top of its own shift. A shift leaves the initial spots, stated or not, where they were. */
export function movedTrade(trade: Trade, result: PriceResult, { moves }: Landmarks, shift: number): Trade {
  const own = [trade.spotShift ?? 0].flat();
  const { price, error, notional } = result;
  const wanted = Math.min(TOLERANCE.most, Math.max(TOLERANCE.least, (TOLERANCE.ofPrice * price) / notional));
  return {
    ...trade,
    spotShift: moves.map((isMoved, i) => (1 + (own[i] ?? own[0])) * (isMoved ? 1 + shift : 1) - 1),
    level: undefined,
    // What the price itself did not reach would take each point to the work limit.
    tolerance: Math.min(0.1, Math.max(wanted, (2 * error) / notional)),
  };
}
