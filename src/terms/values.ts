// Checks one term's value against its shape and range in the table of terms.
import { PricingError, show } from "../errors.js";
import type { Cell } from "../text/grid.js";
import { isBasisPoints, readNumber, readRate } from "../text/number.js";
import { findTerm, foldName } from "./names.js";
import { type NumericTerm, type Range, type Term, YIELD } from "./terms.js";

/** How far past its end a correlation computed in floating point may land. */
const ROUNDING = 1e-12;

/** Terms that people also think of in percent, though they are no yearly figure and may pass 1. */
const SHARES: readonly string[] = ["discountCurve", "spotShift", "correlationShift"];

/** Beside rates, yields, spreads and their shifts, these may be in basis points. Of an amount that could mean anything. */
const IN_POINTS = ["spotShift", "correlationShift", "rateVols", "coupon", "maturityCoupon", "tolerance"];
/** A whole number in these was more likely meant as basis points than as a percentage. */
const QUOTED_IN_POINTS = ["fundingSpread", "rateShift", "dividendShift"];

/**
 * The number in a cell of a term.
 * @param name of the term, or of one entry as in `dividends[2]`
 */
export function readTermNumber(name: string, cell: Cell, place: () => string): number {
  const term = isBasisPoints(cell) ? (findTerm(name.split("[")[0]) as NumericTerm | undefined) : undefined;
  const read = term && (term.range === YIELD || IN_POINTS.includes(term.name)) ? readRate : readNumber;
  return read(name, cell, place);
}

export function isInside(x: number, { min, max, openMin, openMax, integer }: Range): boolean {
  return (openMin ? x > min : x >= min) && (openMax ? x < max : x <= max) && (!integer || Number.isInteger(x));
}

function showBound(bound: number): string {
  return Math.abs(bound) >= 1e6 ? bound.toExponential().replace("+", "") : String(bound);
}

/** A range in words, as in "above 0 and at most 1". */
export function describeRange({ min, max, openMin, openMax, integer }: Range): string {
  const [low, high] = [showBound(min), showBound(max)];
  if (!openMin && !openMax) return `${integer ? "a whole number " : ""}from ${low} to ${high}`;
  return `${openMin ? "above" : "at least"} ${low} and ${openMax ? "below" : "at most"} ${high}`;
}

/** What follows "is 25" in the message for a number out of range: the likely slip and its cure, or the rule. */
function explain(term: NumericTerm, x: number): string {
  const rule = `must be ${describeRange(term.range)}.`;
  if (QUOTED_IN_POINTS.includes(term.name) && Math.abs(x) >= 5 && isInside(x / 1e4, term.range)) {
    const percent = isInside(x / 100, term.range) ? `, and for ${show(x)}% enter ${show(x / 100)}` : "";
    return `, but ${rule} For ${show(x)} bp enter ${show(x / 1e4)}${percent}.`;
  }
  if (term.unit === "annual" && isInside(x / 100, term.range)) {
    return `, which is ${show(100 * x)}% a year. For ${show(x)}% enter ${show(x / 100)}. It ${rule}`;
  }
  const isFraction =
    term.shape === "pairwise" ||
    term.unit === "share" ||
    SHARES.includes(term.name) ||
    (term.range.max === 1 && !term.range.openMax);
  if (isFraction && isInside(x / 100, term.range) && (Math.abs(x) > 2 || term.unit === "share")) {
    return `, but ${rule} For ${show(x)}% enter ${show(x / 100)}.`;
  }
  return `, but ${rule}`;
}

function accepts(term: NumericTerm, x: unknown): x is number {
  if (typeof x !== "number") return false;
  return isInside(term.shape === "pairwise" ? x * (1 - ROUNDING) : x, term.range);
}

function refuse(term: NumericTerm, x: unknown, place: string): never {
  const reason = typeof x === "number" && Number.isFinite(x) ? explain(term, x) : ", but must be a finite number.";
  throw new PricingError(term.name, `${place} is ${show(x)}${reason}`);
}

function asArray(value: unknown): readonly unknown[] | undefined {
  return Array.isArray(value) || value instanceof Float64Array ? (value as readonly unknown[]) : undefined;
}

/** @param place where the value is, as in "row 2" */
export function checkNumber(term: NumericTerm, value: unknown, place = "the value"): number {
  return accepts(term, value) ? value : refuse(term, value, place);
}

function checkEntries(term: NumericTerm, list: readonly unknown[], place: (index: number) => string): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < list.length; i++) {
    const x = list[i];
    numbers.push(accepts(term, x) ? x : refuse(term, x, place(i + 1)));
  }
  return numbers;
}

/** Whether a term is [domestic, foreign]. Each place has its own meaning, so a 0 there is a value and not padding. */
export function isPair(term: Term): boolean {
  return term.shape === "list" && term.maxLength === 2;
}

export function checkLength(name: string, length: number, limit: number): void {
  if (length > limit) throw new PricingError(name, `there are ${length} entries, but the limit is ${limit}.`);
}

/** One number counts as a list of one. */
export function checkList(term: NumericTerm, value: unknown): number[] {
  const list = asArray(value);
  if (!list) return [checkNumber(term, value)];
  if (list.length === 0) throw new PricingError(term.name, "the list is empty, but needs at least one number.");
  checkLength(term.name, list.length, term.maxLength ?? Infinity);
  const entries = term.isPerObservation ? Array.from(list, (x) => (x === "" ? 0 : (x ?? 0))) : list;
  return checkEntries(term, entries, (i) => (list.length > 1 || !term.isPerObservation ? `entry ${i}` : "the value"));
}

export function forEachAsset(value: number, assets: number): number[] {
  const values = [value];
  while (values.length < assets) values.push(value);
  return values;
}

export function checkPerAsset(term: NumericTerm, value: unknown, assets: number): number[] {
  const list = asArray(value);
  if (!list) return forEachAsset(checkNumber(term, value), assets);
  if (list.length !== assets) {
    const given = `${list.length} ${list.length === 1 ? "entry" : "entries"}`;
    throw new PricingError(
      term.name,
      `has ${given}, but spots has ${assets}. Give one for each asset, or one number for all.`,
    );
  }
  return checkEntries(term, list, (i) => `entry ${i}`);
}

/** One name for each asset, and no two alike. Text is cut at commas and semicolons. */
export function checkNames(value: unknown, assets: number, term = "names"): string[] {
  const list = asArray(value) ?? (typeof value === "string" && assets > 1 ? value.split(/[,;]/) : [value]);
  if (list.length !== assets) {
    throw new PricingError("names", `has ${list.length}, but spots has ${assets}. Give one for each asset.`);
  }
  const names = Array.from(list, (name, i) => {
    if (typeof name === "number" || (typeof name === "string" && name.trim())) return String(name).trim();
    throw new PricingError(term, `entry ${i + 1} is ${show(name)}, but must be a name.`);
  });
  const folded = names.map(foldName);
  const again = new Set(folded).size < assets ? folded.findIndex((name, i) => folded.indexOf(name) < i) : -1;
  if (again < 0) return names;
  throw new PricingError(term, `entry ${again + 1} repeats ${show(names[again])}, but each asset needs its own name.`);
}

/** A square matrix of numbers in range. With one asset, one number counts as a matrix. */
export function checkMatrix(term: NumericTerm, value: unknown, assets: number, each = "each spot"): number[][] {
  const rows = asArray(value) ?? (assets === 1 ? [[value]] : undefined);
  const rule = `must be a ${assets} × ${assets} matrix, one row and column for ${each}`;
  if (!rows) throw new PricingError(term.name, `${rule}, but is ${show(value)}.`);
  if (rows.length !== assets) throw new PricingError(term.name, `${rule}, but has ${rows.length} rows.`);
  return Array.from(rows, (cells, i) => {
    const row = asArray(cells);
    if (row?.length !== assets) throw new PricingError(term.name, `${rule}, but row ${i + 1} is ${show(cells)}.`);
    return checkEntries(term, row, (j) => `row ${i + 1}, column ${j}`);
  });
}
