// One term sheet, and each of the risk functions on it.
import * as cell from "../sheet/cells.js";
import type { Written } from "../workbook.js";
import type { Example } from "./example.js";

const TERMS = "A4:D15";
const CORRELATION = [
  [1, 0.5, 0.6],
  [0.5, 1, 0.3],
  [0.6, 0.3, 1],
];
const SPOT_SHIFTS = [-0.3, -0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15, 0.2, 0.3];
const GRID = { spots: [-0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15], vols: [-0.1, -0.05, 0, 0.05, 0.1] };
/** How many columns each function spills for three assets. */
const COLUMNS = { greeks: 13, ladder: 29 };

const SHIFT = "+0%;-0%;0%";
const numbers = (count: number) => cell.spillRoom(cell.repeat(count, "0.0000"));
const heads = (count: number) => cell.repeat(count, cell.columnHead());
const section = (name: string, help: string): Written[] => [{ value: name, style: { bold: true } }, cell.note(help)];

export const risk: Example = {
  sheet: "Risk",
  title: "Greeks and what-ifs",
  summary: "A three-asset put with its Greeks, a spot ladder, a spot and volatility grid, and an implied correlation.",
  widths: [170, ...cell.repeat(3, 110), ...cell.repeat(COLUMNS.ladder - 3, 180)],
  cursor: "A21",
  cells: [
    [cell.title("The risk of a basket put")],
    [cell.note("Change any blue cell. Select the Greeks, the grid or the ladder to see it drawn in the pane.")],
    [],
    cell.headings("Terms", ["Banks", "Energy", "Retail"]),
    cell.row("Type", ["put"]),
    cell.row("Spots", [100, 95, 105], "0.00"),
    cell.row("Weights", [0.4, 0.3, 0.3], "0.00"),
    cell.row("Volatilities", [0.3, 0.25, 0.2], "0.0%"),
    ...cell.matrixRows("Correlation", CORRELATION, "0.00"),
    cell.row("Strike", [100], "0.00"),
    cell.row("Maturity", [1], '0.00 "years"'),
    cell.row("Rate", [0.04], "0.0%"),
    cell.row("Exercise", ["european"]),
    [],
    cell.row("Quoted price", [6.5], "0.0000"),
    [cell.label("Implied correlation"), cell.result(`=SGIMPLY("correlation", B17, ${TERMS})`, "0.0000")],
    [],
    section("Greeks", "Per unit of spot, volatility and rate, and per year."),
    [{ formula: `=SGGREEKS(${TERMS})` }, ...numbers(1)],
    [{}, ...cell.spillRoom(["0.0E+00"])],
    ...cell.repeat(2, [{}, ...numbers(1)]),
    [{}, ...cell.spillRoom(["0.0E+00"])],
    [cell.heading(""), ...heads(COLUMNS.greeks - 1)],
    ...cell.repeat(3, [{}, ...numbers(COLUMNS.greeks - 1)]),
    [],
    section("Price grid", "Spots shifted down the side, and volatilities along the top."),
    [{}, ...cell.inputs(GRID.vols, SHIFT)],
    ...GRID.spots.map((shift, i) => [
      ...cell.inputs([shift], SHIFT),
      {
        ...numbers(1)[0],
        ...(i === 0 && { formula: `=SGGRID("price", "spotShift", A33:A39, "volShift", B32:F32, ${TERMS})` }),
      },
      ...numbers(GRID.vols.length - 1),
    ]),
    [],
    section("Spot ladder", "The price and every Greek as all spots move together."),
    [
      cell.columnHead("Shifts"),
      { ...cell.columnHead(), formula: `=SGLADDER("spotShift", A43:A53, ${TERMS})` },
      ...heads(COLUMNS.ladder - 1),
    ],
    ...SPOT_SHIFTS.map((shift) => [
      ...cell.inputs([shift], SHIFT),
      ...cell.spillRoom([SHIFT, "0.0000", "0.0E+00"]),
      ...numbers(COLUMNS.ladder - 3),
    ]),
  ],
};
