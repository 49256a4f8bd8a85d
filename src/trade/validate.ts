// Turns whatever a caller passed into a ValidTrade, or refuses it with the term at fault.
import { checkCorrelation, checkCovariance, type VolsAndCorrelation } from "../covariance/check.js";
import { checkAssetCount, checkCombination, type Kind } from "./combinations.js";
import { listOr, PricingError, show } from "./errors.js";
import { requireChoice, requireTerm } from "./names.js";
import { isRainbow } from "./payoff.js";
import { MAX_TOTAL_VOL, type Term, type TermName, TERMS } from "./terms.js";
import type { Matrix, ValidTrade } from "./trade.js";
import { checkList, checkMatrix, checkNumber, checkPerAsset } from "./values.js";

type Given = Map<TermName, unknown>;

/** Every term in the form that its shape gives it, before the rules that tie terms together. */
type Checked = Omit<ValidTrade, "weights" | "dividends" | "vols" | "correlation" | "exerciseTimes"> & {
  readonly weights?: number[];
  readonly dividends?: number[];
  readonly vols?: number[];
  readonly correlation?: number | Matrix;
  readonly covariance?: Matrix;
  readonly exerciseTimes?: number[];
};

/** Exercise times closer than this share of the maturity are one time, computed in two ways. */
const SAME_TIME = 1e-12;

/** The terms under their own names. Null and undefined mean "not given". */
function gather(input: object): Given {
  const given: Given = new Map();
  for (const [name, value] of Object.entries(input)) {
    if (value === undefined || value === null) continue;
    const term = requireTerm(name);
    if (given.has(term.name)) throw new PricingError(term.name, `is given twice, the second time as ${show(name)}.`);
    given.set(term.name, term.shape === "choice" ? requireChoice(term, value) : value);
  }
  for (const term of TERMS) {
    if (term.shape === "choice" && term.default && !given.has(term.name)) given.set(term.name, term.default);
  }
  return given;
}

/** Refuses a term that is missing, that would be ignored, or that contradicts another. */
function checkPresence(term: Term, given: Given): void {
  const conditions = [term.models && { term: "model" as const, values: term.models }, term.onlyWith];
  const unmet = conditions.find((c) => c && !(c.values as readonly unknown[]).includes(given.get(c.term)));
  if (!given.has(term.name)) {
    if (term.required && !unmet) throw new PricingError(term.name, `is required, but missing. ${term.help}`);
    return;
  }
  if (unmet) {
    const actual = String(given.get(unmet.term));
    throw new PricingError(
      term.name,
      `applies only when ${unmet.term} is ${listOr(unmet.values)}, but it is ${actual}.`,
    );
  }
  const rival = term.replaces?.find((name) => given.has(name));
  if (rival) throw new PricingError(term.name, `stands in place of ${rival}, but both are given. Remove one.`);
}

function checkValue(term: Term, value: unknown, assets: number): unknown {
  switch (term.shape) {
    case "choice":
      return value;
    case "number":
      return checkNumber(term, value);
    case "list":
      return checkList(term, value);
    case "perAsset":
      return checkPerAsset(term, value, assets);
    case "matrix":
      return checkMatrix(term, value, assets);
    case "pairwise":
      return Array.isArray(value) ? checkMatrix(term, value, assets) : checkNumber(term, value);
  }
}

function checkTerms(given: Given): Checked {
  for (const term of TERMS) checkPresence(term, given);
  const spots = checkValue(requireTerm("spots"), given.get("spots"), 0) as number[];
  checkAssetCount(Object.fromEntries(given) as Kind, spots.length);
  const checked: Partial<Record<TermName, unknown>> = {};
  for (const term of TERMS) {
    if (given.has(term.name)) checked[term.name] = checkValue(term, given.get(term.name), spots.length);
  }
  return checked as Checked;
}

function uniformCorrelation(value: number, assets: number): number[][] {
  return Array.from({ length: assets }, (_, i) => Array.from({ length: assets }, (_, j) => (i === j ? 1 : value)));
}

function market({ spots, vols, correlation, covariance }: Checked): VolsAndCorrelation {
  const assets = spots.length;
  if (covariance) return checkCovariance(covariance);
  if (!vols) throw new PricingError("vols", "is required, but missing. Give vols and correlation, or covariance.");
  if (correlation === undefined && assets > 1) {
    throw new PricingError(
      "correlation",
      `is required with ${assets} assets, but missing. For independent assets enter 0.`,
    );
  }
  const matrix = typeof correlation === "object" ? correlation : uniformCorrelation(correlation ?? 0, assets);
  return { vols, correlation: checkCorrelation(matrix) };
}

function checkTotalVol(vols: readonly number[], { maturity, covariance }: Checked): void {
  const i = vols.findIndex((vol) => vol * Math.sqrt(maturity) > MAX_TOTAL_VOL);
  if (i < 0) return;
  const found = `asset ${i + 1} has a volatility of ${show(vols[i])} over ${show(maturity)} years`;
  throw new PricingError(
    covariance ? "covariance" : "vols",
    `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`,
  );
}

function schedule({ exerciseTimes = [], maturity }: Checked): number[] {
  const slack = SAME_TIME * maturity;
  const late = exerciseTimes.findIndex((time) => time > maturity + slack);
  if (late >= 0) {
    const entry = `entry ${late + 1} is ${show(exerciseTimes[late])}`;
    throw new PricingError("exerciseTimes", `${entry}, but none may be after the maturity, ${show(maturity)}.`);
  }
  const times = [...exerciseTimes.filter((time) => time < maturity).sort((a, b) => a - b), maturity];
  return times.filter((time, k) => k === times.length - 1 || times[k + 1] - time > slack);
}

export function validate(input: unknown): ValidTrade {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new PricingError("trade", `must be an object of terms, but is ${show(input)}.`);
  }
  const checked = checkTerms(gather(input));
  const { type, payoff, spots, strike, maturity, rate, exercise, model, method } = checked;
  const { tolerance, level, rank, order, units } = checked;
  const weights = checked.weights ?? spots.map(() => (isRainbow(checked) ? 1 : 1 / spots.length));
  const exerciseTimes = schedule(checked);
  const { vols, correlation } = market(checked);
  checkTotalVol(vols, checked);
  const dividends = checked.dividends ?? spots.map(() => 0);
  const contract = { type, payoff, weights, strike, maturity, exercise, exerciseTimes };
  const accuracy = { method, tolerance, level, rank, order, units };
  const trade = { ...contract, model, spots, rate, dividends, vols, correlation, ...accuracy };
  checkCombination(trade);
  return trade;
}
