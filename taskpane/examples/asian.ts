// A call on the average of a basket, with two of its fixings past. Its figures are made up.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A8:D25";
const FIXINGS = ["2026-11-30", "2027-02-26", "2027-05-28", "2027-08-31", "2027-11-30", "2028-02-29"];
const priced = (label: string, overrides: string) => [
  cell.label(label),
  cell.result(`=SGPRICE(${TERMS}${overrides})`, "0.000"),
];

export const asian: Example = {
  sheet: "Asian",
  title: "An Asian basket",
  summary: "A call on the average of three stocks over six dates, two of which are already fixed.",
  widths: [230, ...cell.repeat(3, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("A call on the average of a basket")],
    [
      cell.note(
        "The figures are made up. Past average is the basket's mean over the fixings before the valuation date.",
      ),
    ],
    [],
    priced("Price", ""),
    priced("With a past average of 110", ', "pastAverage", 110'),
    priced("The put", ', "type", "put"'),
    [],
    cell.headings("Terms", ["First", "Second", "Third"]),
    cell.row("Type", ["call"]),
    cell.row("Quantities", [0.8, 0.15, 1.2], "0.00"),
    cell.row("Strike", [100], "0.00"),
    [cell.label("Expiry date"), cell.date(FIXINGS[5])],
    ...FIXINGS.map((day, i) => [cell.label(i === 0 ? "Fixing dates" : ""), cell.date(day)]),
    cell.row("Past average", [98.4], "0.00"),
    [cell.label("Valuation date"), cell.date("2027-03-15")],
    cell.row("Spots", [47.1, 215.4, 26.3], "0.00"),
    cell.row("Volatilities", [0.28, 0.32, 0.22], "0.0%"),
    cell.row("Dividend yields", [0.025, 0.01, 0.03], "0.0%"),
    cell.row("Correlation", [0.5], "0.00"),
    cell.row("Rate", [0.035], "0.0%"),
  ],
};
