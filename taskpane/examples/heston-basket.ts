// A basket of two assets, each with a variance of its own: an equation in four dimensions.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A8:C22";
const priced = (label: string, terms: string) => [cell.label(label), cell.result(`=SGPRICE(${TERMS}${terms})`, "0.00")];

export const hestonBasket: Example = {
  sheet: "Heston basket",
  title: "A basket with random volatilities",
  summary: "A put on two correlated Heston assets, and what the skew adds to it.",
  widths: [230, ...cell.repeat(2, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("A basket put under Heston's model")],
    [cell.note("Each asset has its own variance. Select a price to see its error and its sparse grid.")],
    [],
    priced("Price", ""),
    priced("With no spot–vol correlation", ', "rho", 0'),
    priced("With no vol of vol", ', "xi", 0'),
    [],
    cell.headings("Terms", ["First", "Second"]),
    cell.row("Type", ["put"]),
    cell.row("Spots", [100, 100], "0.00"),
    cell.row("Weights", [0.5, 0.5], "0.00"),
    cell.row("Correlation", [0.6], "0.00"),
    cell.row("Strike", [90], "0.00"),
    cell.row("Maturity", [0.5], '0.00 "years"'),
    cell.row("Rate", [0.03], "0.0%"),
    cell.row("Model", ["heston"]),
    cell.row("v0", [0.09, 0.04], "0.000"),
    cell.row("Kappa", [2.5, 2.5], "0.00"),
    cell.row("Theta", [0.06, 0.05], "0.000"),
    cell.row("Xi", [0.5, 0.3], "0.00"),
    cell.row("Rho", [-0.5, -0.7], "0.00"),
    cell.row("Tolerance", [1e-4], "0E+00"),
  ],
};
