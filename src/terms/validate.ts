// Turns whatever a caller passed into checked terms, or refuses it with the term at fault.
import { checkCorrelation, checkCovariance } from "../covariance/check.js";
import { volsUntil } from "../market/curve.js";
import { isContinuous } from "../time/schedule.js";
import { AssetNames } from "./assets.js";
import { Calendar } from "./calendar.js";
import { checkCombination } from "./combinations.js";
import { type ContractInput, contractOf } from "./contract.js";
import { ContractTimes, wordOf } from "./contract-times.js";
import { carryOf, type MarketTerms, surfaceQuotesOf, volCurvesOf } from "./curves.js";
import { listOr, PricingError, show } from "../errors.js";
import { ENTRIES, type Entry, entryOf, GivenTerms } from "./given.js";
import { checkModel, checkTotalVol, countCorrelated, FX_FACTORS, modelVols, perCurrency } from "./model-rules.js";
import { requireChoice } from "./names.js";
import { applyPick, checkUnderlying, namesIn, termFor } from "./pick.js";
import { isRainbow } from "../products/product.js";
import { withShifts } from "./shifts.js";
import { addSurfaceParts, assignSurface, readSurface, type SurfaceContext, usualVol } from "./surface.js";
import { surfaceAsset, type SurfacePart } from "./surface/parts.js";
import { TableReader } from "./table.js";
import { type ChoiceTerm, type NumericTerm, type Term, type TermName, unmetCondition } from "./terms.js";
import type { Matrix, CheckedTerms, Shifts } from "./trade.js";
import { checkList, checkMatrix, checkNames, checkNumber, checkPerAsset, forEachAsset, isPair } from "./values.js";

/** Every term in the form that its shape gives it, before the rules that tie terms together. */
type Checked = Omit<
  CheckedTerms,
  "weights" | "carry" | "dividends" | "vols" | "correlation" | "exerciseTimes" | "contract"
> &
  ContractInput &
  MarketTerms & {
    readonly weights?: number[];
    readonly dividends?: number[];
    readonly vols?: number[];
    readonly correlation?: number | Matrix;
    readonly exerciseTimes?: number[];
  };

/** The terms that are worked into others, or are no part of one option's price. */
type Spent = Shifts<number[]> & { readonly covariance?: Matrix; readonly position?: number };

const [TYPE, MODEL, NAMES, ASSETS, SURFACE] = (["type", "model", "names", "assets", "volSurface"] as const).map(
  (name) => entryOf(name),
);
const [SPOTS, MATURITY] = [entryOf("spots"), entryOf("maturity")] as (Entry & NumericTerm)[];
const NOTE_DEFAULTS = [
  [entryOf("payoff"), "worst"],
  [entryOf("strike"), 1],
] as const;

/** They say how to read the other terms, and leave no mark of their own. */
const CALENDAR_TERMS: readonly TermName[] = ["valuationDate", "dateOrder", "dateSystem"];
const SPENT: readonly TermName[] = [
  ...(["covariance", "position"] as const),
  ...(["spotShift", "volShift", "correlationShift", "rateShift", "dividendShift"] as const),
];
/** By place, where a term's checked value goes. The spots and the maturity are read before the others. */
const FATES = ENTRIES.map(({ name }) =>
  CALENDAR_TERMS.includes(name) || name === "spots" || name === "maturity"
    ? "none"
    : SPENT.includes(name)
      ? "spent"
      : "kept",
);

/** Every price passes through here, so each rule looks only at the terms that it can concern. */
const DEFAULTED = ENTRIES.filter((term) => term.shape === "choice" && term.default && !term.onlyWith);
const REQUIRED_UNDER = new Map(
  (MODEL as ChoiceTerm).choices.map(({ value }) => [
    value,
    ENTRIES.filter(
      (term) => term.requiredUnder === value || (term.required && (term.models?.some((one) => one === value) ?? true)),
    ),
  ]),
);
/** Checked terms start as a copy of this, and so all have one form. */
const DEFAULTS: Partial<Record<TermName | keyof CheckedTerms, unknown>> = Object.fromEntries([
  ...ENTRIES.map((term) => [
    term.name,
    DEFAULTED.includes(term) && FATES[term.place] === "kept" ? term.default : undefined,
  ]),
  ...["isInYears", "misreadings", "contract", "carry", "quotes", "today"].map((name) => [name, undefined]),
] as [string, unknown][]);

/** The terms of the trade's own assets, with each one's quotes. */
function byAsset(terms: GivenTerms, surfaces: SurfacePart[], warnings: string[]): GivenTerms {
  const given = new Map(terms);
  if (surfaces.length > 0) addSurfaceParts(given, surfaces);
  if (given.has("assets")) applyPick(given);
  if (given.has("volSurface")) warnings.push(...assignSurface(given));
  const own = new GivenTerms();
  for (const [name, value] of given) own.add(entryOf(name), value);
  return own;
}

/** The terms under their own names. Null and undefined mean "not given". */
function gather(input: object, warnings: string[]): GivenTerms {
  let given = new GivenTerms();
  const surfaces: SurfacePart[] = [];
  for (const name of Object.keys(input)) {
    const value: unknown = input[name as keyof object];
    if (value === undefined || value === null) continue;
    const known = entryOf(name);
    const asset = known ? undefined : surfaceAsset(name);
    if (asset !== undefined) {
      surfaces.push({ asset, quotes: value });
      continue;
    }
    const term = known ?? entryOf(termFor(name, value).name);
    if (given.values[term.place] !== undefined) {
      throw new PricingError(term.name, `is given twice, the second time as ${show(name)}.`);
    }
    given.add(term, term.shape === "choice" ? requireChoice(term, value) : value);
  }
  const picks = given.values[ASSETS.place] !== undefined;
  if (given.values[NAMES.place] !== undefined && "underlying" in input && !picks) {
    checkUnderlying(input.underlying, new AssetNames(namesIn("names", given.get("names"))));
  }
  if (picks || surfaces.length > 0 || given.values[SURFACE.place] !== undefined)
    given = byAsset(given, surfaces, warnings);
  const { values } = given;
  if (values[TYPE.place] === "note") {
    for (const [term, value] of NOTE_DEFAULTS) if (values[term.place] === undefined) given.add(term, value);
  }
  for (const term of DEFAULTED) values[term.place] ??= term.default;
  return given;
}

/** In the order of the table, so that the fault that is named does not depend on the caller's order. */
function termsIn({ entries }: GivenTerms): Entry[] {
  const terms = entries.slice();
  for (let next = 1; next < terms.length; next++) {
    const term = terms[next];
    let k = next;
    for (; k > 0 && terms[k - 1].place > term.place; k--) terms[k] = terms[k - 1];
    terms[k] = term;
  }
  return terms;
}

/** Refuses a required term that is missing, unless it does not apply or another stands in its place. */
function checkGiven(term: Entry, given: GivenTerms): void {
  if (given.values[term.place] !== undefined || unmetCondition(term, (name) => given.get(name))) return;
  if (ENTRIES.some(({ name, replaces }) => replaces?.includes(term.name) && given.has(name))) return;
  throw new PricingError(term.name, `is required, but missing. ${term.help}`);
}

/** Refuses a term that would be ignored, or that contradicts another. */
function checkApplies(term: Term, given: GivenTerms): void {
  const unmet = (term.models ?? term.onlyWith) && unmetCondition(term, (name) => given.get(name));
  if (unmet) {
    const actual = String(given.get(unmet.term) ?? "not given");
    const other = term.orWith ? ` It also applies when ${term.orWith.term} is ${listOr(term.orWith.values)}.` : "";
    const cure =
      term.name.startsWith("barrier") && given.get("type") === "note" ? " A note's barrier is knockIn." : other;
    throw new PricingError(
      term.name,
      `applies only when ${unmet.term} is ${listOr(unmet.values)}, but it is ${actual}.${cure}`,
    );
  }
  const rival = term.replaces?.find((name) => given.has(name));
  if (rival) throw new PricingError(term.name, `stands in place of ${rival}, but both are given. Remove one.`);
}

/** What a term's value is read against. */
interface Context extends SurfaceContext {
  readonly assets: number;
  readonly model: unknown;
  readonly maturity: number;
}

function checkValue(term: Term, value: unknown, context: Context): unknown {
  const { assets, model, maturity, calendar, tables } = context;
  if (term.name === "barrierTimes" && isContinuous(wordOf(value))) return "continuous";
  if (term.unit === "years")
    return term.shape === "list" ? calendar.list(term, value, maturity) : calendar.end(term, value);
  switch (term.shape) {
    case "choice":
      return value;
    case "names":
      return checkNames(value, assets);
    case "number":
      return checkNumber(term, value);
    case "list":
      return isPair(term) ? perCurrency(checkList(term, value)) : checkList(term, value);
    case "perAsset":
      return checkPerAsset(term, value, assets);
    case "table":
      return term.name === "volSurface" ? readSurface(term, value, context) : tables.read(term, value);
    case "matrix":
      return checkMatrix(term, value, assets);
    case "pairwise":
      if (!Array.isArray(value)) return checkNumber(term, value);
      return model === "fx"
        ? checkMatrix(term, value, FX_FACTORS.length, `each of ${FX_FACTORS.join(", ")}`)
        : checkMatrix(term, value, assets);
  }
}

function checkTerms(given: GivenTerms, warnings: string[]): { checked: Checked; spent: Spent; calendar: Calendar } {
  checkGiven(TYPE, given);
  const { values } = given;
  const model = values[MODEL.place] as string;
  // A term of another model says more of what went wrong than one that is missing from this one.
  const present = termsIn(given);
  for (const term of present) checkApplies(term, given);
  for (const term of REQUIRED_UNDER.get(model) ?? []) checkGiven(term, given);
  const spots = checkList(SPOTS, values[SPOTS.place]);
  const calendar = new Calendar(given);
  const names = values[NAMES.place] === undefined ? undefined : checkNames(values[NAMES.place], spots.length);
  const maturity = calendar.end(MATURITY, values[MATURITY.place]);
  const tables = new TableReader(calendar, spots, names);
  const context = { assets: spots.length, spots, names, model, maturity, calendar, tables };
  const checked = { ...DEFAULTS };
  const spent: Partial<Record<TermName, unknown>> = {};
  checked.spots = spots;
  checked.maturity = maturity;
  for (const term of present) {
    const fate = FATES[term.place];
    if (fate !== "none")
      (fate === "spent" ? spent : checked)[term.name] = checkValue(term, values[term.place], context);
  }
  for (const warning of calendar.warnings) warnings.push(warning);
  for (const warning of tables.warnings) warnings.push(warning);
  checked.isInYears = Number(values[MATURITY.place]) === maturity;
  checked.misreadings = warnings;
  return { checked: checked as Checked, spent: spent as Spent, calendar };
}

function uniformCorrelation(value: number, assets: number): number[][] {
  return Array.from({ length: assets }, (_, i) => Array.from({ length: assets }, (_, j) => (i === j ? 1 : value)));
}

function market(checked: Checked, { covariance }: Spent): Pick<CheckedTerms, "vols" | "correlation"> {
  const { model, spots, volCurve, correlation } = checked;
  const vols = volCurve
    ? volCurvesOf(volCurve, spots.length)
    : (checked.vols ?? checked.volSurface?.map(usualVol) ?? modelVols(checked));
  const assets = spots.length;
  if (covariance) return checkCovariance(covariance);
  if (!vols) {
    const cure = model === "fx" ? "Give the exchange rate's volatility" : "Give vols and correlation, or covariance";
    throw new PricingError("vols", `is required, but missing. ${cure}.`);
  }
  if (correlation === undefined && assets > 1) {
    throw new PricingError(
      "correlation",
      `is required with ${assets} assets, but missing. For independent assets enter 0.`,
    );
  }
  const size = countCorrelated(model, assets);
  if (size === 1 && typeof correlation !== "object") return { vols, correlation: [[1]] };
  const matrix = typeof correlation === "object" ? correlation : uniformCorrelation(correlation ?? 0, size);
  return { vols, correlation: checkCorrelation(matrix) };
}

/** A currency option under Black–Scholes or on a surface, whose yield is the foreign rate (Garman and Kohlhagen, 1983). */
function asCurrencyOption(trade: Checked): Checked {
  const { model, foreignRate, spots, payoff } = trade;
  if (model === "fx" || foreignRate === undefined) return trade;
  if (spots.length > 1) {
    const rule = `is the yield of one currency, but spots has ${spots.length}. Give each one's rate as dividends.`;
    throw new PricingError("foreignRate", rule);
  }
  // The best of one asset is that asset, and only a basket has a Greek by its yield.
  return { ...trade, dividends: [foreignRate], payoff: isRainbow(payoff) ? "basket" : payoff };
}

export function validate(input: unknown): CheckedTerms {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new PricingError("trade", `must be an object of terms, but is ${show(input)}.`);
  }
  const warnings: string[] = [];
  const given = gather(input, warnings);
  const { checked, spent, calendar } = checkTerms(given, warnings);
  checkModel(checked);
  const terms = asCurrencyOption(checked);
  const { spots, maturity } = terms;
  const weights = terms.weights ?? forEachAsset(isRainbow(terms.payoff) ? 1 : 1 / spots.length, spots.length);
  const dividends = terms.dividends ?? forEachAsset(0, spots.length);
  const times = new ContractTimes(maturity, calendar);
  const exerciseTimes = terms.exerciseTimes
    ? times.coming("exerciseTimes", [...terms.exerciseTimes, maturity])
    : [maturity];
  const contract = contractOf(terms, given, times);
  const carry = carryOf(terms, [terms.outerMaturity ?? 0, ...times.all()]);
  const quotes = surfaceQuotesOf(terms, carry, maturity);
  const { vols: curves, correlation } = market(checked, spent);
  const whole = terms as unknown as { -readonly [Name in keyof CheckedTerms]: CheckedTerms[Name] };
  whole.weights = weights;
  whole.dividends = dividends;
  whole.exerciseTimes = exerciseTimes;
  whole.contract = contract;
  whole.carry = carry;
  whole.vols = curves;
  whole.correlation = correlation;
  if (quotes) Object.assign(whole, { quotes, today: calendar.today });
  const trade = withShifts(whole, spent);
  const vols = volsUntil(trade.vols, maturity);
  checkTotalVol(spent.covariance ? "covariance" : terms.volCurve ? "volCurve" : "vols", vols, maturity);
  checkCombination(trade);
  return trade;
}
