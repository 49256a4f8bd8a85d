// The tables of bench/galerkin.mjs that need the engine's parts, which the library does not export.
import { geometricCall, hestonTable, kouPut, manufactured, vanilla } from "../../test/support/galerkin-papers.js";
import { reference } from "./timing.mjs";

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
const rounded = (value, digits = 2) => Number(value.toPrecision(digits));

/** Adds the rate α of error ∝ unknowns^−α between each row and the one before. */
function withRates(rows) {
  return rows.map((row, k) => ({
    ...row,
    error: row.error.toExponential(2),
    ...(row.iterations && { iterations: Math.round(row.iterations) }),
    rate: k ? rounded(Math.log(rows[k - 1].error / row.error) / Math.log(row.unknowns / rows[k - 1].unknowns), 3) : "",
  }));
}

function show(title, rows) {
  console.log(title);
  console.table(rows);
}

export function printPapers() {
  show("Geometric call on two assets (Hilber et al. 2010, Figure 2)", [
    ...withRates(range(4, 8).map((level) => ({ grid: "sparse", level, ...geometricCall(level, false) }))),
    ...withRates(range(3, 6).map((level) => ({ grid: "full", level, ...geometricCall(level, true) }))),
  ]);

  const finest = { 2: 9, 3: 8, 4: 7, 6: 6, 8: 5 };
  show(
    "A call on one of d assets (their Figure 3)",
    Object.entries(finest).flatMap(([d, top]) =>
      withRates(range(top - 2, top).map((level) => ({ d: Number(d), level, ...vanilla(Number(d), level) }))),
    ),
  );

  show(
    "Manufactured volatility problem (their Figure 7)",
    [8, 6, 4].flatMap((top, k) =>
      withRates(range(top - 2, top).map((level) => ({ d: 2 * k + 2, level, ...manufactured(k + 1, level) }))),
    ),
  );

  show(
    "Heston calls on sparse grids (Hilber, Matache and Schwab, Table 2). Exact: 0.102052, 0.138270, 0.532889",
    ["theta", "hpdg"].flatMap((timeScheme) =>
      range(5, 8).map((level) => {
        const start = process.cpuUsage();
        const { unknowns, prices, iterations } = hestonTable(level, timeScheme);
        const ms = Math.round(process.cpuUsage(start).user / 1000);
        return {
          timeScheme,
          level,
          unknowns,
          prices: prices.map((p) => p.toFixed(6)).join(" "),
          iterations: Math.round(iterations),
          ms,
        };
      }),
    ),
  );

  const kouRows = (id, halfWidths, levels) => {
    const { trade, price: exact } = reference(id);
    const rows = levels.map((level) => {
      const { unknowns, price, iterations, ms } = kouPut(trade, halfWidths, level);
      const time = { "µs an unknown": rounded((1000 * ms) / unknowns) };
      return {
        trade: id,
        elements: 2 ** (level + 1),
        unknowns,
        error: Math.abs(price / exact - 1),
        iterations,
        ...time,
      };
    });
    return withRates(rows);
  };
  show("Kou puts, relative error (Griebel and Hullmann, Table 1 and Figure 4)", [
    ...kouRows("kou-one", [35.777], range(8, 13)),
    ...kouRows("kou-two", [0.987, 0.945], range(4, 8)),
  ]);
}
