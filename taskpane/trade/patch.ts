// Plans the least change that makes a term sheet say what the form says. The sheet is the user's: its titles, order,
// formats, and the formulas behind values that did not change, all stay.
import { toGrid } from "../../src/cells/grid.js";
import { isLabel } from "../../src/cells/number.js";
import { bareName, readSheet } from "../../src/cells/sheet.js";
import type { Value } from "../../src/cells/value.js";
import { PricingError } from "../../src/trade/errors.js";
import { findTerm } from "../../src/trade/names.js";
import { type Term, TERMS } from "../../src/trade/terms.js";
import { isPair } from "../../src/trade/values.js";
import type { Block, Contents, Written } from "../workbook.js";
import type { Values } from "./draft.js";
import { readTerms, termRows } from "./layout.js";

export interface Patch {
  /** Rows to insert first. They go inside the sheet, so that every reference to it grows. */
  readonly insert: { readonly row: number; readonly count: number };
  /** From the sheet's corner, once the rows are in. */
  readonly block: Block;
  readonly terms: readonly Term[];
  /** How many filled cells it overwrites or clears, and how many of those hold formulas. */
  readonly filled: number;
  readonly formulas: number;
}

type Spot = readonly [row: number, column: number];

interface Mention {
  readonly term: Term;
  readonly top: number;
  /** Its filled cells, the name first. */
  readonly spots: readonly Spot[];
}

const NO_ROOM = "Insert it as a new term sheet instead.";

function locate({ values }: Contents): { left: number; mentions: Mention[] } {
  const grid = toGrid("terms", values);
  const entries = readSheet(grid);
  const left = grid[0].length - 1 - entries[0].cells[0].length;
  const names = grid.map((row) => row[left]).map((name) => (isLabel(name) ? findTerm(bareName(name)) : undefined));
  let next = 0;
  const mentions = entries.map(({ term, cells }) => {
    const top = names.indexOf(term, next);
    next = top + cells.length;
    const spots = cells.flatMap((_, i) =>
      values[top + i].flatMap((value, j): Spot[] => (value === null ? [] : [[top + i, j]])),
    );
    return { term, top, spots };
  });
  return { left, mentions };
}

/** A value's entries in a row, where one number and a list that repeats it are the same. */
function normal(term: Term, value: Value | undefined): string {
  const entries = [value ?? (term.shape === "choice" ? term.default : undefined)].flat(2);
  return String((term.shape === "perAsset" || isPair(term)) && new Set(entries).size === 1 ? entries[0] : entries);
}

function differing(a: Values, b: Values): Term[] {
  return TERMS.filter((term) => normal(term, a[term.name]) !== normal(term, b[term.name]));
}

/** A list or a matrix with the entries that were edited, and otherwise those that the sheet has now. */
function withEdits(now: unknown, loaded: unknown, edited: unknown): unknown {
  if (!Array.isArray(edited)) return edited === loaded ? now : edited;
  const isAlike = (other: unknown): other is unknown[] => Array.isArray(other) && other.length === edited.length;
  return isAlike(now) && isAlike(loaded) ? edited.map((entry, i) => withEdits(now[i], loaded[i], entry)) : edited;
}

/** The cells to change where the new value has as many entries as the old, in whatever layout; otherwise undefined. */
function inPlace(
  { term, spots }: Mention,
  value: Value,
  { values, formulas }: Contents,
): [Spot, Written][] | undefined {
  const entries = termRows(term, value).flatMap((row) => row.slice(1).map((cell) => cell.value));
  const held = spots.slice(1).filter(([i, j]) => term.shape === "choice" || !isLabel(values[i][j] ?? 0));
  if (held.length !== entries.length) return undefined;
  // Values may have spilled from a formula in the first cell, and then cannot be changed one by one.
  const maySpill = held.every(([i, j], k) => Boolean(formulas[i][j]) === (k === 0));
  return held.flatMap(([i, j], k) =>
    maySpill || values[i][j] !== entries[k] ? [[[i, j], { value: entries[k] }]] : [],
  );
}

/** Refuses a patch after which the sheet would not read as the form does. */
function verify({ insert, block }: Patch, { values }: Contents, wanted: Values): void {
  const after = values.map((row) => [...row]);
  after.splice(insert.row, 0, ...Array.from({ length: insert.count }, () => values[0].map(() => null)));
  block.forEach((row, i) => row.forEach((cell, j) => cell && (after[i][j] = cell.value ?? null)));
  const [wrong] = differing(readTerms(after).values, wanted);
  if (wrong) throw new PricingError(wrong.name, `cannot be written in this term sheet's layout. ${NO_ROOM}`);
}

/**
 * @param loaded what the form held when it was last in step with the sheet. Only entries edited since are written, so
 *   a spot that has ticked in the meantime is left alone.
 */
export function planPatch(contents: Contents, loaded: Values, edited: Values): Patch {
  const { left, mentions } = locate(contents);
  const terms = differing(loaded, edited);
  const changes: [Spot, Written][] = [];
  const added: Written[][] = [];
  const wanted = readTerms(contents.values).values;
  for (const term of terms) {
    const value = withEdits(wanted[term.name], loaded[term.name], edited[term.name]) as Value | undefined;
    wanted[term.name] = value;
    const own = mentions.filter((mention) => mention.term === term);
    const kept = value !== undefined && own.length > 0 ? inPlace(own[own.length - 1], value, contents) : undefined;
    changes.push(...(kept ?? own.flatMap(({ spots }) => spots.map((spot): [Spot, Written] => [spot, {}]))));
    if (value === undefined || kept || (own.length === 0 && value === term.default)) continue;
    const rows = termRows(term, value);
    const [needed, room] = [rows[0].length, contents.values[0].length - left];
    if (needed > room)
      throw new PricingError(term.name, `needs ${needed} columns, but the term sheet has ${room}. ${NO_ROOM}`);
    added.push(...rows);
  }

  const insert = { row: mentions[mentions.length - 1].top, count: added.length };
  if (insert.row === 0 && insert.count > 0) throw new Error(`The term sheet has no room for more terms. ${NO_ROOM}`);
  const block = Array.from({ length: contents.values.length + insert.count }, (): (Written | undefined)[] => []);
  for (const [[i, j], cell] of changes) block[i < insert.row ? i : i + insert.count][j] = cell;
  added.forEach((row, i) => row.forEach((cell, j) => (block[insert.row + i][left + j] = cell)));
  const formulas = changes.filter(([[i, j]]) => contents.formulas[i][j]).length;
  const patch = { insert, block, terms, filled: changes.length, formulas };
  verify(patch, contents, wanted);
  return patch;
}
