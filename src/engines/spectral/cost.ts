// The operations and the memory that a layout takes.
import { sum } from "../../math/vectors.js";
import type { Chain } from "./chain.js";
import type { Layout } from "./layout.js";
import { countOrthants, isEmpty, isUncut, keepingLatest, within } from "./orthants.js";
import { type Axis, sizeOf, slotsOf } from "./series.js";
import { transformCost } from "./tensor.js";

/** Operations for a product in WebAssembly and in JavaScript, an entry of a matrix, a number of a field, a node of a call's grid, and a piece of a field. */
const COST = { product: 0.3, plainProduct: 1, entry: 2, number: 12, node: 20, piece: 6000 };
/** The most numbers in one date's fields, or in one matrix: 160 MB. */
const MOST_NUMBERS = 2e7;

/** Infinite if it does not fit in memory, or has no end of harmonics. */
export function costOf({ marker, stages }: Chain, layout: Layout): number {
  const fits = (axes: readonly Axis[], fields: number) => sizeOf(axes) * (fields + 2) <= MOST_NUMBERS;
  if (
    !layout.every(
      ({ box, grid }, k) => fits(box, stages[k].fields.length) && fits(grid ?? [], stages[k + 1]?.fields.length ?? 0),
    )
  ) {
    return Infinity;
  }
  const products = (from: readonly Axis[], to: readonly Axis[]) =>
    (from.length > 1 ? COST.product : COST.plainProduct) * transformCost(from.map(slotsOf), to.map(slotsOf));
  const entries = (count: number) => (count > MOST_NUMBERS ? Infinity : COST.entry * count);
  const matrices = (from: readonly Axis[], to: readonly Axis[]) =>
    sum(from.map((axis, i) => entries(slotsOf(axis) * slotsOf(to[i]))));
  let cost = 0;
  const build = keepingLatest((from, to) => (cost += entries(slotsOf(from) * slotsOf(to))));
  stages.forEach(({ fields }, k) => {
    const { box, grid } = layout[k];
    const source = grid?.map(({ kept }) => kept) ?? layout[k + 1]?.box;
    if (grid) {
      const next = layout[k + 1].box;
      const each = products(next, grid) + products(grid, source) + COST.node * sizeOf(grid);
      cost += 3 * (matrices(next, grid) + matrices(grid, source)) + stages[k + 1].fields.length * each;
    }
    for (const field of fields) {
      const orthants = countOrthants(box, marker, field);
      cost += (COST.number + COST.product * orthants) * sizeOf(box);
      cost += entries(orthants * (sizeOf(box.slice(1)) + sum(box.map(slotsOf))));
      for (const { edges, weights } of field.pieces) {
        const region = within(box, marker.side, edges);
        cost += COST.piece;
        if (!weights.some(Boolean) || isEmpty(region) || isUncut(source, box, region)) continue;
        cost += products(source, box);
        region.forEach((interval, i) => build(source[i], box[i], interval));
      }
    }
  });
  return cost;
}

/** Whether every date's fields fit in memory at once. */
export function canKeepAll({ stages }: Chain, layout: Layout): boolean {
  return sum(stages.map(({ fields }, k) => fields.length * sizeOf(layout[k].box))) <= MOST_NUMBERS;
}
