// A booked American put: dates, a curve of rates and cash dividends. The stock and its figures are made up.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A11:C25";
const priced = (label: string, overrides: string) => [
  cell.label(label),
  cell.result(`=SGPRICE(${TERMS}${overrides})`, "0.0000"),
];
const rate = (name: string, tenor: string, zero: number) => [
  ...cell.row(name, [tenor]),
  ...cell.inputs([zero], "0.00%"),
];
const dividend = (name: string, day: string, amount: number) => [
  cell.label(name),
  cell.date(day),
  ...cell.inputs([amount], "0.00"),
];

export const dividends: Example = {
  sheet: "Dividends",
  title: "An American on a stock with dividends",
  summary: "A put with an expiry date, a curve of rates and four cash dividends, and the forward that they make.",
  widths: [230, ...cell.repeat(2, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("An American put on a stock with dividends")],
    [cell.note("The figures are made up. For a live trade, put =TODAY() beside Valuation date.")],
    [],
    priced("American", ""),
    priced("European", ', "exercise", "european"'),
    priced("With proportional dividends", ', "dividendModel", "proportional"'),
    priced("With rates 1% higher", ', "rateShift", 1%'),
    priced("The American call", ', "type", "call"'),
    [],
    cell.headings("Terms", ["", ""]),
    cell.row("Type", ["put"]),
    cell.row("Exercise", ["american"]),
    cell.row("Strike", [85], "0.00"),
    [cell.label("Expiry date"), cell.date("2028-03-17")],
    [cell.label("Valuation date"), cell.date("2027-03-15")],
    cell.row("Spot", [84.2], "0.00"),
    cell.row("Volatility", [0.26], "0.0%"),
    rate("Rate curve", "3M", 0.042),
    rate("", "6M", 0.04),
    rate("", "1Y", 0.0375),
    rate("", "2Y", 0.036),
    dividend("Cash dividends", "2027-05-10", 0.55),
    dividend("", "2027-08-09", 0.55),
    dividend("", "2027-11-08", 0.6),
    dividend("", "2028-02-07", 0.6),
  ],
};
