// A barrier reverse convertible on one stock, on the day that it is struck. Its figures are made up.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A10:B22";
const priced = (label: string, overrides: string) => [
  cell.label(label),
  cell.result(`=SGPRICE(${TERMS}${overrides})`, "0.00"),
];

export const reverseConvertible: Example = {
  sheet: "Reverse convertible",
  title: "A barrier reverse convertible",
  summary: "Fixed coupons against a knock-in, watched in three ways, and the coupon that makes the note worth par.",
  widths: [250, cell.WIDTHS.number],
  cursor: "B4",
  cells: [
    [cell.title("A barrier reverse convertible")],
    [cell.note("The figures are made up. The coupon is for a quarter, and is paid whatever the stock does.")],
    [],
    priced("Price", ""),
    priced("With the barrier watched daily", ', "barrierTimes", "daily"'),
    priced("With it watched only at maturity", ', "barrierTimes", "maturity"'),
    [cell.label("The coupon that gives a price of 100"), cell.result(`=SGIMPLY("coupon", 100, ${TERMS})`, "0.000%")],
    [],
    cell.headings("Term sheet", [""]),
    cell.row("Type", ["note"]),
    cell.row("Denomination", [100]),
    cell.row("Initial level", [64], "0.00"),
    [cell.label("Maturity date"), cell.date("2028-03-15")],
    cell.row("Coupon", [0.02], "0.00%"),
    cell.row("Coupon frequency", ["quarterly"]),
    cell.row("Knock-in level", [0.7], "0%"),
    cell.row("Knock-in observation", ["weekly"]),
    [cell.label("Valuation date"), cell.date("2027-03-15")],
    cell.row("Spot", [64], "0.00"),
    cell.row("Volatility", [0.27], "0.0%"),
    cell.row("Dividend yield", [0.02], "0.0%"),
    cell.row("Rate", [0.035], "0.0%"),
  ],
};
