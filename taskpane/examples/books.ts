// One made-up market and book: its net risk, a stress table, and a historical value at risk.
import * as cell from "../sheet/cells.js";
import type { Written } from "../workbook.js";
import type { Example } from "./example.js";
import { simulatedRows } from "./simulated-prices.js";

const ASSETS = [
  { name: "ACME", price: 184.2, vol: 0.28, market: 0.8, dividend: 0.006 },
  { name: "BOLT", price: 61.5, vol: 0.35, market: 0.7, dividend: 0.021 },
  { name: "CORA", price: 97.8, vol: 0.22, market: 0.55, dividend: 0.034 },
];
const NAMES = ASSETS.map(({ name }) => name);
const CORRELATION = ASSETS.map((a) => ASSETS.map((b) => (a === b ? 1 : Math.round(100 * a.market * b.market) / 100)));
const MONEY = "#,##0;-#,##0;0";
const SHIFT = "+0.0%;-0.0%;0%";

const section = (name: string, help: string): Written[] => [{ value: name, style: { bold: true } }, cell.note(help)];
const spilling = (formula: string, heads: number): Written[] => [
  { ...cell.heading(""), formula },
  ...cell.repeat(heads - 1, cell.columnHead()),
];
/** Blank where a value is missing. */
const inputs = (values: readonly (string | number | undefined)[], formats: readonly string[]): Written[] =>
  values.map((value, j) => (value === undefined ? {} : cell.inputs([value], formats[j])[0]));

/** Eight rows. */
function marketRows(spots: Written[]): Written[][] {
  const each = (name: string, key: "vol" | "dividend") => cell.row(name, ASSETS.map((asset) => asset[key]), "0.0%"); // prettier-ignore
  return [
    cell.headings("Ticker", NAMES),
    [cell.label("Spots"), ...spots],
    each("Volatilities", "vol"),
    each("Dividends", "dividend"),
    ...cell.matrixRows("Correlation", CORRELATION, "0.00"),
    cell.row("Rate", [0.04], "0.0%"),
  ];
}

const SPOTS = cell.inputs(ASSETS.map(({ price }) => price), "0.00"); // prettier-ignore
const HEADS = ["Ticker", "Type", "Position", "Strike", "Maturity", "Exercise"];
const NOTE_HEADS = ["Observation times", "Coupon", "Coupon barrier", "Autocall barrier", "Knock-in", "Barrier times"];
const FORMATS = ["General", "General", "#,##0", "0.00", "General", "General", "General", "0.00%", "0%", "0%", "0%"];
const OPTIONS = [
  ["ACME", "call", 1500, 190, "6M"],
  ["ACME", "put", -2000, 165, "3M"],
  ["BOLT", "put", 4000, 60, "1Y"],
  ["CORA", "call", -3000, 105, "9M"],
  ["ACME, CORA", "put", 1000, 140, "1Y"],
];
const OTHERS = [
  ["CORA", "put", 2500, 95, "1Y", "american"],
  ["BOLT, CORA", "note", -2000, undefined, "18M", undefined, "quarterly", 0.025, 0.7, 1, 0.6, "maturity"],
];

function bookRows(heads: readonly string[], trades: readonly (string | number | undefined)[][]): Written[][] {
  return [
    cell.headings("Trade", heads),
    ...trades.map((trade, i) => [cell.label(`T${i + 1}`), ...inputs(trade, FORMATS)]),
  ];
}

const MIXED = bookRows([...HEADS, ...NOTE_HEADS], [...OPTIONS, ...OTHERS]);
const WIDTHS = [180, ...cell.repeat(12, 148)];

export const book: Example = {
  sheet: "Book",
  title: "A book’s net risk",
  summary: "Options and a Phoenix note that pick their assets from one market by ticker, with net Greeks by name.",
  widths: WIDTHS,
  cursor: "A23",
  cells: [
    [cell.title("A book and its net risk")],
    [cell.note("The tickers and prices are made up. Change any blue cell.")],
    [],
    ...marketRows(SPOTS),
    [],
    ...MIXED,
    [],
    section("Net risk", "Each Greek is position × the trade's, added up by name."),
    [{ formula: '=SGPORTFOLIO(A13:M20, A4:D11, "units", "desk")' }, ...cell.spillRoom([MONEY])],
    ...cell.repeat(3, [{}, ...cell.spillRoom(["#,##0.00"])]),
    [cell.heading(""), ...cell.repeat(5, cell.columnHead())],
    ...cell.repeat(3, [{}, ...cell.spillRoom([MONEY, MONEY, "#,##0.00", MONEY, MONEY])]),
    [],
    section("Each trade", "The price is that of one option, or of a note of 100."),
    spilling("=SGBOOK(A13:M20, A4:D11)", 5),
    ...cell.repeat(MIXED.length - 1, [{}, ...cell.spillRoom(["0.0000", "0.0E+00", "General", MONEY])]),
  ],
};

const SHIFTS = ["Spot shift", "Spot shift[BOLT]", "Vol shift", "Correlation shift", "Rate shift", "Days"];
const SCENARIOS: [string, ...(number | undefined)[]][] = [
  ["Sell-off", -0.1, undefined, 0.05, 0.1],
  ["Crash", -0.3, undefined, 0.2, 0.3, -0.01],
  ["Rally", 0.1, undefined, -0.03],
  ["Bid for BOLT", undefined, 0.35],
  ["Rates up", undefined, undefined, undefined, undefined, 0.01],
  ["A quiet week", undefined, undefined, -0.01, undefined, undefined, 7],
];

export const stress: Example = {
  sheet: "Stress",
  title: "Stress tests",
  summary: "The same book’s profit or loss in a crash, a rally, a bid for one name and a quiet week.",
  widths: WIDTHS,
  cursor: "A32",
  cells: [
    [cell.title("A book under stress")],
    [cell.note("The tickers and prices are made up. Change any blue cell.")],
    [],
    ...marketRows(SPOTS),
    [],
    ...MIXED,
    [],
    section("Scenarios", "A name in brackets moves that asset alone. Spots move by a share, and the rest by points."),
    cell.headings("Scenario", SHIFTS),
    ...SCENARIOS.map(([name, ...shifts]) => [cell.label(name), ...inputs(shifts, [...cell.repeat(5, SHIFT), "0"])]),
    [],
    section("Profit or loss", "Against today's value. The note keeps today's spots as its initial spots."),
    spilling("=SGSTRESS(A23:G29, A13:M20, A4:D11)", 4),
    ...cell.repeat(SCENARIOS.length, [{}, ...cell.spillRoom([MONEY, "#,##0.00"])]),
  ],
};

const DAYS = 250;
/** The rows of the newest and of the oldest return. The oldest price is one further down. */
const [FIRST, LAST] = [25, 24 + DAYS];
const PROFITS = `I${FIRST}:I${LAST}`;
const PRICE_COLUMNS = ["B", "C", "D"];

function historyRows(): Written[][] {
  return simulatedRows(ASSETS, DAYS + 1).map((prices, k) => {
    const move = (column: string) => ({
      formula: `=${column}${FIRST + k}/${column}${FIRST + k + 1}-1`,
      style: { format: "+0.00%;-0.00%;0%" },
    });
    return k < DAYS ? [...prices, {}, ...PRICE_COLUMNS.map(move), ...cell.spillRoom([MONEY, "0.00"])] : prices;
  });
}

export const valueAtRisk: Example = {
  sheet: "Value at risk",
  title: "Historical value at risk",
  summary: "A book repriced under each of 250 days’ moves from a simulated price history, and its worst days.",
  widths: WIDTHS,
  cursor: "I24",
  cells: [
    [cell.title("Historical value at risk")],
    [
      cell.note(
        "The prices are simulated. Each day's moves are applied to today's spots, and the book is priced again.",
      ),
    ],
    [],
    ...marketRows(PRICE_COLUMNS.map((column) => ({ formula: `=${column}${FIRST}`, style: { format: "0.00" } }))),
    [],
    ...bookRows(HEADS.slice(0, -1), OPTIONS),
    [],
    [cell.label("One-day VaR, 99%"), cell.result(`=-PERCENTILE(${PROFITS}, 0.01)`, MONEY)],
    [cell.label("Worst day"), cell.result(`=-MIN(${PROFITS})`, MONEY)],
    [],
    section("History", "Prices, their daily moves as shifts, and the book's profit under each."),
    [
      ...["Date", ...NAMES].map((name) => cell.columnHead(name)),
      {},
      ...NAMES.map((name) => cell.columnHead(`spotShift[${name}]`)),
      { ...cell.columnHead(), formula: `=SGSTRESS(F${FIRST - 1}:H${LAST}, A13:F18, A4:D11)` },
      ...cell.repeat(2, cell.columnHead()),
    ],
    ...historyRows(),
  ],
};
