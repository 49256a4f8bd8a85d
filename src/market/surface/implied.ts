// The implied volatilities of a fitted surface, from Dupire's equation on a finer mesh than the fit's own.
import { impliedDeviation } from "../../math/black.js";
import type { Market } from "../market.js";
import { DupireStep, read, StrikeMesh } from "./dupire.js";
import { logVolAt, volAt } from "./slice.js";
import { forwardOfQuotes, type Surface } from "./surface.js";

const MESH = { cells: 600, reach: 8, poles: 10 };
/** Of the time value at the money. Further out, some six deviations, rounding would show, so the volatility holds. */
const LEAST_VALUE = 1e-9;

/** @param time above 0, from the day of the quotes */
export function impliedVols(market: Market, asset: number, time: number, strikes: readonly number[]): number[] {
  const { slices } = (market.surfaces as readonly Surface[])[asset].fit;
  const spans = slices
    .map((slice, k) => ({ slice, span: Math.min(time, slice.until ?? time) - (slices[k - 1]?.until ?? 0) }))
    .filter(({ span }) => span > 0);
  const highest = Math.hypot(...spans.map(({ slice, span }) => Math.exp(Math.max(...slice.logVols)) * Math.sqrt(span)));
  const mesh = new StrikeMesh(volAt(slices[0], 0) * Math.sqrt(spans[0].span), MESH.reach * highest, MESH.cells);
  const { nodes, centre } = mesh;
  const step = new DupireStep(mesh, MESH.poles);
  const values = spans.reduce(
    (before, { slice, span }) => step.advance(before, nodes.map((x) => logVolAt(slice, x)), span), // prettier-ignore
    mesh.start(),
  );
  const edge = (way: number) => {
    let j = centre;
    while (values[j + way] > LEAST_VALUE * values[centre]) j += way;
    return nodes[Math.max(3, Math.min(nodes.length - 4, j))];
  };
  const [low, high, forward] = [edge(-1), edge(1), forwardOfQuotes(market, asset, time)];
  return strikes.map((strike) => {
    const x = Math.max(low, Math.min(high, Math.log(strike / forward)));
    return impliedDeviation(x, read(mesh.probe(x), values)) / Math.sqrt(time);
  });
}
