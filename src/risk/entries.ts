// Reads and changes single numbers inside a trade that has not been validated, in whichever form it gives them.
import { isMatrix } from "../cells/list.js";
import { halfOfCovariance } from "../cells/merge.js";
import { PricingError } from "../errors.js";
import { countCorrelated, perCurrency } from "../terms/model-rules.js";
import { isRainbow } from "../products/product.js";
import { type NumericTerm, type TermName, TERMS } from "../terms/terms.js";
import type { Matrix, Payoff } from "../terms/trade.js";
import { isPair } from "../terms/values.js";
import { type EntryVariable, withPlaces } from "./variable.js";
import type { Value } from "../cells/entry.js";

/** A trade being put together. Its lists may be other drafts' too, so they are replaced and never written to. */
export type Draft = Partial<Record<TermName, Value>>;

export function countAssets({ spots }: Draft): number {
  return Array.isArray(spots) ? spots.length : 1;
}

export function payoffOf({ payoff, type }: Draft): Payoff {
  return (payoff ?? (type === "note" ? "worst" : "basket")) as Payoff;
}

function square(size: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

/** A copy of a list, spelt out and with its default. Entries that nothing gives are NaN. */
export function listOf(draft: Draft, term: NumericTerm): number[] {
  const assets = countAssets(draft);
  let value = draft[term.name];
  if (term.name === "initialSpots" && draft.type === "note") value ??= draft.spots;
  if (isPair(term)) return perCurrency([value ?? NaN].flat() as number[]);
  if (Array.isArray(value)) return [...(value as number[])];
  if (term.shape === "list") return value === undefined ? [] : [value as number];
  if (term.name === "weights") value ??= isRainbow(payoffOf(draft)) ? 1 : 1 / assets;
  return new Array<number>(assets).fill(Number(value ?? term.default));
}

function matrixOf(draft: Draft, term: NumericTerm): number[][] {
  const value = draft[term.name];
  if (Array.isArray(value)) return (value as number[][]).map((row) => [...row]);
  const size = countCorrelated(draft.model, countAssets(draft));
  return square(size, (i, j) => (i === j && term.shape === "pairwise" ? 1 : Number(value)));
}

/** Restates the market so that it holds this term: vols and correlation in place of a covariance, or the reverse. */
function expose(draft: Draft, { name }: NumericTerm): void {
  const { covariance, vols, correlation } = draft;
  if (name === "correlation" && draft.model === "fx") {
    draft.correlation ??= 0;
  } else if (covariance && (name === "vols" || name === "correlation")) {
    draft.vols = halfOfCovariance("vols", covariance as Matrix);
    draft.correlation = halfOfCovariance("correlation", covariance as Matrix);
    delete draft.covariance;
  } else if (name === "covariance" && !covariance) {
    const vol = (i: number) => Number(Array.isArray(vols) ? vols[i] : vols);
    const rho = (i: number, j: number) =>
      Number(Array.isArray(correlation) ? (correlation as Matrix)[i]?.[j] : correlation);
    draft.covariance = square(countAssets(draft), (i, j) => vol(i) * vol(j) * (i === j ? 1 : rho(i, j)));
    delete draft.vols;
    delete draft.correlation;
  }
}

function refuseMissing(term: NumericTerm, at: readonly number[]): never {
  const name = withPlaces(term.name, at);
  throw new PricingError(term.name, `${name} has no value. Give every entry, or ${term.name} as a whole for the rest.`);
}

function checkPlace({ name, term, at }: EntryVariable, size: number): void {
  if (at.every((place) => place < size)) return;
  const what = term.shape === "list" && term.name !== "spots" ? `${term.name} has` : "the number of assets is";
  throw new PricingError(name, `there is no such entry, as ${what} only ${size}.`);
}

/** Sets entries of one term. A matrix stays symmetric. */
export function setEntries(draft: Draft, term: NumericTerm, entries: readonly [EntryVariable, number][]): void {
  const table = TERMS.find((one) => one.shape === "table" && one.name in draft && one.replaces?.includes(term.name));
  if (table) {
    const shift = withPlaces(term.name === "vols" ? "volShift" : "dividendShift", entries[0][0].at);
    throw new PricingError(entries[0][0].name, `${table.name} stands in place of ${term.name}. Vary ${shift} instead.`);
  }
  expose(draft, term);
  if (isMatrix(term)) {
    const matrix = matrixOf(draft, term);
    for (const [variable, value] of entries) {
      checkPlace(variable, matrix.length);
      const [i, j] = variable.at;
      matrix[i][j] = matrix[j][i] = value;
    }
    const row = matrix.findIndex((values) => values.includes(NaN));
    if (row >= 0) refuseMissing(term, [row, matrix[row].findIndex(Number.isNaN)]);
    draft[term.name] = matrix;
    return;
  }
  const list = listOf(draft, term);
  if (term.isPerObservation && list.length <= 1) {
    const rule = `${term.name} must then list a value for each observation. Or leave out the brackets`;
    throw new PricingError(entries[0][0].name, `is one observation's, and ${rule}.`);
  }
  const mayGrow = term.shape === "list" && term.name !== "spots";
  for (const [variable, value] of entries) {
    checkPlace(variable, mayGrow && variable.at[0] === list.length ? Infinity : list.length);
    list[variable.at[0]] = value;
  }
  if (list.includes(NaN)) refuseMissing(term, [list.findIndex(Number.isNaN)]);
  draft[term.name] = list;
}

/** A term's entry at these places, or with none the mean of its entries. NaN if the trade does not give it. */
export function valueIn(trade: Draft, term: NumericTerm, at: readonly number[]): number {
  const draft = { ...trade };
  expose(draft, term);
  if (term.shape === "number") return Number(draft[term.name]);
  if (at.length > 0)
    return (isMatrix(term) ? matrixOf(draft, term)[at[0]]?.[at[1]] : listOf(draft, term)[at[0]]) ?? NaN;
  const entries = isMatrix(term)
    ? matrixOf(draft, term).flatMap((row, i) => row.slice(term.shape === "pairwise" ? i + 1 : i))
    : listOf(draft, term);
  return entries.reduce((sum, entry) => sum + (entry - entries[0]) / entries.length, entries[0] ?? NaN);
}
