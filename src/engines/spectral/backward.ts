// The value, from maturity back to today.
import type { Chain, Claim, Field } from "./chain.js";
import { diffuse } from "./diffusion.js";
import { callOn } from "./issuer-call.js";
import type { Layout } from "./layout.js";
import { addRegions, type Cut, cutter, isEmpty, isUncut, slopeOrthants, within } from "./orthants.js";
import type { Marker } from "./rules.js";
import { addConstant, addResized, type Axis, basisAt, differentiated, type Series, Stock, zeros } from "./series.js";
import { contract } from "./tensor.js";

/**
 * Adds a claim to a series on the box of the next date's fields.
 * @param held the place of a field that the series has already
 */
function addClaim(total: Series, { cash, weights }: Claim, next: readonly Series[], held = -1): Series {
  weights.forEach((weight, k) => weight && k !== held && addResized(total, weight, next[k]));
  addConstant(total, cash);
  return total;
}

function valueOf(
  field: Field,
  box: readonly Axis[],
  marker: Marker,
  next: readonly Series[],
  cut: Cut,
  stock: Stock,
): Series {
  const value = stock.zeros(box);
  const { regions, weights } = slopeOrthants(box, marker, field);
  for (const piece of field.pieces) {
    const region = within(box, marker.side, piece.edges);
    if (isEmpty(region)) continue;
    if (!piece.weights.some(Boolean)) {
      if (piece.cash === 0) continue;
      regions.push(region);
      weights.push(piece.cash);
    } else if (isUncut(next[0].axes, box, region)) addClaim(value, piece, next);
    else {
      const whole = piece.weights.indexOf(1);
      const claim = addClaim(whole < 0 ? stock.zeros(next[0].axes) : stock.copy(next[whole]), piece, next, whole);
      cut(value, claim, region);
      stock.takeBack(claim);
    }
  }
  addRegions(value, regions, weights);
  return value;
}

/**
 * Each stage's fields, as they are worth on the date before it.
 * @param isKept says which stages are wanted besides the first. The others are left empty.
 */
export function rollBack({ marker, stages }: Chain, layout: Layout, isKept?: (stage: number) => boolean): Series[][] {
  const [cut, stock] = [cutter(), new Stock()];
  const kept = stages.map((): Series[] => []);
  kept[0] = stages.reduceRight<Series[]>((held, { fields, move, callPrice }, k) => {
    const { box, grid } = layout[k];
    let next = held;
    if (grid && callPrice !== undefined && held.length > 0) {
      const call = callOn(held[0].axes, grid, callPrice);
      next = held.map((value) => call.capped(value));
    }
    const values = fields.map((field) => valueOf(field, box, marker, next, cut, stock));
    if (!isKept?.(k + 1)) stock.takeBack(...held);
    diffuse(values, move, 1);
    if (isKept?.(k)) kept[k] = values;
    return values;
  }, []);
  return kept;
}

/** The price, its derivatives by the log prices, and its second derivatives row by row. */
export function priceAndSlopes({ today, start }: Chain, [fields]: readonly Series[][]): number[] {
  const assets = start.map((_, i) => i);
  const derivatives = [[], ...assets.map((i) => [i]), ...assets.flatMap((i) => assets.map((j) => [i, j]))];
  if (fields.length === 0) return derivatives.map((by) => (by.length === 0 ? today.cash : 0));
  const { axes, values } = addClaim(zeros(fields[0].axes), today, fields);
  return derivatives.map((by) => {
    const rows = axes.map((axis, i) =>
      by.reduce((row, asset) => (asset === i ? differentiated(axis, row) : row), basisAt(axis, start[i])),
    );
    return contract(values, rows);
  });
}
