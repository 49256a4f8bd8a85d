// A made-up price history, and a basket priced on its covariance.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";
import { simulatedRows } from "./simulated-prices.js";

const ASSETS = [
  { name: "Banks", price: 48, vol: 0.32, market: 0.85 },
  { name: "Energy", price: 71, vol: 0.28, market: 0.6 },
  { name: "Software", price: 126, vol: 0.38, market: 0.75 },
  { name: "Utilities", price: 33, vol: 0.18, market: 0.5 },
  { name: "Gold", price: 184, vol: 0.15, market: -0.3 },
];
const DAYS = 130;

const NAMES = ASSETS.map(({ name }) => name);

export const history: Example = {
  // Excel reserves the name History.
  sheet: "Price history",
  title: "From prices to a basket",
  summary: "Six months of simulated prices, their covariance, and a call priced on it. Try it in the Covariance tab.",
  widths: cell.columnWidths(5),
  cursor: "B4",
  cells: [
    [cell.title("From a price history to a basket")],
    [cell.note("The prices are simulated. Select one, and choose Load selection in the pane’s Covariance tab.")],
    [],
    [cell.label("One-year call"), cell.result("=SGCALL(B14:F14, 0.2, AVERAGE(B14:F14), 1, 4%, B7:F11)", "0.0000")],
    [],
    cell.headings("Covariance", NAMES),
    ...NAMES.map((name, i) => [
      cell.label(name),
      { style: { format: "0.0000" }, ...(i === 0 && { formula: `=SGHISTCOV(A13:F${13 + DAYS})` }) },
      ...cell.spillRoom(cell.repeat(4, "0.0000")),
    ]),
    [],
    [cell.columnHead("Date"), ...NAMES.map((name) => cell.columnHead(name))],
    ...simulatedRows(ASSETS, DAYS),
  ],
};
