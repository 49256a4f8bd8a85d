// Series cut to orthants. "Every price is past its level" is a product of steps, so the cut is one matrix along each
// axis. It is exact in the harmonics that are kept, and the next move damps the others.
import { gaussLegendre } from "../../methods/gauss-legendre.js";
import { addScaled, sum } from "../../math/vectors.js";
import type { Field } from "./chain.js";
import type { Marker } from "./rules.js";
import { type Axis, frequency, integrals, type Interval, isSameBox, type Series, splitOverlaps } from "./series.js";
import { addOuterProducts, addSplit, contract } from "./tensor.js";

/** The part of a box that is past the edges. */
export function within(box: readonly Axis[], side: 1 | -1, edges?: readonly number[]): Interval[] {
  return box.map(({ low, width }, i) => {
    if (!edges) return [low, low + width];
    const edge = Math.min(low + width, Math.max(low, edges[i]));
    return side > 0 ? [edge, low + width] : [low, edge];
  });
}

export const isEmpty = (region: readonly Interval[]) => region.some(([from, to]) => from >= to);

/** Whether cutting to a region leaves a series as it is. */
export function isUncut(source: readonly Axis[], target: readonly Axis[], region: readonly Interval[]): boolean {
  return (
    isSameBox(source, target) &&
    target.every(({ low, width }, i) => region[i][0] === low && region[i][1] === low + width)
  );
}

/** Enough for the three levels of a date and its box, on each of three axes. */
const MATRICES_KEPT = 12;

const isSameAxis = (a: Axis, b: Axis) => a.low === b.low && a.width === b.width && a.modes === b.modes;

/** Keeps what was made for the latest cuts along an axis, since a run of dates has the same ones. */
export function keepingLatest<Made>(make: (source: Axis, target: Axis, interval: Interval) => Made): typeof make {
  const kept: { source: Axis; target: Axis; interval: Interval; made: Made }[] = [];
  return (source, target, interval) => {
    const place = kept.findIndex(
      (one) =>
        one.interval[0] === interval[0] &&
        one.interval[1] === interval[1] &&
        isSameAxis(one.source, source) &&
        isSameAxis(one.target, target),
    );
    kept.unshift(
      place < 0 ? { source, target, interval, made: make(source, target, interval) } : kept.splice(place, 1)[0],
    );
    if (kept.length > MATRICES_KEPT) kept.pop();
    return kept[0].made;
  };
}

/** Adds a source, cut to a region, to a target. */
export type Cut = (target: Series, source: Series, region: readonly Interval[]) => void;

export function cutter(): Cut {
  const matrixOf = keepingLatest(splitOverlaps);
  return (target, source, region) => {
    const matrices = region.map((interval, i) => matrixOf(source.axes[i], target.axes[i], interval));
    addSplit(target.values, source.values, matrices);
  };
}

/** Adds Σ weights[n] × the indicator of regions[n]. */
export function addRegions({ axes, values }: Series, regions: readonly Interval[][], weights: readonly number[]): void {
  if (weights.length === 0) return;
  if (axes.length === 1) return regions.forEach(([own], n) => addScaled(values, weights[n], integrals(axes[0], own)));
  const factors = axes.map((axis, i) => regions.map((region) => integrals(axis, region[i])));
  addOuterProducts(values, factors, weights);
}

export function massIn({ axes, values }: Series, region: readonly Interval[]): number {
  const rows = axes.map((axis, i) => integrals(axis, region[i]));
  return contract(values, rows);
}

/** A panel of this many Gauss points spans this phase of the fastest wave, which it integrates to 4e-7. */
const PANEL = { points: 24, phase: 52 };

/** Each slope's part of the box, cut where an axis ends into stretches, with the panels that each needs. */
function slopesIn(box: readonly Axis[], { side, weights, power }: Marker, { slopes }: Field) {
  if (slopes.length === 0) return [];
  const [lows, highs] = [0, 1].map((end) => box.map(({ low, width }, i) => low + end * width + Math.log(weights[i])));
  const [least, most] = [lows, highs].map((ends) => (side > 0 ? Math.min(...ends) : Math.max(...ends)));
  const fastest = sum(box.map((axis) => frequency(axis, axis.modes))) + Math.abs(power);
  return slopes.flatMap(({ from, to, slope }) => {
    const [start, end] = [Math.max(from, least), Math.min(to, most)];
    if (start >= end) return [];
    const ends = [start, ...[...lows, ...highs].filter((y) => y > start && y < end).sort((a, b) => a - b), end];
    return { slope, ends, panels: ends.slice(1).map((y, k) => Math.ceil(((y - ends[k]) * fastest) / PANEL.phase)) };
  });
}

/** Without making them: beside an asset that hardly moves there would be billions. */
export function countOrthants(box: readonly Axis[], marker: Marker, field: Field): number {
  return sum(slopesIn(box, marker, field).map(({ panels }) => 2 + PANEL.points * sum(panels)));
}

/**
 * A field's slopes as a weighted sum of orthants. With P the underlying and O(y) the orthant at the log marker y, P between
 * a and b is ±(P(a) O(a) − P(b) O(b) + ∫ P′ O dy). So the kink of the least or greatest price never meets a grid.
 */
export function slopeOrthants(box: readonly Axis[], marker: Marker, field: Field) {
  const { side, factor, power } = marker;
  const [edges, weights]: [number[][], number[]] = [[], []];
  const shifts = marker.weights.map(Math.log);
  for (const { slope, ends, panels } of slopesIn(box, marker, field)) {
    const add = (y: number, weight: number) => {
      edges.push(shifts.map((shift) => y - shift));
      weights.push(side * weight * slope * factor * Math.exp(power * y));
    };
    const rule = gaussLegendre(PANEL.points);
    add(ends[0], 1);
    add(ends[ends.length - 1], -1);
    panels.forEach((count, k) => {
      const length = (ends[k + 1] - ends[k]) / count;
      for (let panel = 0; panel < count; panel++) {
        rule.nodes.forEach((node, n) => add(ends[k] + (panel + node) * length, power * length * rule.weights[n]));
      }
    });
  }
  return { regions: edges.map((own) => within(box, side, own)), weights };
}
