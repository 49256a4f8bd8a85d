// What a note is expected to do, from the density of the paths that survive. Each step is the transpose of the backward
// one, so each field has a density, and every cash flow is the mass of an orthant.
import { addScaled, dot } from "../../math/vectors.js";
import { rollBack } from "./backward.js";
import type { Chain } from "./chain.js";
import { diffuse } from "./diffusion.js";
import { CallGrid } from "./issuer-call.js";
import type { Layout } from "./layout.js";
import { addRegions, cutter, isEmpty, massIn, slopeOrthants, within } from "./orthants.js";
import { FLOWS, type Flows, noFlows } from "./rules.js";
import { basisAt, type Series, zeros } from "./series.js";
import { addOuterProducts } from "./tensor.js";

/** The means of a date's flows. Here `slope` is the value of what the slopes pay. */
export interface Expected extends Flows {
  /** The chance that the issuer calls before maturity, which the flows leave out. */
  issuerCall: number;
}

export function rollForward(chain: Chain, layout: Layout): Expected[] {
  const { marker, start, today, stages } = chain;
  const held = new Map<number, readonly Series[]>();
  if (layout.some(({ grid }) => grid)) rollBack(chain, layout, (stage, values) => held.set(stage, values));
  const cut = cutter();
  const spike = layout[0].box.map((axis, i) => [basisAt(axis, start[i])]);
  let densities: Series[] = today.weights.map((weight) => {
    const density = zeros(layout[0].box);
    addOuterProducts(density.values, spike, [weight]);
    return density;
  });
  return stages.map(({ fields, move, callPrice = 0 }, k) => {
    const { box, grid } = layout[k];
    const expected = { ...noFlows(), issuerCall: 0 };
    const next = stages[k + 1]?.fields.map(() => zeros(grid ?? layout[k + 1].box)) ?? [];
    diffuse(densities, move, -1);
    fields.forEach((field, f) => {
      for (const piece of field.pieces) {
        const region = within(box, marker.side, piece.edges);
        if (isEmpty(region)) continue;
        const mass = massIn(densities[f], region);
        for (const name of FLOWS) if (name !== "slope") expected[name] += mass * piece[name];
        if (!piece.weights.some(Boolean)) continue;
        const part = zeros(next[0].axes);
        cut(part, densities[f], region);
        piece.weights.forEach((weight, n) => addScaled(next[n].values, weight, part.values));
      }
      if (field.slopes.length === 0) return;
      const [sloped, { regions, weights }] = [zeros(box), slopeOrthants(box, marker, field)];
      addRegions(sloped, regions, weights);
      expected.slope += dot(sloped.values, densities[f].values);
    });
    densities = next;
    const values = held.get(k);
    if (grid && values) {
      const call = new CallGrid(values[0].axes, grid, callPrice);
      densities = next.map((arriving, f) => {
        const { called, surviving } = call.split(arriving, values[f]);
        expected.issuerCall += called;
        return surviving;
      });
    }
    return expected;
  });
}
