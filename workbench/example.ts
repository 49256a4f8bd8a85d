// The sheet that the workbench opens on: the put on five DAX stocks from Reisinger and Wittum, "Efficient
// hierarchical approximation of high-dimensional option pricing problems", Table 1.
import {
  BooleanNumber,
  BorderStyleTypes,
  HorizontalAlign,
  type ICellData,
  type IStyleData,
  type IWorkbookData,
  VerticalAlign,
} from "@univerjs/presets";

const ASSETS = ["Deutsche Bank", "Hypo-Vereinsbank", "Commerzbank", "Allianz", "Münchener Rück"];
const WEIGHTS = [0.381, 0.065, 0.057, 0.27, 0.227];
const VOLS = [0.518, 0.648, 0.623, 0.57, 0.53];
const CORRELATION = [
  [1, 0.79, 0.82, 0.91, 0.84],
  [0.79, 1, 0.73, 0.8, 0.76],
  [0.82, 0.73, 1, 0.77, 0.72],
  [0.91, 0.8, 0.77, 1, 0.9],
  [0.84, 0.76, 0.72, 0.9, 1],
];

const PUT = 'SGPUT(B8:F8, B9:F9, B16, B17, B18, B10:F10, "correlation", B11:F15';
/** Where the cursor starts, so that the pane has a price to show. */
export const EXAMPLE_CURSOR = "B4";

const TITLE: IStyleData = { fs: 16, bl: BooleanNumber.TRUE };
const NOTE: IStyleData = { cl: { rgb: "#616161" } };
const HEADING: IStyleData = { bl: BooleanNumber.TRUE, bd: { b: { s: BorderStyleTypes.THIN, cl: { rgb: "#616161" } } } };
const RIGHT: IStyleData = { ht: HorizontalAlign.RIGHT };
const PRICE: IStyleData = { bl: BooleanNumber.TRUE, bg: { rgb: "#e6f1fb" }, n: { pattern: "0.000000" } };

const text = (v: string, s?: IStyleData): ICellData => ({ v, s });
const inputs = (values: number[], pattern: string) =>
  values.map((v): ICellData => ({ v, s: { cl: { rgb: "#0f54c4" }, n: { pattern } } }));
const headings = (first: string, rest: string[]) => [
  text(first, HEADING),
  ...rest.map((v) => text(v, { ...HEADING, ...RIGHT })),
];

const CONVERGENCE_FORMATS = ["0", "#,##0", "0.000000000", "0.0E+00", "0.0"];
const CONVERGENCE_ROWS = 20;

const ROWS: ICellData[][] = [
  [text("A put on a basket of five DAX stocks", TITLE)],
  [text("Terms from Reisinger and Wittum. Change any blue number, and select a price to see its error.", NOTE)],
  [],
  [text("European put"), { f: `=${PUT}, "tolerance", 1E-7)`, s: PRICE }],
  [text("American put"), { f: `=${PUT}, "exercise", "american")`, s: PRICE }],
  [],
  headings("Terms", ASSETS),
  [text("Spots"), ...inputs([1, 1, 1, 1, 1], "0.00")],
  [text("Weights"), ...inputs(WEIGHTS, "0.000")],
  [text("Volatilities"), ...inputs(VOLS, "0.0%")],
  ...CORRELATION.map((row, i) => [i === 0 ? text("Correlation") : {}, ...inputs(row, "0.00")]),
  [text("Strike"), ...inputs([1], "0.00")],
  [text("Maturity"), ...inputs([1], '0.00 "years"')],
  [text("Rate"), ...inputs([0.05], "0.0%")],
  [],
];

function withConvergence(rows: ICellData[][]): ICellData[][] {
  const formula = '=SGCONVERGENCE(A8:F18, "type", "put", "tolerance", 1E-7)';
  const header = CONVERGENCE_FORMATS.map((_, i) => ({ s: { ...HEADING, ...RIGHT }, ...(i === 0 && { f: formula }) }));
  const body = Array.from({ length: CONVERGENCE_ROWS }, () => [
    {},
    ...CONVERGENCE_FORMATS.map((pattern) => ({ s: { n: { pattern } } })),
  ]);
  return [...rows, [text("Convergence", HEADING), ...header], ...body];
}

export function exampleWorkbook(): Partial<IWorkbookData> {
  return {
    id: "workbench",
    name: "sgpricer",
    sheetOrder: ["basket"],
    sheets: {
      basket: {
        id: "basket",
        name: "Basket",
        rowCount: 2000,
        columnCount: 52,
        defaultColumnWidth: 154,
        defaultStyle: { vt: VerticalAlign.MIDDLE },
        columnData: { 0: { w: 120 } },
        defaultRowHeight: 22,
        rowData: { 0: { h: 40 } },
        cellData: Object.fromEntries(withConvergence(ROWS).map((row, i) => [i, { ...row }])),
      },
    },
  };
}
