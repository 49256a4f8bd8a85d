// The put on five DAX stocks from Reisinger and Wittum, "Efficient hierarchical approximation of high-dimensional
// option pricing problems", Table 1. The workbench opens on it.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const ASSETS = ["Deutsche Bank", "Hypo-Vereinsbank", "Commerzbank", "Allianz", "Münchener Rück"];
const CORRELATION = [
  [1, 0.79, 0.82, 0.91, 0.84],
  [0.79, 1, 0.73, 0.8, 0.76],
  [0.82, 0.73, 1, 0.77, 0.72],
  [0.91, 0.8, 0.77, 1, 0.9],
  [0.84, 0.76, 0.72, 0.9, 1],
];

const PUT = 'SGPUT(B8:F8, B9:F9, B16, B17, B18, B10:F10, "correlation", B11:F15';

export const basket: Example = {
  sheet: "Basket",
  title: "A put on five DAX stocks",
  summary: "Reisinger and Wittum’s basket, European and American, with its convergence table.",
  widths: [120, ...cell.repeat(5, 150)],
  cursor: "B4",
  cells: [
    [cell.title("A put on a basket of five DAX stocks")],
    [cell.note("Terms from Reisinger and Wittum. Change any blue number, and select a price to see its error.")],
    [],
    [cell.label("European put"), cell.result(`=${PUT}, "tolerance", 1E-7)`)],
    [cell.label("American put"), cell.result(`=${PUT}, "exercise", "american", "level", 7)`)],
    [],
    cell.headings("Terms", ASSETS),
    cell.row("Spots", [1, 1, 1, 1, 1], "0.00"),
    cell.row("Weights", [0.381, 0.065, 0.057, 0.27, 0.227], "0.000"),
    cell.row("Volatilities", [0.518, 0.648, 0.623, 0.57, 0.53], "0.0%"),
    ...cell.matrixRows("Correlation", CORRELATION, "0.00"),
    cell.row("Strike", [1], "0.00"),
    cell.row("Maturity", [1], '0.00 "years"'),
    cell.row("Rate", [0.05], "0.0%"),
    [],
    [
      cell.heading("Convergence"),
      { ...cell.columnHead(), formula: '=SGCONVERGENCE(A8:F18, "type", "put", "tolerance", 1E-7)' },
      ...cell.repeat(4, cell.columnHead()),
    ],
    ...cell.repeat(20, [undefined, ...cell.spillRoom(cell.CONVERGENCE_FORMATS)]),
  ],
};
