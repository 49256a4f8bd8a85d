// Griebel and Hullmann's (2012) two-asset put under Kou's model, here with correlation.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const [DIFFUSION, OWN, ALL] = ["A9:C17", "A9:C22", "A9:C26"];

export const jumps: Example = {
  sheet: "Jumps",
  title: "A basket with jumps",
  summary: "A two-asset put under Kou’s model: what each asset’s own jumps add, and what market crashes add.",
  widths: [230, ...cell.repeat(2, cell.WIDTHS.number)],
  cursor: "B6",
  cells: [
    [cell.title("A basket put with jumps")],
    [
      cell.note(
        "A rate of 8 means that a jump moves the log price by 1/8 on average. Select a price to see its error.",
      ),
    ],
    [],
    [cell.label("Without jumps"), cell.result(`=SGPRICE(${DIFFUSION})`, "0.0000")],
    [cell.label("With the assets' own jumps"), cell.result(`=SGPRICE(${OWN})`, "0.0000")],
    [cell.label("With market jumps too"), cell.result(`=SGPRICE(${ALL})`, "0.0000")],
    [cell.label("Per market jump a year"), cell.result(`=SGRISK("d/dmarketJumpIntensity", ${ALL})`, "0.0000")],
    [],
    cell.headings("Terms", ["First", "Second"]),
    cell.row("Type", ["put"]),
    cell.row("Spots", [100, 100], "0.00"),
    cell.row("Weights", [0.5, 0.5], "0.00"),
    cell.row("Volatilities", [0.2, 0.2], "0.0%"),
    cell.row("Correlation", [0.5], "0.00"),
    cell.row("Strike", [100], "0.00"),
    cell.row("Maturity", [0.2], '0.00 "years"'),
    cell.row("Rate", ["0"], "0.0%"),
    cell.row("Model", ["kou"]),
    cell.row("Jump intensity", [0.2, 0], "0.00"),
    cell.row("Jump up probability", [0.5, 0.5], "0%"),
    cell.row("Jump up rate", [10, 10], "0.0"),
    cell.row("Jump down rate", [10, 10], "0.0"),
    cell.row("Market jump intensity", [0.3], "0.00"),
    cell.row("Market jump up probability", [0, 0], "0%"),
    cell.row("Market jump up rate", [8, 8], "0.0"),
    cell.row("Market jump down rate", [8, 8], "0.0"),
  ],
};
