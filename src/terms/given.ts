// A trade's terms as they were written, under their own names.
//
// Every price passes through here. JavaScript reads objects of many forms several times more slowly than those of one,
// so each entry of the table has all the keys, in one order, and a trade's values are kept by their places in it.
import { isNumericTerm, type Term, type TermName, TERMS } from "./terms.js";

/** A term, with its place in the table. */
export type Entry = Term & { readonly place: number };

function inOneForm<Item extends object>(items: readonly Item[]): Item[] {
  const keys = [...new Set(items.flatMap(Object.keys))] as (keyof Item)[];
  return items.map((item) => Object.fromEntries(keys.map((key) => [key, item[key]])) as Item);
}

const RANGES = inOneForm(TERMS.map((term) => (isNumericTerm(term) ? term.range : {})));
export const ENTRIES = inOneForm(TERMS.map((term, place) => ({ ...term, range: RANGES[place], place }))) as Entry[];
const BY_NAME = new Map<string, Entry>(ENTRIES.map((entry) => [entry.name, entry]));

/** By a term's own name, as it is spelt in the table. */
export function entryOf(name: TermName): Entry;
export function entryOf(name: string): Entry | undefined;
export function entryOf(name: string): Entry | undefined {
  return BY_NAME.get(name);
}

/** What is asked of the terms as they were written. A `Map` will do. */
export interface Given extends Iterable<readonly [TermName, unknown]> {
  get(name: TermName): unknown;
  has(name: TermName): boolean;
}

const NO_VALUES: readonly unknown[] = ENTRIES.map(() => undefined);

export class GivenTerms implements Given {
  /** Those that were added, in that order. */
  readonly entries: Entry[] = [];
  /** By place. */
  readonly values = NO_VALUES.slice();

  add(entry: Entry, value: unknown): void {
    this.entries.push(entry);
    this.values[entry.place] = value;
  }

  get(name: TermName): unknown {
    return this.values[entryOf(name).place];
  }

  has(name: TermName): boolean {
    return this.get(name) !== undefined;
  }

  *[Symbol.iterator](): Iterator<[TermName, unknown]> {
    for (const { name, place } of this.entries) yield [name, this.values[place]];
  }
}
