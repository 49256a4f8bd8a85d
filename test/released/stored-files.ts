// Sheets, books and histories as users lay them out: the input from which a release is recorded.
import { TRADES } from "./stored-trades.js";

/** Rows typed with a bar between cells. */
const cells = (text) =>
  text
    .split("\n")
    .map((row) => row.split("|").map((cell) => cell.trim()))
    .map((row) => row.map((cell) => (cell === "" ? null : Number.isFinite(Number(cell)) ? Number(cell) : cell)));

const PRICES = [100, 101.5, 99.8, 102.2, 103, 101.1, 104.6, 103.9].map((a, i) => [a, 50 + ((i * i) % 5) - i / 4]);
const WEEKDAYS = [2, 3, 4, 5, 8, 9, 10, 11];
const two = (n) => String(n).padStart(2, "0");
const history = (line) => PRICES.map(([a, b], i) => line(a, b, i));
const MEASURES = "price error delta gamma cross-gamma vega cega theta rho delta[2] gamma[2] gamma[1,2] cega[1,3]";
const BY_TERM = "d/dspot d/dvol d/dcorrelation d/drate";
const VARIED = {
  spotShift: 0.1,
  "spot shift": -0.1,
  spotsShift: 0.05,
  volShift: 0.05,
  "volatility shift": -0.05,
  correlationShift: 0.1,
  "corr shift": -0.1,
  spots: 90,
  "spots[2]": 90,
  "vol[3]": 0.4,
  "weights[1]": 0.5,
  "dividends[1]": 0.03,
  correlation: 0.7,
  "correlation[1,2]": 0.1,
  "correlation[3][1]": 0.1,
  "covariance[1,2]": 0.01,
};

export const SHEETS = [
  {
    name: "Assets across",
    cells: cells(`Three-asset put
      Asset | Alpha | Beta | Gamma
      Option type | Put
      Spot prices | 100 | 95 | 110
      Volatility | 30% | 0.2 | 0,25
      Dividend yield | 0.02
      Strike price | 100
      Time to expiry | 1
      Risk-free rate | 5%

      Correlation | 1
      | 0.4 | 1
      | 0.2 | 0.5 | 1
      | 90 | 100 | 110
      | 0.5 | 1 | 2`),
    formulas: [
      "=SGPRICE(A1:D13)",
      "=SGPRICE(A1:F13)",
      '=SGPRICE(A1:D13, "strike", 110, "level", 5)',
      '=SGPRICE(A1:D13, "dividends", 2%, "type", "c", "tolerance", 1E-7, "level", 4)',
      '=SGPRICE(A1:D13, "payoff", "Worst of")',
      '=SGCALL(B4:D4, , 100, 1, 5%, B5:D5, "correlation", B11:D13)',
      "=SGPUT(100, , 100, 1, 5%, 20%)",
      '=SGPUT(100, 2, 200, 1, 0, 20%, "exercise", "Bermudan", "exercise dates", B15:C15)',
      '=SGPUT(B4:D4, 0.5, 150, 1, 5%, 20%, "corr", 0)',
      '=SGCONVERGENCE(A1:D13, "level", 4)',
      "=SGGREEKS(A1:D13)",
      '=SGGREEKS(A1:D13, "units", "desk")',
      '=SGLADDER("strike", B14:D14, A1:D13)',
      '=SGGRID("price", "strike", B14:D14, "maturity", B15:D15, A1:D13)',
      '=SGGRID("delta[1]", "strike", B14:D14, "maturity", B15:D15, A1:D13)',
      '=SGIMPLY("vols", 6, A1:D13)',
      '=SGIMPLY("strike", 6, A1:D13)',
      "=SGCOV(B5:D5, B11:D13)",
      "=SGCOV(B5:D5, 0.5)",
      ...`${MEASURES} ${BY_TERM}`.split(" ").map((measure) => `=SGRISK("${measure}", A1:D13)`),
      ...Object.entries(VARIED).map(([name, to]) => `=SGGRID("price", "${name}", ${to}, "strike", 100, A1:D13)`),
    ],
  },
  {
    name: "Assets down",
    cells: cells(`TYPE | call
      spot | 100
      | 80
      quantity | 1
      | -1
      sigma | 0.3
      | 0.25
      K | 15
      T | 0.5
      r | 0.03
      correl | 0.6`),
    formulas: ["=SGPRICE(A1:B11)", '=SGCALL(B2:B3, B4:B5, B8, B9, B10, B6:B7, "correlation", B11)'],
  },
  {
    name: "Labelled matrices",
    cells: cells(`spots | 95 | 105 | 100
      covariance | X | Y | Z
      X | 0.09 | 0.024 | 0.015
      Y | | 0.04 | 0.02
      Z | | | 0.0625
      type | put
      strike | 100
      maturity | 2
      rate | 0.01
      | 1 | 0.9 | -0.6
      | 0.9 | 1 | 0.7
      | -0.6 | 0.7 | 1`),
    formulas: [
      "=SGPRICE(A1:D9)",
      "=SGPRICE(A6:B9, A1:D5)",
      '=SGPRICE(A1:D9, "correlation", 0.8)',
      '=SGPRICE(A1:D9, "vols", 0.4)',
      "=SGPUT(B1:D1, , B7, B8, B9, B3:D5)",
      "=SGPCA(B2:D5)",
      "=SGNEARESTCORR(B10:D12)",
    ],
  },
  {
    name: "Models",
    cells: cells(`Put/Call | P
      Spot | 100
      Strike | 105
      Expiry | 0.5
      Interest rate | 0.03
      Accuracy | 0.0001
      Model | Heston
      Initial variance | 0.05
      κ | 2
      θ | 0.06
      Vol of vol | 0.3
      ρ | -0.5`),
    formulas: ["=SGGREEKS(A1:B12)", '=SGRISK("d/dkappa", A1:B12)', '=SGLADDER("theta", B10, A1:B12)'],
  },
  {
    name: "Book",
    cells: cells(`Options desk
      Trade ID | Type | Strike | Maturity | spots[1] | spots[2] | vols[1] | vols[2] | correlation | exercise | volShift
      A1 | put | 100 | 1 | 100 | 100 | 30% | 0.2 | 0.4 | | 0.01
      A2 | call | 95 | 0.5 | 100 | | 0.25

      A3 | put | 105 | 0.5 | 100 | | 0.25 | | | American
      A4 | put | 100 | 1 | -100 | | 0.25`),
    formulas: ['=SGBOOK(A1:K7, "rate", 5%)', '=SGBOOK(B2:D4, "spot", 100, "vol", 20%, "rate", 5%)'],
  },
  {
    name: "History",
    cells: [["Date", "Alpha", "Beta"], ...history((a, b, i) => [45_291 + WEEKDAYS[i], a, b])],
    formulas: ["=SGHISTCOV(A1:C9)", "=SGHISTCOV(B2:C9, 52)", "=SGHISTCOV(A1:C9, , 0.94)", "=SGHISTCOV(B1:B9)"],
  },
];

const BOOK = `id,type,strike,maturity,rate,spots[1],spots[2],vols[1],vols[2],weights[1],weights[2],correlation[1,2],payoff
A1,put,100,1,5%,100,100,30%,20%,,,0.4,
A2,call,95,0.5,5%,100,,25%,,,,,
A3,call,0,2,0.01,100,90,0.3,0.2,1,-1,-0.2,spread
A4,put,90,1,0.01,100,90,0.3,0.2,,,0.5,worst of
`;
const SEMICOLONS = `\ufeffOptionsbuch\r
\r
Trade ID;Put/Call;K;T;r;Spot[1];Spot[2];Vol[1];Vol[2];Corr;Quantity;Style;spotShift\r
"B;1";P;1.250,5;0,5;2,5%;1.200,25;1.300,75;0,3;0,2;0,4;0,5;;-0,1\r
B2;C;100;1;0,03;98,5;;0,25;;;;American;\r
`;
const MODELS = `type\tspot\tstrike\tmaturity\trate\tmodel\tvol\tv0\tkappa\ttheta\txi\trho\tbarrier type\tbarrier\ttol
put\t100\t100\t0.5\t0.03\theston\t\t0.05\t2\t0.06\t0.3\t-0.5\t\t\t1e-4
call\t100\t100\t0.5\t0.03\t\t0.2\t\t\t\t\t\tdown and out\t90\t1e-4
`;
const DAILY = ["Date,Alpha,Beta", ...history((a, b, i) => `2024-01-${two(WEEKDAYS[i])},${a},${b}`)].join("\n");
const MONTHLY = history((a, b, i) => `15.${two(i + 1)}.2023;${a};${b}`.replace(/(;\d+)\./g, "$1,")).reverse();
const WEEKLY = history(
  (a, b, i) => `${1 + Math.floor(i / 4)}/${5 + 7 * (i % 4) - 3 * Math.floor(i / 4)}/24,$${a},${b}`,
);
const LIST = ["a put", "a spread", "a basket by combination", "Kou"].map((id) => ({ id, ...TRADES[id] }));
const PUT = TRADES["a put"];

/** Each is run with its file's path in place of FILE, or else with the file as standard input. */
export const RUNS = [
  { name: "a book", args: "price FILE --workers 1", file: BOOK },
  { name: "a book's Greeks", args: "price - --greeks", file: BOOK },
  { name: "a book with semicolons and decimal commas", args: "price FILE", file: SEMICOLONS },
  { name: "a book of models in UTF-16", args: "price FILE --greeks", file: `\ufeff${MODELS}`, encoding: "utf16le" },
  { name: "a book with a bad row", args: "price - --json", file: `${BOOK}A5,put,100,1,5%,-100,,30%,,,,,\n` },
  { name: "a JSON trade", args: "price FILE --json --greeks", file: JSON.stringify(TRADES["a basket"]) },
  { name: "a JSON list", args: "price FILE", file: JSON.stringify(LIST) },
  { name: "a file that is no JSON", args: "price FILE", file: JSON.stringify(PUT).slice(0, -5) },
  { name: "a daily history", args: "cov FILE", file: DAILY },
  { name: "a history with options", args: "cov - --json --decay 0.94 --periods-per-year 260", file: DAILY },
  { name: "a monthly history, newest first", args: "cov FILE --json", file: ["Datum;A;B", ...MONTHLY].join("\r\n") },
  { name: "a weekly history in dollars", args: "cov FILE", file: ["Closing prices", "Week,A,B", ...WEEKLY].join("\n") },
];

/** A user's program, which must go on compiling. */
export const PROGRAM = `import { createPool, greeks, price, PricingError, WorkerError } from "sgpricer";
import type { GreeksResult, Pool, PoolOptions, PriceResult, Progress, RunOptions, Step, Trade } from "sgpricer";

declare const trade: Trade;
const result: PriceResult = price(trade);
const risk: GreeksResult = greeks(trade);
const step: Step = result.steps[0];
const numbers: number[] = [result.price, result.error, result.notional, risk.theta, risk.rho, risk.greeksError];
numbers.push(step.level, step.points, step.price, step.error, step.ms);
numbers.push(risk.delta[0], risk.gamma[0][0], risk.vega[0], risk.cega[0][0], risk.parameters.kappa[0]);
const flags: boolean[] = [result.converged, result.method === "quadrature", risk.units === "desk"];
const options: PoolOptions = { workers: 2 };
const run: RunOptions = {
  signal: new AbortController().signal,
  onProgress: ({ steps, jobsDone, jobsTotal }: Progress) => numbers.push(steps[0].price, jobsDone, jobsTotal),
};
const pools: Pool[] = [createPool(), createPool(options)];
const calls: [Promise<PriceResult>, Promise<GreeksResult>] = [pools[0].price(trade), pools[0].greeks(trade, run)];
const closed: Promise<void> = pools[0].close();
const cause = (e: unknown): string => (e instanceof PricingError ? e.term : e instanceof WorkerError ? e.message : "");
`;
