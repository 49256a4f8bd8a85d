// The terms of a scenario. `shifts.ts` applies them.
import { KNOWN_RATES } from "./market-terms.js";
import { type Term, YEARS, YIELD } from "./term.js";

const SHIFT = { group: "market", default: "0", isRare: true } as const;
const shiftsOf = (...names: string[]) => names.map((name) => `${name} shift`);

export const SHIFT_TERMS: readonly Term[] = [
  {
    name: "spotShift",
    aliases: shiftsOf("spots", "spot price", "spot prices"),
    label: "Spot shift",
    help: "Moves the spots by this share of themselves.",
    ...SHIFT,
    shape: "perAsset",
    range: { min: -1, max: 5, openMin: true, openMax: true },
  },
  {
    name: "volShift",
    aliases: shiftsOf("vols", "volatility", "volatilities", "sigma"),
    label: "Volatility shift",
    help: "Added to the volatilities, or to every row of their curve. Under a volatility model it is added to today's.",
    ...SHIFT,
    shape: "perAsset",
    range: YIELD,
    unit: "annual",
  },
  {
    name: "correlationShift",
    aliases: shiftsOf("correlations", "corr", "correl", "correlation matrix"),
    label: "Correlation shift",
    help: "Added to the correlation of every pair.",
    ...SHIFT,
    shape: "number",
    range: { min: -2, max: 2 },
  },
  {
    name: "rateShift",
    aliases: shiftsOf("rates", "interest rate"),
    label: "Rate shift",
    help: "Added to the rate, or to every zero rate of its curve. The assets' own rates stay.",
    ...SHIFT,
    shape: "number",
    range: YIELD,
    unit: "annual",
  },
  {
    name: "dividendShift",
    aliases: shiftsOf("dividends", "div", "dividend yield"),
    label: "Dividend shift",
    help: "Added to the yields, or to every row of their curve. Cash dividends stay.",
    ...SHIFT,
    models: KNOWN_RATES,
    shape: "perAsset",
    range: YIELD,
    unit: "annual",
  },
  {
    name: "days",
    aliases: ["days passed", "days forward"],
    label: "Days passed",
    help: "Calendar days that pass, with the spots unchanged and every date and curve fixed in the calendar.",
    ...SHIFT,
    shape: "number",
    range: { min: 0, max: 365 * YEARS.max },
  },
];
