// Turns whatever a caller passed into checked terms, or refuses it with the term at fault.
import { checkCorrelation, checkCovariance } from "../covariance/check.js";
import { meanOver } from "../market/curve.js";
import { isContinuous } from "../time/schedule.js";
import { AssetNames } from "./assets.js";
import { Calendar } from "./calendar.js";
import { checkCombination } from "./combinations.js";
import { type ContractInput, contractOf } from "./contract.js";
import { ContractTimes, wordOf } from "./contract-times.js";
import { carryOf, type MarketTerms, surfaceQuotesOf, volCurvesOf } from "./curves.js";
import { listOr, PricingError, show } from "../errors.js";
import { checkModel, checkTotalVol, countCorrelated, FX_FACTORS, modelVols, perCurrency } from "./model-rules.js";
import { requireChoice, requireTerm } from "./names.js";
import { applyPick, checkUnderlying, namesIn, termFor } from "./pick.js";
import { isRainbow } from "../products/product.js";
import { withShifts } from "./shifts.js";
import { addSurfaceParts, assignSurface, readSurface, type SurfaceContext, usualVol } from "./surface.js";
import { surfaceAsset, type SurfacePart } from "./surface/parts.js";
import { TableReader } from "./table.js";
import { type ChoiceTerm, type NumericTerm, type Term, type TermName, TERMS, unmetCondition } from "./terms.js";
import type { Matrix, CheckedTerms, Shifts } from "./trade.js";
import { checkList, checkMatrix, checkNames, checkNumber, checkPerAsset, isPair } from "./values.js";

type Given = Map<TermName, unknown>;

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

const NOTE_DEFAULTS = [
  ["payoff", "worst"],
  ["strike", 1],
] as const;

/** Every price passes through here, so each rule looks only at the terms that it can concern. */
const DEFAULTED = TERMS.filter((term) => term.shape === "choice" && term.default && !term.onlyWith);
const REQUIRED_UNDER = new Map(
  (requireTerm("model") as ChoiceTerm).choices.map(({ value }) => [
    value,
    TERMS.filter(
      (term) => term.requiredUnder === value || (term.required && (term.models?.some((one) => one === value) ?? true)),
    ),
  ]),
);
const PLACES = new Map(TERMS.map(({ name }, place) => [name, place]));

/** The terms under their own names. Null and undefined mean "not given". */
function gather(input: object, warnings: string[]): Given {
  const given: Given = new Map();
  const surfaces: SurfacePart[] = [];
  for (const name of Object.keys(input)) {
    const value: unknown = input[name as keyof object];
    if (value === undefined || value === null) continue;
    const asset = surfaceAsset(name);
    if (asset !== undefined) {
      surfaces.push({ asset, quotes: value });
      continue;
    }
    const term = termFor(name, value);
    if (given.has(term.name)) throw new PricingError(term.name, `is given twice, the second time as ${show(name)}.`);
    given.set(term.name, term.shape === "choice" ? requireChoice(term, value) : value);
  }
  if (given.has("names") && "underlying" in input && !given.has("assets")) {
    checkUnderlying(input.underlying, new AssetNames(namesIn("names", given.get("names"))));
  }
  if (surfaces.length > 0) addSurfaceParts(given, surfaces);
  if (given.has("assets")) applyPick(given);
  if (given.has("volSurface")) warnings.push(...assignSurface(given));
  for (const [name, value] of given.get("type") === "note" ? NOTE_DEFAULTS : []) {
    if (!given.has(name)) given.set(name, value);
  }
  for (const term of DEFAULTED) if (!given.has(term.name)) given.set(term.name, term.default);
  return given;
}

/** In the order of the table, so that the fault that is named does not depend on the caller's order. */
function termsIn(given: Given): Term[] {
  const places: number[] = [];
  for (const name of given.keys()) {
    const place = PLACES.get(name) as number;
    let k = places.length;
    for (; k > 0 && places[k - 1] > place; k--) places[k] = places[k - 1];
    places[k] = place;
  }
  return places.map((place) => TERMS[place]);
}

/** Refuses a required term that is missing, unless it does not apply or another stands in its place. */
function checkGiven(term: Term, given: Given): void {
  if (given.has(term.name) || unmetCondition(term, (name) => given.get(name))) return;
  if (TERMS.some(({ name, replaces }) => replaces?.includes(term.name) && given.has(name))) return;
  throw new PricingError(term.name, `is required, but missing. ${term.help}`);
}

/** Refuses a term that would be ignored, or that contradicts another. */
function checkApplies(term: Term, given: Given): void {
  const unmet = unmetCondition(term, (name) => given.get(name));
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

const TYPE = requireTerm("type");
const [SPOTS, MATURITY] = ["spots", "maturity"].map(requireTerm) as NumericTerm[];
/** They say how to read the other terms, and leave no mark of their own. */
const CALENDAR_TERMS: readonly TermName[] = ["valuationDate", "dateOrder", "dateSystem"];
const SPENT = new Set<TermName>([
  ...(["covariance", "position"] as const),
  ...(["spotShift", "volShift", "correlationShift", "rateShift", "dividendShift"] as const),
]);

function checkTerms(given: Given, warnings: readonly string[]): [Checked, Spent, Calendar] {
  checkGiven(TYPE, given);
  // A term of another model says more of what went wrong than one that is missing from this one.
  const present = termsIn(given);
  for (const term of present) checkApplies(term, given);
  for (const term of REQUIRED_UNDER.get(given.get("model") as string) ?? []) checkGiven(term, given);
  const spots = checkList(SPOTS, given.get("spots"));
  const calendar = new Calendar(given);
  const names = given.has("names") ? checkNames(given.get("names"), spots.length) : undefined;
  const [maturity, tables] = [calendar.end(MATURITY, given.get("maturity")), new TableReader(calendar, spots, names)];
  const context = { assets: spots.length, spots, names, model: given.get("model"), maturity, calendar, tables };
  const checked: Partial<Record<TermName, unknown>> = {};
  const spent: Partial<Record<TermName, unknown>> = {};
  for (const term of present) {
    const { name } = term;
    if (CALENDAR_TERMS.includes(name)) continue;
    (SPENT.has(name) ? spent : checked)[name] = checkValue(term, given.get(name), context);
  }
  const isInYears = Number(given.get("maturity")) === maturity;
  const misreadings = [...warnings, ...calendar.warnings.values(), ...tables.warnings];
  return [Object.assign(checked, { isInYears, misreadings }) as Checked, spent as Spent, calendar];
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
  const [checked, spent, calendar] = checkTerms(given, warnings);
  checkModel(checked);
  const terms = asCurrencyOption(checked);
  const { spots, maturity } = terms;
  const weights = terms.weights ?? spots.map(() => (isRainbow(terms.payoff) ? 1 : 1 / spots.length));
  const dividends = terms.dividends ?? spots.map(() => 0);
  const times = new ContractTimes(maturity, calendar);
  const exerciseTimes = terms.exerciseTimes
    ? times.coming("exerciseTimes", [...terms.exerciseTimes, maturity])
    : [maturity];
  const contract = contractOf(terms, given, times);
  const carry = carryOf(terms, [terms.outerMaturity ?? 0, ...times.all()]);
  const quotes = surfaceQuotesOf(terms, carry, maturity);
  const { vols: curves, correlation } = market(checked, spent);
  // One by one, since an object that is given this many keys by a copy is slow for every later rule to read.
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
  const vols = trade.vols.map((curve) => meanOver(curve, 0, maturity, 2));
  checkTotalVol(spent.covariance ? "covariance" : terms.volCurve ? "volCurve" : "vols", vols, maturity);
  checkCombination(trade);
  return trade;
}
