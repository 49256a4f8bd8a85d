// The vocabulary of a trade, declared once. Validation, cell parsing, the pane's form and the reference page all
// derive from this table.
import type { Model, Trade } from "./trade.js";

export type TermName = keyof Trade;

/** The numbers a term accepts. Each end is included unless it is marked open. */
export interface Range {
  readonly min: number;
  readonly max: number;
  readonly openMin?: boolean;
  readonly openMax?: boolean;
  readonly integer?: boolean;
}

export interface Choice {
  readonly value: string;
  readonly aliases?: readonly string[];
}

interface TermBase {
  readonly name: TermName;
  readonly aliases: readonly string[];
  /** The caption in a form. */
  readonly label: string;
  readonly help: string;
  readonly group: "contract" | "market" | "accuracy";
  readonly required?: boolean;
  /** What leaving the term out means, in words. For a choice, the value taken. */
  readonly default?: string;
  /** The models that read this term; all of them if absent. */
  readonly models?: readonly Model[];
  /** The term belongs only to trades in which another term has one of these values. */
  readonly onlyWith?: { readonly term: TermName; readonly values: readonly string[] };
  /** Terms that say the same thing another way, and so cannot be given with this one. */
  readonly replaces?: readonly TermName[];
}

export interface ChoiceTerm extends TermBase {
  readonly shape: "choice";
  readonly choices: readonly Choice[];
}

export interface NumericTerm extends TermBase {
  /**
   * - `number`: one number
   * - `list`: any count of numbers, up to `maxLength`
   * - `perAsset`: one number for each asset, or one for all
   * - `matrix`: d × d, symmetric
   * - `pairwise`: such a matrix, or one number for every pair
   */
  readonly shape: "number" | "list" | "perAsset" | "matrix" | "pairwise";
  readonly range: Range;
  readonly maxLength?: number;
  /** `annual` is a fraction a year, which people think of in percent. */
  readonly unit?: "annual" | "years";
}

export type Term = ChoiceTerm | NumericTerm;

export const MAX_ASSETS = 500;
export const MAX_LEVEL = 20;
export const MAX_VOL = 5;
/** The largest volatility × √maturity. Beyond it an asset's mean rests on outcomes too rare for any grid. */
export const MAX_TOTAL_VOL = 8;

const AMOUNT: Range = { min: -1e15, max: 1e15 };
const YIELD: Range = { min: -1, max: 1, openMin: true, openMax: true };
const YEARS: Range = { min: 0, max: 100 };

export const TERMS: readonly Term[] = [
  {
    name: "type",
    aliases: ["option type", "put/call", "call/put"],
    label: "Type",
    help: "The right to sell (put) or to buy (call) the underlying at the strike.",
    group: "contract",
    required: true,
    shape: "choice",
    choices: [
      { value: "put", aliases: ["p"] },
      { value: "call", aliases: ["c"] },
    ],
  },
  {
    name: "payoff",
    aliases: ["underlying"],
    label: "Payoff",
    help: "The underlying: the sum of weight × spot (basket; negative weights make a spread), the product of spot^weight (geometric), or the largest (best) or smallest (worst) weight × spot.",
    group: "contract",
    default: "basket",
    shape: "choice",
    choices: [
      { value: "basket", aliases: ["arithmetic", "spread"] },
      { value: "geometric", aliases: ["geo"] },
      { value: "best", aliases: ["best of", "max", "maximum"] },
      { value: "worst", aliases: ["worst of", "min", "minimum"] },
    ],
  },
  {
    name: "spots",
    aliases: ["spot", "spot price", "spot prices"],
    label: "Spots",
    help: "Today's price of each asset. Their count is the number of assets, d.",
    group: "market",
    required: true,
    shape: "list",
    maxLength: MAX_ASSETS,
    range: { ...AMOUNT, min: 0, openMin: true },
  },
  {
    name: "weights",
    aliases: ["weight", "quantity", "quantities"],
    label: "Weights",
    help: "The units held of each asset, or its power in a geometric basket. They are never rescaled.",
    group: "contract",
    default: "1/d; 1 for best and worst",
    shape: "perAsset",
    range: AMOUNT,
  },
  {
    name: "strike",
    aliases: ["strike price", "k"],
    label: "Strike",
    help: "The price paid or received on exercise. For a basket it may be zero or negative.",
    group: "contract",
    required: true,
    shape: "number",
    range: AMOUNT,
  },
  {
    name: "maturity",
    aliases: ["expiry", "time to expiry", "time to maturity", "t"],
    label: "Maturity",
    help: "Years until expiry. 0 gives the intrinsic value.",
    group: "contract",
    required: true,
    shape: "number",
    range: YEARS,
    unit: "years",
  },
  {
    name: "rate",
    aliases: ["interest rate", "risk-free rate", "r"],
    label: "Rate",
    help: "The risk-free rate, continuously compounded. It may be negative.",
    group: "market",
    required: true,
    shape: "number",
    range: YIELD,
    unit: "annual",
  },
  {
    name: "dividends",
    aliases: ["dividend", "dividend yield", "dividend yields", "div", "divs", "q"],
    label: "Dividends",
    help: "Each asset's dividend yield, continuously compounded. It may be negative.",
    group: "market",
    default: "0",
    shape: "perAsset",
    range: YIELD,
    unit: "annual",
  },
  {
    name: "vols",
    aliases: ["vol", "volatility", "volatilities", "sigma"],
    label: "Volatilities",
    help: "Each asset's annual volatility.",
    group: "market",
    models: ["blackscholes"],
    shape: "perAsset",
    range: { min: 0, max: MAX_VOL, openMax: true },
    unit: "annual",
  },
  {
    name: "correlation",
    aliases: ["correlations", "corr", "correl", "correlation matrix"],
    label: "Correlation",
    help: "A correlation matrix, or one number for every pair. Two or more assets need it beside vols.",
    group: "market",
    shape: "pairwise",
    range: { min: -1, max: 1 },
  },
  {
    name: "covariance",
    aliases: ["covariances", "cov", "covar", "covariance matrix"],
    label: "Covariance",
    help: "The annual covariance of log returns, in place of vols and correlation. It may be singular.",
    group: "market",
    models: ["blackscholes"],
    replaces: ["vols", "correlation"],
    shape: "matrix",
    range: { min: -(MAX_VOL ** 2), max: MAX_VOL ** 2, openMin: true, openMax: true },
  },
  {
    name: "exercise",
    aliases: ["exercise style", "exercise type", "style"],
    label: "Exercise",
    help: "At maturity only (european), at any time (american), or at the exercise times (bermudan).",
    group: "contract",
    default: "european",
    shape: "choice",
    choices: [
      { value: "european", aliases: ["euro"] },
      { value: "american" },
      { value: "bermudan", aliases: ["bermuda"] },
    ],
  },
  {
    name: "exerciseTimes",
    aliases: ["exercise time", "exercise dates"],
    label: "Exercise times",
    help: "When a Bermudan may be exercised, in years from today. Maturity always counts.",
    group: "contract",
    required: true,
    onlyWith: { term: "exercise", values: ["bermudan"] },
    shape: "list",
    maxLength: 1000,
    range: YEARS,
    unit: "years",
  },
  {
    name: "model",
    aliases: [],
    label: "Model",
    help: "The dynamics of the assets.",
    group: "market",
    default: "blackscholes",
    shape: "choice",
    choices: [{ value: "blackscholes", aliases: ["bs", "bsm", "black-scholes-merton", "lognormal"] }],
  },
  {
    name: "method",
    aliases: ["engine"],
    label: "Method",
    help: "The engine. auto takes quadrature for a European and combination for early exercise.",
    group: "accuracy",
    default: "auto",
    shape: "choice",
    choices: [{ value: "auto", aliases: ["automatic"] }, { value: "quadrature" }, { value: "combination" }],
  },
  {
    name: "tolerance",
    aliases: ["tol", "accuracy"],
    label: "Tolerance",
    help: "The wanted error, as a fraction of notional.",
    group: "accuracy",
    default: "1e-5, or 1e-4 where the work limit comes first",
    shape: "number",
    range: { min: 0, max: 1, openMin: true, openMax: true },
  },
  {
    name: "level",
    aliases: ["grid level"],
    label: "Level",
    help: "A fixed grid level in place of a tolerance. Level 1 is the coarsest.",
    group: "accuracy",
    replaces: ["tolerance"],
    shape: "number",
    range: { min: 1, max: MAX_LEVEL, integer: true },
  },
  {
    name: "rank",
    aliases: ["principal axes"],
    label: "Rank",
    help: "Price the approximation that keeps only this many principal axes of the covariance.",
    group: "accuracy",
    models: ["blackscholes"],
    onlyWith: { term: "payoff", values: ["basket", "geometric"] },
    shape: "number",
    range: { min: 1, max: MAX_ASSETS, integer: true },
  },
  {
    name: "order",
    aliases: ["correction order"],
    label: "Order",
    help: "With a rank: add the effect of each dropped axis alone (1), and of each pair of them too (2).",
    group: "accuracy",
    default: "0",
    models: ["blackscholes"],
    onlyWith: { term: "payoff", values: ["basket", "geometric"] },
    shape: "number",
    range: { min: 0, max: 2, integer: true },
  },
  {
    name: "units",
    aliases: [],
    label: "Units",
    help: "For Greeks. desk gives vega and cega per point, rho per basis point and theta per calendar day.",
    group: "accuracy",
    default: "plain",
    shape: "choice",
    choices: [{ value: "plain" }, { value: "desk" }],
  },
];
