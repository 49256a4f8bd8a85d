// A Phoenix autocallable on the worse of two stocks, a few weeks after it was struck. Its figures are made up.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A9:E26";
const DATES = ["2027-08-16", "2028-02-15", "2028-08-15", "2029-02-15"];

export const phoenix: Example = {
  sheet: "Phoenix",
  title: "A Phoenix autocallable",
  summary: "A worst-of note with memory coupons and a falling autocall, and the chance that it ends at each date.",
  widths: [216, 136, 112, 168, 104],
  cursor: "B4",
  cells: [
    [cell.title("A Phoenix on the worse of two stocks")],
    [
      cell.note(
        "The figures are made up. Barriers are shares of the initial levels, and the coupon is for one period.",
      ),
    ],
    [],
    [cell.label("Price"), cell.result(`=SGPRICE(${TERMS})`, "0.00")],
    [cell.label("Without memory"), cell.result(`=SGPRICE(${TERMS}, "memory", "no")`, "0.00")],
    [cell.label("With both stocks 10% lower"), cell.result(`=SGPRICE(${TERMS}, "spotShift", -10%)`, "0.00")],
    [],
    cell.headings("Term sheet", cell.repeat(4, "")),
    [cell.label("Names"), ...cell.inputs(["ACME", "BOLT"])],
    cell.row("Type", ["note"]),
    cell.row("Denomination", [1000], "#,##0"),
    cell.row("Initial levels", [48.5, 212], "0.00"),
    [cell.label("Maturity date"), cell.date(DATES[3])],
    [cell.label("Observation dates"), ...DATES.map(cell.date)],
    cell.row("Autocall levels", [1, 0.95, 0.9, 0.85], "0%"),
    cell.row("Coupon", [0.05], "0.00%"),
    cell.row("Coupon barrier", [0.7], "0%"),
    cell.row("Memory", ["yes"]),
    cell.row("Knock-in level", [0.6], "0%"),
    cell.row("Knock-in observation", ["maturity"]),
    [cell.label("Valuation date"), cell.date("2027-03-15")],
    cell.row("Spots", [47.1, 215.4], "0.00"),
    cell.row("Volatilities", [0.28, 0.32], "0.0%"),
    cell.row("Dividend yields", [0.025, 0.01], "0.0%"),
    cell.row("Correlation", [0.55], "0.00"),
    cell.row("Rate", [0.035], "0.0%"),
    [],
    [{ ...cell.columnHead(), formula: `=SGCASHFLOWS(${TERMS})` }, ...cell.repeat(4, cell.columnHead())],
    ...DATES.map(() => cell.spillRoom([cell.DATE_FORMAT, "0.0%", "0.0%", "0.00", "0.00"])),
    cell.spillRoom(["General", "0.0%"]),
    cell.spillRoom(["General", '0.00 "years"']),
  ],
};
