// A long-dated currency option, for which the two interest rates' own risk matters.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A10:D23";
const CORRELATION = [
  [1, -0.2, -0.3],
  [-0.2, 1, 0.4],
  [-0.3, 0.4, 1],
];

const priced = (name: string, terms: string) => [cell.label(name), cell.result(`=SGPRICE(${TERMS}${terms})`)];

export const fx: Example = {
  sheet: "FX",
  title: "A currency option with random rates",
  summary: "A five-year call on an exchange rate with two Gaussian short rates: European, Bermudan and knock-out.",
  widths: [250, ...cell.repeat(3, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("A currency call with random interest rates")],
    [cell.note("Pairs are domestic, then foreign. The correlation is of the exchange rate and those two rates.")],
    [],
    priced("European", ""),
    priced("With rates that are not random", ', "rateVols", 0'),
    priced("Exercisable once before maturity", ', "exercise", "bermudan", "exerciseTimes", B25'),
    priced("Up-and-out", ', "barrierType", "up-out", "barrier", B26'),
    [],
    cell.headings("Terms", ["", "", ""]),
    cell.row("Type", ["call"]),
    cell.row("Spot", [1.1], "0.0000"),
    cell.row("Strike", [1.1], "0.0000"),
    cell.row("Maturity", [5], '0.00 "years"'),
    cell.row("Model", ["fx"]),
    cell.row("Volatility", [0.1], "0.0%"),
    cell.row("Rate", [0.03], "0.0%"),
    cell.row("Foreign rate", [0.025], "0.0%"),
    cell.row("Rate kappa", [0.1, 0.05], "0.00"),
    cell.row("Rate theta", [0.035, 0.03], "0.0%"),
    cell.row("Rate vols", [0.01, 0.008], "0.00%"),
    ...cell.matrixRows("Correlation", CORRELATION, "0.00"),
    [],
    cell.row("Early exercise at", [3], '0.00 "years"'),
    cell.row("Barrier", [1.5], "0.0000"),
  ],
};
