// Finds terms and choices by the names people write for them.
import { closest, distance } from "fastest-levenshtein";
import { listOr, PricingError, show } from "../errors.js";
import { attached } from "../math/remembered.js";
import { type ChoiceTerm, type Term, TERMS } from "./terms.js";

/** No name is longer, so longer text needs no search for the nearest. */
const LONGEST_NAME = 40;

/** A name without its case, spaces, hyphens, dashes and underscores. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_\-\u2010-\u2015]/g, "");
}

const BY_NAME = new Map(TERMS.flatMap((term) => [term.name, ...term.aliases].map((name) => [foldName(name), term])));
const BY_OWN_NAME = new Map<string, Term>(TERMS.map((term) => [term.name, term]));

/** A term's choices by their names and aliases, as they are and folded. */
const choicesOf = attached(({ choices }: ChoiceTerm) => {
  const names = choices.flatMap(({ value, aliases = [] }) => [value, ...aliases].map((name) => [name, value] as const));
  return new Map([...names, ...names.map(([name, value]) => [foldName(name), value] as const)]);
});

/** The term with this name or alias, if there is one. */
export function findTerm(name: string): Term | undefined {
  return BY_OWN_NAME.get(name) ?? BY_NAME.get(foldName(name));
}

/** The term with this name or alias. An unknown name is refused, with the nearest known one. */
export function requireTerm(name: string): Term {
  const term = findTerm(name);
  if (term) return term;
  const short = name.trim().slice(0, LONGEST_NAME);
  const whole = name.includes("[") && name.endsWith("]") && findTerm(name.split("[")[0]);
  if (whole && (whole.shape === "perAsset" || whole.name === "spots")) {
    const rule = "one entry can be set only in a ladder, a grid, SGIMPLY, or a column of a book or of scenarios";
    throw new PricingError(short, `${rule}. Here give ${whole.name} a number for each asset.`);
  }
  const folded = foldName(short);
  const nearest = closest(folded, [...BY_NAME.keys()]);
  const suggestion = BY_NAME.get(nearest)?.name;
  const isSlip = distance(folded, nearest) <= nearest.length / 3;
  const hint = isSlip ? `Did you mean ${suggestion}?` : `The nearest is ${suggestion}.`;
  throw new PricingError(short, `there is no term ${show(name)}. ${hint}`);
}

/** The choice that a value names. */
export function requireChoice(term: ChoiceTerm, value: unknown): string {
  const exact = choicesOf(term).get(value as string);
  if (exact) return exact;
  const values = term.choices.map((choice) => choice.value);
  let hint = "";
  if (["string", "number", "boolean"].includes(typeof value)) {
    const folded = foldName(String(value).slice(0, 2 * LONGEST_NAME));
    const named = choicesOf(term).get(folded);
    if (named) return named;
    const nearest = closest(folded, values);
    if (distance(folded, nearest) <= nearest.length / 2) hint = ` Did you mean ${nearest}?`;
  }
  throw new PricingError(term.name, `must be ${listOr(values)}, but is ${show(value)}.${hint}`);
}
