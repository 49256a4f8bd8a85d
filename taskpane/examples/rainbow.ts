// A put on the worst of three stocks, the option inside many structured notes.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A10:D19";
const priced = (label: string, overrides: string) => [
  cell.label(label),
  cell.result(`=SGPRICE(${TERMS}${overrides})`, "0.00"),
];

export const rainbow: Example = {
  sheet: "Worst of",
  title: "Best of and worst of",
  summary: "A put on the worst of three stocks, and what correlation and early exercise do to it.",
  widths: [230, ...cell.repeat(3, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("A put on the worst of three")],
    [cell.note("Each weight is 100 over the stock's starting price, so the strike is a percentage of the start.")],
    [],
    priced("European", ""),
    priced("With a correlation of 0.9", ', "correlation", 0.9'),
    priced("American", ', "exercise", "american"'),
    priced("On the best instead", ', "payoff", "best"'),
    [],
    cell.headings("Terms", ["First", "Second", "Third"]),
    cell.row("Type", ["put"]),
    cell.row("Payoff", ["worst"]),
    cell.row("Spots", [51, 196, 25], "0.00"),
    cell.row("Weights", [2, 0.5, 4], "0.00"),
    cell.row("Volatilities", [0.2, 0.25, 0.3], "0.0%"),
    cell.row("Correlation", [0.5], "0.00"),
    cell.row("Strike", [90], "0.00"),
    cell.row("Maturity", [1], '0.00 "years"'),
    cell.row("Rate", [0.04], "0.0%"),
    cell.row("Tolerance", [0.0001], "0.0000"),
  ],
};
