// What a ladder, a grid, an implied value or a book's column varies: a term, one entry of it, or a shift.
import { closest, distance } from "fastest-levenshtein";
import type { Cell } from "../cells/grid.js";
import { isMatrix } from "../cells/list.js";
import { readNumber } from "../cells/number.js";
import { PricingError, show } from "../trade/errors.js";
import { findTerm, foldName, requireTerm } from "../trade/names.js";
import { MAX_ASSETS, type NumericTerm, type Range, type Term, TERMS } from "../trade/terms.js";
import { describeRange, isInside } from "../trade/values.js";

export type Variable =
  { readonly kind: "term"; readonly name: string; readonly term: Term } | EntryVariable | ShiftVariable;

export interface EntryVariable {
  readonly kind: "entry";
  /** As in `spots[2]` or `correlation[1,3]`. */
  readonly name: string;
  readonly term: NumericTerm;
  /** Counted from 0: a place in a list, or a row and a column with the smaller first. */
  readonly at: readonly number[];
}

export interface ShiftVariable {
  readonly kind: "shift";
  readonly name: string;
  readonly term: NumericTerm;
  readonly range: Range;
  readonly move: (value: number, shift: number) => number;
}

function shift(name: string, term: string, range: Range, move = (value: number, by: number) => value + by) {
  return { kind: "shift", name, term: requireTerm(term) as NumericTerm, range, move } as const;
}

const SHIFTS = new Map<string, ShiftVariable>(
  [
    shift("spotShift", "spots", { min: -1, max: 5, openMin: true, openMax: true }, (spot, by) => spot * (1 + by)),
    shift("volShift", "vols", { min: -1, max: 1, openMin: true, openMax: true }),
    shift("correlationShift", "correlation", { min: -2, max: 2 }),
  ].flatMap((entry) =>
    [entry.name, ...[entry.term.name, ...entry.term.aliases].map((name) => `${name}shift`)].map(
      (name) => [foldName(name), entry] as const,
    ),
  ),
);

const LONGEST_NAME = 60;

/** `gamma[1,2]` as its name and its places, counted from 0. */
export function splitPlaces(text: string): { name: string; at: number[] } {
  const match = text.length <= LONGEST_NAME && /^([^[]*)\[\s*(\d+)\s*(?:(?:[,;]|\]\s*\[)\s*(\d+)\s*)?\]$/.exec(text);
  if (!match) return { name: text, at: [] };
  const places = match.slice(2).filter((place) => place !== undefined);
  return { name: match[1].trim(), at: places.map((place) => Number(place) - 1) };
}

export function withPlaces(name: string, at: readonly number[]): string {
  return at.length === 0 ? name : `${name}[${at.map((place) => place + 1).join(",")}]`;
}

function entryOf(term: Term, at: number[]): EntryVariable {
  const refuse = (problem: string) => new PricingError(withPlaces(term.name, at), problem);
  if (term.shape === "choice" || term.shape === "number") {
    throw refuse(`${term.name} is one value for the whole trade. Leave out the brackets.`);
  }
  if (at.length !== (isMatrix(term) ? 2 : 1)) {
    throw refuse(`an entry of ${term.name} is named as in ${withPlaces(term.name, isMatrix(term) ? [0, 1] : [1])}.`);
  }
  const most = term.maxLength ?? MAX_ASSETS;
  if (at.some((place) => place < 0 || place >= most)) throw refuse(`entries are counted from 1 to at most ${most}.`);
  if (term.shape === "pairwise" && at[0] === at[1])
    throw refuse("the diagonal is always 1. Name two different assets.");
  const sorted = [...at].sort((a, b) => a - b);
  return { kind: "entry", name: withPlaces(term.name, sorted), term, at: sorted };
}

const TERM_NAMES = TERMS.flatMap((term) => [term.name, ...term.aliases].map(foldName));

/** Few edits make one short word another, as Date and rate, so those must start alike too. */
function isSlipOf(folded: string, name: string): boolean {
  return distance(folded, name) <= name.length / 3 && (name.length > 4 || folded[0] === name[0]);
}

/** The variable that an unknown name is all but: misspelt, numbered, or followed by a unit or by "date". */
export function nearMiss(name: string): string | undefined {
  const folded = foldName(name.slice(0, LONGEST_NAME));
  const [, stem = "", place] = /^(\D+?)\(?(\d+)\)?$/.exec(folded) ?? [];
  const listed = findTerm(stem);
  if (listed?.shape === "perAsset" || listed?.shape === "list") return `${listed.name}[${place}]`;
  if (listed && isMatrix(listed)) return `${listed.name}[1,2]`;
  const shift = closest(folded, [...SHIFTS.keys()]);
  if (distance(folded, shift) <= 2) return SHIFTS.get(shift)?.name;
  const bare = folded.replace(/[([%].*/, "");
  const slips = [bare, bare.replace(/(.)dates?$/, "$1")].flatMap((word) =>
    TERM_NAMES.filter((known) => isSlipOf(word, known)).sort((a, b) => distance(word, a) - distance(word, b)),
  );
  return findTerm(slips[0] ?? "")?.name;
}

function refuseUnknown(name: string): never {
  const meant = nearMiss(name);
  if (!meant) requireTerm(name);
  throw new PricingError(name.slice(0, LONGEST_NAME), `there is no term ${show(name)}. Did you mean ${meant}?`);
}

export function isVariable(text: string): boolean {
  return SHIFTS.has(foldName(text)) || findTerm(splitPlaces(text).name) !== undefined;
}

/** The variable that a name means. An unknown name is refused, with the nearest known one. */
export function requireVariable(text: string): Variable {
  const moved = SHIFTS.get(foldName(text));
  if (moved) return moved;
  const { name, at } = splitPlaces(text);
  const term = findTerm(name) ?? refuseUnknown(name);
  return at.length > 0 ? entryOf(term, at) : { kind: "term", name: term.name, term };
}

export function readShift({ name, range }: ShiftVariable, cell: Cell): number {
  const value = readNumber(name, cell, () => "the value");
  if (isInside(value, range)) return value;
  const cure = isInside(value / 100, range) ? ` For ${show(value)}% enter ${show(value / 100)}.` : "";
  throw new PricingError(name, `the value is ${show(value)}, but must be ${describeRange(range)}.${cure}`);
}
