// The tables of bench/models.mjs that need the engine's parts, which the library does not export.
import { FullCombination } from "../../src/engines/adi/full.js";
import { SparseCombination } from "../../src/engines/adi/sparse.js";
import { sum } from "../../src/math/vectors.js";
import { gridsOf } from "../../test/support/adi.js";
import { reference, share } from "./timing.mjs";

const product = (counts) => counts.reduce((total, count) => total * count);

/** The true error by points, which are nodes times steps, of the grids that carry weight. */
function errorByPoints(id, sparseLevels, fullLevels) {
  const { trade, price } = reference(id);
  const { axes, counts, value } = gridsOf(trade);
  const values = new Map();
  const solved = (grid) => values.get(`${grid}`) ?? values.set(`${grid}`, value(grid)).get(`${grid}`);
  const row = (kind, grids, weights) => ({
    trade: id,
    kind,
    points: grids.reduce((total, grid, k) => total + (weights[k] ? product(counts(grid)) : 0), 0),
    miss: share(
      Math.abs(grids.reduce((total, grid, k) => total + (weights[k] && weights[k] * solved(grid)), -price)),
      trade.spots[0],
    ),
  });
  const rows = (kind, first, levels) => {
    const combinations = [first];
    while (combinations.length < levels) combinations.push(combinations.at(-1).next());
    return combinations.map((combination) => row(kind, combination.grids, combination.weights()));
  };
  const plain = [4, 6, 8, 12, 16].slice(0, fullLevels).map((fineness) => new Array(axes + 1).fill(fineness));
  return [
    ...plain.map((grid) => row("full", [grid], [1])),
    ...rows("full, extrapolated", new FullCombination(axes + 1), fullLevels),
    ...rows("sparse", SparseCombination.first(axes, false), sparseLevels),
  ];
}

/** Every way to share `level` among the axes. */
function shapes(axes, level) {
  if (axes === 1) return [[level]];
  return Array.from({ length: level + 1 }, (_, first) =>
    shapes(axes - 1, level - first).map((rest) => [first, ...rest]),
  ).flat();
}

/** Reisinger and Wittum's (2007) Table 5. The least processor time of several runs leaves out what else the machine was doing. */
function costByShape(id, level, steps) {
  const { axes, counts, value } = gridsOf(reference(id).trade);
  const grids = shapes(axes, level).map((levels) => [...levels.map((one) => 2 ** one), steps]);
  const nanoseconds = grids.map(() => Infinity);
  for (let run = 0; run < 5; run++) {
    grids.forEach((grid, k) => {
      const start = process.cpuUsage();
      value(grid);
      nanoseconds[k] = Math.min(
        nanoseconds[k],
        (1e3 * sum(Object.values(process.cpuUsage(start)))) / product(counts(grid)),
      );
    });
  }
  console.log(
    `${id}: the dearest shape over the cheapest is ${(Math.max(...nanoseconds) / Math.min(...nanoseconds)).toFixed(2)}`,
  );
  console.table(
    grids.map((grid, k) => ({
      "nodes and steps": counts(grid).join(" × "),
      "ns a node and step": Math.round(nanoseconds[k]),
    })),
  );
}

export function printGrids() {
  console.table([...errorByPoints("heston", 4, 5), ...errorByPoints("fx-ten-years", 3, 2)]);
  costByShape("heston", 6, 2);
  costByShape("fx-ten-years", 3, 2);
}
