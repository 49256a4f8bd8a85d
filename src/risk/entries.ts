// Reads and changes single numbers inside a trade that has not been validated, in whichever form it gives them.
import { isMatrix } from "../cells/list.js";
import { halfOfCovariance } from "../cells/merge.js";
import type { Value } from "../cells/value.js";
import { PricingError, show } from "../trade/errors.js";
import { countCorrelated, perCurrency, VOLATILITY_FACTORS } from "../trade/model-rules.js";
import { isRainbow } from "../products/product.js";
import type { NumericTerm, TermName } from "../trade/terms.js";
import type { Matrix, Model, Payoff } from "../trade/trade.js";
import { isPair } from "../trade/values.js";
import { type EntryVariable, type ShiftVariable, withPlaces } from "./variable.js";

/** A trade being put together. Its lists may be other drafts' too, so they are replaced and never written to. */
export type Draft = Partial<Record<TermName, Value>>;

export function countAssets({ spots }: Draft): number {
  return Array.isArray(spots) ? spots.length : 1;
}

function square(size: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

/** A copy of a list, spelt out and with its default. Entries that nothing gives are NaN. */
export function listOf(draft: Draft, term: NumericTerm): number[] {
  const assets = countAssets(draft);
  let value = draft[term.name];
  if (isPair(term)) return perCurrency([value ?? NaN].flat() as number[]);
  if (Array.isArray(value)) return [...(value as number[])];
  if (term.shape === "list") return value === undefined ? [] : [value as number];
  if (term.name === "weights") value ??= isRainbow(draft.payoff as Payoff) ? 1 : 1 / assets;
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
  const mayGrow = term.shape === "list" && term.name !== "spots";
  for (const [variable, value] of entries) {
    checkPlace(variable, mayGrow && variable.at[0] === list.length ? Infinity : list.length);
    list[variable.at[0]] = value;
  }
  if (list.includes(NaN)) refuseMissing(term, [list.findIndex(Number.isNaN)]);
  draft[term.name] = list;
}

/** Moves today's volatilities under a model that holds them in a factor. False if the model is not such. */
function shiftFactor(draft: Draft, name: string, by: number): boolean {
  const factor = VOLATILITY_FACTORS[draft.model as Model];
  const today = factor && draft[factor.today];
  if (!factor || today === undefined) return false;
  const move = (value: number) => {
    const volatility = factor.volatility(value) + by;
    if (volatility < 0)
      throw new PricingError(
        name,
        `${show(by)} takes today's volatility to ${show(volatility)}, but it cannot be negative.`,
      );
    return factor.withVolatility(volatility, value);
  };
  draft[factor.today] = Array.isArray(today) ? (today as number[]).map(move) : move(today as number);
  return true;
}

/** Moves every spot, every volatility, or the correlation of every pair. */
export function applyShift(draft: Draft, { name, term, move }: ShiftVariable, by: number): void {
  if (by === 0 || (term.name === "vols" && shiftFactor(draft, name, by))) return;
  expose(draft, term);
  const value = draft[term.name];
  if (value === undefined) {
    // One asset has no pairs, and validation names whatever else is missing.
    if (term.shape === "pairwise" || term.required) return;
    throw new PricingError(name, `moves ${term.name}, but the terms give none.`);
  }
  if (!Array.isArray(value)) draft[term.name] = move(value as number, by);
  else if (!isMatrix(term)) draft[term.name] = (value as number[]).map((entry) => move(entry, by));
  else draft[term.name] = (value as Matrix).map((row, i) => row.map((entry, j) => (i === j ? entry : move(entry, by))));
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
