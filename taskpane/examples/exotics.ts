// One asset under Heston's model, in each of the contracts that one term sheet can be turned into.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const TERMS = "A12:B22";
const STRIKES = [80, 90, 100, 110, 120];

const priced = (name: string, terms: string) => [cell.label(name), cell.result(`=SGPRICE(${TERMS}${terms})`, "0.0000")];
const barrier = (type: string) => `, "barrierType", "${type}", "barrier", B24`;

export const exotics: Example = {
  sheet: "Heston",
  title: "Barriers and compounds under Heston",
  summary: "One put as a European, an American, a knock-out, a knock-in and a compound, and the smile that it implies.",
  widths: [200, ...cell.repeat(2, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("One put under Heston's model")],
    [cell.note("The knock-out and the knock-in add up to the European. Select a price to see its error.")],
    [],
    priced("European", ""),
    priced("American", ', "exercise", "american"'),
    priced("Down-and-out", barrier("down-out")),
    priced("Down-and-in", barrier("down-in")),
    priced("Call on the put", ', "outerType", "call", "outerStrike", B25, "outerMaturity", B26'),
    [cell.label("European, per unit of ξ"), cell.result(`=SGRISK("d/dxi", ${TERMS})`, "0.0000")],
    [],
    cell.headings("Terms", [""]),
    cell.row("Type", ["put"]),
    cell.row("Spot", [100], "0.00"),
    cell.row("Strike", [100], "0.00"),
    cell.row("Maturity", [0.5], '0.00 "years"'),
    cell.row("Rate", [0.04], "0.0%"),
    cell.row("Model", ["heston"]),
    cell.row("v0", [0.2], "0.000"),
    cell.row("kappa", [2.5], "0.00"),
    cell.row("theta", [0.06], "0.000"),
    cell.row("xi", [0.5], "0.00"),
    cell.row("rho", [-0.5], "0.00"),
    [],
    cell.row("Barrier", [75], "0.00"),
    cell.row("Outer strike", [8], "0.00"),
    cell.row("Outer maturity", [0.25], '0.00 "years"'),
    [],
    cell.headings("Strike", ["European", "Implied vol"]),
    ...STRIKES.map((strike, i) => [
      ...cell.inputs([strike], "0.00"),
      cell.result(`=SGPRICE(${TERMS}, "strike", A${29 + i})`, "0.0000"),
      cell.result(`=SGIMPLY("vols", B${29 + i}, A12:B16, "strike", A${29 + i})`, "0.00%"),
    ]),
  ],
};
