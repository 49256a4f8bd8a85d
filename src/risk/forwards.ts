// With a forward curve, delta and rho hold the implied yields fixed. A what-if that varies the spots or the rate must do
// so too, or its prices would stand still beside a delta that says they move. A surface's quotes likewise
// belong to the spots that they were made at, also where the strikes are shares of those.
import { PricingError } from "../errors.js";
import type { Draft } from "./entries.js";

/**
 * The varied trade, with its new spots and rate stated as shifts of those that the forwards were quoted with.
 * @param quoted the terms before they were varied. If they cannot be read, the forwards stay as they are.
 */
export function withYieldsHeld(varied: Draft, quoted: () => Draft): Draft {
  if (varied.forwardCurve === undefined && varied.volSurface === undefined) return varied;
  let before: Draft;
  try {
    before = quoted();
  } catch (error) {
    if (error instanceof PricingError) return varied;
    throw error;
  }
  const draft = { ...varied };
  const [spots, moved] = [before.spots, varied.spots] as (number[] | undefined)[];
  const shifts = [varied.spotShift ?? 0].flat() as number[];
  const fits = spots && moved?.length === spots.length && [1, spots.length].includes(shifts.length);
  if (fits && moved.some((spot, i) => spot !== spots[i]) && [...spots, ...moved].every((spot) => spot > 0)) {
    draft.spots = spots;
    draft.spotShift = moved.map((spot, i) => (spot / spots[i]) * (1 + (shifts[i] ?? shifts[0])) - 1);
  }
  if (typeof before.rate === "number" && typeof varied.rate === "number" && varied.rate !== before.rate) {
    draft.rate = before.rate;
    draft.rateShift = Number(varied.rateShift ?? 0) + varied.rate - before.rate;
  }
  return draft;
}
