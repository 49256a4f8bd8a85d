// A put on an index of thirty made-up stocks, in full and by principal-axis expansions.
import * as cell from "../sheet/cells.js";
import type { Example } from "./example.js";

const STOCKS = Array.from({ length: 30 }, (_, i) => ({
  name: `Stock ${i + 1}`,
  spot: 40 + ((i * 37) % 90),
  units: (30 - ((i * 7) % 21)) / 500,
  vol: (20 + ((i * 11) % 30)) / 100,
}));

const PUT = 'SGPUT(B18:B47, C18:C47, B12, B13, B14, D18:D47, "correlation", B15';
const priced = (label: string, terms: string) => [cell.label(label), cell.result(`=${PUT}${terms})`, "0.000")];

export const thirty: Example = {
  sheet: "Index",
  title: "A put on thirty stocks",
  summary: "An index-sized basket: European and American, and its expansions in principal axes.",
  widths: [230, ...cell.repeat(3, cell.WIDTHS.number)],
  cursor: "B4",
  cells: [
    [cell.title("A put on an index of thirty stocks")],
    [cell.note("The stocks are made up. Select a price to see its error, and its price by rank and order.")],
    [],
    priced("European put", ""),
    priced("American put", ', "exercise", "american", "tolerance", 1E-4'),
    [],
    priced("One principal axis", ', "rank", 1'),
    priced("with first-order corrections", ', "rank", 1, "order", 1'),
    priced("with second-order corrections", ', "rank", 1, "order", 2'),
    [],
    [cell.label("Index today"), cell.result("=SUMPRODUCT(B18:B47, C18:C47)", "0.000")],
    cell.row("Strike", [115], "0.00"),
    cell.row("Maturity", [1], '0.00 "years"'),
    cell.row("Rate", [0.05], "0.0%"),
    cell.row("Correlation", [0.5], "0.00"),
    [],
    cell.headings("Stocks", ["Spot", "Units", "Volatility"]),
    ...STOCKS.map(({ name, spot, units, vol }) => [
      cell.label(name),
      ...cell.inputs([spot], "0.00"),
      ...cell.inputs([units], "0.000"),
      ...cell.inputs([vol], "0%"),
    ]),
  ],
};
