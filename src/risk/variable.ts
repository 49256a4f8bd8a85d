// What a ladder, a grid, an implied value or a book's column varies: a term, or one entry of it.
import { distance } from "fastest-levenshtein";
import { isMatrix } from "../cells/list.js";
import { PricingError, show } from "../errors.js";
import { AssetNames } from "../terms/assets.js";
import { findTerm, foldName, requireTerm } from "../terms/names.js";
import { isByAsset } from "../terms/pick.js";
import { MAX_ASSETS, type NumericTerm, type Term, TERMS } from "../terms/terms.js";

export type Variable = { readonly kind: "term"; readonly name: string; readonly term: Term } | EntryVariable;

export interface EntryVariable {
  readonly kind: "entry";
  /** As in `spots[2]` or `correlation[1,3]`. */
  readonly name: string;
  readonly term: NumericTerm;
  /** Counted from 0: a place in a list, or a row and a column with the smaller first. */
  readonly at: readonly number[];
  /** In a book's header, the assets as they were written. Each row places them, and `at` is empty if any is a name. */
  readonly written?: readonly string[];
}

const LONGEST_NAME = 60;

/** Two long tickers fit. */
const LONGEST_ENTRY = 150;
const NO_NAMES = new AssetNames();

/** `gamma[1,2]` as its name and what stands in its brackets. */
export function splitBrackets(text: string): { name: string; inside?: string } {
  const match = text.length <= LONGEST_ENTRY && /^([^[]*)\[(.*\S.*)\]$/.exec(text);
  return match ? { name: match[1].trim(), inside: match[2].trim() } : { name: text };
}

function writtenIn(inside: string | undefined, names: AssetNames): string[] {
  if (inside === undefined) return [];
  return names.find(inside) !== undefined ? [inside] : inside.split(/[,;]|\]\s*\[/).map((place) => place.trim());
}

/**
 * `gamma[1,2]` or `gamma[AAPL,MSFT]` as its name and its places, counted from 0.
 * @param isByAsset whether the name's entries are assets', and so may be named
 */
export function splitPlaces(
  text: string,
  names: AssetNames,
  isByAsset: (name: string) => boolean,
): { name: string; at: number[] } {
  const { name, inside } = splitBrackets(text);
  const written = writtenIn(inside, names);
  if (written.length > 0 && isByAsset(name)) return { name, at: written.map((place) => names.place(text, place)) };
  const isCounted = written.every((place) => /^\d+$/.test(place));
  return isCounted ? { name, at: written.map((place) => Number(place) - 1) } : { name: text, at: [] };
}

export function withPlaces(name: string, at: readonly number[]): string {
  return at.length === 0 ? name : `${name}[${at.map((place) => place + 1).join(",")}]`;
}

export function entryVariable(term: Term, at: number[]): EntryVariable {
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
  return findTerm(splitBrackets(text).name) !== undefined;
}

function hasAssetEntries(name: string): boolean {
  const term = findTerm(name);
  return term !== undefined && term.shape !== "table" && isByAsset(term);
}

/** The variable that a name means. An unknown name is refused, with the nearest known one. */
export function requireVariable(text: string, names = NO_NAMES): Variable {
  const term = findTerm(splitBrackets(text).name) ?? refuseUnknown(splitBrackets(text).name);
  const { name, at } = splitPlaces(text, names, hasAssetEntries);
  if (name.includes("[")) throw new PricingError(text, `${term.name} has no entry by that name.`);
  return at.length > 0 ? entryVariable(term, at) : { kind: "term", name: term.name, term };
}

/** The same for a column of a book, whose rows each have their own assets. */
export function requireColumn(text: string): Variable {
  const { name, inside } = splitBrackets(text);
  const [term, written] = [findTerm(name) as NumericTerm | undefined, writtenIn(inside, NO_NAMES)];
  if (!term || written.length === 0 || !hasAssetEntries(name)) return requireVariable(text);
  const isPlace = (place: string) => /^\d+$/.test(place) && Number(place) <= MAX_ASSETS;
  if (written.every(isPlace)) return { ...(requireVariable(text) as EntryVariable), written };
  return { kind: "entry", name: `${term.name}[${[...written].sort().join(",")}]`, term, at: [], written };
}
