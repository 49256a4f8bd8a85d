// The density of the paths that survive, from today on. Each step is the transpose of the backward one, so each field has
// a density, which is also the price's derivative by that field. Every cash flow is the mass of an orthant.
import { dot, sum } from "../../math/vectors.js";
import type { Chain } from "./chain.js";
import { diffuse } from "./diffusion.js";
import { callOn } from "./issuer-call.js";
import type { Layout } from "./layout.js";
import { addRegions, cutter, isEmpty, isUncut, massIn, slopeOrthants, within } from "./orthants.js";
import { addResized, basisAt, type Series, Stock, zeros } from "./series.js";
import { addOuterProducts } from "./tensor.js";

/** What reaches a date. */
export interface Arrivals {
  /** By field and piece. */
  readonly masses: readonly (readonly number[])[];
  /** By field, the value of what its slopes pay. */
  readonly sloped: readonly number[];
  /** The chance that the issuer calls, before maturity. */
  readonly called: number;
}

/**
 * @param values from `rollBack`, for every stage that follows an issuer's call
 * @param beforeMove is shown each stage's densities on the date before it
 */
export function rollForward(
  { marker, start, today, stages }: Chain,
  layout: Layout,
  values: readonly Series[][],
  beforeMove?: (stage: number, densities: readonly Series[]) => void,
): Arrivals[] {
  const [cut, stock] = [cutter(), new Stock()];
  const spike = layout[0].box.map((axis, i) => [basisAt(axis, start[i])]);
  let densities = today.weights.map((weight) => {
    const density = zeros(layout[0].box);
    addOuterProducts(density.values, spike, [weight]);
    return density;
  });
  return stages.map(({ fields, move, callPrice = 0 }, k) => {
    const { box, grid } = layout[k];
    const next = stages[k + 1]?.fields.map(() => stock.zeros(grid?.map(({ kept }) => kept) ?? layout[k + 1].box)) ?? [];
    beforeMove?.(k, densities);
    diffuse(densities, move, -1);
    const masses = fields.map(({ pieces }, f) =>
      pieces.map(({ edges, weights }) => {
        const region = within(box, marker.side, edges);
        if (isEmpty(region)) return 0;
        if (weights.some(Boolean)) {
          const part = isUncut(box, next[0].axes, region) ? densities[f] : stock.zeros(next[0].axes);
          if (part !== densities[f]) cut(part, densities[f], region);
          weights.forEach((weight, n) => weight && addResized(next[n], weight, part));
          if (part !== densities[f]) stock.takeBack(part);
        }
        return massIn(densities[f], region);
      }),
    );
    const sloped = fields.map((field, f) => {
      if (field.slopes.length === 0) return 0;
      const [paid, { regions, weights }] = [zeros(box), slopeOrthants(box, marker, field)];
      addRegions(paid, regions, weights);
      return dot(paid.values, densities[f].values);
    });
    stock.takeBack(...densities);
    densities = next;
    if (!grid) return { masses, sloped, called: 0 };
    const call = callOn(layout[k + 1].box, grid, callPrice);
    const splits = next.map((arriving, f) => call.split(arriving, values[k + 1][f]));
    densities = splits.map(({ surviving }) => surviving);
    return { masses, sloped, called: sum(splits.map(({ called }) => called)) };
  });
}

/** The mean of an amount that each of a date's pieces has. */
export function meanOf({ masses }: Arrivals, amount: (field: number, piece: number) => number): number {
  return sum(masses.map((own, f) => sum(own.map((mass, p) => mass * amount(f, p)))));
}
