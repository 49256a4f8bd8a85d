// Single ADI grids, for the tests and the benchmark that look inside the engine.
import { countsOf, solveGrids } from "../../src/engines/adi/grid.js";
import { layoutOf } from "../../src/engines/adi/layout.js";
import { resolved } from "./resolved.js";

export function gridsOf(terms) {
  const trade = resolved(terms);
  const layout = layoutOf(trade);
  const problem = { kernel: "adi", parts: [{ trade, layout, amount: 1 }] };
  return {
    problem,
    axes: layout.meshes.length,
    /** The nodes on each axis, and then the time steps. */
    counts: (fineness) => countsOf(layout, { fineness, margins: [0, 0] }),
    value: (fineness) => solveGrids(problem, [{ fineness, margins: [0, 0] }])[0][0],
  };
}
