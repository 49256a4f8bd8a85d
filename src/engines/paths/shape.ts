// How the factor, and the tilt of the draws, are spread over a mesh's steps.
import { dot, norm } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf } from "../../products/product.js";
import type { Frame } from "./frame.js";
import { datesOf, nodeAt } from "./mesh.js";

/** What counts in the factor's shape, beside maturity's 1. The next observation has more, since it decides gamma. */
const WEIGHTS = { observations: 2, barrierDates: 0.5, nextObservation: 1 };

/**
 * The factor's share of each step's normal, a unit vector. It has the greatest weighted sum of correlations with the
 * motion at the contract's dates, or with an average's.
 */
export function shapeOf(trade: ResolvedTrade, times: readonly number[], lead: Frame["lead"]): Float64Array {
  const { product } = trade;
  const pulls = new Float64Array(times.length);
  const pull = (events: readonly { time: number }[], weight: number) => {
    for (const { time } of events) pulls[nodeAt(times, time)] += weight / events.length / Math.sqrt(time);
  };
  const [fixings, observations] = [eventsOf(product, "fixing"), eventsOf(product, "observation")];
  const watches = eventsOf(product, "knockIn", "knockOut").filter(({ time }) => time > 0);
  for (const { time, share } of fixings) pulls[nodeAt(times, time)] += share / Math.sqrt(product.maturity);
  pull([{ time: product.maturity }], fixings.length > 0 ? 1e-6 : 1);
  pull(observations, WEIGHTS.observations);
  pull(watches, WEIGHTS.barrierDates);
  pull(observations.slice(0, 1), WEIGHTS.nextObservation);
  if (lead) pull([{ time: datesOf(trade)[lead.date] }], lead.weight);
  const shape = new Float64Array(times.length - 1);
  for (let k = shape.length - 1, later = 0; k >= 0; k--) {
    later += pulls[k + 1];
    shape[k] = later * Math.sqrt(times[k + 1] - times[k]);
  }
  const length = Math.sqrt(dot(shape, shape));
  return shape.map((entry) => entry / length);
}

/** The mean with which each step's normals are drawn. It lowers the end of a path, and leaves the factor alone. */
export function tiltOf(
  trade: ResolvedTrade,
  times: readonly number[],
  { factor = [], lead, tilt = 0 }: Frame,
): number[] {
  const shape = shapeOf(trade, times, lead);
  const toEnd = shape.map((_, k) => Math.sqrt(times[k + 1] - times[k]));
  const shared = dot(toEnd, shape);
  const rest = toEnd.map((entry, k) => entry - shared * shape[k]);
  const scale = -tilt / norm(rest);
  return [...rest].flatMap((entry) => factor.map((loading) => scale * entry * loading));
}
