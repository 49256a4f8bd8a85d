// What a ladder, a grid, an implied value or a book's column varies: a term, or one entry of it.
import { distance } from "fastest-levenshtein";
import { isMatrix } from "../cells/list.js";
import { PricingError, show } from "../errors.js";
import { findTerm, foldName, requireTerm } from "../terms/names.js";
import { MAX_ASSETS, type NumericTerm, type Term, TERMS } from "../terms/terms.js";

export type Variable = { readonly kind: "term"; readonly name: string; readonly term: Term } | EntryVariable;

export interface EntryVariable {
  readonly kind: "entry";
  /** As in `spots[2]` or `correlation[1,3]`. */
  readonly name: string;
  readonly term: NumericTerm;
  /** Counted from 0: a place in a list, or a row and a column with the smaller first. */
  readonly at: readonly number[];
}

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
  if (term.shape === "table" || term.shape === "names")
    throw refuse(`${term.name} is given whole. Leave out the brackets.`);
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

/** A column headed Name, or with a short alias of a rare term misspelt, is more likely a remark. */
const TERM_NAMES = TERMS.filter(({ shape }) => shape !== "names").flatMap((term) =>
  [term.name, ...term.aliases].map(foldName).filter((name) => !term.isRare || name.length > 8),
);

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
  return findTerm(splitPlaces(text).name) !== undefined;
}

/** The variable that a name means. An unknown name is refused, with the nearest known one. */
export function requireVariable(text: string): Variable {
  const { name, at } = splitPlaces(text);
  const term = findTerm(name) ?? refuseUnknown(name);
  return at.length > 0 ? entryOf(term, at) : { kind: "term", name: term.name, term };
}
