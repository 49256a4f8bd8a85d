// The value, from maturity back to today.
import { addScaled } from "../../math/vectors.js";
import type { Chain, Claim, Field } from "./chain.js";
import { diffuse } from "./diffusion.js";
import { CallGrid } from "./issuer-call.js";
import type { Layout } from "./layout.js";
import { addRegions, type Cut, cutter, isEmpty, slopeOrthants, within } from "./orthants.js";
import type { Marker } from "./rules.js";
import { addConstant, type Axis, basisAt, differentiated, type Series, zeros } from "./series.js";
import { contract } from "./tensor.js";

function seriesOf({ cash, weights }: Claim, next: readonly Series[]): Series {
  const total = zeros(next[0].axes);
  weights.forEach((weight, k) => weight && addScaled(total.values, weight, next[k].values));
  addConstant(total, cash);
  return total;
}

function valueOf(field: Field, box: readonly Axis[], marker: Marker, next: readonly Series[], cut: Cut): Series {
  const value = zeros(box);
  const { regions, weights } = slopeOrthants(box, marker, field);
  for (const piece of field.pieces) {
    const region = within(box, marker.side, piece.edges);
    if (isEmpty(region)) continue;
    if (piece.weights.some(Boolean)) cut(value, seriesOf(piece, next), region);
    else if (piece.cash) {
      regions.push(region);
      weights.push(piece.cash);
    }
  }
  addRegions(value, regions, weights);
  return value;
}

/**
 * The first date's fields, as they are worth today.
 * @param beforeCall is given the values of going on at each stage at which the issuer can call
 */
export function rollBack(
  { marker, stages }: Chain,
  layout: Layout,
  beforeCall?: (stage: number, values: readonly Series[]) => void,
): Series[] {
  const cut = cutter();
  return stages.reduceRight<Series[]>((held, { fields, move, callPrice }, k) => {
    const { box, grid } = layout[k];
    let next = held;
    if (grid && callPrice !== undefined && held.length > 0) {
      beforeCall?.(k, held);
      const call = new CallGrid(held[0].axes, grid, callPrice);
      next = held.map((value) => call.capped(value));
    }
    const values = fields.map((field) => valueOf(field, box, marker, next, cut));
    diffuse(values, move, 1);
    return values;
  }, []);
}

/** The price, its derivatives by the log prices, and its second derivatives row by row. */
export function priceAndSlopes(chain: Chain, layout: Layout): number[] {
  const { today, start } = chain;
  const fields = rollBack(chain, layout);
  const assets = start.map((_, i) => i);
  const derivatives = [[], ...assets.map((i) => [i]), ...assets.flatMap((i) => assets.map((j) => [i, j]))];
  if (fields.length === 0) return derivatives.map((by) => (by.length === 0 ? today.cash : 0));
  const { axes, values } = seriesOf(today, fields);
  return derivatives.map((by) => {
    const rows = axes.map((axis, i) =>
      by.reduce((row, asset) => (asset === i ? differentiated(axis, row) : row), basisAt(axis, start[i])),
    );
    return contract(values, rows);
  });
}
