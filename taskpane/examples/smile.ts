// From a broker's grid of volatilities to a priced note. The quotes are an SSVI surface's (Gatheral and Jacquier, 2014), rounded.
import * as cell from "../sheet/cells.js";
import type { Written } from "../workbook.js";
import type { Example } from "./example.js";

const STRIKES = [0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3];
/** In percent. */
const QUOTES: readonly (readonly [string, ...(number | undefined)[]])[] = [
  ["3M", undefined, 37.3, 32.3, 27.4, 22.6, 19.1, 18.3, undefined],
  ["6M", 38.6, 34.5, 30.6, 26.8, 23.4, 20.6, 19.1, 18.8],
  ["1Y", 35.8, 32.6, 29.6, 26.8, 24.2, 22.1, 20.6, 19.7],
  ["18M", 34.4, undefined, 29.1, 26.8, 24.7, 22.9, 21.5, 20.6],
  ["2Y", 33.5, 31.0, 28.8, 26.8, 25.0, 23.4, 22.2, 21.2],
  ["3Y", 32.2, 30.2, 28.4, 26.7, 25.3, 24.0, 22.9, 22.0],
];
const [MARKET, NOTE, HESTON] = ["A9:I18", "A21:B29", "A42:B54"];

const section = (name: string, columns: number) => cell.headings(name, cell.repeat(columns, ""));
const quote = (percent?: number): Written => (percent ? cell.inputs([Math.round(10 * percent) / 1000], "0.0%")[0] : {});

/** Four rows, from the sheet's row `top` on. */
function volRows(name: string, top: number, terms: string): Written[][] {
  const [first, ...others] = cell.spillRoom(cell.repeat(4, "0.00%"));
  const formula = `=SGVOL(B${top + 1}:E${top + 1}, A${top + 2}:A${top + 3}, ${terms})`;
  return [
    section(name, 4),
    [{}, ...cell.inputs([0.65, 0.7, 0.95, 1.05], "0%")],
    [...cell.inputs(["9M"]), { ...first, formula }, ...others],
    [...cell.inputs(["18M"]), first, ...others],
  ];
}

export const smile: Example = {
  sheet: "Smile",
  title: "A note on the smile",
  summary: "A Phoenix priced on a broker’s grid of volatilities and at a flat one, and Heston fitted to the grid.",
  widths: [216, ...cell.repeat(8, 84)],
  cursor: "B4",
  cells: [
    [cell.title("A Phoenix on the smile")],
    [cell.note("The quotes are made up. Open the pane's Smile tab to see how they are fitted.")],
    [],
    [cell.label("Price on the smile"), cell.result(`=SGPRICE(${MARKET}, ${NOTE})`, "0.00")],
    [cell.label("At flat volatility"), cell.result(`=SGPRICE(${MARKET}, ${NOTE}, "vols", B6)`, "0.00")],
    [cell.label("That volatility, at the money"), cell.result(`=SGVOL(B9, B22, ${MARKET})`, "0.00%")],
    [],
    section("Market", STRIKES.length),
    cell.row("Spot", [184.2], "0.00"),
    cell.row("Rate", [0.035], "0.0%"),
    cell.row("Dividend yield", [0.015], "0.0%"),
    [
      cell.label("Volatility surface"),
      ...cell.inputs(STRIKES, "0%").map((one) => ({ ...one, style: { ...one.style, bold: true } })),
    ],
    ...QUOTES.map(([tenor, ...vols]) => [...cell.inputs([tenor]), ...vols.map(quote)]),
    [],
    section("Note", 1),
    cell.row("Type", ["note"]),
    cell.row("Maturity", ["2Y"]),
    cell.row("Observation dates", ["quarterly"]),
    cell.row("Autocall level", [1], "0%"),
    cell.row("Coupon", [0.0175], "0.00%"),
    cell.row("Coupon barrier", [0.7], "0%"),
    cell.row("Memory", ["yes"]),
    cell.row("Knock-in level", [0.6], "0%"),
    cell.row("Knock-in observation", ["maturity"]),
    [],
    ...volRows("The surface, between quotes", 31, MARKET),
    [],
    ...volRows("The same under Heston", 36, HESTON),
    [],
    section("Calibration", STRIKES.length),
    [{ ...cell.note(""), formula: `=SGCALIBRATE("heston", ${MARKET})` }],
    [{}, { style: { right: true } }],
    ...cell.repeat(5, [{}, ...cell.spillRoom(["0.0000"])]),
  ],
};
